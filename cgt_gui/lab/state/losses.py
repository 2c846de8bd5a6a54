"""Whom a restored backup leaves in doubt."""

from cgt_gui.lab.records.restores import IN_DOUBT_IF_LOST, Restored
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


def doubted_by_restore(batch: Batch, step: int) -> tuple[int, ...]:
    """The negatives, present or to come, that the restore at this step of the history doubts."""
    ledger, verdicts = batch.ledger, batch.verdicts
    restore = ledger.restores[step]
    retested = {sample for sample, source in ledger.retests.sources.items() if source > step}

    at_pooling = _negative_only_now(batch, restore) | _unpipetted(batch, restore, Stage.POOLS)
    if restore.had_other_plan:
        at_pooling |= {s for s, v in enumerate(verdicts) if v.has(State.WAITING, State.CLEARED)}
    at_retest = _unpipetted(batch, restore, Stage.RETESTS)
    if restore.had_other_wells:
        at_retest |= retested

    # A later retest settles what pools left in doubt. A doubt about its own well needs a repeat.
    repeated = {sample for sample in retested if len(ledger.retests.attempts[sample]) > 1}
    doubted = (at_pooling - retested) | (at_retest - repeated)
    at_risk = (State.WAITING, State.CLEARED, State.NEGATIVE)
    return tuple(sample for sample in sorted(doubted) if verdicts[sample].has(*at_risk))


def _negative_only_now(batch: Batch, restore: Restored) -> set[int]:
    """The samples that are negative now, but were not after the steps that were lost."""
    found = set()
    for disease, states in restore.states.items():
        for state in IN_DOUBT_IF_LOST:
            for sample in states.get(state, ()):
                if batch.verdicts[sample].rulings[disease].state.is_negative:
                    found.add(sample)
    return found


def _unpipetted(batch: Batch, restore: Restored, stage: Stage) -> set[int]:
    """The samples that the lost steps had left unpipetted, less those with a mishap on record."""
    samples = {sample for at, sample in restore.unpipetted if at is stage}
    return samples - batch.ledger.stage(stage).bench.mishaps.keys()
