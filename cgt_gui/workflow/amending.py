"""When a day does not go to plan: another name, another plan, or tubes that come late."""

from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.names import check_name, folded
from cgt_gui.lab.plates.racks import in_list_order, with_places_like
from cgt_gui.lab.records.events import Event, Renamed, Replanned, RetestsRequested, TubesAdded
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.samples import Sample, check_samples
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.lost_steps import carried_over, of_tubes_added_again
from cgt_gui.pooling.request import check_sample_count
from cgt_gui.store.store import Store
from cgt_gui.wording import listed
from cgt_gui.workflow.stamp import stamp_now


def rename(store: Store, batch: Batch, name: str) -> Batch:
    check_name(name := name.strip(), "batch")
    return batch if name == batch.plan.name else store.append(batch, [Renamed(name)], stamp_now())


def check_can_plan_again(batch: Batch) -> None:
    if batch.has_begun:
        raise BadInput(
            f"Work on the tubes of {batch.plan.name} has begun, so its plan stands.",
            "Add late tubes, which are tested alone, or set it aside and plan a new batch.",
        )


def has_papers(batch: Batch) -> bool:
    """Whether anything has left the program by which someone could be pipetting."""
    return bool(batch.ledger.exports)


def samples_to_plan(batch: Batch) -> tuple[Sample, ...]:
    """Its samples, less those that were withdrawn. The others stay where they stand."""
    samples, gone = batch.plan.samples, batch.ledger.withdrawn
    if gone and not any(sample.whereabouts for sample in samples):
        pairs = zip(samples, in_list_order(len(samples)), strict=True)
        samples = tuple(replace(each, rack=at.rack, position=at.well) for each, at in pairs)
    return tuple(sample for at, sample in enumerate(samples) if at not in gone)


def plan_again(store: Store, batch: Batch, plan: BatchPlan) -> Batch:
    """Put a new plan in the old one's place. A request to test a sample alone still holds."""
    check_can_plan_again(batch)
    old, events = batch.plan, list[Event]()
    if plan.name != old.name:
        events.append(Renamed(plan.name))
    # No edition may come twice, and any step that a restore lost may have been a new plan.
    lost_plans = sum(r.lost_steps for r in batch.ledger.restores.values() if r.had_other_plan)
    plan = replace(
        plan,
        code=old.code,
        edition=old.edition + has_papers(batch) + lost_plans,
        former_names=batch.after(events, plan.stamp).plan.former_names,
    )
    wanted = {folded(old.sample_ids[sample]) for sample in batch.ledger.requested}
    requested = tuple(at for at, each in enumerate(plan.sample_ids) if folded(each) in wanted)
    events += [Replanned(plan), *([RetestsRequested(requested)] if requested else [])]
    return store.append(batch, [*events, *carried_over(batch, plan)], stamp_now())


def add_late_tubes(store: Store, batch: Batch, samples: Sequence[Sample]) -> Batch:
    """They go into no pool, and so straight to the retests."""
    check_samples(samples)
    if not all(sample.id for sample in samples):
        raise BadInput("A tube has no ID.", "Give each its ID.")
    known = {folded(sample_id) for sample_id in batch.plan.sample_ids}
    if twice := [sample.id for sample in samples if folded(sample.id) in known]:
        raise BadInput(
            f"{batch.plan.name} has {listed(twice)} already.",
            "Leave those out. To test one of them alone, choose it and press Retest.",
        )
    check_sample_count(len(known) + len(samples))
    late = with_places_like(batch.plan.samples, samples)
    added, stamp = TubesAdded(late), stamp_now()
    lost = of_tubes_added_again(batch, batch.after([added], stamp).plan)
    return store.append(batch, [added, *lost], stamp)
