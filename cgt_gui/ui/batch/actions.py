"""What the buttons of a batch do. Each asks what it must, then hands the work to `workflow`.

Dialogs, readers and writers are imported at their first use: the window would otherwise take half
as long again to open.
"""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Paper
from cgt_gui.lab.stages import Stage
from cgt_gui.readers.source import SourceFile, open_file
from cgt_gui.store.store import Store
from cgt_gui.ui.file_dialogs import ask_open_path, ask_save_path
from cgt_gui.ui.messages import show_notice
from cgt_gui.ui.results.proposal_dialog import ProposalDialog, ReasonDialog
from cgt_gui.ui.results.remedies import Remedies
from cgt_gui.ui.settings import paper_size
from cgt_gui.ui.waiting import Cancelled, wait_for
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.workflow.proposal import propose_retests, propose_setting_aside, propose_withdrawal
from cgt_gui.workflow.stamp import stamp_now


class BatchActions(QObject):
    """Every method may raise `BadInput` or `Cancelled`, for `errors_shown` to take."""

    stored = Signal(Batch)
    saved = Signal(Path)

    def __init__(self, window: QWidget, store: Store) -> None:
        super().__init__(window)
        self._window, self._store = window, store
        self.remedies = Remedies(window, store, self.stored.emit)

    def print_paper(self, batch: Batch, paper: Paper, with_pool_list: bool = False) -> None:
        from cgt_gui.ui.batch.printing import print_with_preview
        from cgt_gui.workflow.exports import Export, PageOptions

        batch = self._answered(batch, paper)
        export = Export(batch, paper, PageOptions(paper_size(), with_pool_list))
        if print_with_preview(self._window, export.document):
            self._store_step(lambda: export.record(self._store, "the printer"))

    def save_paper(self, batch: Batch, paper: Paper, with_pool_list: bool = False) -> None:
        from cgt_gui.workflow.exports import SUFFIXES, Export, PageOptions

        batch = self._answered(batch, paper)
        export = Export(batch, paper, PageOptions(paper_size(), with_pool_list))
        name = f"{batch.plan.name} {export.paper}"
        if path := ask_save_path(self._window, f"Save the {export.paper}", name, SUFFIXES[paper]):
            data = wait_for(self._window, f"Writing {path.name}…", lambda: export.render(path))
            self._store_step(lambda: export.save(self._store, path, data))
            self.saved.emit(path)

    def import_results(self, batch: Batch, stage: Stage, path: Path | None = None) -> None:
        if path is None and not batch.plan.is_practice:
            path = ask_open_path(self._window, f"Choose the {stage.subject} results")
            if path is None:
                return
        source = wait_for(self._window, "Reading the file…", lambda: _source(batch, stage, path))
        from cgt_gui.ui.results.import_dialog import preview_of

        if dialog := preview_of(self._window, self._store, batch, stage, source):
            self._decide(dialog)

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

    def report_problem(self, batch: Batch, stage: Stage, sample: int | None) -> None:
        from cgt_gui.ui.bench.mishap_dialog import MishapDialog

        chosen = _required(sample)
        stages = [each for each in (stage, stage.other) if batch.planned_subjects(each, chosen)]
        stages = stages or [Stage.POOLS]
        self._decide(MishapDialog(self._window, self._store, batch, stages, [chosen]))

    def save_bench_file(self, batch: Batch, stage: Stage) -> None:
        from cgt_gui.ui.bench.files_dialog import BenchFilesDialog
        from cgt_gui.workflow.bench_files import BenchFile
        from cgt_gui.workflow.exports import retest_placement

        window, placement = self._window, retest_placement(batch) if stage is Stage.RETESTS else []
        plates = batch.after(placement, stamp_now()).ledger.stage(stage).plate_map.plates
        if not ask(dialog := BenchFilesDialog(window, stage, plates)):
            return
        choices = dialog.value()
        file = wait_for(window, "Preparing the file…", lambda: BenchFile(batch, choices))
        plate = f" {choices.plate}" if file.paper is Paper.SET_UP else ""
        name = f"{batch.plan.name} {file.paper}{plate}"
        if path := ask_save_path(window, f"Save the {file.paper}", name, file.format.suffixes):
            self._store_step(lambda: file.save(self._store, path))
            self.saved.emit(path)
            if file.warnings:
                show_notice(window, "Saved. Before you use it:", "\n\n".join(file.warnings))

    def share_retest_plate(self, batch: Batch) -> None:
        from cgt_gui.ui.batch.shared_plate_dialog import SharedPlateDialog
        from cgt_gui.workflow.exports import place_retests

        if ask(dialog := SharedPlateDialog(self._window, batch)):
            start_well = dialog.start_well.value()
            self._store_step(lambda: place_retests(self._store, batch, start_well))

    def withdraw(self, batch: Batch, sample: int | None) -> None:
        proposal = propose_withdrawal(batch, _required(sample))
        self._decide(ReasonDialog(self._window, self._store, proposal, "Withdraw the sample"))

    def retest(self, batch: Batch, sample: int | None) -> None:
        proposal = propose_retests(batch, [_required(sample)])
        self._decide(ReasonDialog(self._window, self._store, proposal, "Retest the sample"))

    def record_found(self, batch: Batch, sample: int | None) -> None:
        self.remedies.record_found(batch, _required(sample))

    def set_aside(self, batch: Batch) -> None:
        proposal = propose_setting_aside(batch)
        self._decide(ReasonDialog(self._window, self._store, proposal, "Set the batch aside"))

    def show_history(self, batch: Batch) -> None:
        from cgt_gui.ui.batch.history_dialog import HistoryDialog

        ask(HistoryDialog(self._window, self._store, batch))

    def _answered(self, batch: Batch, paper: Paper) -> Batch:
        """No report leaves the window with a doubt that no one has looked into."""
        from cgt_gui.ui.results.findings_dialog import FindingsDialog

        if paper is not Paper.REPORT or not batch.unconfirmed:
            return batch
        goes_on = ask(dialog := FindingsDialog(self._window, self._store, batch))
        self.stored.emit(dialog.batch)
        if not goes_on:
            raise Cancelled
        return dialog.batch

    def _with_wells(self, batch: Batch, stage: Stage) -> Batch:
        """Retests get their wells now, if no list has given them any yet."""
        from cgt_gui.workflow.exports import place_retests

        if stage is Stage.RETESTS and batch.unplaced_retests:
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

    def _store_step(self, job: Callable[[], Batch]) -> Batch:
        batch = wait_for(self._window, "Storing…", lambda: job().work_out(), can_cancel=False)
        self.stored.emit(batch)
        return batch


def _source(batch: Batch, stage: Stage, path: Path | None) -> SourceFile:
    """Runs in the background, which is also the place to load the readers."""
    from cgt_gui.workflow.practice import practice_file

    return open_file(path) if path else practice_file(batch, stage)


def _required(sample: int | None) -> int:
    if sample is None:
        raise BadInput("No sample is chosen.", "Click the sample in the table first.")
    return sample
