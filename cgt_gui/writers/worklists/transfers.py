"""The one list of transfers that every robot's file is made from."""

from collections import Counter
from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.bench.volumes import share_volume
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.plates.plate_map import Place, Site
from cgt_gui.lab.plates.racks import RackPlace, places_for_robot
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


@dataclass(frozen=True)
class Share:
    """A pool that is mixed in its first well, and shared out to its others."""

    site: Site
    volume_ul: float
    """For each of the other wells."""


@dataclass(frozen=True)
class Worklist:
    """A stage's transfers, each of which is to take a fresh tip."""

    title: str
    stage: Stage
    rack: PlateFormat
    plate: PlateFormat
    volume_ul: float
    transfers: tuple[tuple[RackPlace, Place], ...]
    shares: tuple[Share, ...] = ()
    """To be made once all the transfers are."""

    def plate_label(self, plate: int) -> str:
        return self.stage.plate_title(plate)

    def check_volume(self, robot: str, least: float, most: float) -> None:
        volume = self.volume_ul
        if not least <= volume <= most or round(volume, 2) != volume:
            raise BadInput(
                f"A volume of {volume:g} µL does not suit {robot}.",
                f"Plan with a volume from {least:g} to {most:,g} µL, with at most two decimals.",
            )


def worklist_for(batch: Batch, stage: Stage, rack: PlateFormat) -> Worklist:
    plan, ledger = batch.plan, batch.ledger.stage(stage)
    if not plan.plate.is_plate:
        raise BadInput(
            "Robots' files are for plates, not rotors or tubes.", "Use bench mode or the sheets."
        )
    tubes = places_for_robot(plan.samples, rack)
    if stage is Stage.POOLS:
        left_out = {*batch.ledger.withdrawn, *ledger.bench.mishaps}
        samples = [sample for sample in range(len(tubes)) if sample not in left_out]
    else:
        samples = batch.samples_in(State.RETEST)
    transfers = tuple(
        (tubes[sample], place)
        for sample in samples
        for subject in batch.planned_subjects(stage, sample)
        for place in ledger.plate_map.sites[subject].places_from_tubes(stage)
    )
    if not transfers:
        raise BadInput("There is nothing to pipette.", "Check the batch's state.")
    volumes = plan.assay.volumes
    volume = volumes.aliquot_ul if stage is Stage.POOLS else volumes.retest_ul
    sizes = Counter(place for _, place in transfers)
    shares = tuple(
        Share(site, share_volume(plan, pool, sizes[site.places[0]]))
        for pool, site in (plan.plate_map.sites.items() if stage is Stage.POOLS else ())
        if len(site.wells) > 1 and sizes[site.places[0]]
    )
    return Worklist(f"{plan.title}: {stage}", stage, rack, plan.plate, volume, transfers, shares)
