"""Whom a restored backup leaves in doubt."""

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.history.events import IN_DOUBT_IF_LOST, Restored
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.stages import Stage


def restore_finding(batch: Batch, step: int) -> Finding:
    """The finding of the restore at this step of the history."""
    ledger, verdicts = batch.ledger, batch.verdicts
    restore = ledger.restores[step]
    retested = {sample for sample, source in ledger.retests.sources.items() if source > step}
    by_results = {
        sample
        for disease, states in restore.states.items()
        for state in IN_DOUBT_IF_LOST
        for sample in states.get(state, ())
        if verdicts[sample].rulings[disease].state.is_negative
    }
    pools, wells = (_not_recorded_again(batch, restore, stage) for stage in Stage)
    if restore.had_other_plan:
        pools |= {s for s, each in enumerate(verdicts) if each.has(State.WAITING, State.CLEARED)}
    if restore.had_other_wells:
        wells |= retested
    # A later retest settles what pools left in doubt. A doubt about its own well, only a repeat.
    repeated = {sample for sample in retested if len(ledger.retests.attempts[sample]) > 1}
    doubted = ((by_results | pools) - retested) | (wells - repeated)
    at_risk = (State.WAITING, State.CLEARED, State.NEGATIVE)
    return Finding(
        Code.LOST_IN_RESTORE,
        tuple(sample for sample in sorted(doubted) if verdicts[sample].has(*at_risk)),
        names=restore.lost_tubes,
        numbers=(restore.lost_steps, restore.had_other_plan),
        step=step,
    )


def _not_recorded_again(batch: Batch, restore: Restored, stage: Stage) -> set[int]:
    """The samples that the lost steps had left unpipetted, less those with a mishap on record."""
    bench = batch.ledger.stage(stage).bench
    return {
        sample for at, sample in restore.unpipetted if at is stage and sample not in bench.mishaps
    }
