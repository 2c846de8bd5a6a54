"""A change to a batch that is shown first, and stored only once it is accepted."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING

from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.bench import tube_missing
from cgt_gui.lab.checks.check import Finding
from cgt_gui.lab.checks.concerns import Remedy
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.records import events
from cgt_gui.lab.records.events import Event, FindingsConfirmed, RetestsRequested
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch, Change
from cgt_gui.lab.state.shared_runs import news_for
from cgt_gui.store.failures import UnreadableBatch
from cgt_gui.store.store import Store
from cgt_gui.workflow.stamp import stamp_now

if TYPE_CHECKING:
    from cgt_gui.lab.importing.plate_calling import CalledPlate

Proposed = (
    ResultsRecorded
    | events.SampleWithdrawn
    | events.ClosedInconclusive
    | events.SetAside
    | events.TubesFound
    | events.Pipetted
    | events.Mishap
    | RetestsRequested
    | FindingsConfirmed
)


class NeedsReason(BadInput):
    """A change that is made only on purpose."""


class Response(Enum):
    """What a person makes of findings that doubt a result."""

    CONFIRM = auto()
    RETEST = auto()


@dataclass(frozen=True)
class Proposal:
    """An event, and what it would do to its batch."""

    batch: Batch
    event: Proposed
    needs_reason_for: str = ""
    """If the change needs a reason, what it is that needs one."""
    file: bytes | None = None
    plates: "tuple[CalledPlate, ...]" = ()
    """An import's plates, as they were called."""

    @cached_property
    def after(self) -> Batch:
        return self.batch.after([self.event], stamp_now())

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        return self.batch.changes_to(self.after)

    @cached_property
    def findings(self) -> list[Finding]:
        """Those that the change would bring, or make graver."""
        known = findings_of(self.batch)
        if isinstance(self.event, ResultsRecorded) and self.event.run.stage is Stage.RETESTS:
            # A missing tube is old news, but it is why its retest does not count.
            known = tuple(each for each in known if each.check is not tube_missing)
        return [new for new in findings_of(self.after) if not any(map(new.is_covered_by, known))]

    @property
    def to_confirm(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.needs_confirming]

    def outcome(self, response: Response | None) -> Batch:
        """The batch as it would be, once its new findings have this response."""
        more = responding(self.after, self.to_confirm, response)
        return self.after.after(more, stamp_now()) if more else self.after

    def work_out(self) -> "Proposal":
        """Do the slow part now, as a background job should, rather than when first asked."""
        _ = self.changes, self.findings
        return self


def accept(
    store: Store, proposal: Proposal, reason: str = "", response: Response | None = None
) -> Batch:
    reason = " ".join(reason.split())
    if proposal.needs_reason_for and not reason:
        raise NeedsReason(proposal.needs_reason_for, "Give a reason; the history will keep it.")
    event = replace(proposal.event, reason=reason) if proposal.needs_reason_for else proposal.event
    more = responding(proposal.after, proposal.to_confirm, response) if response else []
    with store.step():
        batch = store.append(proposal.batch, [event, *more], stamp_now(), proposal.file)
        if isinstance(event, ResultsRecorded):
            _tell_other_batches(store, proposal.batch, batch, event.run)
    return batch


def _tell_other_batches(store: Store, before: Batch, after: Batch, run: Run) -> None:
    """Record a new run in the batches that took it first, or that shared the one it replaced."""
    standing = after.ledger.standing_runs()
    replaced = [
        each for step, each in before.ledger.standing_runs().items() if step not in standing
    ]
    marks = run.marks.union(*(each.run.marks for each in replaced))
    if not marks or after.plan.is_practice:
        return
    for card in store.catalogue.cards():
        if card.code == after.plan.code or marks.isdisjoint(card.runs):
            continue
        with suppress(UnreadableBatch):  # it takes no step until it is restored
            first = store.load(card.summary.name)
            if news := news_for(first, after, run):
                store.append(first, news, stamp_now())


def retestable(batch: Batch, findings: Sequence[Finding]) -> tuple[int, ...]:
    """The samples of these findings whose doubt a retest would settle."""
    curable = (each for each in findings if Remedy.RETEST in each.check.remedies)
    doubted = {sample for each in curable for sample in each.samples}
    return tuple(sample for sample in sorted(doubted) if can_be_retested(batch, sample))


def responding(batch: Batch, findings: Sequence[Finding], response: Response | None) -> list[Event]:
    """The events that record a response. What no retest can settle is taken as read."""
    if response is None:
        return []
    samples = retestable(batch, findings) if response is Response.RETEST else ()
    left = tuple(each.recorded for each in findings if not (samples and retestable(batch, [each])))
    requests: list[Event] = [propose_retests(batch, (), findings).event] if samples else []
    return [*requests, FindingsConfirmed(left)] if left else requests


def respond(store: Store, batch: Batch, findings: Sequence[Finding], response: Response) -> Batch:
    return store.append(batch, responding(batch, findings, response), stamp_now())


def propose_retests(
    batch: Batch, samples: Sequence[int], findings: Sequence[Finding] = ()
) -> Proposal:
    """Test these samples again, whatever their results, and those that the findings doubt."""
    for sample in samples:
        if not can_be_retested(batch, sample):
            raise BadInput(
                f"{batch.plan.sample_ids[sample]} is withdrawn.", "Add its tube to another batch."
            )
    either_way = [each for each in findings if not each.check.doubt.spares_positives]
    doubted = {*samples, *retestable(batch, either_way)}
    everyone = tuple(sorted({*samples, *retestable(batch, findings)}))
    positives = tuple(s for s in sorted(doubted) if batch.verdicts[s].has(State.POSITIVE))
    return Proposal(batch, RetestsRequested(everyone, positives=positives))


def propose_withdrawal(batch: Batch, sample: int) -> Proposal:
    sample_id = batch.plan.sample_ids[sample]
    if batch.verdicts[sample].state is State.WITHDRAWN:
        raise BadInput(f"{sample_id} is already withdrawn.", "Nothing more is needed.")
    what = f"{sample_id} will get no result from this batch. This cannot be undone."
    return Proposal(batch, events.SampleWithdrawn(sample, ""), what)


def can_be_closed(batch: Batch, sample: int) -> bool:
    """Whether a sample was tested alone, and still has no clear result."""
    attempt = batch.ledger.retests.results.get(sample)
    return bool(attempt and not attempt.is_valid) and batch.verdicts[sample].state is State.RETEST


def propose_closing(batch: Batch, sample: int) -> Proposal:
    sample_id = batch.plan.sample_ids[sample]
    if not can_be_closed(batch, sample):
        raise BadInput(
            f"{sample_id} has no inconclusive or invalid test of its own that is still open.",
            "Test it alone first. If that cannot be done, withdraw it.",
        )
    what = f"{sample_id} will be reported as inconclusive, with no more retests."
    return Proposal(batch, events.ClosedInconclusive(sample), what)


def propose_setting_aside(batch: Batch) -> Proposal:
    what = f"{batch.plan.name} will move to the finished batches. Any later step brings it back."
    return Proposal(batch, events.SetAside(""), what)


def can_be_retested(batch: Batch, sample: int) -> bool:
    return batch.verdicts[sample].state is not State.WITHDRAWN
