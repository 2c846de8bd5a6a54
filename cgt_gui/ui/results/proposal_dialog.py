"""What a change would do to the samples, shown before it is accepted."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QDialog, QLineEdit, QTabWidget, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import ResultsRecorded
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.words.facts import tally
from cgt_gui.store.store import Store
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.waiting import wait_for
from cgt_gui.ui.widgets.banner import Banner
from cgt_gui.ui.widgets.basics import button, caption_for, label, row
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.text_table import TextModel, fit_columns, table_view
from cgt_gui.wording import counted
from cgt_gui.workflow.proposal import Proposal, accept


class ProposalDialog(QDialog):
    """Nothing is stored until its proposal is accepted. Then `batch` is the batch after it."""

    def __init__(self, parent: QWidget, store: Store, batch: Batch, verb: str) -> None:
        super().__init__(parent)
        self.store, self.batch = store, batch
        self.proposal: Proposal | None = None
        self.summary = label(bold=True)
        self.warnings = Banner()
        self.reason = QLineEdit(placeholderText="Why? The history will keep it.")
        self._reason_caption = caption_for("Reaso&n", self.reason)
        self.checked = QCheckBox("I have &checked this, and the results are right")
        self.checked.toggled.connect(self._enable)
        self.changes = TextModel()
        self.changes_table = table_view(self.changes, "Samples that change")
        self.accept_button = button(verb, self._accept, primary=True)
        self.reason.textChanged.connect(self._enable)
        self._tabs: QTabWidget | None = None

    def beside_changes(self, picture: QWidget) -> QTabWidget:
        self._tabs = QTabWidget()
        self._tabs.addTab(picture, "Plate")
        self._tabs.addTab(self.changes_table, "Samples that change")
        return self._tabs

    def lay_out_answer(self, layout: QVBoxLayout, *on_the_left: QWidget) -> QWidget:
        """Returns the part that holds the messages."""
        messages = QWidget()
        lines = QVBoxLayout(messages)
        lines.setContentsMargins(0, 0, 0, 0)
        lines.addStretch(1)
        for widget in (self.summary, self.warnings, self.checked):
            lines.addWidget(widget)
        lines.addLayout(row(self._reason_caption, self.reason))
        self.checked.hide()
        layout.addWidget(messages)
        layout.addLayout(answer_row(self, self.accept_button, *on_the_left))
        return messages

    def show_proposal(self, proposal: Proposal) -> None:
        ids = self.batch.plan.sample_ids
        rows = [
            [ids[change.sample], change.before.state, change.after.state, change.after.reason]
            for change in proposal.changes
        ]
        event = proposal.event
        has_failed = isinstance(event, ResultsRecorded) and not all(c.passed for c in event.checks)
        takes_back = any(change.before.state.is_negative for change in proposal.changes)
        self.warnings.say(proposal.warnings, has_failed or takes_back or bool(proposal.doubts))
        self._show(proposal, f"{proposal.needs_reason_for} {_summary(proposal)}".strip(), rows)

    def show_refusal(self, error: BadInput, is_grave: bool = False) -> None:
        self.warnings.say([error.one_line], is_grave)
        self._show(None, "", [])

    def withhold(self) -> None:
        """What is on show is out of date, so it must not be accepted."""
        self.proposal = None
        self._enable()

    def storing(self, proposal: Proposal) -> Callable[[], Batch]:
        """The job that stores the proposal in the background."""
        return partial(accept, self.store, proposal, self.reason.text())

    def _show(self, proposal: Proposal | None, summary: str, rows: list[list[str]]) -> None:
        self.proposal = proposal
        self.summary.setText(summary)
        self.summary.setVisible(bool(summary))
        self.changes.fill(["Sample ID", "Was", "Will be", "Reason"], rows)
        fit_columns(self.changes_table, self.changes)
        if self._tabs:
            self._tabs.setTabText(1, f"Samples that change ({len(rows):,})")
        for widget in (self._reason_caption, self.reason):
            widget.setVisible(bool(proposal and proposal.needs_reason_for))
        self.checked.setChecked(False)
        self.checked.setVisible(bool(proposal and proposal.doubts))
        self._enable()

    def _enable(self) -> None:
        proposal = self.proposal
        self.accept_button.setEnabled(
            proposal is not None
            and bool(self.reason.text().strip() or not proposal.needs_reason_for)
            and (self.checked.isChecked() or not proposal.doubts)
        )

    def _accept(self) -> None:
        assert self.proposal
        with errors_shown(self):
            self.batch = wait_for(self, "Storing…", self.storing(self.proposal), False)
            self.accept()


class ReasonDialog(ProposalDialog):
    """For a change that needs nothing but its reason."""

    def __init__(self, parent: QWidget, store: Store, proposal: Proposal, verb: str) -> None:
        super().__init__(parent, store, proposal.batch, verb)
        self.setWindowTitle(verb)
        layout = QVBoxLayout(self)
        if proposal.changes:
            layout.addWidget(self.changes_table)
        self.lay_out_answer(layout)
        self.show_proposal(proposal)
        self.accept_button.setDefault(True)
        self.reason.setFocus()
        fit_screen(self, 640, 260 if proposal.changes else 140)


def _summary(proposal: Proposal) -> str:
    sentences = []
    if isinstance(event := proposal.event, ResultsRecorded):
        calls = Counter(result.call for result in event.results.values())
        counts = ", ".join(f"{calls[call]:,} {call}" for call in Call if calls[call])
        passed = "; controls passed" if event.checks and all(c.passed for c in event.checks) else ""
        sentences.append(f"{counted(len(event.results), event.stage.subject)}: {counts}{passed}.")
    moves = Counter(change.after.state for change in proposal.changes)
    outcome = tally(moves)
    sentences.append(f"Samples that change: {outcome}." if moves else "No sample changes.")
    return " ".join(sentences)
