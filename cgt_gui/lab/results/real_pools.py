"""The pools as they were really made, which are all that can clear anyone."""

from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.history.ledger import Ledger
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.pooling.design import Design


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


def overfull_pools(plan: BatchPlan, design: Design) -> list[Finding]:
    """A finding for each pool that a mishap took over the validated size."""
    limit = plan.assay.max_pool
    return [
        Finding(Code.OVERFULL_POOL, tests=(pool,), numbers=(len(members), limit))
        for pool, members in enumerate(design.pools)
        if limit is not None and len(members) > max(limit, len(plan.pools[pool]))
    ]
