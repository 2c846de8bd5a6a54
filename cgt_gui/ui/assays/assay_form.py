"""Every setting of one assay, on tabs."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QLineEdit, QTabWidget, QVBoxLayout, QWidget

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.store.store import Store
from cgt_gui.ui.assays.answers_form import AnswersForm
from cgt_gui.ui.assays.fields import blaming
from cgt_gui.ui.assays.method_form import MethodForm
from cgt_gui.ui.assays.misses_form import MissesForm
from cgt_gui.ui.assays.planning_form import PlanningForm
from cgt_gui.ui.assays.pools_form import PoolsForm
from cgt_gui.ui.assays.volumes_form import VolumesForm
from cgt_gui.ui.widgets.basics import caption_for, row, scrolling


class AssayForm(QWidget):
    valueChanged = Signal()

    def __init__(self, store: Store) -> None:
        super().__init__()
        self.name, self.looks_for = QLineEdit(), QLineEdit(placeholderText="such as SARS-CoV-2")
        self.test = MethodForm()
        self.pools = PoolsForm(self.test)
        self.misses, self.planning, self.volumes = MissesForm(store), PlanningForm(), VolumesForm()
        self.answers = AnswersForm()

        self.tabs = QTabWidget()
        self._pages: dict[QWidget, str] = {
            self.test: "Results",
            self.test.plate: "Plate",
            self.pools: "Pools",
            self.pools.method: "Pools' results",
            self.pools.method.plate: "Pools' plate",
            self.misses: "Misses",
            self.planning: "Planning",
            self.volumes: "Volumes",
            self.answers: "Answers",
        }
        for page, title in self._pages.items():
            self.tabs.addTab(scrolling(page), title)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        captions = caption_for("&Name", self.name), caption_for("&Looks for", self.looks_for)
        layout.addLayout(row(captions[0], self.name, captions[1], self.looks_for))
        layout.addWidget(self.tabs)

        self.test.valueChanged.connect(self.valueChanged)
        self.pools.valueChanged.connect(self._offer_pools_tabs)

    def value(self) -> Assay:
        """Raises `BadInput` for an assay that cannot work."""
        with blaming("Name", self.name):
            assay = replace(
                self.answers.assay,
                name=self.name.text().strip(),
                pool_test=None,
                simple_pools_only=False,
            )
        assay = replace(assay, looks_for=self.looks_for.text().strip())
        assay = replace(assay, test=self.test.value(), volumes=self.volumes.value())
        return self.planning.laid_over(self.misses.laid_over(self.pools.laid_over(assay)))

    def setValue(self, assay: Assay) -> None:
        self.answers.setValue(assay)
        with QSignalBlocker(self):
            self.name.setText(assay.name)
            self.looks_for.setText(assay.looks_for)
            self.test.setValue(assay.test)
            self.pools.setValue(assay)
            self.misses.setValue(assay)
            self.planning.setValue(assay)
            self.volumes.setValue(assay.volumes)
        self.valueChanged.emit()

    def go_to(self, field: QWidget) -> None:
        for at, page in enumerate(self._pages):
            if page.isAncestorOf(field):
                self.tabs.setCurrentIndex(at)
        field.setFocus()

    def _offer_pools_tabs(self) -> None:
        for page in (self.pools.method, self.pools.method.plate):
            at = list(self._pages).index(page)
            self.tabs.setTabVisible(at, self.pools.own_method.isChecked())
        self.valueChanged.emit()
