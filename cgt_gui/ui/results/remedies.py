"""A finding's card, and the buttons that answer it."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from cgt_gui.lab.checks.check import Finding, Remedy, Severity
from cgt_gui.lab.checks.findings import worked_out
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.findings import doubted, finding_text
from cgt_gui.store.store import Store
from cgt_gui.ui.messages import confirm, errors_shown
from cgt_gui.ui.widgets.findings_view import Message, Offer
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.proposal import Response, accept, respond, retestable

_MOST_RETESTS_UNASKED = 32


def message_of(batch: Batch, finding: Finding, remedies: Sequence[Offer] = ()) -> Message:
    severity = Severity.NOTE if finding.confirmed else finding.severity
    tag = "Checked" if finding.confirmed else finding.severity.capitalize()
    text, samples = finding_text(batch, finding), doubted(batch, finding)
    return Message(severity, text, tag, samples, len(finding.samples), remedies)


class Remedies:
    """Each remedy is stored at once, and `on_stored` gets the batch after it."""

    def __init__(self, window: QWidget, store: Store, on_stored: Callable[[Batch], object]) -> None:
        self._window, self._store, self._on_stored = window, store, on_stored

    def of(self, batch: Batch, finding: Finding) -> list[Offer]:
        if not finding.needs_confirming:
            return self.for_a_missing_tube(batch, finding)
        answer = partial(respond, self._store, batch, [finding])
        checked = ("I have checked it", partial(self._do, partial(answer, Response.CONFIRM)))
        if not (count := len(retestable(batch, [finding]))):
            return [checked]
        retest = f"Retest these {count:,}" if count > 1 else "Retest it"
        return [(retest, partial(self._retest, count, partial(answer, Response.RETEST))), checked]

    def for_a_missing_tube(self, batch: Batch, finding: Finding) -> list[Offer]:
        if Remedy.RECORD_FOUND not in finding.check.remedies:
            return []
        return [("It was found…", partial(self.record_found, batch, finding.samples[0]))]

    def record_found(self, batch: Batch, sample: int) -> None:
        from cgt_gui.workflow.bench import propose_found  # which the window opens without

        with errors_shown(self._window):
            proposal = propose_found(batch, [sample])
            question = f"Is the tube of {batch.plan.sample_ids[sample]} at hand?"
            detail = "Its next retest result will count, so the tube must be in that run."
            if confirm(self._window, question, detail, "It was found"):
                self._do(partial(accept, self._store, proposal))

    def _retest(self, count: int, job: Callable[[], Batch]) -> None:
        question = f"Send {count:,} samples to a retest?"
        detail = "Each will need a test of its own. This cannot be undone."
        if count <= _MOST_RETESTS_UNASKED or confirm(self._window, question, detail, "Retest them"):
            self._do(job)

    def _do(self, job: Callable[[], Batch]) -> None:
        with errors_shown(self._window):
            self._on_stored(wait_for(self._window, "Storing…", lambda: worked_out(job()), False))
