"""The records of what a restore undid, made from the batch as it was before."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.plate_map import Site
from cgt_gui.lab.records.events import (
    Entry,
    Event,
    Mishap,
    Pipetted,
    Replanned,
    RetestsPlaced,
    Undone,
)
from cgt_gui.lab.records.history import told_together
from cgt_gui.lab.records.papers import Exported
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.restores import Restored, TubeResults
from cgt_gui.lab.records.verdicts import State, States
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


def lost_since(batch: Batch, later: Batch) -> list[Restored]:
    """What a batch lacks of a later version of itself."""
    shared = 0
    for ours, theirs in zip(batch.history, later.history, strict=False):
        if ours.event != theirs.event:
            break
        shared += 1
    return _records(later, shared, batch.plan)


def unknown_steps(plan: BatchPlan, count: int, now: datetime) -> Restored:
    """The record of steps that no one can read. They put every result in doubt."""
    everyone = {State.RETEST: tuple(range(len(plan.samples)))}
    return Restored(count, now, dict.fromkeys(plan.assay.diseases, everyone), is_unreadable=True)


def inherited(plan: BatchPlan, lost: Batch) -> list[Restored]:
    """What a batch must know of a lost one whose name or samples it has."""
    in_both = set(map(folded, plan.sample_ids)) & set(map(folded, lost.plan.sample_ids))
    could_be_confused = _has_name_of(plan, lost) or 2 * len(in_both) >= len(plan.samples)
    has_other_pools = _may_be_at_the_bench(lost) and _pools(plan) != _pools(lost.plan)
    return [
        replace(
            record,
            had_other_plan=could_be_confused and (has_other_pools or record.had_other_plan),
            had_other_wells=could_be_confused and record.had_other_wells,
            retest_sites=record.retest_sites if could_be_confused else {},
            lost_tubes=(),
            tube_results=(),
            lost_batch=lost.plan.name,
        )
        for record in _records(lost, 0, plan)
    ]


def made_again(plan: BatchPlan, lost: Sequence[Batch]) -> Batch:
    """A new batch that takes the place of lost ones. Their files cannot pass for its own."""
    for each in lost:
        if _has_name_of(plan, each) and _may_be_at_the_bench(each):
            has_other_pools = _pools(plan) != _pools(each.plan)
            plan = replace(plan, edition=max(plan.edition, each.plan.edition + has_other_pools))
    return Batch(plan).after((r for each in lost for r in inherited(plan, each)), plan.stamp)


def carried_over(batch: Batch, plan: BatchPlan) -> list[Restored]:
    """The records of lost results, for a new plan. It voids all steps before it."""
    records = []
    for record in batch.ledger.restores.values():
        known = [record.states, *(export.given for export in record.exports)]
        if any(by_state for states in known for by_state in states.values()):
            records.append(_renumbered(record, batch.plan, plan))
    return records


def of_tubes_added_again(before: Batch, plan: BatchPlan) -> list[Restored]:
    """The records of the late tubes that a restore took from a batch, and that a plan has again."""
    added = set(map(folded, plan.sample_ids)) - set(map(folded, before.plan.sample_ids))
    ids = [each if folded(each) in added else "" for each in plan.sample_ids]
    records = []
    for restore in before.ledger.restores.values():
        for tubes in restore.tube_results:
            if known := _numbers(tubes.ids, ids):
                results = _results(tubes, known, plan)
                records.append(Restored(restore.lost_steps, restore.last_lost, *results))
    return records


def _records(later: Batch, first_lost: int, plan: BatchPlan) -> list[Restored]:
    """The records of a batch's steps from one on, with the samples numbered as in a plan."""
    records, entries = [], list[Entry]()
    for step, entry in enumerate(later.history[first_lost:], first_lost):
        if isinstance(entry.event, Restored):  # what an earlier restore lost is no less lost now
            plan_then = Batch(later.first_plan, later.history[:step]).plan
            records.append(_renumbered(entry.event, plan_then, plan))
        else:
            entries.append(entry)
    if count := len(list(told_together(entries))):
        lost = [entry.event for entry in entries]
        had_other_wells = any(isinstance(event, RetestsPlaced) for event in lost)
        sites = later.ledger.retests.plate_map.sites if had_other_wells else {}
        replans = [at for at, event in enumerate(lost) if isinstance(event, Replanned)]
        under_last_plan = lost[max(replans, default=0) :]
        record = Restored(
            count,
            later.history[-1].stamp.time,
            later.states(*set(State) - {State.WAITING, State.CLEARED}),
            tuple(export for step, export in later.ledger.sent.items() if step >= first_lost),
            tuple(_unpipetted(later, under_last_plan)),
            had_other_plan=bool(replans),
            had_other_wells=had_other_wells,
            retest_sites={folded(later.plan.sample_ids[s]): site for s, site in sites.items()},
        )
        records.append(_renumbered(record, later.plan, plan))
    return records


