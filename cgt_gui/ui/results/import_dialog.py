"""The import preview: what was read, how it is called, and what that does to the samples."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import ResultsRecorded, Stage
from cgt_gui.lab.results.measurements import Kind, Pointer, ResultsFile
from cgt_gui.lab.results.outcome import Outcome
from cgt_gui.lab.results.placing import Destination, WrongWell
from cgt_gui.readers.cells import load_sheets
from cgt_gui.readers.results import UnknownLayout
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.results import pictures
from cgt_gui.ui.results.pointer_dialog import PointerDialog
from cgt_gui.ui.results.proposal_dialog import ProposalDialog
from cgt_gui.ui.results.read_chooser import ReadChooser
from cgt_gui.ui.results.strip_chart import StripChart
from cgt_gui.ui.waiting import wait_for
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.workflow.assays import remember_rule, usual_rule
from cgt_gui.workflow.proposal import Proposal
from cgt_gui.workflow.read_choice import read_for_batch
from cgt_gui.workflow.results import Import, call_import, propose_import


def preview_of(
    parent: QWidget, store: Store, batch: Batch, stage: Stage, source: SourceFile
) -> "ImportDialog | None":
    """None if no layout is recognised, and the technician does not point one out."""
    usual, plate = usual_rule(store, batch), batch.plan.plate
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


@dataclass(frozen=True)
class _Preview:
    rule: Rule
    outcomes: dict[int, Outcome]
    proposal: Proposal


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
        self._preview: _Preview | None = None
        self._worker = Worker(self)
        self.setWindowTitle(f"Import {'pool' if stage is Stage.POOLS else 'retest'} results")
        self.plate_number = combo()
        self.chooser = ReadChooser()
        self.ignore_wells = QCheckBox("Go by the file's sample IDs, not its &wells")
        self.remember = QCheckBox("Re&member these choices with the assay")
        self.remember.setChecked(True)
        self.fill_gaps = QCheckBox("Take only wells without a &valid result yet")
        self.point = button("Wrong values? &Point at them…", self._point)
        self.plates, self.chart = PlatePanel(), StripChart()
        self._lay_out()
        self._offer_plates()

        self.chooser.valueChanged.connect(self._update)
        self.plate_number.activated.connect(self._update)
        self.ignore_wells.toggled.connect(self._update)
        self.fill_gaps.toggled.connect(self._update)
        self.plates.plateChanged.connect(self._show_chart)
        self.chooser.show_file(file, usual)
        self.chooser.reads.setFocus()

    def storing(self, proposal: Proposal) -> Callable[[], Batch]:
        assert isinstance(proposal.event, ResultsRecorded)
        rule, store_results = proposal.event.rule, super().storing(proposal)
        is_remembered = self.remember.isVisible() and self.remember.isChecked()

        def job() -> Batch:
            with self.store.step():
                if is_remembered:
                    remember_rule(self.store, self.batch, rule)
                return store_results()

        return job

    def _lay_out(self) -> None:
        choices = QWidget()
        choices.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 49))
        left = QVBoxLayout(choices)
        left.setContentsMargins(0, 0, 0, 0)
        heading = f"{'Pool' if self._stage is Stage.POOLS else 'Retest'} results"
        left.addWidget(label(f"{heading} for {self.batch.plan.title}", bold=True, scale=1.25))
        left.addWidget(label(self._source.name, bold=True))
        self._plate_caption = caption_for("This file is o&f", self.plate_number)
        left.addLayout(row(self._plate_caption, self.plate_number))
        for widget in (self.chooser, self.ignore_wells, self.fill_gaps, self.remember):
            left.addWidget(widget)
        picture = QWidget()
        beside = QHBoxLayout(picture)
        beside.addWidget(self.plates, stretch=1)
        beside.addWidget(self.chart)
        self._tabs = self.beside_changes(picture)
        layout = QVBoxLayout(self)
        layout.addLayout(row(choices, self._tabs), stretch=1)
        self.lay_out_answer(layout, self.point)
        self.ignore_wells.hide()
        self.remember.hide()
        results = self.batch.ledger.stage(self._stage).results.values()
        self.fill_gaps.setVisible({result.call.is_valid for result in results} == {True, False})
        fit_screen(self, 1240, 670)

    def _offer_plates(self) -> None:
        plates = self.batch.ledger.stage(self._stage).layout.plates
        for plate in plates:
            self.plate_number.addItem(self._stage.plate_title(plate), plate)
        self.plate_number.setPlaceholderText("(choose the plate)")
        self.plate_number.setCurrentIndex(-1)
        for widget in (self._plate_caption, self.plate_number):
            widget.setVisible(len(plates) > 1)

    def _update(self) -> None:
        self.withhold()
        try:
            rule = replace(self.chooser.value(), pointer=self._usual.pointer)
        except BadInput as error:
            self._worker.cancel()
            self._show_bare(error)
            return
        plate, ignores_wells = self.plate_number.currentData(), self.ignore_wells.isChecked()
        where = Destination(self._stage, plate, ignores_wells, asks_for_plate=True)
        job = Import(self._source, self._file, rule, where, self.fill_gaps.isChecked())

        def work_out() -> _Preview:
            outcomes = call_import(self.store, self.batch, job)
            proposal = propose_import(self.store, self.batch, job, outcomes)
            proposal.work_out()
            return _Preview(rule, {each.run.plate or 0: each for each in outcomes}, proposal)

        self._worker.run(work_out, self._show_called, self._show_bare)

    def _show_called(self, preview: _Preview) -> None:
        self._preview = preview
        outcomes, plan = preview.outcomes, self.batch.plan
        self.plates.show_plates(
            plan,
            self._stage,
            sorted(filter(None, outcomes)),
            lambda plate: (
                pictures.called_wells(self.batch, self._stage, outcomes[plate], preview.rule)
                if plate in outcomes
                else {}
            ),
        )
        self._show_chart()
        if self.plate_number.currentIndex() < 0:
            self.plate_number.setPlaceholderText("the plate that it names")
        is_new = preview.rule != plan.assay.rule and not plan.is_practice
        self.remember.setVisible(
            is_new and (preview.rule.kind is not Kind.CALL or bool(preview.rule.pointer))
        )
        if preview.proposal.doubts:  # one odd file must not change the assay unasked
            self.remember.setChecked(False)
        self.show_proposal(preview.proposal)
        if list(outcomes) == [0] and self._tabs:
            self._tabs.setCurrentWidget(self.changes_table)

    def _show_chart(self) -> None:
        if preview := self._preview:
            outcome = preview.outcomes.get(self.plates.plate) or preview.outcomes[0]
            self.chart.show_strip(pictures.called_strip(outcome, preview.rule))

    def _show_bare(self, error: BadInput) -> None:
        self._preview = None
        if read := self.chooser.shown_read():
            wells = pictures.bare_wells(read)
            self.plates.show_plates(self.batch.plan, self._stage, [], lambda _: wells, read.name)
            self.chart.show_strip(pictures.bare_strip(read, self.chooser.rule.kind))
        if isinstance(error, WrongWell) and self._stage is Stage.RETESTS:
            self.ignore_wells.show()
        self.show_refusal(error)

    def _point(self) -> None:
        with errors_shown(self):
            if found := point_at(self, self.batch, self._source):
                self._usual, self._file = replace(self._usual, pointer=found[0]), found[1]
                self.chooser.show_file(self._file, self._usual)
