"""The pools as they were really made, which are all that can clear anyone."""

from cgt_gui.lab.records.facts import PoolSize
from cgt_gui.lab.records.observations import Observation, RecordedFinding
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.state.ledger import Ledger
from cgt_gui.pooling.design import Design

OVERFULL_POOL = "overfull-pool"
"""The code of the one finding whose confirmation changes a verdict."""


def real_design(plan: BatchPlan, ledger: Ledger) -> Design:
    """The plan's pools, less the tubes that never went in, and with those that strayed in."""
    if not ledger.pools.log.steps:
        return plan.design
    bench, sites = ledger.pools.bench, plan.plate_map.sites
    pools = [
        {sample for sample in members if bench.is_in(sample, pool, sites[pool].plate)}
        for pool, members in enumerate(plan.pools)
    ]
    for sample, place in bench.strays:
        pool = plan.plate_map.subjects.get(place)
        if pool is not None and place == plan.plate_map.vessel(pool):
            pools[pool].add(sample)
    return Design(len(plan.samples), tuple(tuple(sorted(pool)) for pool in pools))


def overfull_pools(plan: BatchPlan, design: Design) -> dict[int, PoolSize]:
    """The pools that a mishap took over the validated size."""
    limit, overfull = plan.assay.max_pool, {}
    for pool, members in enumerate(design.pools):
        has_grown = len(members) > len(plan.pools[pool])
        if has_grown and limit is not None and len(members) > limit:
            overfull[pool] = PoolSize(len(members), limit)
    return overfull


def unconfirmed_overfull_pools(plan: BatchPlan, design: Design, ledger: Ledger) -> set[int]:
    """The overfull pools that clear no one, since no person has let them stand."""
    return {
        pool
        for pool, size in overfull_pools(plan, design).items()
        if not ledger.confirmation_of(RecordedFinding(OVERFULL_POOL, Observation((pool,), size)))
    }
