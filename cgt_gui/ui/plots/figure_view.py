"""A figure with its title, caption and legend, or the reason why there is none."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.ui.plots.canvas import Canvas
from cgt_gui.ui.plots.figure import Blank, Figure
from cgt_gui.ui.plots.legend import Legend
from cgt_gui.ui.widgets.basics import label, scrolling, shrinkable


class FigureView(QStackedWidget):
    def __init__(self) -> None:
        super().__init__()
        self.figure: Figure | None = None
        self.title, self.caption = label(bold=True, scale=1.25), label()
        self.canvas, self.legend = Canvas(), Legend()
        self.blank_title, self.blank_advice = label(bold=True, scale=1.25), label()

        plot = QHBoxLayout()
        plot.addWidget(shrinkable(self.canvas, 10), stretch=1)
        plot.addWidget(side := scrolling(self.legend))
        side.setFixedWidth(self.legend.width() + side.verticalScrollBar().sizeHint().width())
        side.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.canvas.setMinimumSize(240, 160)
        self._figure_page = QWidget()
        page = QVBoxLayout(self._figure_page)
        page.setContentsMargins(0, 6, 0, 0)
        page.addWidget(self.title)
        page.addWidget(self.caption)
        page.addLayout(plot, stretch=1)

        self._blank_page = QWidget()
        blank = QVBoxLayout(self._blank_page)
        blank.setContentsMargins(40, 0, 40, 60)
        blank.addStretch()
        for caption in (self.blank_title, self.blank_advice):
            caption.setAlignment(Qt.AlignmentFlag.AlignCenter)
            blank.addWidget(caption)
        blank.addStretch()
        self.addWidget(self._blank_page)
        self.addWidget(self._figure_page)

        self.canvas.cursorMoved.connect(self.legend.show_readings)
        self.legend.switched.connect(self._apply_legend)

    def show_figure(self, figure: Figure | Blank) -> None:
        if isinstance(figure, Blank):
            self.figure = None
            self.blank_title.setText(figure.title)
            self.blank_advice.setText(figure.advice)
            self.setCurrentWidget(self._blank_page)
            return
        self.figure = figure
        self.title.setText(figure.title)
        self.caption.setText(figure.caption)
        self.caption.setVisible(bool(figure.caption))
        self.legend.show_figure(figure)
        self.canvas.show_figure(figure, self.palette())
        self._apply_legend()
        self.setCurrentWidget(self._figure_page)

    def show_refusal(self, error: BadInput) -> None:
        self.show_figure(Blank(error.headline, error.remedy))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.figure:
            self.show_figure(self.figure)

    def _apply_legend(self) -> None:
        self.canvas.show_only(self.legend.shown())
