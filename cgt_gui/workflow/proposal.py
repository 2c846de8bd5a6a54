"""A change to a batch that is shown first, and stored only once it is accepted."""

from dataclasses import dataclass, replace
from functools import cached_property

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch, Change
from cgt_gui.lab.findings.of_batch import batch_warnings
from cgt_gui.lab.history.events import Mishap, Pipetted, ResultsRecorded, SampleWithdrawn, SetAside
from cgt_gui.lab.results.verdicts import State
from cgt_gui.store.store import Store
from cgt_gui.workflow.stamp import stamp_now


class NeedsReason(BadInput):
    pass


@dataclass(frozen=True)
class Proposal:
    batch: Batch
    event: ResultsRecorded | SampleWithdrawn | SetAside | Pipetted | Mishap
    needs_reason_for: str = ""
    """If the change needs a reason, what it is that needs one."""
    file: bytes | None = None
    doubts: tuple[str, ...] = ()
    """Those of its warnings that must not be clicked past unread."""

    @cached_property
    def after(self) -> Batch:
        return self.batch.after([self.event], stamp_now())

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        return self.batch.changes_to(self.after)

    @cached_property
    def warnings(self) -> list[str]:
        """Those that the change would bring."""
        known = set(batch_warnings(self.batch))
        own = self.event.warnings if isinstance(self.event, ResultsRecorded) else ()
        new = [text for text in batch_warnings(self.after) if text in own or text not in known]
        return list(dict.fromkeys([*self.doubts, *new]))

    def work_out(self) -> "Proposal":
        """Do the slow part now, as a background job should, rather than when first asked."""
        _ = self.changes, self.warnings
        return self


def accept(store: Store, proposal: Proposal, reason: str = "") -> Batch:
    reason = " ".join(reason.split())
    if proposal.needs_reason_for and not reason:
        raise NeedsReason(proposal.needs_reason_for, "Give a reason; the history will keep it.")
    event = replace(proposal.event, reason=reason if proposal.needs_reason_for else "")
    return store.append(proposal.batch, [event], stamp_now(), proposal.file)


def propose_withdrawal(batch: Batch, sample: int) -> Proposal:
    sample_id = batch.plan.sample_ids[sample]
    if batch.verdicts[sample].state is State.WITHDRAWN:
        raise BadInput(f"{sample_id} is already withdrawn.", "Nothing more is needed.")
    what = f"{sample_id} will get no result from this batch. This cannot be undone."
    return Proposal(batch, SampleWithdrawn(sample, ""), what)


def propose_setting_aside(batch: Batch) -> Proposal:
    what = f"{batch.plan.name} will move to the finished batches. Any later step brings it back."
    return Proposal(batch, SetAside(""), what)
