"""Recording a tube that is missing, short, or went into a wrong well."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.plates.plate_map import Place, PlateMap
from cgt_gui.lab.records.events import Mishap, Problem
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.results.proposal_dialog import ProposalDialog
from cgt_gui.ui.widgets.basics import combo, label, row
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.workflow.bench import propose_mishap

_WORDS = {
    Problem.MISSING: "is &missing",
    Problem.SHORT: "ran &short",
    Problem.WRONG_WELL: "went into a &wrong well",
}


class MishapDialog(ProposalDialog):
    """`stages` are those at which the problem may have been, the likeliest first."""

    def __init__(
        self,
        parent: QWidget,
        store: Store,
        batch: Batch,
        stages: Sequence[Stage],
        samples: Sequence[int],
    ) -> None:
        super().__init__(parent, store, batch, "Record it")
        self.stage = combo(24)
        for stage in stages:
            self.stage.addItem("at pooling" if stage is Stage.POOLS else "at its retest", stage)
        self._worker = Worker(self)
        self.setWindowTitle("A problem with a tube")
        self.tube = combo(24)
        for sample in samples:
            self.tube.addItem(f"{batch.plan.sample_ids[sample]} (tube {sample + 1})", sample)
        self.problems = {problem: QRadioButton(words) for problem, words in _WORDS.items()}
        self.problems[Problem.MISSING].setChecked(True)
        self.wells = QListWidget()
        self.plate = combo()
        self.stray = QLineEdit(placeholderText="such as C7")
        self.stray_tube = combo(24)
        self._has_wells = batch.plan.plate.has_wells
        self._stray_row = row(self.plate, self.stray) if self._has_wells else row(self.stray_tube)

        self._form = QFormLayout()
        self._form.addRow("&Tube", self.tube)
        self._form.addRow("It", row(*self.problems.values(), None))
        self._form.addRow("W&hen", self.stage)
        self._form.setRowVisible(self.stage, len(stages) > 1)
        self._form.addRow("The wrong well", self._stray_row)
        self._form.addRow("Tick each of its own wells\nthat got the &full volume", self.wells)
        layout = QVBoxLayout(self)
        layout.addLayout(self._form)
        layout.addWidget(
            label("A well counts only for the samples that are really in it.", muted=True)
        )
        layout.addStretch()
        self.lay_out_answer(layout)
        self.accept_button.setDefault(True)
        fit_screen(self, 760, 560)

        self.tube.currentIndexChanged.connect(self._list_wells)
        for choice in self.problems.values():
            choice.toggled.connect(self._update)
        self.wells.itemChanged.connect(self._update)
        self.plate.currentIndexChanged.connect(self._update)
        self.stray.textChanged.connect(self._update)
        self.stray_tube.currentIndexChanged.connect(self._update)
        self.stage.currentIndexChanged.connect(self._show_stage)
        self._show_stage()
        self.problems[Problem.MISSING].setFocus()

    @property
    def _stage(self) -> Stage:
        return Stage(self.stage.currentData())

    @property
    def _plate_map(self) -> PlateMap:
        return self.batch.ledger.stage(self._stage).plate_map

    def _show_stage(self) -> None:
        with QSignalBlocker(self.plate), QSignalBlocker(self.stray_tube):
            self.plate.clear()
            self.stray_tube.clear()
            for plate in self._plate_map.plates:
                self.plate.addItem(self._stage.plate_title(plate), plate)
            for subject in () if self._has_wells else self._plate_map.sites:
                self.stray_tube.addItem(
                    self.batch.plan.subject_title(self._stage, subject), subject
                )
            self.stray_tube.setCurrentIndex(-1)
        self._list_wells()

    def _subjects(self) -> tuple[int, ...]:
        return self.batch.planned_subjects(self._stage, self.tube.currentData())

    def _list_wells(self) -> None:
        self.wells.clear()
        title = self.batch.plan.subject_title
        for subject in self._subjects():
            item = QListWidgetItem(
                str(self._plate_map.sites[subject]) or title(self._stage, subject)
            )
            item.setCheckState(Qt.CheckState.Unchecked)
            self.wells.addItem(item)
        self._update()

    def _stray_place(self) -> Place | None:
        if (subject := self.stray_tube.currentData()) is not None:
            return self._plate_map.vessel(subject)
        typed = self.stray.text().strip()
        return Place(self.plate.currentData(), parse_well(typed) or typed) if typed else None

    def _update(self) -> None:
        problem = next((each for each, choice in self.problems.items() if choice.isChecked()), None)
        if problem is None:
            return
        is_stray = problem is Problem.WRONG_WELL
        stray = self._stray_place() if is_stray else None
        self._form.setRowVisible(self._stray_row, is_stray)
        self._form.setRowVisible(self.wells, problem is not Problem.MISSING)
        self.withhold()
        if is_stray and not stray:
            self._worker.cancel()
            self.show_refusal(BadInput("Which well did it go into?", "Give it above."))
            return
        made = tuple(
            subject
            for at, subject in enumerate(self._subjects())
            if problem is not Problem.MISSING
            and self.wells.item(at).checkState() == Qt.CheckState.Checked
        )
        mishap = Mishap(self._stage, self.tube.currentData(), problem, made, stray)
        self._worker.run(
            lambda: propose_mishap(self.batch, mishap).work_out(),
            self.show_proposal,
            self.show_refusal,
        )
