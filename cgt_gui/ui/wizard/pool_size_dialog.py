"""Tests against missed positives, for the batch that is being planned."""

from functools import partial
from threading import Event

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from cgt_gui.ui.background import Worker
from cgt_gui.ui.plots.dilution_figures import pool_size_figure
from cgt_gui.ui.plots.figure import Blank
from cgt_gui.ui.plots.figure_view import FigureView
from cgt_gui.ui.plots.subject import PlottedBatch
from cgt_gui.ui.widgets.basics import button, label, row
from cgt_gui.ui.widgets.dialogs import fit_screen

_HOW = "To plan with other pools, go back and edit the assay's largest pool, or what it may miss."


class PoolSizeDialog(QDialog):
    def __init__(self, parent: QWidget, batch: PlottedBatch) -> None:
        super().__init__(parent)
        self.setWindowTitle("Compare pool sizes")
        self.plot, worker, abandoned = FigureView(), Worker(self), Event()
        layout = QVBoxLayout(self)
        layout.addWidget(self.plot, stretch=1)
        close = button("Close", self.accept, primary=True)
        layout.addLayout(row(label(_HOW, muted=True, wraps=False), None, close))
        fit_screen(self, 1000, 600)

        self.finished.connect(lambda: abandoned.set())
        self.plot.show_figure(Blank("Trying each pool size…", ""))
        job = partial(pool_size_figure, batch, abandoned)
        worker.run(job, self.plot.show_figure, self.plot.show_refusal)
