"""Whom a restored backup leaves in doubt."""

from cgt_gui.lab.names import folded
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.verdicts import Correction, State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.corrections import differences


def lost_results(batch: Batch, step: int) -> list[Correction]:
    """The results that the restore at this step undid, and that nothing has settled since."""
    retested, repeated = _retested_since(batch, step)
    unsettled = []
    for each in differences(batch, batch.ledger.restores[step].states):
        if each.was is State.POSITIVE:
            # One negative test against one positive settles nothing.
            is_settled = each.sample in repeated and not each.now.is_open
        else:
            is_settled = each.sample in retested or (each.was.is_negative and each.now.is_open)
        if not is_settled:
            unsettled.append(each)
    return sorted(set(unsettled))


def doubted_by_restore(batch: Batch, step: int) -> tuple[int, ...]:
    """The samples whose results, present or to come, the restore at this step doubts."""
    restore, verdicts = batch.ledger.restores[step], batch.verdicts
    retested, repeated = _retested_since(batch, step)

    lost = lost_results(batch, step)
    doubted = {each.sample for each in lost if _contradicts(each) or _is_awaited(each)}

    # A later retest settles what pools left in doubt. A doubt about its own well needs a repeat.
    at_pooling = _unpipetted(batch, restore, Stage.POOLS)
    if restore.had_other_plan:
        at_pooling |= {s for s, v in enumerate(verdicts) if v.has(State.WAITING, State.CLEARED)}
    at_retest = _unpipetted(batch, restore, Stage.RETESTS) | _moved(batch, restore, retested)
    at_risk = (State.WAITING, State.CLEARED, State.NEGATIVE)
    doubted |= {s for s in at_pooling - retested if verdicts[s].has(*at_risk)}
    doubted |= {s for s in at_retest - repeated if verdicts[s].has(*at_risk, State.POSITIVE)}
    return tuple(sorted(doubted))


def overturned_by_restore(batch: Batch, step: int) -> tuple[Correction, ...]:
    """The lost results that a sample's present result goes against."""
    return tuple(filter(_contradicts, lost_results(batch, step)))


def _contradicts(lost: Correction) -> bool:
    return lost.now.is_negative or lost.now is State.POSITIVE


def _is_awaited(lost: Correction) -> bool:
    """Whether a lost positive has yet to be found again."""
    return lost.was is State.POSITIVE and lost.now.is_open


def _retested_since(batch: Batch, step: int) -> tuple[set[int], set[int]]:
    """The samples whose own test is later than a step, and those of them tested more than once."""
    retests = batch.ledger.retests
    retested = {sample for sample, source in retests.sources.items() if source > step}
    return retested, {sample for sample in retested if len(retests.attempts[sample]) > 1}


def _moved(batch: Batch, restore: Restored, retested: set[int]) -> set[int]:
    """The retested samples whose results could come from a plate made by a lost retest list."""
    if not restore.retest_sites:
        return retested if restore.had_other_wells else set()
    lost_plates = {site.plate for site in restore.retest_sites.values()}
    moved = set()
    for sample in retested:
        then = restore.retest_sites.get(folded(batch.plan.sample_ids[sample]))
        now = batch.ledger.retests.plate_map.sites.get(sample)
        if now and now != then and (then or now.plate in lost_plates):
            moved.add(sample)
    return moved


def _unpipetted(batch: Batch, restore: Restored, stage: Stage) -> set[int]:
    """The samples that the lost steps had left unpipetted, less those with a mishap on record."""
    samples = {sample for at, sample in restore.unpipetted if at is stage}
    return samples - batch.ledger.stage(stage).bench.mishaps.keys()
