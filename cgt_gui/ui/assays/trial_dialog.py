"""An assay tried on a file: the calls that it would make. Nothing is stored."""

from collections import Counter
from functools import partial

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.importing.trial import Trial
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.evidence import evidence, outcome, plate_failures, validity_values
from cgt_gui.readers.source import SourceFile, open_file
from cgt_gui.ui.background import Worker
from cgt_gui.ui.file_dialogs import ask_open_path
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.run_pictures import called_strip
from cgt_gui.ui.widgets.strip_chart import StripChart
from cgt_gui.ui.widgets.text_table import TextModel, fit_columns, table_view
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.wording import counted
from cgt_gui.workflow.trial import try_assay

TRIAL_HEADINGS = ["Test", "Result", "Values"]


def trial_rows(trial: Trial) -> list[list[str]]:
    """A row for each control, each validity rule and each test."""
    called = trial.called
    rows = [
        [each.control.title, "passed" if each.passed else "FAILED", evidence(each.attempt)]
        for each in called.check.controls
    ]
    rows += [
        [each.comparison, "met" if each.passed else "NOT MET", validity_values(each)]
        for each in called.check.validity
    ]
    rows += [
        [title, outcome(attempt), evidence(attempt)]
        for title, attempt in zip(trial.titles, called.attempts.values(), strict=True)
    ]
    return rows


def trial_summary(trial: Trial) -> str:
    attempts = trial.called.attempts
    calls = Counter(attempt.call for attempt in attempts.values())
    counts = ", ".join(f"{calls[call]:,} {call}" for call in Call if calls[call])
    return f"{counted(len(attempts), 'test')}: {counts}"


def why_unsettled(trial: Trial) -> str:
    """The evidence of the first inconclusive test, and of the first invalid one."""
    reasons: dict[Call, str] = {}
    for title, attempt in zip(trial.titles, trial.called.attempts.values(), strict=True):
        if not attempt.call.is_valid:
            reasons.setdefault(attempt.call, f"{title} is {attempt.call}: {evidence(attempt)}.")
    return " ".join(reasons.values())


def try_on_a_file(parent: QWidget, assay: Assay, plate: PlateFormat) -> None:
    if path := ask_open_path(parent, "Choose an instrument's file to try the assay on"):
        source = wait_for(parent, f"Reading {path.name}…", lambda: open_file(path))
        ask(TrialDialog(parent, assay, plate, source))


class TrialDialog(QDialog):
    def __init__(
        self, parent: QWidget, assay: Assay, plate: PlateFormat, source: SourceFile
    ) -> None:
        super().__init__(parent)
        self._try = partial(try_assay, assay, plate, source)
        self._worker = Worker(self)
        self.setWindowTitle("Try it on a file")
        self.stage = combo(20)
        self.stage.addItem("single samples", Stage.RETESTS)
        self.stage.addItem("pools of the largest size", Stage.POOLS)
        self.summary, self.problem = label(bold=True), FindingsView()
        self.model = TextModel()
        self.table, self.chart = table_view(self.model, "Calls"), StripChart()

        heading = label(f"{assay.name}, tried on {source.name}", bold=True, scale=1.2)
        note = label("Nothing is stored.", muted=True, wraps=False)
        layout = QVBoxLayout(self)
        layout.addWidget(heading)
        layout.addLayout(row(caption_for("&Take its wells as", self.stage), self.stage, None))
        layout.addWidget(self.summary)
        layout.addWidget(self.problem)
        layout.addLayout(row(self.table, self.chart), stretch=1)
        layout.addLayout(row(note, None, button("Close", self.accept)))
        fit_screen(self, 940, 620)
        self.stage.activated.connect(self._work_out)
        self._work_out()

    def _work_out(self) -> None:
        stage = Stage(self.stage.currentData())
        self._worker.run(lambda: self._try(stage), self._show, self._show_refusal)

    def _show(self, trial: Trial) -> None:
        called = trial.called
        self.model.fill(TRIAL_HEADINGS, trial_rows(trial))
        fit_columns(self.table, self.model)
        self.summary.setText(trial_summary(trial))
        failures = plate_failures(called.check)
        self.problem.say([f"The plate would be invalid: {failures}."] * bool(failures), True)
        self.chart.show_strip(called_strip(called))

    def _show_refusal(self, error: BadInput) -> None:
        self.model.fill([], [])
        self.summary.clear()
        self.chart.hide()
        self.problem.say([error.one_line], True)
