"""Where a paper that has left, a lost history or an earlier version says otherwise."""

from collections.abc import Iterator

from cgt_gui.lab.checks.check import check, note
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.reach import Doubt
from cgt_gui.lab.records.facts import LostSteps
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.records.verdicts import Ground
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.corrections import recalled
from cgt_gui.lab.state.losses import doubted_by_restore, overturned_by_restore


@check("recall", Concern.RECALL, Doubt.NAMED_SAMPLES).of_batch
def recall(batch: Batch) -> Iterator[Observation]:
    """The samples that were handed on with a result that no longer holds."""
    if overturned := recalled(batch):
        samples = tuple(sorted({each.sample for each in overturned}))
        yield Observation(samples=samples, overturned=overturned)


@check("lost-in-restore", Concern.RESTORE, Doubt.NAMED_SAMPLES).of_batch
def lost_in_restore(batch: Batch) -> Iterator[Observation]:
    """For each restored backup, the samples that the steps which it undid leave in doubt."""
    for step, restore in batch.ledger.restores.items():
        facts = LostSteps(
            restore.lost_steps, restore.had_other_plan, restore.lost_tubes, restore.lost_batch
        )
        samples, overturned = doubted_by_restore(batch, step), overturned_by_restore(batch, step)
        yield Observation(facts=facts, step=step, samples=samples, overturned=overturned)


@check("decided-otherwise-today", Concern.EARLIER_VERSION, Doubt.NAMED_SAMPLES).of_batch
def decided_otherwise_today(batch: Batch) -> Iterator[Observation]:
    """The samples that keep the state which an earlier version gave them."""
    samples = []
    for sample in sorted(batch.ledger.kept_states):
        rulings = batch.verdicts[sample].rulings.values()
        if any(ruling.ground is Ground.EARLIER_VERSION for ruling in rulings):
            samples.append(sample)
    if samples:
        yield Observation(samples=tuple(samples))


# The upgrade from format 1 stores these with the runs that it takes over.
called_otherwise_today = check(
    "called-otherwise-today", Concern.EARLIER_VERSION, Doubt.HIDDEN_SIGNAL
)
refused_today = check("refused-today", Concern.EARLIER_VERSION, Doubt.HIDDEN_SIGNAL)
old_warning = note("old-warning")
