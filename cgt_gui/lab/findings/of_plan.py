"""What to know about a plan before pipetting."""

from collections.abc import Iterator

from cgt_gui.lab.bench.volumes import pool_volume, tube_volume, well_capacity
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.pooling.parts import misplaced


def plan_findings(plan: BatchPlan) -> list[Finding]:
    return [
        *design_findings(plan),
        *_unvalidated(plan),
        *_misleading_names(plan),
        *volume_findings(plan),
    ]


def design_findings(plan: BatchPlan) -> Iterator[Finding]:
    """Those that still matter once the pools are tested."""
    limit, largest = plan.assay.max_pool, plan.design.largest_pool
    if limit is not None and largest > limit:
        yield Finding(Code.POOLS_OVER_LIMIT, numbers=(largest, limit))
    broken = set(misplaced(plan.design, plan.request))
    samples = {sample for pool in broken for sample in plan.pools[pool]}
    for sample, pools in enumerate(plan.design.pools_of if plan.assay.simple_pools_only else ()):
        if len(pools) > 1:
            broken.update(pools)
            samples.add(sample)
    if broken:
        yield Finding(Code.POOLING_RULE_BROKEN, tuple(sorted(samples)), tests=tuple(sorted(broken)))


def _unvalidated(plan: BatchPlan) -> Iterator[Finding]:
    """A lab's own design has its own pool size, where ours took the default limit."""
    if plan.family and plan.pools and not plan.assay.is_max_pool_given:
        yield Finding(Code.POOL_SIZE_UNVALIDATED, numbers=(plan.design.largest_pool,))


def volume_findings(plan: BatchPlan) -> Iterator[Finding]:
    volumes, capacity = plan.assay.volumes, well_capacity(plan.assay.volumes, plan.plate)
    pools = {pool: pool_volume(plan, pool) for pool in range(len(plan.pools))}
    if overflowing := tuple(pool for pool, volume in pools.items() if round(volume, 6) > capacity):
        yield Finding(
            Code.POOLS_OVERFLOW, tests=overflowing, numbers=(max(pools.values()), capacity)
        )
    if volumes.retest_ul > capacity:
        yield Finding(Code.RETESTS_OVERFLOW, numbers=(volumes.retest_ul, capacity))
    if tube_volume(plan) > volumes.tube_ul:
        yield Finding(Code.TUBES_RUN_SHORT, numbers=(tube_volume(plan), volumes.tube_ul))


def _misleading_names(plan: BatchPlan) -> list[Finding]:
    misleading = tuple(
        pool
        for pool, well in enumerate(map(parse_well, plan.pool_names))
        if well in plan.plate.positions and well != plan.plate_map.sites[pool].well
    )
    return [Finding(Code.NAMED_LIKE_WELLS, tests=misleading)] if misleading else []
