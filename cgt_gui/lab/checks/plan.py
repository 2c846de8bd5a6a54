"""What to know about a plan before pipetting."""

from collections.abc import Iterator

from cgt_gui.lab.bench.volumes import pool_volume, tube_volume, well_capacity
from cgt_gui.lab.checks.check import check, note
from cgt_gui.lab.checks.concerns import Concern, Remedy
from cgt_gui.lab.checks.reach import Doubt
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.records.facts import PoolSize, Volume
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.pooling.parts import misplaced


@note("pools-over-limit", Remedy.PLAN_AGAIN).of_design
def pools_over_limit(plan: BatchPlan) -> Iterator[Observation]:
    """The largest pool is larger than the assay allows."""
    limit, largest = plan.assay.max_pool, plan.design.largest_pool
    if limit is not None and largest > limit:
        yield Observation(facts=PoolSize(largest, limit))


@check("pooling-rule-broken", Concern.POOL_NOT_ALLOWED, Doubt.HIDDEN_SIGNAL).of_design
def pooling_rule_broken(plan: BatchPlan) -> Iterator[Observation]:
    """Pools of a lab's own design that break the assay's rules on who may be pooled."""
    pools = set(misplaced(plan.design, plan.request))
    samples = {sample for pool in pools for sample in plan.pools[pool]}
    if plan.assay.simple_pools_only:
        for sample, its_pools in enumerate(plan.design.pools_of):
            if len(its_pools) > 1:
                pools.update(its_pools)
                samples.add(sample)
    if pools:
        yield Observation(tuple(sorted(pools)), samples=tuple(sorted(samples)))


@note("pool-size-unvalidated").of_plan
def pool_size_unvalidated(plan: BatchPlan) -> Iterator[Observation]:
    """We chose the pools' size, and had only our default limit to go by."""
    if plan.family and plan.pools and not plan.assay.is_max_pool_given:
        yield Observation(facts=PoolSize(plan.design.largest_pool))


@note("named-like-wells", doubt=Doubt.NAMED_SAMPLES).of_plan
def named_like_wells(plan: BatchPlan) -> Iterator[Observation]:
    """Pools that are named like one well, and stand in another."""
    pools = []
    for pool, well in enumerate(map(parse_well, plan.pool_names)):
        if well in plan.plate.positions and well != plan.plate_map.sites[pool].well:
            pools.append(pool)
    if pools:
        yield Observation(tuple(pools))


@note("pools-overflow", Remedy.PLAN_AGAIN, doubt=Doubt.NAMED_SAMPLES).of_plan
def pools_overflow(plan: BatchPlan) -> Iterator[Observation]:
    """Pools that do not fit into their wells."""
    capacity = well_capacity(plan.assay.volumes, plan.plate)
    volumes = [pool_volume(plan, pool) for pool in range(len(plan.pools))]
    if pools := tuple(pool for pool, each in enumerate(volumes) if round(each, 6) > capacity):
        yield Observation(pools, Volume(max(volumes), capacity))


@note("retests-overflow", Remedy.PLAN_AGAIN).of_plan
def retests_overflow(plan: BatchPlan) -> Iterator[Observation]:
    """A retest does not fit into its well."""
    volumes = plan.assay.volumes
    if volumes.retest_ul > (capacity := well_capacity(volumes, plan.plate)):
        yield Observation(facts=Volume(volumes.retest_ul, capacity))


@note("tubes-run-short", Remedy.PLAN_AGAIN).of_plan
def tubes_run_short(plan: BatchPlan) -> Iterator[Observation]:
    """A tube does not hold enough for its pools and a retest."""
    available = plan.assay.volumes.tube_ul
    if available and tube_volume(plan) > available:
        yield Observation(facts=Volume(tube_volume(plan), available))
