"""How much goes into each well, and how much comes out of each tube."""

from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.plates.formats import PLATE_384
from cgt_gui.wording import counted

_DEEP_WELL_UL = 2000
_DEEP_384_WELL_UL = 240


def microlitres(volume: float) -> str:
    return f"{round(volume, 2):,g} µL"


def pool_volume(plan: BatchPlan, pool: int) -> float:
    return len(plan.pools[pool]) * plan.assay.volumes.aliquot_ul


def tube_volume(plan: BatchPlan) -> float:
    """The most that any tube must give: to all its pools, and to a retest."""
    volumes = plan.assay.volumes
    return plan.design.most_splits * volumes.aliquot_ul + volumes.retest_ul


def well_capacity(plan: BatchPlan) -> float:
    deep_well = _DEEP_384_WELL_UL if plan.plate == PLATE_384 else _DEEP_WELL_UL
    return plan.assay.volumes.well_ul or deep_well


def volume_warnings(plan: BatchPlan) -> list[str]:
    volumes, capacity = plan.assay.volumes, well_capacity(plan)
    warnings = []
    pools = [pool_volume(plan, pool) for pool in range(len(plan.pools))]
    if overflowing := [volume for volume in pools if volume > capacity]:
        warnings.append(
            f"{counted(len(overflowing), 'pool')} would overflow: up to "
            f"{microlitres(max(overflowing))} in a well that holds {microlitres(capacity)}. "
            "Plan with a smaller aliquot or smaller pools."
        )
    if volumes.retest_ul > capacity:
        warnings.append(
            f"A retest of {microlitres(volumes.retest_ul)} would overflow a well that holds "
            f"{microlitres(capacity)}. Plan with a smaller retest volume."
        )
    if tube_volume(plan) > volumes.tube_ul:
        warnings.append(
            f"Tubes would run short: pools and a retest take {microlitres(tube_volume(plan))} "
            f"of {microlitres(volumes.tube_ul)}. Plan with a smaller aliquot or fewer pools "
            "per sample."
        )
    return warnings
