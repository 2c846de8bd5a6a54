"""The Plots tab: a choice of views, the plot, and its legend."""

from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from functools import partial
from threading import Event

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QProgressBar,
    QSizePolicy,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.errors import BadInput
from cgt_gui.pooling.request import MAX_SAMPLES
from cgt_gui.ui.background import Worker
from cgt_gui.ui.file_dialogs import ask_save_path
from cgt_gui.ui.messages import show_error
from cgt_gui.ui.plots.batch_figures import NO_BATCH, overview_figure, spread_figure, what_if_figure
from cgt_gui.ui.plots.dilution_figures import pool_size_figure
from cgt_gui.ui.plots.export import SUFFIXES, export_job
from cgt_gui.ui.plots.figure import Blank, Figure
from cgt_gui.ui.plots.figure_view import FigureView
from cgt_gui.ui.plots.subject import PlottedBatch, TrendPoint
from cgt_gui.ui.plots.theory_figures import rate_figure, tests_figure, zoomed_rate_figure
from cgt_gui.ui.plots.trend_figure import trend_figure
from cgt_gui.ui.widgets.basics import button, combo


class View(StrEnum):
    OVERVIEW = "This batch"
    TESTS = "Tests per sample"
    RATE = "Rate"
    ZOOMED_RATE = "Rate, close to the bound"
    WHAT_IF = "What if my estimate is wrong?"
    SPREAD = "Spread of total tests"
    POOL_SIZES = "Tests against missed positives"
    TREND = "Prevalence in this lab"


_THEORY = {View.TESTS: tests_figure, View.RATE: rate_figure, View.ZOOMED_RATE: zoomed_rate_figure}


class PlotsTab(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._batch: PlottedBatch | None = None
        self._trends: Mapping[str, Sequence[TrendPoint]] = {}
        self._is_stale = True
        self._worker = Worker(self)
        self._saver = Worker(self)
        self._abandoned = Event()
        self._build()
        self._lay_out()
        self._connect()

    def show_batch(self, batch: PlottedBatch | None) -> None:
        if batch == self._batch:
            return
        self._batch = batch
        if batch:
            self.limited.setChecked(batch.request.max_pool is not None)
            self.limit.blockSignals(True)
            self.limit.setValue(min(batch.request.max_pool or self.limit.value(), MAX_SAMPLES))
            self.limit.blockSignals(False)
        self._refresh()

    def show_trends(self, trends: Mapping[str, Sequence[TrendPoint]]) -> None:
        self._trends = trends
        chosen = self.assays.currentText()
        self.assays.clear()
        self.assays.addItems(list(trends))
        self.assays.setCurrentText(chosen)
        if self._view() is View.TREND:
            self._refresh()

    def is_busy(self) -> bool:
        return self._worker.is_busy() or self._saver.is_busy()

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._refresh()

    def _build(self) -> None:
        self.views = combo(12)
        self.views.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.views.setMaximumWidth(self.fontMetrics().horizontalAdvance(View.POOL_SIZES) + 44)
        self.views.addItems(list(View))
        self.limited = QCheckBox("Pools of at &most")
        self.limited.setChecked(True)
        self.limit = QSpinBox(minimum=1, maximum=MAX_SAMPLES, value=32)
        self.limit.setKeyboardTracking(False)
        self.limit.setAccessibleName("Largest pool")
        self.logarithmic = QCheckBox("Lo&g axis")
        self.assays = QComboBox(minimumContentsLength=16)
        self.assays.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.assays.setAccessibleName("Assay")
        self._progress = QProgressBar(maximum=0, textVisible=False)
        self._progress.setFixedSize(40, 8)
        self.paper = button("The &paper's figures", lambda: self.views.setCurrentText(View.TESTS))
        self.export = button("E&xport…", self._export, icon_name="save")
        self.export.setToolTip("Save as a picture (PNG, SVG) or for Excel")
        self.plot = FigureView()

    def _lay_out(self) -> None:
        show = QLabel("&Show")
        show.setBuddy(self.views)
        controls = QHBoxLayout()
        controls.addWidget(show)
        controls.addWidget(self.views, stretch=100)
        controls.addSpacing(12)
        for control in (self.paper, self.assays, self.logarithmic, self.limited, self.limit):
            controls.addWidget(control)
        controls.addStretch(1)
        controls.addWidget(self._progress)
        controls.addWidget(self.export)

        layout = QVBoxLayout(self)
        layout.addLayout(controls)
        layout.addWidget(self.plot, stretch=1)

    def _connect(self) -> None:
        self.views.currentIndexChanged.connect(self._refresh)
        self.assays.activated.connect(self._refresh)
        self.limited.clicked.connect(self._refresh)
        self.limit.valueChanged.connect(self._refresh)
        self.logarithmic.clicked.connect(self._refresh)
        self._worker.busyChanged.connect(self._progress.setVisible)

    def _view(self) -> View:
        return View(self.views.currentText())

    def _refresh(self) -> None:
        """A hidden tab only notes that it is out of date."""
        self._is_stale = not self.isVisible()
        view = self._view()
        self.paper.setVisible(view is View.OVERVIEW)
        self.limited.setVisible(view in _THEORY)
        self.limit.setVisible(view in _THEORY)
        self.limit.setEnabled(self.limited.isChecked())
        self.logarithmic.setVisible(view in _THEORY or view is View.WHAT_IF)
        self.assays.setVisible(view is View.TREND and bool(self._trends))
        if not self._is_stale:
            # The last figure stays up, greyed, so that a quick change does not flicker.
            self.plot.setEnabled(False)
            self.export.setEnabled(False)
            self._abandoned.set()
            self._abandoned = Event()
            self._worker.run(self._job(), self._show, self._show_refusal)

    def _job(self) -> Callable[[], Figure | Blank]:
        view, batch, logarithmic = self._view(), self._batch, self.logarithmic.isChecked()
        if view in _THEORY:
            limit = self.limit.value() if self.limited.isChecked() else None
            return partial(_THEORY[view], batch, limit, logarithmic)
        if view is View.TREND:
            assay = self.assays.currentText()
            return partial(trend_figure, assay, self._trends.get(assay, ()))
        if view is View.OVERVIEW:
            return partial(overview_figure, batch)
        if batch is None:
            return lambda: NO_BATCH
        if view is View.WHAT_IF:
            return partial(what_if_figure, batch, logarithmic, self._abandoned)
        if view is View.POOL_SIZES:
            return partial(pool_size_figure, batch, self._abandoned)
        return partial(spread_figure, batch)

    def _show(self, figure: Figure | Blank) -> None:
        self.plot.setEnabled(True)
        self.plot.show_figure(figure)
        self.export.setEnabled(self.plot.figure is not None)

    def _show_refusal(self, error: BadInput) -> None:
        self._show(Blank(error.headline, error.remedy))

    def _export(self) -> None:
        figure, name = self.plot.figure, self._view().rstrip("?")
        if figure and (path := ask_save_path(self, "Export the plot", name, SUFFIXES)):
            try:
                job = export_job(figure, self.plot.legend.shown(), path)
            except BadInput as error:
                show_error(self, error)
            else:
                self._saver.run(job, lambda _: None, partial(show_error, self))
