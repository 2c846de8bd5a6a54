"""Tables on paper: wrapped to fit, headed on every page, and side by side when narrow."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cgt_gui.writers.painter.flow import Flow
from cgt_gui.writers.painter.marks import BLACK, PALE, WHITE, Mark, Shape, Style, Text, rule
from cgt_gui.writers.tables import Cell, Stress, Table

_BODY, _BOLD = Style(8.5), Style(8.5, is_bold=True)
# A rack of 96 tubes must fit on one Letter page, in two panels.
_LINE = 11
_PADDING = 3.5
_ROW_GAP = 1.8
_TICK, _TICK_GAP, _ITEM_GAP = 7.5, 2.5, 7
_PANEL_GAP = 14
_MOST_PANELS = 3
_ROWS_WORTH_A_PANEL = 24
_POSITIVE_SHADE = 212


@dataclass(frozen=True)
class _Piece:
    x: float
    text: str
    has_tick: bool = False


@dataclass(frozen=True)
class _Row:
    lines: list[list[_Piece]]
    style: Style = _BODY
    shade: int | None = None
    has_bar: bool = False

    @property
    def height(self) -> float:
        return len(self.lines) * _LINE + _ROW_GAP


def add_table(flow: Flow, table: Table) -> None:
    pitch = _checklist_pitch(table)
    natural = _natural_widths(table, pitch)
    fitting = int((flow.width + _PANEL_GAP) // (sum(natural) + _PANEL_GAP))
    panels = max(1, min(fitting, _MOST_PANELS, math.ceil(len(table.rows) / _ROWS_WORTH_A_PANEL)))
    width = (flow.width - (panels - 1) * _PANEL_GAP) / panels
    widths = _share_out(natural, width)
    heading = _Row(_lay_out(table.headings, widths, pitch, _BOLD), _BOLD)
    rows = deque[_Row]()
    for at, cells in enumerate(table.rows):
        style = _style_of(table, at)
        shade = _POSITIVE_SHADE if style is _BOLD else PALE if at % 2 else None
        rows.append(_Row(_lay_out(cells, widths, pitch, style), style, shade, at in table.stressed))
    while rows:
        flow.need(heading.height + min(rows[0].height, 5 * _LINE))
        room = flow.room - heading.height
        # On the last page, the panels share what is left evenly.
        even = sum(row.height for row in rows) / panels + max(row.height for row in rows) - 0.1
        tallest = 0.0
        for panel in range(panels):
            if taken := _take(rows, min(room, even)):
                left = flow.left + panel * (width + _PANEL_GAP)
                tallest = max(tallest, _add_panel(flow, left, width, heading, taken))
        flow.y += tallest + 8
        if rows:
            flow.turn_page()


def _style_of(table: Table, row: int) -> Style:
    return _BOLD if table.stressed.get(row) is Stress.POSITIVE else _BODY


def _take(rows: deque[_Row], room: float) -> list[_Row]:
    """The rows that fit. A row too tall for the room that it starts is continued overleaf."""
    taken: list[_Row] = []
    while rows and rows[0].height <= room:
        room -= rows[0].height
        taken.append(rows.popleft())
    if rows and not taken:
        row, count = rows.popleft(), max(1, int((room - _ROW_GAP) // _LINE))
        taken.append(replace(row, lines=row.lines[:count]))
        if row.lines[count:]:
            rows.appendleft(replace(row, lines=row.lines[count:]))
    return taken


def _add_panel(flow: Flow, left: float, width: float, heading: _Row, rows: list[_Row]) -> float:
    y = flow.y + heading.height
    flow.add(_marks(heading, left, flow.y, width))
    for row in rows:
        flow.add(_marks(row, left, y, width))
        y += row.height
    flow.add([rule(left, flow.y + heading.height, width), rule(left, y, width, thickness=0.3)])
    return y - flow.y


def _marks(row: _Row, left: float, top: float, width: float) -> list[Mark]:
    marks: list[Mark] = []
    if row.shade is not None:
        marks.append(Shape(left, top, width, row.height, outline=None, fill=row.shade))
    if row.has_bar:  # a bar in the margin shows in black and white
        marks.append(Shape(left - 3, top, 3, row.height, outline=None, fill=BLACK))
    for at, line in enumerate(row.lines):
        y = top + _ROW_GAP / 2 + at * _LINE
        for piece in line:
            x = left + piece.x
            if piece.has_tick:
                marks.append(Shape(x, y + 1.8, _TICK, _TICK, fill=WHITE))
                x += _TICK + _TICK_GAP
            marks.append(Text(x, y, piece.text, row.style))
    return marks


def _lay_out(
    cells: Sequence[Cell], widths: list[float], pitch: float, style: Style
) -> list[list[_Piece]]:
    lines: list[list[_Piece]] = [[]]
    left = _PADDING
    for cell, width in zip(cells, widths, strict=True):
        for at, piece in _cell_pieces(cell, left, width - 2 * _PADDING + 0.01, pitch, style):
            lines += [[] for _ in range(at + 1 - len(lines))]
            lines[at].append(piece)
        left += width
    return lines


def _cell_pieces(
    cell: Cell, left: float, width: float, pitch: float, style: Style
) -> list[tuple[int, _Piece]]:
    """Each piece of a cell, with the line that it stands on."""
    if not isinstance(cell, tuple):
        lines = style.wrap(_text(cell), width)
        return [(at, _Piece(left, line)) for at, line in enumerate(lines) if line]
    if across := int((width + _ITEM_GAP) // pitch):
        return [
            (at // across, _Piece(left + at % across * pitch, item, has_tick=True))
            for at, item in enumerate(cell)
        ]
    indent = _TICK + _TICK_GAP
    stacked = [
        _Piece(left + indent * bool(at), line, has_tick=not at)
        for item in cell
        for at, line in enumerate(style.wrap(item, width - indent))
    ]
    return list(enumerate(stacked))


def _text(cell: Cell) -> str:
    return "" if cell is None else str(cell)


def _checklist_pitch(table: Table) -> float:
    """One step for all tick boxes, so that they line up down the page."""
    items = {item for row in table.rows for cell in row if isinstance(cell, tuple) for item in cell}
    return _TICK + _TICK_GAP + max(map(_BODY.width, items), default=0) + _ITEM_GAP


def _natural_widths(table: Table, pitch: float) -> list[float]:
    widths = [_BOLD.width(heading) for heading in table.headings]
    for number, row in enumerate(table.rows):
        for at, cell in enumerate(row):
            if isinstance(cell, tuple):
                widths[at] = max(widths[at], len(cell) * pitch - _ITEM_GAP)
            else:
                widths[at] = max(widths[at], _style_of(table, number).width(_text(cell)))
    return [width + 2 * _PADDING for width in widths]


def _share_out(natural: list[float], total: float) -> list[float]:
    """Narrow columns get what they need, and the wide ones share the rest."""
    if (spare := total - sum(natural)) >= 0:
        return [width + min(spare / len(natural), 24) for width in natural]
    widths = list(natural)
    narrowest_first = sorted(range(len(natural)), key=natural.__getitem__)
    for done, at in enumerate(narrowest_first):
        widths[at] = min(natural[at], total / (len(natural) - done))
        total -= widths[at]
    return widths
