"""What to know about a plan before pipetting."""

from collections.abc import Iterator

from cgt_gui.lab.bench.volumes import pool_volume, tube_volume, well_capacity
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.plates.formats import parse_well


def plan_findings(plan: BatchPlan) -> list[Finding]:
    return [*design_findings(plan), *_misleading_names(plan), *volume_findings(plan)]


def design_findings(plan: BatchPlan) -> Iterator[Finding]:
    """Those that still matter once the pools are tested."""
    limit, largest = plan.assay.max_pool, plan.design.largest_pool
    if limit is not None and largest > limit:
        yield Finding(Code.POOLS_OVER_LIMIT, numbers=(largest, limit))


def volume_findings(plan: BatchPlan) -> Iterator[Finding]:
    volumes, capacity = plan.assay.volumes, well_capacity(plan)
    pools = {pool: pool_volume(plan, pool) for pool in range(len(plan.pools))}
    if overflowing := tuple(pool for pool, volume in pools.items() if volume > capacity):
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
