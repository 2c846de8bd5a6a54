"""How much goes into each well, and how much comes out of each tube."""

import math
import sys
from collections.abc import Container
from dataclasses import replace

from cgt_gui.lab.assays.assay import Volumes
from cgt_gui.lab.plates.formats import PLATE_384, PlateFormat
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stages import Stage

_DEEP_WELL_UL = 2000
_DEEP_384_WELL_UL = 240


def microlitres(volume: float) -> str:
    return f"{round(volume, 2):,g} µL"


def pool_volume(plan: BatchPlan, pool: int, left_out: Container[int] = ()) -> float:
    size = sum(sample not in left_out for sample in plan.pools[pool])
    return size * plan.assay.volumes.aliquot_ul


def needed_volume(plan: BatchPlan) -> float:
    """What a pool's test needs for all its wells; 0 if the lab has not said."""
    wells = plan.assay.rule(Stage.POOLS).wells_per_test if plan.plate.has_wells else 1
    return round(wells * (plan.assay.volumes.test_ul or 0), 6)


def with_enough_in_each_pool(plan: BatchPlan) -> BatchPlan:
    """The plan with an aliquot that gives even its smallest pool enough for all its wells.

    The aliquot is the same for every pool of a batch, so that the pipette is set once.
    """
    volumes = plan.assay.volumes
    if volumes.test_ul is None or not plan.pools:
        return plan
    needed = round(needed_volume(plan) / min(map(len, plan.pools)), 6)
    if needed <= volumes.aliquot_ul:
        return plan
    volumes = replace(volumes, aliquot_ul=float(math.ceil(needed)))
    return replace(plan, assay=replace(plan.assay, volumes=volumes))


def share_volume(plan: BatchPlan, pool: int, size: int) -> float:
    """What each of a pool's other wells gets from its first, in which `size` samples were mixed."""
    wells = len(plan.plate_map.sites[pool].wells)
    return math.floor(100 * size * plan.assay.volumes.aliquot_ul / wells) / 100


def retest_volume(plan: BatchPlan) -> float:
    """What a retest takes from its tube, for all its wells."""
    wells = plan.assay.test.wells_per_test if plan.plate.has_wells else 1
    return wells * plan.assay.volumes.retest_ul


def tube_volume(plan: BatchPlan) -> float:
    """The most that any tube must give: to all its pools, and to a retest."""
    volumes = plan.assay.volumes
    return plan.design.most_splits * volumes.aliquot_ul + retest_volume(plan)


def well_capacity(volumes: Volumes, plate: PlateFormat) -> float:
    """What a pool's vessel holds. A lab that runs a given volume in tubes has tubes to suit it."""
    if volumes.test_ul and not plate.has_wells:
        return volumes.well_ul or math.inf
    return volumes.well_ul or (_DEEP_384_WELL_UL if plate == PLATE_384 else _DEEP_WELL_UL)


def samples_in_a_well(volumes: Volumes, plate: PlateFormat) -> int:
    """The largest pool that does not overflow."""
    fitting = round(well_capacity(volumes, plate) / volumes.aliquot_ul, 9)
    return max(1, math.floor(min(fitting, sys.maxsize)))
