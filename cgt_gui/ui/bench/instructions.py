"""What bench mode says at each moment."""

from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.bench.moves import Move, tube_places
from cgt_gui.lab.bench.volumes import microlitres
from cgt_gui.lab.history.events import Mishap, Pipetted
from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.lab.plates.racks import RackPlace, listed_places
from cgt_gui.lab.stages import Stage
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.wording import listed
from cgt_gui.workflow.bench import AlreadyDone

_GO_ON = "Scan a tube, or press Space for the next."


@dataclass(frozen=True)
class Instruction:
    headline: str
    detail: str
    note: str = ""
    samples: tuple[int, ...] = ()
    """The tubes in hand."""
    sources: tuple[RackPlace, ...] = ()
    targets: tuple[Place, ...] = ()
    is_alarm: bool = False


def alarm(error: BadInput) -> Instruction:
    """No well stays lit: the tube in hand must go into none of them."""
    samples = (error.sample,) if isinstance(error, AlreadyDone) else ()
    return Instruction(f"STOP: {error.headline}", error.remedy, _GO_ON, samples, is_alarm=True)


def instruction(
    batch: Batch, stage: Stage, step: Pipetted | Mishap | None, is_resuming: bool = False
) -> Instruction:
    if isinstance(step, Pipetted):
        return _transfer(batch, stage, step, is_resuming)
    if isinstance(step, Mishap):
        headline = f"{batch.plan.sample_ids[step.sample]} was {step.problem}"
        return Instruction(headline, "That is recorded.", _GO_ON, (step.sample,))
    if batch.still_to_pipette(stage):
        return Instruction(
            "Ready", _GO_ON, "Each step is stored at once, so you can stop at any time."
        )
    controls = batch.ledger.stage(stage).plate_map.controls
    wells = listed(
        (f"{each.control.name} in {str(each.site) or 'its tube'}" for each in controls), 12
    )
    count = batch.plan.assay.rule(stage).wells_per_test
    is_shared_out = stage is Stage.POOLS and count > 1 and batch.plan.plate.has_wells
    steps = [
        *[f"mix each pool and share it out over its {count} wells"] * is_shared_out,
        *["add the controls"] * bool(controls),
        f"run the {'plates' if batch.plan.plate.has_wells else 'tests'}",
    ]
    return Instruction("All tubes are done", f"{', then '.join(steps).capitalize()}.", wells)


def _transfer(batch: Batch, stage: Stage, step: Pipetted, is_resuming: bool) -> Instruction:
    plan, plate_map = batch.plan, PlatePicture(batch, stage).plate_map
    samples = tuple(dict.fromkeys(sample for sample, _ in step.transfers))
    targets = tuple(
        p for _, s in step.transfers for p in plate_map.sites[s].places_from_tubes(stage)
    )
    volume = microlitres(
        plan.assay.volumes.aliquot_ul if stage is Stage.POOLS else plan.assay.volumes.retest_ul
    )
    check = "This was the last step: make sure that it is done. " * is_resuming
    if len(samples) > 1:
        tubes = tube_places(plan)
        move = Move(step.transfers, tuple(tubes[sample] for sample in samples), targets)
        note = f"{check}Use {len(samples)} fresh tips, on the lit tubes. Then press Space."
        detail = f"{volume} each into {move.target_words}"
        return Instruction(move.source_words, detail, note, samples, move.sources, targets)
    sample, places = plan.samples[samples[0]], listed_places(plan.samples)
    wells = _wells_by_plate(targets, names_plates=len(plate_map.plates) > 1)
    if not plan.plate.has_wells:
        pools = (plan.pool_title(pool) for _, pool in step.transfers)
        wells = listed(pools, 16) if stage is Stage.POOLS else "a tube or cartridge of its own"
    where = f", at {sample.whereabouts}" if sample.whereabouts else ""
    note = f"{check}Tube {samples[0] + 1}{where}. Then scan the next, or press Space."
    sources = (places[samples[0]],) if places else ()
    return Instruction(sample.id, f"{volume} into {wells}", note, samples, sources, targets)


def _wells_by_plate(targets: tuple[Place, ...], names_plates: bool) -> str:
    return "; ".join(
        listed((place.well for place in targets if place.plate == plate), 16)
        + f" of plate {plate}" * names_plates
        for plate in sorted({place.plate for place in targets})
    )
