"""What the buttons of a batch do. Each asks what it must, then hands the work to `workflow`.

Dialogs, readers and writers are imported at their first use: the window would otherwise take half
as long again to open.
"""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.readers.source import SourceFile, open_file
from cgt_gui.store.store import Store
from cgt_gui.ui.batch.base_actions import Actions
from cgt_gui.ui.batch.paper_actions import PaperActions
from cgt_gui.ui.file_dialogs import ask_open_path
from cgt_gui.ui.messages import yes_or_no
from cgt_gui.ui.results.proposal_dialog import ProposalDialog, ReasonDialog
from cgt_gui.ui.results.remedies import Remedies
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.ui.widgets.form_dialog import FormDialog
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.proposal import (
    propose_closing,
    propose_retests,
    propose_setting_aside,
    propose_withdrawal,
)


class BatchActions(Actions):
    replanWanted = Signal(Batch)
    likeWanted = Signal(Batch)
    """A new batch is to start from this one's settings."""

    def __init__(self, window: QWidget, store: Store) -> None:
        super().__init__(window, store)
        self.papers = PaperActions(window, store)
        self.papers.stored.connect(self.stored)
        self.remedies = Remedies(window, store, self.stored.emit)

    def rename(self, batch: Batch) -> None:
        from cgt_gui.ui.batch.amend_dialogs import RenameDialog

        self._fill_in(RenameDialog(self._window, self._store, batch))

    def plan_again(self, batch: Batch) -> None:
        """With other samples, another assay or another design; or else with late tubes."""
        from cgt_gui.ui.batch.amend_dialogs import LateTubesDialog
        from cgt_gui.workflow.amending import has_papers

        has_begun: bool | None = batch.has_begun
        if not has_begun and has_papers(batch):
            has_begun = yes_or_no(
                self._window,
                "Has any tube been pipetted?",
                "If none has, plan again, and throw away the old sheets, labels and files. "
                "If one has, the plan stands, and late tubes are tested alone.",
                "Yes: add late tubes",
                "No: plan again",
            )
        if has_begun:
            self._fill_in(LateTubesDialog(self._window, self._store, batch))
        elif has_begun is not None:
            self.replanWanted.emit(batch)

    def give_lots(self, batch: Batch) -> None:
        from cgt_gui.ui.batch.amend_dialogs import LotsDialog

        self._fill_in(LotsDialog(self._window, self._store, batch))

    def import_results(self, batch: Batch, stage: Stage, path: Path | None = None) -> None:
        if path is None and not batch.plan.is_practice:
            path = ask_open_path(self._window, f"Choose the {stage.subject} results")
            if path is None:
                return
        source = wait_for(self._window, "Reading the file…", lambda: _source(batch, stage, path))
        from cgt_gui.ui.results.import_dialog import preview_of

        if dialog := preview_of(self._window, self._store, batch, stage, source):
            self._decide(dialog)

    def answer_questions(self, batch: Batch, step: int) -> None:
        from cgt_gui.ui.results.import_dialog import preview_again

        self._decide(preview_again(self._window, self._store, batch, step))

    def enter_by_hand(self, batch: Batch, stage: Stage, plate: int) -> None:
        from cgt_gui.ui.results.hand_entry import HandEntryDialog

        placed = self._with_wells(batch, stage)
        if placed is not batch:
            plate = placed.ledger.retests.plate_map.plates[-1]
        self._decide(HandEntryDialog(self._window, self._store, placed, stage, plate))

    def guide_pipetting(self, batch: Batch, stage: Stage) -> None:
        from cgt_gui.ui.bench.bench_mode import BenchMode

        mode = BenchMode(self._window, self._store, self._with_wells(batch, stage), stage)
        ask(mode)
        self.stored.emit(mode.batch)

    def report_problem(self, batch: Batch, stage: Stage, sample: int) -> None:
        from cgt_gui.ui.bench.mishap_dialog import MishapDialog

        stages = [each for each in (stage, stage.other) if batch.planned_subjects(each, sample)]
        stages = stages or [Stage.POOLS]
        self._decide(MishapDialog(self._window, self._store, batch, stages, [sample]))

    def share_retest_plate(self, batch: Batch) -> None:
        from cgt_gui.ui.batch.shared_plate_dialog import SharedPlateDialog
        from cgt_gui.workflow.exports import awaited_elsewhere, store_placement

        dialog = SharedPlateDialog(self._window, batch, awaited_elsewhere(self._store, batch))
        if ask(dialog):
            placement = dialog.placement
            self._store_step(lambda: store_placement(self._store, batch, placement))

    def withdraw(self, batch: Batch, sample: int) -> None:
        proposal = propose_withdrawal(batch, sample)
        self._decide(ReasonDialog(self._window, self._store, proposal, "Withdraw the sample"))

    def retest(self, batch: Batch, sample: int) -> None:
        proposal = propose_retests(batch, [sample])
        self._decide(ReasonDialog(self._window, self._store, proposal, "Retest the sample"))

    def close_sample(self, batch: Batch, sample: int) -> None:
        proposal = propose_closing(batch, sample)
        self._decide(ReasonDialog(self._window, self._store, proposal, "Close as inconclusive"))

    def set_aside(self, batch: Batch) -> None:
        proposal = propose_setting_aside(batch)
        self._decide(ReasonDialog(self._window, self._store, proposal, "Set the batch aside"))

    def show_history(self, batch: Batch) -> None:
        from cgt_gui.ui.batch.history_dialog import HistoryDialog

        ask(HistoryDialog(self._window, self._store, batch))

    def _with_wells(self, batch: Batch, stage: Stage) -> Batch:
        """Retests get their wells now, and a repeat its mark, if no list has given them yet."""
        from cgt_gui.workflow.exports import place_retests

        if stage is Stage.RETESTS and (batch.unplaced_retests or batch.ledger.requested):
            return self._store_step(lambda: place_retests(self._store, batch))
        if stage is Stage.POOLS and not batch.plan.pools:
            raise BadInput(f"{batch.plan.name} has no pools.", "Go on to its Retest step.")
        if not batch.ledger.stage(stage).plate_map.sites:
            raise BadInput("No sample is up for a retest.", "Import the pool results first.")
        return batch

    def _decide(self, dialog: ProposalDialog) -> None:
        before = dialog.batch
        if ask(dialog) or dialog.batch is not before:
            self.stored.emit(dialog.batch)

    def _fill_in(self, dialog: FormDialog) -> None:
        if ask(dialog):
            self.stored.emit(dialog.outcome)


def _source(batch: Batch, stage: Stage, path: Path | None) -> SourceFile:
    """Runs in the background, which is also the place to load the readers."""
    from cgt_gui.workflow.practice import practice_file

    return open_file(path) if path else practice_file(batch, stage)
