"""The buttons of each step, with the one for what comes next made obvious."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QMenu, QSizePolicy, QStackedWidget

from cgt_gui.lab import columns
from cgt_gui.lab.laboratory import Finality, Laboratory
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch, Next
from cgt_gui.ui.batch.actions import BatchActions
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.widgets.button_row import ButtonRow, IconButton

Act = Callable[[Callable[[Batch], object]], None]
"""Does something to the open batch, and shows what goes wrong."""


class StepButtons(QStackedWidget):
    def __init__(self, do: BatchActions, act: Act, plate: Callable[[], int]) -> None:
        super().__init__()
        self._act, self._papers = act, do.papers
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._pages = {
            Step.PLAN: self._plan_page(do),
            Step.POOL: self._pool_page(do),
            Step.RESULTS: self._results_page(do, plate),
            Step.RETEST: self._retest_page(do, plate),
            Step.REPORT: self._report_page(do),
        }
        for page in self._pages.values():
            self.addWidget(page)

    def show_step(self, batch: Batch, step: Step, lab: Laboratory) -> None:
        self.setCurrentWidget(page := self._pages[step])
        self._next = self._for_next(batch, lab)
        for each in page.buttons:
            each.make_primary(each is self._next)
        self.plan_again.words = (
            "Add late &tubes…" if batch.has_begun else "Add &tubes, or plan again…"
        )
        self.share_plate.setVisible(bool(batch.unplaced_retests) and batch.plan.plate.has_wells)
        self.set_aside.setEnabled(batch.next.is_open)
        for pooled_only in (Step.POOL, Step.RESULTS):
            self._pages[pooled_only].setEnabled(bool(batch.plan.pools))
        has_retests = batch.counts[State.RETEST] or batch.ledger.retests.results
        self._pages[Step.RETEST].setEnabled(bool(has_retests or batch.tests_used))
        for each in (
            self.import_retests,
            self.enter_retests,
            self.bench_retests,
            self.retest_files,
        ):
            each.setEnabled(bool(has_retests))
        self.review.setVisible(lab.has_yet_to_release(batch))
        self.review.setEnabled(batch.is_decided)
        self.send_to_lims.setVisible(bool(lab.lims) and not batch.plan.is_practice)
        self.send_to_lims.setEnabled(lab.finality_of(batch) is Finality.FINAL)
        self.lots.setEnabled(bool(batch.tests_used))
        self._offer_owners(columns.headings(batch.plan.samples) if step is Step.REPORT else [])
        page.fit()

    def focus_next(self) -> None:
        if self._next:
            self._next.setFocus()

    def _for_next(self, batch: Batch, lab: Laboratory) -> IconButton | None:
        report = self.send_to_lims if lab.lims and not batch.plan.is_practice else self.save_report
        return {
            Next.SHEETS: self.print_sheets,
            Next.POOLING: self.bench_pools,
            Next.POOL_RESULTS: self.import_pools,
            Next.RETEST_LIST: self.save_retests,
            Next.RETEST_RESULTS: self.import_retests,
            Next.REPORT: self.review if lab.has_yet_to_release(batch) else report,
        }.get(batch.next)

    def _make(
        self, words: str, icon: str, action: Callable[..., object], *more: object
    ) -> IconButton:
        return IconButton(words, icon, lambda: self._act(lambda batch: action(batch, *more)))

    def _plan_page(self, do: BatchActions) -> ButtonRow:
        self.plan_again = self._make("", "tube", do.plan_again)
        self.rename = self._make("&Rename…", "pencil", do.rename)
        self.history = self._make("Hist&ory…", "history", do.show_history)
        self.set_aside = self._make("Set the batch &aside…", "aside", do.set_aside)
        return ButtonRow(self.plan_again, self.rename, None, self.history, self.set_aside)

    def _pool_page(self, do: BatchActions) -> ButtonRow:
        make, papers = self._make, self._papers
        self.pool_list = QCheckBox("With a list by poo&l")

        def sheets(batch: Batch, action: Callable[[Batch, Paper, bool], None]) -> None:
            action(batch, Paper.SHEETS, self.pool_list.isChecked())

        self.print_sheets = make("&Print the sheets…", "print", sheets, papers.print_paper)
        self.save_sheets = make("&Save as PDF or Excel…", "save", sheets, papers.save_paper)
        self.bench_pools = make("Bench &mode…", "scan", do.guide_pipetting, Stage.POOLS)
        self.pool_files = make("&Robots and labels…", "robot", papers.save_bench_file, Stage.POOLS)
        on_paper = (self.print_sheets, self.save_sheets, self.pool_list)
        return ButtonRow(*on_paper, None, self.bench_pools, self.pool_files)

    def _results_page(self, do: BatchActions, plate: Callable[[], int]) -> ButtonRow:
        make, stage = self._make, Stage.POOLS
        self.import_pools = make("&Import the pool results…", "import", do.import_results, stage)
        self.enter_pools = make(
            "&Enter by hand…", "pencil", lambda b: do.enter_by_hand(b, stage, plate())
        )
        return ButtonRow(self.import_pools, self.enter_pools)

    def _retest_page(self, do: BatchActions, plate: Callable[[], int]) -> ButtonRow:
        make, papers, stage, paper = self._make, self._papers, Stage.RETESTS, Paper.RETEST_LIST
        self.save_retests = make("E&xport the retest list…", "save", papers.save_paper, paper)
        self.print_retests = make("&Print it…", "print", papers.print_paper, paper)
        self.import_retests = make("&Import the results…", "import", do.import_results, stage)
        self.enter_retests = make(
            "&Enter by hand…", "pencil", lambda b: do.enter_by_hand(b, stage, plate())
        )
        self.bench_retests = make("Bench &mode…", "scan", do.guide_pipetting, stage)
        self.retest_files = make("&Robots and labels…", "robot", papers.save_bench_file, stage)
        self.share_plate = make("&Share a plate…", "plate", do.share_retest_plate)
        usual = (self.save_retests, self.print_retests, self.import_retests, self.enter_retests)
        return ButtonRow(*usual, None, self.bench_retests, self.retest_files, self.share_plate)

    def _report_page(self, do: BatchActions) -> ButtonRow:
        make, papers = self._make, self._papers
        self.review = make("&Review and release…", "review", papers.review)
        self.send_to_lims = make("Send to the &LIMS", "send", papers.send_to_lims)
        self.save_report = make("E&xport the report…", "save", papers.save_paper, Paper.REPORT)
        self.print_report = make("&Print it…", "print", papers.print_paper, Paper.REPORT)
        self.owners = IconButton("One for &each", "owners", lambda: None)
        self.owners.setMenu(QMenu(self.owners))
        self.lots = make("&Kit lots…", "lot", do.give_lots)
        leaving = (self.review, self.send_to_lims, self.save_report, self.print_report)
        return ButtonRow(*leaving, None, self.owners, self.lots)

    def _offer_owners(self, headings: list[str]) -> None:
        menu = self.owners.menu()
        menu.clear()
        for column in headings:
            save = partial(self._papers.save_reports_by, column=column)
            menu.addAction(f"{column.replace('&', '&&')}…", partial(self._act, save))
        self.owners.setVisible(bool(headings))
