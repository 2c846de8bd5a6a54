"""What bench mode says at each moment."""

from collections.abc import Sequence
from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.bench.moves import Move, tube_places
from cgt_gui.lab.bench.volumes import microlitres
from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.lab.plates.racks import RackPlace
from cgt_gui.lab.records.events import Mishap, Pipetted
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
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
    is_caution: bool = False


def alarm(error: BadInput) -> Instruction:
    """No well stays lit: the tube in hand must go into none of them."""
    samples = (error.sample,) if isinstance(error, AlreadyDone) else ()
    return Instruction(f"STOP: {error.headline}", error.remedy, _GO_ON, samples, is_alarm=True)


def at_rest(batch: Batch, stage: Stage) -> Instruction:
    """With no tube in hand."""
    if batch.still_to_pipette(stage):
        log = batch.ledger.stage(stage).log
        last = log.steps[-1] if log.can_undo else None
        note = "You can stop at any time, and go on later."
        if isinstance(last, Mishap):
            note = f"Recorded: {batch.plan.sample_ids[last.sample]} was {last.problem}."
        elif isinstance(last, Pipetted):
            note = f"Last done: {tube_words(batch, samples_of(last))}."
        return Instruction("Ready", _GO_ON, note)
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


def samples_of(step: Pipetted) -> tuple[int, ...]:
    return tuple(dict.fromkeys(sample for sample, _ in step.transfers))


def tube_words(batch: Batch, samples: Sequence[int]) -> str:
    return listed((batch.plan.sample_ids[sample] for sample in samples), 8)


def to_pipette(batch: Batch, step: Pipetted, is_scanned: bool, caution: str = "") -> Instruction:
    """For the tube, or the tubes of a move, in hand."""
    plan, stage, samples = batch.plan, step.stage, samples_of(step)
    plate_map, tubes = PlatePicture(batch, stage).plate_map, tube_places(plan)
    sources = tuple(tubes[sample] for sample in samples)
    targets = tuple(
        p for _, s in step.transfers for p in plate_map.sites[s].places_from_tubes(stage)
    )
    volume = microlitres(
        plan.assay.volumes.aliquot_ul if stage is Stage.POOLS else plan.assay.volumes.retest_ul
    )
    then = "scan the next, or press Space" if is_scanned else "press Space"
    if len(samples) > 1:
        move = Move(step.transfers, sources, targets)
        headline, detail = move.source_words, f"{volume} each into {move.target_words}"
        note = f"Use {len(samples)} fresh tips, on the lit tubes."
    else:
        sample = plan.samples[samples[0]]
        wells = _wells_by_plate(targets, names_plates=len(plate_map.plates) > 1)
        if not plan.plate.has_wells:
            pools = (plan.pool_title(pool) for _, pool in step.transfers)
            wells = listed(pools, 16) if stage is Stage.POOLS else "a tube or cartridge of its own"
        headline, detail = sample.id, f"{volume} into {wells}"
        note = f"Tube {samples[0] + 1}{f', at {sample.whereabouts}' * bool(sample.whereabouts)}."
    note = f"{caution} {note} Once it is pipetted, {then}.".strip()
    return Instruction(headline, detail, note, samples, sources, targets, is_caution=bool(caution))


def _wells_by_plate(targets: tuple[Place, ...], names_plates: bool) -> str:
    return "; ".join(
        listed((place.well for place in targets if place.plate == plate), 16)
        + f" of plate {plate}" * names_plates
        for plate in sorted({place.plate for place in targets})
    )
