"""Laying a document out on pages, each with its heading, barcode, number and place for initials."""

from collections.abc import Iterator

from PySide6.QtGui import QImage

from cgt_gui.writers.document import (
    Block,
    Document,
    FactList,
    Letterhead,
    Paragraph,
    PlateDrawing,
    SectionTitle,
    Signatures,
)
from cgt_gui.writers.painter import barcode
from cgt_gui.writers.painter.flow import Flow
from cgt_gui.writers.painter.listing import add_table
from cgt_gui.writers.painter.marks import (
    MM,
    Mark,
    Pages,
    Picture,
    Shape,
    Style,
    Text,
    lines_of,
    rule,
)
from cgt_gui.writers.painter.plate_drawing import add_plate_map
from cgt_gui.writers.tables import Table

_MARGIN = 13 * MM
_HEADER_HEIGHT, _FOOTER_HEIGHT = 46, 20
_BODY, _BOLD, _SMALL = Style(9), Style(9, is_bold=True), Style(8)
_HEADING = Style(12, is_bold=True)
_ROOM_UNDER_HEADING = 90
_LINES_KEPT_TOGETHER = 6
_BAR_MODULE = 0.34 * MM
_LOGO_BOX = 50 * MM, 14 * MM


def typeset(document: Document, width: float, height: float) -> Pages:
    bottom = height - _MARGIN
    flow = Flow(_MARGIN, _MARGIN + _HEADER_HEIGHT, width - 2 * _MARGIN, bottom - _FOOTER_HEIGHT)
    for block in document.blocks:
        _add_block(flow, block)
    header = _header(document, flow)
    return [
        [*header, *body, *_footer(flow, bottom, f"page {number} of {len(flow.pages)}")]
        for number, body in enumerate(flow.pages, start=1)
    ]


def _header(document: Document, flow: Flow) -> list[Mark]:
    pattern = barcode.code_128(document.barcode)
    code_width = len(pattern[0]) * _BAR_MODULE
    code_left = flow.left + flow.width - code_width
    name = Style(15, is_bold=True).shrunk_to_fit(document.batch, code_left - flow.left - 8 * MM)
    return [
        Text(flow.left, _MARGIN - 2, document.batch, name),
        Text(flow.left, _MARGIN + 19, document.title, Style(11)),
        *barcode.draw(pattern, code_left, _MARGIN, _BAR_MODULE, height=24),
        Text(code_left + code_width / 2, _MARGIN + 25, document.barcode, _SMALL, anchor=0.5),
        rule(flow.left, _MARGIN + 39, flow.width, thickness=1),
    ]


def _footer(flow: Flow, bottom: float, page: str) -> list[Mark]:
    y = bottom - _SMALL.line_height
    return [
        Text(flow.left, y, "Initials: ______________     Date: __________________", _SMALL),
        Text(flow.left + flow.width, y, page, _SMALL, anchor=1),
    ]


def _add_block(flow: Flow, block: Block) -> None:
    match block:
        case SectionTitle(text, starts_page):
            if starts_page:
                flow.turn_page()
            flow.need(_ROOM_UNDER_HEADING)
            flow.add([Text(flow.left, flow.y + 2, text, _HEADING)], _HEADING.line_height + 6)
        case Paragraph():
            _add_paragraph(flow, block)
        case FactList():
            _add_facts(flow, block)
        case PlateDrawing():
            add_plate_map(flow, block)
        case Table():
            add_table(flow, block)
        case Letterhead():
            _add_letterhead(flow, block)
        case Signatures():
            _add_signatures(flow, block)


def _add_paragraph(flow: Flow, paragraph: Paragraph) -> None:
    style, padding = (_BOLD, 5) if paragraph.is_warning else (_BODY, 0)
    wrapped = style.wrap(paragraph.text, flow.width - 2 * padding)
    for lines, height in _page_by_page(flow, wrapped, style, 2 * padding):
        if paragraph.is_warning:
            flow.add([Shape(flow.left, flow.y, flow.width, height, thickness=1.2)])
        flow.add(lines_of(flow.left + padding, flow.y + padding, lines, style), height + 5)


def _add_facts(flow: Flow, fact_list: FactList) -> None:
    indent = max(_BOLD.width(label) for label, _ in fact_list.facts) + 14
    for label, text in fact_list.facts:
        for lines, height in _page_by_page(flow, _BODY.wrap(text, flow.width - indent), _BODY, 2):
            value = lines_of(flow.left + indent, flow.y, lines, _BODY)
            flow.add([Text(flow.left, flow.y, label, _BOLD), *value], height)
    flow.y += 6


def _page_by_page(
    flow: Flow, lines: list[str], style: Style, padding: float
) -> Iterator[tuple[list[str], float]]:
    """The lines that fit on each page in turn, with their height. Add them before taking more."""
    while lines:
        flow.need(min(len(lines), _LINES_KEPT_TOGETHER) * style.line_height + padding)
        count = max(1, int((flow.room - padding) // style.line_height))
        here, lines = lines[:count], lines[count:]
        yield here, len(here) * style.line_height + padding


def _add_letterhead(flow: Flow, letterhead: Letterhead) -> None:
    image, indent, height = QImage.fromData(letterhead.logo), 0.0, 0.0
    if not image.isNull():
        scale = min(_LOGO_BOX[0] / image.width(), _LOGO_BOX[1] / image.height())
        indent, height = scale * image.width() + 12, scale * image.height()
        flow.add([Picture(flow.left, flow.y, indent - 12, height, image)])
    lines = _HEADING.wrap(letterhead.name, flow.width - indent)
    words = len(lines) * _HEADING.line_height
    top = flow.y + max(height - words, 0) / 2
    flow.add(lines_of(flow.left + indent, top, lines, _HEADING), max(height, words) + 10)


def _add_signatures(flow: Flow, signatures: Signatures) -> None:
    flow.need(height := 62)
    pitch = flow.width / len(signatures.signers)
    for at, (role, name) in enumerate(signatures.signers):
        left, width, y = flow.left + at * pitch, pitch - 24, flow.y + 32
        caption = f"{role}: {name}" if name else f"{role}: name"
        caption += ", signature and date"
        flow.add(
            [rule(left, y, width), *lines_of(left, y + 3, _SMALL.wrap(caption, width), _SMALL)]
        )
    flow.y += height
