"""Labels, laid out on their sheets."""

from collections.abc import Sequence

from cgt_gui.writers.labels import Label, LabelSheet
from cgt_gui.writers.painter import barcode
from cgt_gui.writers.painter.marks import MM, Mark, Pages, Style, Text

_EDGE = 1.8 * MM
_BAR_MODULE = 0.3 * MM
_QUIET_ZONE = 10 * _BAR_MODULE
_LARGEST_SQUARE = 12 * MM


def label_pages(labels: Sequence[Label], sheet: LabelSheet, skip: int = 0) -> Pages:
    """`skip` leaves the first places empty, for a sheet that is partly used."""
    pages: Pages = [[]]
    (width, height), (left, top) = sheet.size, sheet.corner
    for at, label in enumerate(labels, start=skip):
        page, spot = divmod(at, sheet.columns * sheet.rows)
        row, column = divmod(spot, sheet.columns)
        pages += [[] for _ in range(page + 1 - len(pages))]
        x, y = (left + column * sheet.column_pitch) * MM, (top + row * height) * MM
        pages[page] += _label(label, x, y, width * MM, height * MM)
    return pages


def _label(label: Label, x: float, y: float, width: float, height: float) -> list[Mark]:
    bars = barcode.code_128(label.barcode)
    bars_width = len(bars[0]) * _BAR_MODULE
    if not label.is_for_tube and bars_width + 2 * _QUIET_ZONE <= width:
        left, bars_height = x + (width - bars_width) / 2, height * 0.3
        words = _words(label, left, y + _EDGE, bars_width, height - bars_height - 2.5 * _EDGE)
        top = y + height - bars_height - _EDGE * 1.3
        return [*words, *barcode.draw(bars, left, top, _BAR_MODULE, bars_height)]
    square, side = barcode.data_matrix(label.barcode), min(height - 2 * _EDGE, _LARGEST_SQUARE)
    left = x + 2.3 * _EDGE + side
    return [
        *barcode.draw(square, x + 1.3 * _EDGE, y + (height - side) / 2, side / len(square), side),
        *_words(label, left, y + _EDGE * 0.7, x + width - _EDGE - left, height - 1.4 * _EDGE),
    ]


def _words(label: Label, x: float, y: float, width: float, height: float) -> list[Mark]:
    unit = min(height / 4.5, 9)
    lines = [
        (label.name, Style(unit * 1.4, is_bold=True)),
        (label.detail, Style(unit)),
        (label.batch, Style(unit)),
    ]
    y += (height - sum(style.line_height for _, style in lines)) / 2
    marks: list[Mark] = []
    for text, style in lines:
        marks.append(Text(x, y, *_fitted(text, style, width)))
        y += style.line_height
    return marks


def _fitted(text: str, style: Style, width: float) -> tuple[str, Style]:
    """Smaller, and at last shorter: the barcode still says which batch it is."""
    fitting = style.shrunk_to_fit(text, width)
    if fitting.size >= min(style.size, 5):
        return text, fitting
    smallest = Style(5, style.is_bold)
    while smallest.width(f"{text}…") > width:
        text = text[:-1]
    return f"{text}…", smallest
