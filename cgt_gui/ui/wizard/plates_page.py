"""The wizard's last page: the plates, and a last look before the batch is stored."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import PLATE_FORMATS, PlateFormat
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.facts import plan_facts, volume_facts
from cgt_gui.lab.words.findings import plan_finding_texts
from cgt_gui.pooling.planner import Plan
from cgt_gui.ui.widgets.basics import caption_for, combo, row, select, shrinkable
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.start_well import StartWellField
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.ui.wizard.page import Draft, WizardPage
from cgt_gui.workflow.amending import plan_again
from cgt_gui.workflow.planning import draw_up, fitted_to_wells

_NO_CONTROLS = "Without controls, a failed run or a plate turned round can clear positive samples."
_PLANNED_AGAIN = (
    "The design would overflow these wells, so it was planned again with smaller pools."
)


class PlatesPage(WizardPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 4, "Which plates?")
        self.batch: Batch | None = None
        self._fitted: dict[str, Plan] = {}
        self.format = combo()
        for key, plate in PLATE_FORMATS.items():
            self.format.addItem(plate.title, key)
        self.controls = QCheckBox("With the assay's c&ontrols on each")
        self.controls.setChecked(draft.order.has_controls)
        self.is_shared = QCheckBox("The first is &shared with other work")
        self.start_well = StartWellField()
        self._start_caption = caption_for("Start a&t", self.start_well)
        self.warnings = FindingsView()
        self._facts = FactsView()
        self.plates = PlatePanel(shows_key=False)

        choices, sides = QVBoxLayout(), QHBoxLayout()
        choices.addLayout(row(caption_for("&Format", self.format), self.format, None))
        choices.addWidget(self.controls)
        choices.addLayout(row(self.is_shared, self._start_caption, self.start_well, None))
        choices.addWidget(shrinkable(self._facts, 5), stretch=1)
        sides.addLayout(choices, stretch=4)
        sides.addWidget(shrinkable(self.plates, 14), stretch=5)
        self.body.addLayout(sides, stretch=1)
        self.body.addWidget(self.warnings)

        self.format.activated.connect(self._preview)
        self.controls.clicked.connect(self._preview)
        self.is_shared.clicked.connect(self._preview)
        self.is_shared.clicked.connect(lambda: self.start_well.setFocus())
        self.start_well.textChanged.connect(self._preview)
        self.plates.view.wellClicked.connect(self._start_at)

    def initializePage(self) -> None:
        self._fitted = {}
        select(self.format, self.draft.order.plate.key)
        self._preview()

    def _start_at(self, well: str) -> None:
        if self.is_shared.isChecked():
            self.start_well.setText(well)

    def _preview(self) -> None:
        has_wells = self._plate.has_wells
        for choice in (self.controls, self.is_shared):
            choice.setVisible(has_wells)
        for widget in (self._start_caption, self.start_well):
            widget.setVisible(has_wells and self.is_shared.isChecked())
        try:
            plan = self._plan()
        except BadInput as error:
            self.warnings.say([error.one_line], is_grave=True)
            return
        self._facts.show_facts([*plan_facts(plan)[:-1], *volume_facts(plan)])
        assert self.draft.pooling
        remarks = {
            _NO_CONTROLS: not plan.has_controls,
            _PLANNED_AGAIN: plan.pools != self.draft.pooling.design.pools,
        }
        self.warnings.say([*plan_finding_texts(plan), *filter(remarks.get, remarks)])
        self.plates.setVisible(bool(plan.pools))
        self.plates.show_plates(PlatePicture(Batch(plan), Stage.POOLS))

    def commit(self) -> None:
        plan, store, old = self._plan(), self.draft.store, self.draft.replaces
        job = partial(plan_again, store, old, plan) if old else partial(store.create, plan)
        self.batch = wait_for(self, "Storing the batch…", job, False)

    @property
    def _plate(self) -> PlateFormat:
        return PLATE_FORMATS[self.format.currentData()]

    def _plan(self) -> BatchPlan:
        assert self.draft.pooling
        plate = self._plate
        is_shared = plate.has_wells and self.is_shared.isChecked()
        order = replace(
            self.draft.order,
            plate=plate,
            has_controls=self.controls.isChecked() or not plate.has_wells,
            start_well=self.start_well.value() if is_shared else None,
        )
        if plate.key not in self._fitted:
            job = partial(fitted_to_wells, self.draft.pooling, order)
            self._fitted[plate.key] = wait_for(self, "Working out the design…", job, False)
        return draw_up(order, self._fitted[plate.key])