def _unpipetted(later: Batch, lost: list[Event]) -> Iterator[tuple[Stage, int]]:
    """The samples that a lost mishap touched, and those that lost steps at the bench left out."""
    in_retest_well = later.ledger.retests.plate_map.subjects
    for mishap in (event for event in lost if isinstance(event, Mishap)):
        yield mishap.stage, mishap.sample
        if mishap.stage is Stage.RETESTS and mishap.stray in in_retest_well:
            yield mishap.stage, in_retest_well[mishap.stray]
    for stage in sorted({event.stage for event in lost if isinstance(event, Pipetted | Undone)}):
        ledger = later.ledger.stage(stage)
        for subject, site in ledger.plate_map.sites.items():
            members = later.plan.pools[subject] if stage is Stage.POOLS else (subject,)
            for sample in members:
                if not ledger.bench.is_in(sample, subject, site.plate):
                    yield stage, sample


def _renumbered(record: Restored, old: BatchPlan, new: BatchPlan) -> Restored:
    """The record with its samples numbered as in another plan, which may lack some."""
    known = _numbers(old.sample_ids, new.sample_ids)
    states, exports = _results(record, known, new)
    tube_results = record.tube_results
    if missing := tuple(each for at, each in enumerate(old.sample_ids) if at not in known):
        theirs = _results(record, _numbers(old.sample_ids, missing), new)
        tube_results += (TubeResults(missing, *theirs),)
    return replace(
        record,
        states=states,
        exports=exports,
        unpipetted=tuple((stage, known[s]) for stage, s in record.unpipetted if s in known),
        lost_tubes=(*record.lost_tubes, *missing),
        tube_results=tube_results,
    )


def _numbers(old_ids: Sequence[str], new_ids: Sequence[str]) -> dict[int, int]:
    """For each sample of one list that another has too, its number there."""
    numbers = {folded(each): at for at, each in enumerate(new_ids)}
    return {at: numbers[key] for at, key in enumerate(map(folded, old_ids)) if key in numbers}


def _results(
    record: Restored | TubeResults, known: dict[int, int], new: BatchPlan
) -> tuple[States, tuple[Exported, ...]]:
    """A record's states and papers, for the known samples under their new numbers."""

    def renumbered(states: States) -> States:
        by_disease: States = {}
        for disease, by_state in states.items():
            # Under another assay, what was said of one disease is held against each of ours.
            for ours in [disease] if disease in new.assay.diseases else new.assay.diseases:
                for state, samples in by_state.items():
                    earlier = by_disease.setdefault(ours, {}).get(state, ())
                    by_disease[ours][state] = (*earlier, *(known[s] for s in samples if s in known))
        return by_disease

    exports = tuple(replace(each, given=renumbered(each.given)) for each in record.exports)
    return renumbered(record.states), exports


def _has_name_of(plan: BatchPlan, batch: Batch) -> bool:
    return folded(plan.name) in map(folded, (batch.plan.name, *batch.plan.former_names))


def _may_be_at_the_bench(batch: Batch) -> bool:
    """Whether someone may have pooled by a batch's plan."""
    return bool(batch.ledger.exports) or batch.has_begun


def _pools(plan: BatchPlan) -> dict[str, tuple[Site, set[str]]]:
    """What a plan's sheets say: each pool's wells and samples, by its name."""
    pools = {}
    for pool, site in plan.plate_map.sites.items():
        pools[plan.pool_names[pool]] = site, {folded(plan.sample_ids[s]) for s in plan.pools[pool]}
    return pools
