"""The Plots tab's place in the window. pyqtgraph is slow to load, so it waits until it is seen."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.ui.messages import errors_shown

if TYPE_CHECKING:
    from cgt_gui.ui.plots.tab import PlotsTab


class PlotsHolder(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store = store
        self._batch: Batch | None = None
        self.tab: PlotsTab | None = None
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    def show_batch(self, batch: Batch | None) -> None:
        self._batch = batch
        if self.isVisible():
            self._update()

    def showEvent(self, event: QShowEvent) -> None:
        self._update()

    def _update(self) -> None:
        from cgt_gui.ui.plots.subject import PlottedBatch, TrendPoint
        from cgt_gui.ui.plots.tab import PlotsTab
        from cgt_gui.workflow.assays import decided_by_assay

        if self.tab is None:
            self.tab = PlotsTab()
            self._layout.addWidget(self.tab)
        plan = self._batch.plan if self._batch else None
        if plan is None or plan.prevalence is None:
            self.tab.show_batch(None)
        else:
            self.tab.show_batch(PlottedBatch(plan.title, plan.design, plan.request))
        with errors_shown(self):
            self.tab.show_trends(
                {
                    assay: [
                        TrendPoint(each.planned, each.name, each.positives or 0, each.tested or 0)
                        for each in reversed(batches)
                    ]
                    for assay, batches in decided_by_assay(self._store).items()
                }
            )
