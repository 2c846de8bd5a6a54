"""The buttons of each step, with the one for what comes next made obvious."""

from collections.abc import Callable

from PySide6.QtWidgets import QCheckBox, QPushButton, QStackedWidget, QWidget

from cgt_gui.lab.batch import Batch, Next
from cgt_gui.lab.history.events import Paper
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.ui.batch.actions import BatchActions
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.widgets.basics import button, row, set_primary

Act = Callable[[Callable[[Batch], object]], None]
"""Does something to the open batch, and shows what goes wrong."""


class StepButtons(QStackedWidget):
    def __init__(self, do: BatchActions, act: Act, plate: Callable[[], int]) -> None:
        super().__init__()

        def make(text: str, action: Callable[[Batch], object]) -> QPushButton:
            return button(text, lambda: act(action))

        pools, retests, sheets = Stage.POOLS, Stage.RETESTS, Paper.SHEETS
        self.pool_list = QCheckBox("With a list by poo&l")
        by_pool = self.pool_list.isChecked
        self.print_sheets = make(
            "&Print the sheets…", lambda b: do.print_paper(b, sheets, by_pool())
        )
        self.save_sheets = make(
            "&Save as PDF or Excel…", lambda b: do.save_paper(b, sheets, by_pool())
        )
        self.import_pools = make("&Import the pool results…", lambda b: do.import_results(b, pools))
        self.enter_pools = make("&Enter by hand…", lambda b: do.enter_by_hand(b, pools, plate()))
        self.save_retests = make(
            "E&xport the retest list…", lambda b: do.save_paper(b, Paper.RETEST_LIST)
        )
        self.print_retests = make("&Print it…", lambda b: do.print_paper(b, Paper.RETEST_LIST))
        self.share_plate = make("&Share a plate…", do.share_retest_plate)
        self.import_retests = make("&Import the results…", lambda b: do.import_results(b, retests))
        self.enter_retests = make(
            "&Enter by hand…", lambda b: do.enter_by_hand(b, retests, plate())
        )
        self.save_report = make("E&xport the report…", lambda b: do.save_paper(b, Paper.REPORT))
        self.print_report = make("&Print it…", lambda b: do.print_paper(b, Paper.REPORT))
        self.bench_pools = make("Bench &mode…", lambda b: do.guide_pipetting(b, pools))
        self.bench_retests = make("Bench &mode…", lambda b: do.guide_pipetting(b, retests))
        self.pool_files = make("&Robots and labels…", lambda b: do.save_bench_file(b, pools))
        self.retest_files = make("&Robots and labels…", lambda b: do.save_bench_file(b, retests))
        self.history = make("Hist&ory…", do.show_history)
        self.set_aside = make("Set the batch &aside…", do.set_aside)

        self._for_next = {
            Next.SHEETS: self.print_sheets,
            Next.POOLING: self.bench_pools,
            Next.POOL_RESULTS: self.import_pools,
            Next.RETEST_LIST: self.save_retests,
            Next.RETEST_RESULTS: self.import_retests,
            Next.REPORT: self.save_report,
        }
        self._pages = {
            Step.PLAN: self._add(self.history, self.set_aside),
            Step.POOL: self._add(
                self.print_sheets,
                self.save_sheets,
                self.pool_list,
                None,
                self.bench_pools,
                self.pool_files,
            ),
            Step.RESULTS: self._add(self.import_pools, self.enter_pools),
            Step.RETEST: self._add(
                self.save_retests,
                self.print_retests,
                self.share_plate,
                self.import_retests,
                self.enter_retests,
                None,
                self.bench_retests,
                self.retest_files,
            ),
            Step.REPORT: self._add(self.save_report, self.print_report),
        }

    def show_step(self, batch: Batch, step: Step) -> None:
        self.setCurrentWidget(self._pages[step])
        for waited_for, widget in self._for_next.items():
            set_primary(widget, batch.next is waited_for)
        self.share_plate.setVisible(bool(batch.unplaced_retests) and batch.plan.plate.has_wells)
        self.set_aside.setEnabled(batch.next.is_open)
        for pooled_only in (Step.POOL, Step.RESULTS):
            self._pages[pooled_only].setEnabled(bool(batch.plan.pools))
        has_retests = batch.counts[State.RETEST] or batch.ledger.retests.results
        self._pages[Step.RETEST].setEnabled(bool(has_retests or batch.tests_used))
        for widget in (
            self.import_retests,
            self.enter_retests,
            self.bench_retests,
            self.retest_files,
        ):
            widget.setEnabled(bool(has_retests))

    def focus_next(self, batch: Batch) -> None:
        if widget := self._for_next.get(batch.next):
            widget.setFocus()

    def _add(self, *widgets: QWidget | None) -> QWidget:
        page = QWidget()
        page.setLayout(layout := row(*widgets) if None in widgets else row(*widgets, None))
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in widgets:
            if isinstance(widget, QPushButton):
                widget.setAutoDefault(True)  # so that Enter presses it, as Space does
        self.addWidget(page)
        return page
