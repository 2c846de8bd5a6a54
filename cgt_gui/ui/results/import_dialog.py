"""The import preview: what was read, how it is called, and what that does to the samples."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.lab.assays.lots import parse_lot
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.checks.check import Blame
from cgt_gui.lab.importing.placing import Destination, WrongWell
from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.importing.read_choice import MissingChoice
from cgt_gui.lab.importing.settling import RuleChoices
from cgt_gui.lab.measurements import Kind, Pointer, ResultsFile
from cgt_gui.lab.names import folded
from cgt_gui.lab.preparing import FileImport
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.readers.cells import load_sheets
from cgt_gui.readers.results import UnknownLayout
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.results.pointer_dialog import PointerDialog
from cgt_gui.ui.results.proposal_dialog import ProposalDialog
from cgt_gui.ui.results.read_chooser import ReadChooser
from cgt_gui.ui.settings import recall, remember
from cgt_gui.ui.widgets import run_pictures
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row, scrolling
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.ui.widgets.lot_field import LotField
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.plate_view import Well
from cgt_gui.ui.widgets.strip_chart import StripChart
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.wording import listed
from cgt_gui.workflow.assays import has_taught_rule, is_first_rule, remember_rule
from cgt_gui.workflow.proposal import Proposal
from cgt_gui.workflow.results import propose_import, read_for_batch, rule_for


def preview_of(
    parent: QWidget, store: Store, batch: Batch, stage: Stage, source: SourceFile
) -> "ImportDialog | None":
    """None if no layout is recognised, and the technician does not point one out."""
    usual, plate = rule_for(store, batch, stage), batch.plan.plate
    try:
        file = wait_for(
            parent, f"Reading {source.name}…", lambda: read_for_batch(source, plate, usual)
        )
    except UnknownLayout:
        if not (found := point_at(parent, batch, source)):
            return None
        usual, file = replace(usual, pointer=found[0]), found[1]
    return ImportDialog(parent, store, batch, stage, source, file, usual)


def point_at(
    parent: QWidget, batch: Batch, source: SourceFile
) -> tuple[Pointer, ResultsFile] | None:
    sheets = wait_for(parent, "Reading…", lambda: load_sheets(source))
    dialog = PointerDialog(parent, source, sheets, batch.plan.plate)
    return dialog.found if ask(dialog) else None


class ImportDialog(ProposalDialog):
    def __init__(
        self,
        parent: QWidget,
        store: Store,
        batch: Batch,
        stage: Stage,
        source: SourceFile,
        file: ResultsFile,
        usual: Rule,
    ) -> None:
        super().__init__(parent, store, batch, "&Accept")
        self._stage, self._source, self._file, self._usual = stage, source, file, usual
        self._called: dict[int, CalledPlate] = {}
        self._worker = Worker(self)
        self.setWindowTitle(f"Import {stage.results_title.lower()}")
        self.plate_number = combo()
        self.chooser = ReadChooser()
        self.ignore_wells = QCheckBox("Go by the file's sample IDs, not its &wells")
        self.remember = QCheckBox(f"Re&member this for the assay's {stage}")
        self._remembers: bool | None = None
        self._is_first, self._has_taught = (
            is_first_rule(store, batch, stage),
            has_taught_rule(store, batch, stage),
        )
        self.fill_gaps = QCheckBox("Take only wells without a &valid result yet")
        self._lot_key = f"lots/{folded(batch.plan.assay.name).encode().hex()}/{usual.kind}"
        self.lot = LotField(parse_lot(*(recall(self._lot_key) or "\n").split("\n")))
        self.point = button("Wrong values? &Point at them…", self._point)
        self.plates, self.chart = PlatePanel(), StripChart()
        self._lay_out()
        self._offer_plates()

        self.chooser.valueChanged.connect(self.update_proposal)
        self.plate_number.activated.connect(self.update_proposal)
        self.ignore_wells.toggled.connect(self.update_proposal)
        self.fill_gaps.toggled.connect(self.update_proposal)
        self.lot.valueChanged.connect(self.update_proposal)
        self.remember.clicked.connect(self._note_choice)
        self.plates.plateChanged.connect(self._show_chart)
        self._show_file()
        self.chooser.reads.setFocus()

    def storing(self, proposal: Proposal) -> Callable[[], Batch]:
        assert isinstance(proposal.event, ResultsRecorded)
        rule, store_results = proposal.event.run.rule, super().storing(proposal)
        is_remembered = self.remember.isVisible() and self.remember.isChecked()
        lot = proposal.event.run.lot
        remember(self._lot_key, f"{lot.number}\n{lot.expiry or ''}" if lot else "")

        def job() -> Batch:
            with self.store.step():
                if is_remembered:
                    remember_rule(self.store, self.batch, self._stage, rule)
                return store_results()

        return job

    def _lay_out(self) -> None:
        choices = QWidget()
        left = QVBoxLayout(choices)
        left.setContentsMargins(0, 0, 6, 0)
        heading = self._stage.results_title
        left.addWidget(label(f"{heading} for {self.batch.plan.title}", bold=True, scale=1.25))
        left.addWidget(label(self._source.name, bold=True))
        self._plate_caption = caption_for("This file is o&f", self.plate_number)
        left.addLayout(row(self._plate_caption, self.plate_number))
        for widget in (self.chooser, self.ignore_wells, self.fill_gaps, self.remember, self.lot):
            left.addWidget(widget)
        picture = QWidget()
        beside = QHBoxLayout(picture)
        beside.addWidget(self.plates, stretch=1)
        beside.addWidget(self.chart)
        self._tabs = self.beside_changes(picture)
        left.addLayout(row(self.point, None))
        # Findings come and go on the right alone, so the reads stay under the mouse.
        right = QVBoxLayout()
        right.addWidget(self._tabs, stretch=1)
        self.lay_out_answer(right)
        side = scrolling(choices)
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 45))
        self.setLayout(row(side, right))
        self.ignore_wells.hide()
        self.remember.hide()
        ledger = self.batch.ledger
        settled = {ledger.is_settled(self._stage, s) for s in ledger.stage(self._stage).results}
        self.fill_gaps.setVisible(settled == {True, False})
        fit_screen(self, 1320, 700)

    def _offer_plates(self) -> None:
        plates = self.batch.ledger.stage(self._stage).plate_map.plates
        for plate in plates:
            self.plate_number.addItem(self._stage.plate_title(plate), plate)
        self.plate_number.setPlaceholderText("(choose the plate)")
        self.plate_number.setCurrentIndex(-1)
        for widget in (self._plate_caption, self.plate_number):
            widget.setVisible(len(plates) > 1 and self.batch.plan.plate.has_wells)

    def update_proposal(self) -> None:
        self.withhold()
        try:
            rule = replace(self.chooser.value(), pointer=self._usual.pointer)
            lot = self.lot.value()
        except BadInput as error:
            self._worker.cancel()
            self._show_bare(self._with_cause(error))
            return
        plate, ignores_wells = self.plate_number.currentData(), self.ignore_wells.isChecked()
        where = Destination(self._stage, plate, ignores_wells, asks_for_plate=True)
        source, choices, fills_gaps = self._source, RuleChoices.of(rule), self.fill_gaps.isChecked()
        job = FileImport(source.name, source.data, self._file, where, choices, fills_gaps, lot=lot)
        propose = partial(propose_import, self.store, self.batch, job)
        self._worker.run(lambda: propose().work_out(), self._show_called, self._show_refused)

    def _with_cause(self, error: BadInput) -> BadInput:
        ours, theirs = self._usual.target_names, [folded(each.name) for each in self._file.reads]
        lacking = [name for name in ours if folded(name) not in theirs]
        if not (isinstance(error, MissingChoice) and lacking):
            return error
        remedy = "Correct the name in the assay or the instrument, or tick each read that counts."
        return BadInput(f"The file has no read named {listed(lacking)}.", remedy)

    def _show_called(self, proposal: Proposal) -> None:
        called = self._called = {each.placed.plate or 0: each for each in proposal.plates}
        picture = PlatePicture(proposal.after, self._stage)

        def wells_of(plate: int) -> dict[str, Well]:
            if plate not in called:
                return {}
            strays = run_pictures.stray_wells(called[plate], proposal.findings)
            return strays | run_pictures.called_wells(picture, called[plate])

        self.plates.show_plates(picture, sorted(filter(None, called)), wells_of)
        self._show_chart()
        if self.plate_number.currentIndex() < 0:
            self.plate_number.setPlaceholderText("the plate that it names")
        self._offer_to_remember(proposal.plates[0].caller.rule, proposal)
        self.show_proposal(proposal)
        if list(called) == [0] and self._tabs:
            self._tabs.setCurrentWidget(self.changes_table)

    def _offer_to_remember(self, rule: Rule, proposal: Proposal) -> None:
        """Ticked only for an assay's first rule, or its correction: one odd file changes none."""
        plan = self.batch.plan
        is_new = rule != plan.assay.rule(self._stage) and not plan.is_practice
        is_offered = is_new and (rule.kind is not Kind.CALL or bool(rule.pointer))
        self.remember.setVisible(is_offered)
        is_odd = any(each.check.blames is Blame.RULE for each in proposal.findings)
        is_due = self._is_first or (self._has_taught and bool(proposal.needs_reason_for))
        self.remember.setChecked(
            (is_due if self._remembers is None else self._remembers) and not is_odd
        )

    def _note_choice(self, is_checked: bool) -> None:
        self._remembers = is_checked

    def _show_chart(self) -> None:
        if called := self._called.get(self.plates.plate) or self._called.get(0):
            self.chart.show_strip(run_pictures.called_strip(called))

    def _show_refused(self, error: BadInput) -> None:
        """In red, unless all that is wrong may be that a plate or a setting is not given yet."""
        is_undecided = self.plate_number.isVisible() and self.plate_number.currentIndex() < 0
        self._show_bare(error, is_grave=not is_undecided and not isinstance(error, BadSetting))

    def _show_bare(self, error: BadInput, is_grave: bool = False) -> None:
        self._called = {}
        if read := self.chooser.shown_read():
            wells, picture = run_pictures.bare_wells(read), PlatePicture(self.batch, self._stage)
            self.plates.show_plates(picture, [], lambda _: wells, read.name)
            self.chart.show_strip(run_pictures.bare_strip(read, self.chooser.rule.kind))
        if isinstance(error, WrongWell) and self._stage is Stage.RETESTS:
            self.ignore_wells.show()
        self.show_refusal(error, is_grave)

    def _point(self) -> None:
        with errors_shown(self):
            if found := point_at(self, self.batch, self._source):
                self._usual, self._file = replace(self._usual, pointer=found[0]), found[1]
                self._show_file()

    def _show_file(self) -> None:
        self.chooser.show_file(self._file, self._usual, self.batch.plan.assay.named_diseases)
