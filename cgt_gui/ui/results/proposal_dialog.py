"""What a change would do to the samples, shown before it is accepted."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import (
    QButtonGroup,
    QDialog,
    QLineEdit,
    QRadioButton,
    QSizePolicy,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.check import Finding
from cgt_gui.lab.checks.findings import worked_out
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.state.batch import Batch, Change
from cgt_gui.lab.words.facts import tally
from cgt_gui.lab.words.reasons import ReasonWriter
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.results.remedies import Remedies, messages_of
from cgt_gui.ui.widgets.basics import button, caption_for, label, row
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.findings_view import FindingsView, Offer
from cgt_gui.ui.widgets.text_table import TextModel, fit_columns, table_view
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.wording import counted
from cgt_gui.workflow.proposal import Proposal, Response, accept, retestable


class ProposalDialog(QDialog):
    """Nothing is stored until its proposal is accepted. Then `batch` is the batch after it."""

    def __init__(self, parent: QWidget, store: Store, batch: Batch, verb: str) -> None:
        super().__init__(parent)
        self.store, self.batch = store, batch
        self.proposal: Proposal | None = None
        self.summary = label(bold=True)
        self.findings = FindingsView()
        self.reason = QLineEdit(placeholderText="Why? The history will keep it.")
        self._reason_caption = caption_for("Reaso&n", self.reason)
        self._prompt = label("Choose:", bold=True, wraps=False)
        self._prompt.hide()
        self.retest = QRadioButton()
        self.checked = QRadioButton("I have &checked it")
        self._responses = QButtonGroup(self)
        for choice in (self.retest, self.checked):
            self._responses.addButton(choice)
            choice.hide()
        self._responses.buttonClicked.connect(self._preview_response)
        self._previewer = Worker(self)
        self._remedies = Remedies(self, store, self._go_on_from)
        self.changes = TextModel()
        self.changes_table = table_view(self.changes, "Samples that change")
        self.accept_button = button(verb, self._accept, primary=True)
        self.reason.textChanged.connect(self._enable)
        self._tabs: QTabWidget | None = None

    def beside_changes(self, picture: QWidget) -> QTabWidget:
        self._tabs = QTabWidget()
        self._tabs.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self._tabs.setMinimumHeight(11 * self.fontMetrics().lineSpacing())
        self._tabs.addTab(picture, "Plate")
        self._tabs.addTab(self.changes_table, "Samples that change")
        return self._tabs

    def lay_out_answer(self, layout: QVBoxLayout) -> QWidget:
        """Returns the part that holds the messages."""
        messages = self.lay_out_messages(layout)
        layout.addLayout(answer_row(self, self.accept_button))
        return messages

    def lay_out_messages(self, layout: QVBoxLayout) -> QWidget:
        messages = QWidget()
        lines = QVBoxLayout(messages)
        lines.setContentsMargins(0, 0, 0, 0)
        lines.addStretch(1)
        lines.addWidget(self.summary)
        lines.addWidget(self.findings)
        lines.addLayout(row(self._prompt, self.retest, self.checked, None))
        lines.addLayout(row(self._reason_caption, self.reason))
        layout.addWidget(messages)
        return messages

    def show_proposal(self, proposal: Proposal, findings: Sequence[Finding] | None = None) -> None:
        """Show it with all its findings, unless some are given."""
        findings = proposal.findings if findings is None else findings
        after, is_import = proposal.after, isinstance(proposal.event, ResultsRecorded)

        def offers(cause: list[Finding]) -> list[Offer]:
            return self._remedies.for_a_missing_tube(self.batch, cause) if is_import else []

        self.findings.show_messages(messages_of(after, findings, offers))
        self._ask(proposal)
        self._show_changes((after, proposal.changes))

    def show_refusal(self, error: BadInput, is_grave: bool = False) -> None:
        self.findings.say([error.one_line], is_grave)
        self._ask(None)
        self._show_changes((self.batch, ()))

    def update_proposal(self) -> None:
        """Propose afresh. A dialog whose proposal follows from its fields does that here."""

    def withhold(self) -> None:
        """What is on show is out of date, so it must not be accepted."""
        self.proposal = None
        self._enable()

    def storing(self, proposal: Proposal) -> Callable[[], Batch]:
        """The job that stores the proposal in the background."""
        return partial(accept, self.store, proposal, self.reason.text(), self.response)

    @property
    def response(self) -> Response | None:
        if self.retest.isChecked():
            return Response.RETEST
        return Response.CONFIRM if self.checked.isChecked() else None

    def _go_on_from(self, batch: Batch) -> None:
        self.batch = batch
        self.update_proposal()

    def _ask(self, proposal: Proposal | None) -> None:
        """Show what the proposal needs from a person. An earlier response was to another one."""
        self.proposal = proposal
        self._previewer.cancel()
        for widget in (self._reason_caption, self.reason):
            widget.setVisible(bool(proposal and proposal.needs_reason_for))
        doubts = proposal.to_confirm if proposal else []
        count = len(retestable(proposal.after, doubts)) if proposal else 0
        self.retest.setText(f"Retes&t the {count:,} samples" if count > 1 else "Retes&t the sample")
        self._responses.setExclusive(False)
        for choice, is_offered in ((self.retest, count), (self.checked, doubts)):
            choice.setChecked(False)
            choice.setVisible(bool(is_offered))
        self._responses.setExclusive(True)
        self._prompt.setVisible(bool(count))
        self._enable()

    def _preview_response(self) -> None:
        if proposal := self.proposal:
            response = self.response

            def work_out() -> tuple[Batch, Sequence[Change]]:
                after = proposal.outcome(response)
                return after, proposal.batch.changes_to(after)

            self._previewer.run(work_out, self._show_changes, self.show_refusal)
        self._enable()

    def _show_changes(self, outcome: tuple[Batch, Sequence[Change]]) -> None:
        after, changes = outcome
        ids, reason = after.plan.sample_ids, ReasonWriter(after).reason
        rows = [[ids[c.sample], c.before.state, c.after.state, reason(c.sample)] for c in changes]
        self.changes.fill(["Sample ID", "Was", "Will be", "Reason"], rows)
        fit_columns(self.changes_table, self.changes)
        if self._tabs:
            self._tabs.setTabText(1, f"Samples that change ({len(rows):,})")
        self.summary.setText(_summary(self.proposal, changes) if self.proposal else "")
        self.summary.setVisible(self.proposal is not None)

    def _enable(self) -> None:
        proposal = self.proposal
        self.accept_button.setEnabled(
            proposal is not None
            and bool(self.reason.text().strip() or not proposal.needs_reason_for)
            and (self.response is not None or not proposal.to_confirm)
        )

    def _accept(self) -> None:
        assert self.proposal
        store_it = self.storing(self.proposal)
        with errors_shown(self):
            self.batch = wait_for(self, "Storing…", lambda: worked_out(store_it()), False)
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
        fit_screen(self, 760, 140 + 120 * bool(proposal.changes) + 160 * bool(proposal.findings))


def _summary(proposal: Proposal, changes: Sequence[Change]) -> str:
    sentences = [proposal.needs_reason_for]
    if isinstance(event := proposal.event, ResultsRecorded):
        stage = event.run.stage
        counting = proposal.batch.ledger.as_they_count(stage, event.attempts)
        calls = Counter(attempt.call for attempt in counting.values())
        counts = ", ".join(f"{calls[call]:,} {call}" for call in Call if calls[call])
        have_passed = all(check.controls and check.passed for check in event.checks)
        passed = "; controls passed" if have_passed else ""
        sentences.append(f"{counted(len(counting), stage.subject)}: {counts}{passed}.")
    moves = Counter(change.after.state for change in changes)
    sentences.append(f"Samples that change: {tally(moves)}." if moves else "No sample changes.")
    return " ".join(filter(None, sentences))
