"""The import preview: what was read, how it is called, and what that does to the samples."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.lab.assays.lots import Lot, parse_lot
from cgt_gui.lab.importing.inquiry import UnknownQuestion
from cgt_gui.lab.importing.placing import Destination, WrongWell
from cgt_gui.lab.names import folded
from cgt_gui.lab.preparing import FileImport, NeedsAnswer
from cgt_gui.lab.questions import About, Meaning
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.readers.results import UnknownLayout
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.ui.assays.pointer_dialog import point_at
from cgt_gui.ui.background import Worker
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.results.import_picture import ImportPicture
from cgt_gui.ui.results.proposal_dialog import ProposalDialog
from cgt_gui.ui.results.rule_chooser import RuleChooser
from cgt_gui.ui.settings import recall, remember
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row, scrolling
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.lot_field import LotField
from cgt_gui.ui.widgets.questions_view import QuestionsView
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.previewing import (
    Effect,
    Opening,
    Preview,
    accept_import,
    open_again,
    open_import,
    preview_import,
)
from cgt_gui.workflow.proposal import Proposal
from cgt_gui.workflow.teaching import open_questions

_UNANSWERED = (
    "Something in this file is new. The tests that it touches clear no one until you answer."
)
_EFFECTS = {
    Effect.NONE: "",
    Effect.TEACHES: "When you accept this run, the assay learns from it how to read the next ones.",
    Effect.IN_DOUBT: "This run is in doubt, so the assay will learn nothing from it.",
    Effect.THIS_RUN_ONLY: "These reads and cutoffs hold for this run only. To change them for "
    "good, edit the assay.",
}


def preview_of(
    parent: QWidget, store: Store, batch: Batch, stage: Stage, source: SourceFile
) -> "ImportDialog | None":
    """None if no layout is recognised, and the technician does not point one out."""
    read, reading = partial(open_import, store, batch, stage, source), f"Reading {source.name}…"
    try:
        opening = wait_for(parent, reading, read)
    except UnknownLayout:
        if not (pointer := point_at(parent, source, batch.plan.plate)):
            return None
        opening = wait_for(parent, reading, partial(read, pointer))
    return ImportDialog(parent, store, batch, stage, source, opening)


def preview_again(parent: QWidget, store: Store, batch: Batch, step: int) -> "ImportDialog":
    """A stored run's file as it was imported, for its open questions to be answered."""
    event = batch.ledger.standing_runs()[step]
    source, opening = wait_for(parent, "Reading…", partial(open_again, store, batch, event.run))
    dialog = ImportDialog(parent, store, batch, event.run.stage, source, opening)
    dialog.go_on_with(event, batch.ledger.lots[step])
    return dialog


