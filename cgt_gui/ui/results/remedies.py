"""A finding's card, and the buttons that answer it."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from cgt_gui.lab.checks.check import Finding, Severity
from cgt_gui.lab.checks.concerns import Remedy
from cgt_gui.lab.checks.findings import by_cause, is_everyday, worked_out
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.concerns import WORDS
from cgt_gui.lab.words.findings import doubted, everyday_text, finding_text, what_was_seen
from cgt_gui.store.store import Store
from cgt_gui.ui.messages import confirm, errors_shown
from cgt_gui.ui.widgets.findings_view import Message, Offer
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.proposal import Response, accept, respond, retestable

_MOST_RETESTS_UNASKED = 32


def messages_of(
    batch: Batch, findings: Iterable[Finding], offers: Callable[[list[Finding]], Sequence[Offer]]
) -> list[Message]:
    """A card for each cause among the findings, gravest first, with the buttons that answer it."""
    messages = [_message(batch, cause, offers(cause)) for cause in by_cause(findings)]
    return sorted(messages, key=lambda message: list(Severity).index(message.severity))


def _message(batch: Batch, cause: list[Finding], offers: Sequence[Offer]) -> Message:
    first, concern = cause[0], cause[0].check.concern
    if is_everyday(batch, first):
        text = everyday_text(batch, first, "the retest list")
        return Message(Severity.NOTE, text, "Note", remedies=offers)
    count = len({sample for finding in cause for sample in finding.samples})
    if first.confirmed or first.severity is Severity.NOTE or concern is None:
        tag = "Checked" if first.confirmed else "Note"
        text, samples = finding_text(batch, first), doubted(batch, first)
        return Message(Severity.NOTE, text, tag, samples, count, offers)
    seen = [what_was_seen(batch, finding) for finding in cause]
    return Message(
        first.severity,
        " ".join([*seen, WORDS[concern].advice]),
        first.severity.capitalize(),
        doubted(batch, *cause),
        count,
        offers,
        WORDS[concern].headline,
    )


class Remedies:
    """Each remedy is stored at once, and `on_stored` gets the batch after it."""

    def __init__(self, window: QWidget, store: Store, on_stored: Callable[[Batch], object]) -> None:
        self._window, self._store, self._on_stored = window, store, on_stored

    def of(self, batch: Batch, cause: list[Finding]) -> list[Offer]:
        """The buttons that answer all the findings of one cause."""
        if not cause[0].needs_confirming:
            return self.for_a_missing_tube(batch, cause)
        answer = partial(respond, self._store, batch, cause)
        checked = ("I have checked it", partial(self._do, partial(answer, Response.CONFIRM)))
        if not (count := len(retestable(batch, cause))):
            return [checked]
        retest = f"Retest these {count:,}" if count > 1 else "Retest it"
        return [(retest, partial(self._retest, count, partial(answer, Response.RETEST))), checked]

    def for_a_missing_tube(self, batch: Batch, cause: list[Finding]) -> list[Offer]:
        finding = cause[0]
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
