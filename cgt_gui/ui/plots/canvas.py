"""The plot itself, with a cursor that follows the mouse or the arrow keys."""

from collections.abc import Collection

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPalette
from PySide6.QtWidgets import QFrame, QGraphicsItem, QVBoxLayout, QWidget

from cgt_gui.ui.plots.drawing import draw, new_plot
from cgt_gui.ui.plots.figure import Figure
from cgt_gui.ui.plots.pens import cursor_pen

_FAR = 1_000_000
_STEPS: dict[int, int] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_PageUp: -10,
    Qt.Key.Key_PageDown: 10,
    Qt.Key.Key_Home: -_FAR,
    Qt.Key.Key_End: _FAR,
}


class Canvas(QFrame):
    cursorMoved = Signal(int)
    """The index, among the figure's `xs`, at which the cursor now stands."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._figure: Figure | None = None
        self._items: dict[str, list[QGraphicsItem]] = {}
        self._index = 0
        self.plot = new_plot()
        self.view = pg.PlotWidget(plotItem=self.plot)
        self._cursor = pg.InfiniteLine()

        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Plot. The arrow keys move the cursor.")
        self.setStyleSheet(
            "Canvas { border: 1px solid palette(mid); }"
            "Canvas:focus { border-color: palette(highlight); }"
        )
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)

        self.view.viewport().installEventFilter(self)

    def show_figure(self, figure: Figure, palette: QPalette) -> None:
        """Drawing the same figure again, as for a new palette, leaves the cursor where it is."""
        index = self._index if figure is self._figure else figure.cursor_start
        self._figure = figure
        self.view.setBackground(palette.base().color())
        self._items = draw(self.plot, figure, palette, self.devicePixelRatioF())
        self._cursor.setPen(cursor_pen(palette))
        self._cursor.setZValue(-50)
        self.plot.addItem(self._cursor)
        self._move_cursor(index)

    def show_only(self, names: Collection[str]) -> None:
        for name, items in self._items.items():
            for item in items:
                item.setVisible(name in names)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            self._move_cursor(self._index + _STEPS[event.key()])
        else:
            super().keyPressEvent(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            self._follow(self.view.mapToScene(event.position().toPoint()))
        return False

    def _follow(self, point: QPointF) -> None:
        if self._figure and self.plot.vb.sceneBoundingRect().contains(point):
            x, axis = self.plot.vb.mapSceneToView(point).x(), self._figure.x_axis
            distances = [abs(axis.position(stop) - x) for stop in self._figure.xs]
            self._move_cursor(distances.index(min(distances)))

    def _move_cursor(self, index: int) -> None:
        if self._figure:
            self._index = max(0, min(index, len(self._figure.xs) - 1))
            self._cursor.setValue(self._figure.x_axis.position(self._figure.xs[self._index]))
            self.cursorMoved.emit(self._index)