class ImportDialog(ProposalDialog):
    """The reads and cutoffs stay behind one button, unless the assay needs them."""

    def __init__(
        self,
        parent: QWidget,
        store: Store,
        batch: Batch,
        stage: Stage,
        source: SourceFile,
        opening: Opening,
    ) -> None:
        super().__init__(parent, store, batch, "&Accept")
        self._stage, self._source, self._file = stage, source, opening.file
        self._known_kind = opening.usual.kind if opening.usual.targets else None
        self._preview: Preview | None = None
        self._earlier_answers: dict[str, Meaning] = {}
        self._worker = Worker(self)
        self.setWindowTitle(f"Import {stage.results_title.lower()}")
        self.plate_number = combo()
        self.chooser, self.questions = RuleChooser(opening), QuestionsView()
        self.ignore_wells = QCheckBox("Go by the file's sample IDs, not its &wells")
        self.fill_gaps = QCheckBox("Take only wells without a &valid result yet")
        self._lot_key = f"lots/{folded(batch.plan.assay.name).encode().hex()}/{opening.usual.kind}"
        self.lot = LotField(parse_lot(*(recall(self._lot_key) or "\n").split("\n")))
        self.details = button("&Reads and cutoffs", self._show_details)
        self.details.setCheckable(True)
        self.point = button("Wrong values? &Point at them…", self._point)
        self.unanswered, self.effect = label(_UNANSWERED, bold=True), label(muted=True)
        self.unanswered.hide()
        self.picture = ImportPicture(stage)
        self.plates = self.picture.plates
        self._lay_out()
        self._offer_plates()

        for signal in (self.chooser.valueChanged, self.lot.valueChanged):
            signal.connect(self.update_proposal)
        for box in (self.ignore_wells, self.fill_gaps):
            box.toggled.connect(self.update_proposal)
        self.plate_number.activated.connect(self.update_proposal)
        self.questions.answersChanged.connect(self._take_answers)
        self.details.setChecked(opening.lacks_targets)
        self._show_details()
        self.update_proposal()
        first_role = next(iter(self.chooser.roles.choices.values()))
        (first_role if opening.lacks_targets else self.lot.number).setFocus()

    def go_on_with(self, event: ResultsRecorded, lot: Lot | None) -> None:
        """Start from what was said when the same file was imported before."""
        self._earlier_answers = {a.id: a.meaning for a in event.run.answers if a.stamp is None}
        self.lot.setValue(lot)
        if len(event.checks) == 1:
            self.plate_number.setCurrentIndex(self.plate_number.findData(event.checks[0].plate))
        self.fill_gaps.setChecked(True)
        self.update_proposal()

    def storing(self, proposal: Proposal) -> Callable[[], Batch]:
        assert self._preview and isinstance(proposal.event, ResultsRecorded)
        lot = proposal.event.run.lot
        remember(self._lot_key, f"{lot.number}\n{lot.expiry or ''}" if lot else "")
        said = self.reason.text(), self.response, self.questions.for_good
        return partial(accept_import, self.store, self._preview, *said)

    def update_proposal(self) -> None:
        self.withhold()
        try:
            rule = self.chooser.value()
        except BadInput as error:
            self._open_details()
            self._show_bare(error)
            return
        try:
            lot = self.lot.value()
        except BadInput as error:
            self._show_bare(error)
            return
        plate, ignores_wells = self.plate_number.currentData(), self.ignore_wells.isChecked()
        job = FileImport(
            self._source.name,
            self._source.data,
            self._file,
            Destination(self._stage, plate, ignores_wells, asks_for_plate=True),
            only_fills_gaps=self.fill_gaps.isChecked(),
            lot=lot,
            answers=self._earlier_answers | self.questions.answers,
        )
        is_for_pools_only = self.chooser.for_pools_only.isChecked()
        work = partial(preview_import, self.store, self.batch, job, rule, is_for_pools_only)
        self._worker.run(work, self._show_called, self._show_refused)

    def _lay_out(self) -> None:
        choices = QWidget()
        left = QVBoxLayout(choices)
        left.setContentsMargins(0, 8, 10, 0)
        left.addWidget(self.chooser)
        left.addLayout(row(self.point, None))
        left.addStretch()
        self._side = scrolling(choices)
        self._side.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 45))
        # Questions and findings come and go on the right alone, so the reads stay under the mouse.
        right = QVBoxLayout()
        right.addWidget(self.beside_changes(self.picture), stretch=1)
        right.addWidget(self.unanswered)
        right.addWidget(self.questions)
        self.lay_out_messages(right)
        right.addWidget(self.effect)
        sides = QHBoxLayout()
        sides.addWidget(self._side)
        sides.addLayout(right, stretch=1)

        heading = f"{self._stage.results_title} for {self.batch.plan.title}"
        self._plate_caption = caption_for("This file is o&f", self.plate_number)
        where = (self.ignore_wells, self.fill_gaps, self._plate_caption, self.plate_number)
        second_line = row(label(self._source.name, muted=True), *where)
        second_line.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.addWidget(label(heading, bold=True, scale=1.25))
        layout.addLayout(second_line)
        layout.addLayout(sides, stretch=1)
        layout.addLayout(answer_row(self, self.accept_button, self.details, self.lot))
        self.ignore_wells.hide()
        ledger = self.batch.ledger
        settled = {ledger.is_settled(self._stage, s) for s in ledger.stage(self._stage).results}
        self.fill_gaps.setVisible(settled == {True, False})
        # An export of a few repeats may list the plate's other wells too, which are now empty.
        is_repeat = (
            self._stage is Stage.RETESTS and ledger.requested & ledger.retests.results.keys()
        )
        self.fill_gaps.setChecked(bool(is_repeat) and True in settled)
        fit_screen(self, 1320, 700)

    def _offer_plates(self) -> None:
        plates = self.batch.ledger.stage(self._stage).plate_map.plates
        for plate in plates:
            self.plate_number.addItem(self._stage.plate_title(plate), plate)
        self.plate_number.setPlaceholderText("(choose the plate)")
        self.plate_number.setCurrentIndex(-1)
        for widget in (self._plate_caption, self.plate_number):
            widget.setVisible(len(plates) > 1 and self.batch.plan.plate.has_wells)

    def _show_details(self) -> None:
        self._side.setVisible(self.details.isChecked())

    def _open_details(self) -> None:
        self.details.setChecked(True)
        self._show_details()

    def _take_answers(self) -> None:
        """Results that no read holds yet must be given a role, or be pointed at."""
        for card in self.questions.cards.values():
            is_about_results = card.question.subject.about in (About.READ, About.TABLE)
            if is_about_results and card.meaning is Meaning.SPEAKS:
                self._open_details()
        self.update_proposal()

    def _show_called(self, preview: Preview) -> None:
        self._preview, proposal = preview, preview.proposal
        self.picture.show_called(proposal)
        if self.plate_number.currentIndex() < 0:
            self.plate_number.setPlaceholderText("the plate that it names")
        questions = open_questions(proposal)
        self.questions.show_open(questions, preview.can_keep_answers)
        self.unanswered.setVisible(bool(questions))
        self._say_effect(preview.effect)
        self.show_proposal(proposal, preview.findings)
        is_by_name_alone = all(each.placed.plate is None for each in proposal.plates)
        if is_by_name_alone and self._tabs:
            self._tabs.setCurrentWidget(self.changes_table)

    def _say_effect(self, effect: Effect) -> None:
        self.effect.setText(_EFFECTS[effect])
        self.effect.setVisible(effect is not Effect.NONE)

    def _show_refused(self, error: BadInput) -> None:
        """In red, unless all that is wrong may be that an answer or a setting is not given yet."""
        if isinstance(error, UnknownQuestion):  # other roles or answers had raised them
            self.questions.forget(error.ids)
            for key in error.ids:
                self._earlier_answers.pop(key, None)
            self.update_proposal()
            return
        if isinstance(error, NeedsAnswer):
            self.questions.show_open(error.questions, offers_for_good=True)
        if isinstance(error, BadSetting):
            self._open_details()
        if isinstance(error, WrongWell) and self._stage is Stage.RETESTS:
            self.ignore_wells.show()
        is_undecided = self.plate_number.isVisible() and self.plate_number.currentIndex() < 0
        is_unfinished = is_undecided or isinstance(error, BadSetting | NeedsAnswer)
        self._show_bare(error, is_grave=not is_unfinished)

    def _show_bare(self, error: BadInput, is_grave: bool = False) -> None:
        self._worker.cancel()
        if read := self.chooser.roles.shown_read:
            self.picture.show_bare(self.batch, read, self.chooser.rule.kind)
        self._say_effect(Effect.NONE)
        self.unanswered.hide()
        self.show_refusal(error, is_grave)

    def _point(self) -> None:
        with errors_shown(self):
            if pointer := point_at(self, self._source, self.batch.plan.plate, self._known_kind):
                what = self.store, self.batch, self._stage, self._source, pointer
                opening = wait_for(self, "Reading…", partial(open_import, *what))
                self._file = opening.file
                self.chooser.start_from(opening)
