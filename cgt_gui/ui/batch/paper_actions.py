"""The actions by which a paper or a file leaves. Writers are imported at their first use."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal

from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.ui.batch.base_actions import Actions
from cgt_gui.ui.file_dialogs import ask_save_path
from cgt_gui.ui.messages import confirm, show_notice, yes_or_no
from cgt_gui.ui.settings import paper_size
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.ui.widgets.waiting import Cancelled, wait_for
from cgt_gui.wording import listed
from cgt_gui.workflow.laboratory import laboratory
from cgt_gui.workflow.stamp import stamp_now

if TYPE_CHECKING:
    from cgt_gui.workflow.exports import Export
    from cgt_gui.workflow.sending import Outgoing


class PaperActions(Actions):
    saved = Signal(Path)

    @property
    def lab(self) -> Laboratory:
        return laboratory(self._store)

    def print_paper(self, batch: Batch, paper: Paper, with_pool_list: bool = False) -> None:
        from cgt_gui.ui.batch.printing import ask_print_job

        export = self._export(batch, paper, with_pool_list)
        job = ask_print_job(self._window, export.document)
        self._send(export.to_printer(job), "Printing…")

    def save_paper(self, batch: Batch, paper: Paper, with_pool_list: bool = False) -> None:
        from cgt_gui.workflow.exports import SUFFIXES

        export = self._export(batch, paper, with_pool_list)
        name = f"{batch.plan.name} {export.paper}"
        if path := ask_save_path(self._window, f"Save the {export.paper}", name, SUFFIXES[paper]):
            text = f"Writing {path.name}…"
            self._send(wait_for(self._window, text, lambda: export.to_file(path)), text)
            self.saved.emit(path)

    def save_reports_by(self, batch: Batch, column: str) -> None:
        from cgt_gui.workflow.reporting import reports_by

        window, export = self._window, self._export(batch, Paper.REPORT)
        same = self._same_owners(batch, column)
        title, name = f"Save the reports: each name gains its {column}", batch.plan.name
        if not (path := ask_save_path(window, title, name, (".pdf", ".xlsx", ".csv"))):
            return
        text = "Writing the reports…"
        reports = wait_for(window, text, lambda: reports_by(export, column, path, same))
        there = [each.name for each in reports.files if each.exists()]
        if not there or confirm(window, "Replace these files?", listed(there), "Replace them"):
            self._send(reports, text)
            self.saved.emit(path.parent)

    def send_to_lims(self, batch: Batch) -> None:
        from cgt_gui.workflow.reporting import lims_report

        batch, text = self._answered(batch), "Writing the file…"
        report = wait_for(self._window, text, lambda: lims_report(self._store, batch))
        self._send(report, text)
        (path,) = report.files
        self.saved.emit(path)

    def review(self, batch: Batch) -> None:
        from cgt_gui.ui.results.review_dialog import ReviewDialog

        dialog = ReviewDialog(self._window, self._store, batch)
        self.stored.emit(dialog.outcome if ask(dialog) else dialog.batch)

    def save_bench_file(self, batch: Batch, stage: Stage) -> None:
        from cgt_gui.ui.bench.files_dialog import BenchFilesDialog
        from cgt_gui.workflow.bench_files import BenchFile
        from cgt_gui.workflow.exports import awaited_elsewhere, retest_placement

        window, elsewhere = self._window, awaited_elsewhere(self._store, batch)
        placement = retest_placement(batch, elsewhere) if stage is Stage.RETESTS else []
        plates = batch.after(placement, stamp_now()).ledger.stage(stage).plate_map.plates
        if not ask(dialog := BenchFilesDialog(window, stage, plates)):
            return
        choices = dialog.value()
        file = wait_for(window, "Preparing the file…", lambda: BenchFile(batch, choices, elsewhere))
        plate = f" {choices.plate}" if file.paper is Paper.SET_UP else ""
        name = f"{batch.plan.name} {file.paper}{plate}"
        if path := ask_save_path(window, f"Save the {file.paper}", name, file.format.suffixes):
            self._send(file.to_file(path), f"Writing {path.name}…")
            self.saved.emit(path)
            if file.warnings:
                show_notice(window, "Saved. Before you use it:", "\n\n".join(file.warnings))

    def _same_owners(self, batch: Batch, column: str) -> list[tuple[str, str]]:
        """The pairs of alike spellings that the person says are one owner."""
        from cgt_gui.workflow.reporting import alike_owners, may_be_one

        same = []
        detail = "If they are one, a single report has all of these samples."
        for first, second in alike_owners(batch, column):
            question = may_be_one(first, second)
            are_one = yes_or_no(self._window, question, detail, "&One report", "&Two reports")
            if are_one is None:
                raise Cancelled
            if are_one:
                same.append((first.name, second.name))
        return same

    def _send(self, outgoing: "Outgoing", text: str) -> None:
        from cgt_gui.workflow.sending import send

        self._store_step(lambda: send(self._store, outgoing), text)

    def _export(self, batch: Batch, paper: Paper, with_pool_list: bool = False) -> "Export":
        from cgt_gui.workflow.exports import Export, PageOptions, awaited_elsewhere

        batch = self._answered(batch) if paper is Paper.REPORT else batch
        options = PageOptions(paper_size(), with_pool_list)
        return Export(batch, paper, options, self.lab, awaited_elsewhere(self._store, batch))

    def _answered(self, batch: Batch) -> Batch:
        """No report leaves the window with a doubt that no one has looked into."""
        from cgt_gui.ui.results.findings_dialog import FindingsDialog

        if not unconfirmed(batch):
            return batch
        goes_on = ask(dialog := FindingsDialog(self._window, self._store, batch))
        self.stored.emit(dialog.batch)
        if not goes_on:
            raise Cancelled
        return dialog.batch
