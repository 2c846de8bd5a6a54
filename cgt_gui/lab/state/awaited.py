"""A batch's plates as the rest of the lab knows them, and which of them await results."""

from cgt_gui.lab.assays.competitive import is_competitive
from cgt_gui.lab.plates.outline import PlateName, PlateOutline
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


def outline_of(batch: Batch, stage: Stage, number: int) -> PlateOutline:
    plan, plate_map = batch.plan, batch.ledger.stage(stage).plate_map
    return PlateOutline(
        PlateName(plan.name, stage, number),
        plan.plate_key,
        tuple(plate_map.subjects_on(number)),
        tuple(plate_map.controls_of(number)),
        number in plate_map.shared_plates,
        is_competitive(plan.assay.rule(stage)),
    )


def outlines_of(batch: Batch) -> list[PlateOutline]:
    """Every plate of both stages. Tubes stand on none."""
    if not batch.plan.plate.has_wells:
        return []
    plates = ((stage, n) for stage in Stage for n in batch.ledger.stage(stage).plate_map.plates)
    return [outline_of(batch, stage, number) for stage, number in plates]


def awaited_plates(batch: Batch) -> tuple[PlateOutline, ...]:
    """The plates that may yet be run, or run again, newest first.

    Every retest plate is among them, since a person may ask for any retest to be repeated.
    """
    if not batch.plan.plate.has_wells or batch.ledger.is_set_aside:
        return ()
    sites = batch.ledger.pools.plate_map.sites
    numbers = {site.plate for pool, site in sites.items() if _is_awaited(batch, pool)}
    plates = [outline_of(batch, Stage.POOLS, number) for number in sorted(numbers)]
    plates += [outline_of(batch, Stage.RETESTS, n) for n in batch.ledger.retests.plate_map.plates]
    return tuple(reversed(plates))


def _is_awaited(batch: Batch, pool: int) -> bool:
    pools = batch.ledger.pools
    if pool not in pools.results:
        return True
    has_open_samples = any(batch.verdicts[s].state.is_open for s in batch.design.pools[pool])
    return has_open_samples and not pools.has_valid_result(pool)
