"""A plate map on paper, in true proportions and clear in black and white."""

from cgt_gui.writers.document import PlateDrawing, WellMark
from cgt_gui.writers.painter.flow import Flow
from cgt_gui.writers.painter.marks import (
    BLACK,
    GREY,
    WHITE,
    Mark,
    Shape,
    Style,
    Text,
    centred,
    lines_of,
)

_TITLE, _CAPTION, _AXIS = Style(12, is_bold=True), Style(8), Style(8, is_bold=True)
_AXIS_ROOM = 14
_TALLEST = 272
"""Low enough for two plates to share a page."""
_SMALLEST_LEGIBLE = 4.5


def add_plate_map(flow: Flow, plate_map: PlateDrawing) -> None:
    plate = plate_map.plate
    tallest = _TALLEST if plate.capacity <= 100 else flow.width
    pitch = min((flow.width - _AXIS_ROOM) / plate.columns, tallest / plate.rows)
    caption = _CAPTION.wrap(plate_map.caption, flow.width)
    above = _TITLE.line_height + _AXIS_ROOM
    height = above + plate.rows * pitch + 4 + len(caption) * _CAPTION.line_height
    flow.need(height + 6)
    flow.y += 6
    left, top = flow.left + _AXIS_ROOM, flow.y + above
    marks: list[Mark] = [
        Text(flow.left, flow.y, plate_map.title, _TITLE),
        Shape(left, top, plate.columns * pitch, plate.rows * pitch, thickness=1),
        *lines_of(flow.left, top + plate.rows * pitch + 4, caption, _CAPTION),
    ]
    for column, label in enumerate(plate.column_labels):
        marks.append(centred(left + (column + 0.5) * pitch, top - _AXIS_ROOM / 2, label, _AXIS))
    for row, label in enumerate(plate.row_labels):
        marks.append(centred(left - _AXIS_ROOM / 2 - 1, top + (row + 0.5) * pitch, label, _AXIS))
    for well, (row, column) in plate.positions.items():
        x, y = left + (column + 0.5) * pitch, top + (row + 0.5) * pitch
        marks += _well(x, y, pitch * 0.92, plate_map.marks.get(well))
    flow.add(marks, height + 4)


def _well(x: float, y: float, size: float, mark: WellMark | None) -> list[Mark]:
    box = (x - size / 2, y - size / 2, size, size)
    if mark is None:
        return [Shape(*box, outline=GREY, thickness=0.3, is_round=True)]
    ink = WHITE if mark.is_control else BLACK
    label = Style(min(size * 0.42, 10), True, ink).shrunk_to_fit(mark.label, size * 0.84)
    detail = Style(size * 0.2).shrunk_to_fit(mark.detail, size * 0.8)
    ring = Shape(*box, fill=BLACK if mark.is_control else None, is_round=True)
    if not mark.detail or detail.size < _SMALLEST_LEGIBLE:
        return [ring, centred(x, y, mark.label, label)]
    return [
        ring,
        centred(x, y - size * 0.14, mark.label, label),
        centred(x, y + size * 0.17, mark.detail, detail),
    ]
