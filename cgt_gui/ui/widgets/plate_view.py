"""The picture of a plate, in which wells are chosen by mouse or by arrow keys."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from cgt_gui.lab.plates.formats import PLATE_96, PlateFormat
from cgt_gui.ui.widgets.basics import tooltip
from cgt_gui.ui.widgets.looks import Look, badge, draw_text

_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
}
_AXIS = 0.55
"""The room for row letters and column numbers, in wells."""
_ROOM_FOR_TWO_LINES = 27


@dataclass(frozen=True)
class Well:
    look: Look
    label: str
    description: str
    is_control: bool = False


class PlateView(QWidget):
    selectionChanged = Signal()
    wellClicked = Signal(str)

    def __init__(self, allows_many: bool = False) -> None:
        super().__init__()
        self.plate: PlateFormat = PLATE_96
        self.wells: Mapping[str, Well] = {}
        self.selection: frozenset[str] = frozenset()
        self.lit: frozenset[str] = frozenset()
        self._allows_many = allows_many
        self._cursor = self._anchor = (0, 0)
        self._kept: frozenset[str] = frozenset()
        self.setAccessibleName("Plate")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_wells(self, plate: PlateFormat, wells: Mapping[str, Well]) -> None:
        if plate != self.plate:
            self._cursor = self._anchor = (0, 0)
        self.plate, self.wells = plate, wells
        self.update()

    def light(self, wells: Collection[str]) -> None:
        self.lit = frozenset(wells)
        self.update()

    def select(self, wells: Collection[str]) -> None:
        selection = frozenset(wells).intersection(self.wells)
        if selection != self.selection:
            self.selection = selection
            self.selectionChanged.emit()
        self.update()

    def select_cursor(self) -> None:
        self._move_to(self._cursor, extends=False)

    def well_box(self, well: str) -> QRectF:
        return self._box(*self.plate.positions[well])

    def minimumSizeHint(self) -> QSize:
        return QSize(220, 110)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            cell = self._cell_at(QPointF(event.pos()))
            well = self.wells.get(self.plate.well_at(*cell)) if cell else None
            QToolTip.showText(event.globalPos(), tooltip(well.description) if well else "", self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        cell, keys = self._cell_at(event.position()), event.modifiers()
        adds = self._allows_many and keys & Qt.KeyboardModifier.ControlModifier
        self._kept = self.selection if adds else frozenset()
        if cell is None:
            self.select(self._kept)
        else:
            self._move_to(cell, extends=bool(keys & Qt.KeyboardModifier.ShiftModifier))
            self.wellClicked.emit(self.plate.well_at(*cell))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if cell := self._cell_at(event.position()):
            self._move_to(cell, extends=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _ARROWS.get(event.key()):
            row = min(max(self._cursor[0] + step[0], 0), self.plate.rows - 1)
            column = min(max(self._cursor[1] + step[1], 0), self.plate.columns - 1)
            self._kept = frozenset()
            self._move_to(
                (row, column), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
            )
        elif event.key() == Qt.Key.Key_Space:
            self.select_cursor()
            self.wellClicked.emit(self.plate.well_at(*self._cursor))
        elif event.key() == Qt.Key.Key_Escape and self.selection:
            self.select(())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        plate, palette, pitch = self.plate, self.palette(), self._pitch
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            frame = self._box(0, 0).united(self._box(plate.rows - 1, plate.columns - 1))
            painter.setPen(QPen(palette.highlight() if self.hasFocus() else palette.mid(), 1.5))
            painter.setBrush(palette.base())
            painter.drawRoundedRect(frame.adjusted(-2, -2, 2, 2), 6, 6)
            painter.setPen(palette.text().color())
            size = max(min(pitch * 0.3, self.fontMetrics().height()), 9)
            outside = -(1 + _AXIS) / 2
            for row, text in enumerate(plate.row_labels):
                draw_text(painter, self._box(row, outside).translated(-2, 0), text, size)
            for column, text in enumerate(plate.column_labels):
                draw_text(painter, self._box(outside, column).translated(0, -2), text, size)
            for well, cell in plate.positions.items():
                self._draw_well(painter, well, self._box(*cell))
            if self.hasFocus():
                painter.setPen(QPen(palette.text(), 1, Qt.PenStyle.DotLine))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(self._box(*self._cursor))

    def _draw_well(self, painter: QPainter, name: str, cell: QRectF) -> None:
        size, well = max(round(cell.width() * 0.86), 2), self.wells.get(name)
        box = QRectF(0, 0, size, size)
        box.moveCenter(cell.center())
        if name in self.selection or name in self.lit:
            painter.fillRect(cell, self.palette().highlight())
        if well is None:
            painter.setPen(QColor(128, 128, 128, 80))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(box)
            return
        label = "" if well.look.symbol and size < _ROOM_FOR_TWO_LINES else well.label
        picture = badge(well.look, size, well.is_control, label, self.devicePixelRatioF())
        painter.drawPixmap(box.topLeft(), picture)

    @property
    def _pitch(self) -> float:
        across = (self.width() - 10) / (self.plate.columns + _AXIS)
        return min(across, (self.height() - 10) / (self.plate.rows + _AXIS))

    def _box(self, row: float, column: float) -> QRectF:
        pitch = self._pitch
        left = (self.width() - (self.plate.columns - _AXIS) * pitch) / 2
        return QRectF(left + column * pitch, 5 + (row + _AXIS) * pitch, pitch, pitch)

    def _cell_at(self, point: QPointF) -> tuple[int, int] | None:
        offset = point - self._box(0, 0).topLeft()
        row, column = int(offset.y() // self._pitch), int(offset.x() // self._pitch)
        is_inside = 0 <= row < self.plate.rows and 0 <= column < self.plate.columns
        return (row, column) if is_inside else None

    def _move_to(self, cell: tuple[int, int], extends: bool) -> None:
        self._cursor = cell
        if not (extends and self._allows_many):
            self._anchor = cell
        rows, columns = (
            range(min(ends), max(ends) + 1) for ends in zip(self._anchor, cell, strict=True)
        )
        self.select(self._kept | {self.plate.well_at(r, c) for r in rows for c in columns})
