"""Step 2 and the retest picks, tube by tube: what to pipette next, and what was done."""

from collections.abc import Sequence
from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.bench.codes import batch_code_scanned
from cgt_gui.lab.bench.keyboards import ungarbled
from cgt_gui.lab.bench.moves import Move
from cgt_gui.lab.names import folded
from cgt_gui.lab.records.events import BenchEvent, Mishap, Pipetted, TubesFound, Undone
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.wording import counted
from cgt_gui.workflow.proposal import Proposal
from cgt_gui.workflow.stamp import stamp_now


class AlreadyDone(BadInput):
    """A tube that was scanned a second time."""

    def __init__(self, sample: int, sample_id: str) -> None:
        super().__init__(f"{sample_id} is already done.", "Do not pipette it again.")
        self.sample = sample


def record(store: Store, batch: Batch, event: BenchEvent) -> Batch:
    with store.step(back_up=False):  # a copy of the whole file for each scan would be felt
        return store.append(batch, [event], stamp_now())


def scanned_step(batch: Batch, stage: Stage, text: str) -> Pipetted:
    """What the tube with this ID needs. A tube that must not be pipetted is refused."""
    try:
        sample = batch.find_sample(text)
    except BadInput:
        raise _unknown_scan(batch, text) from None
    sample_id, ledger = batch.plan.sample_ids[sample], batch.ledger.stage(stage)
    state, planned = batch.verdicts[sample].state, batch.planned_subjects(stage, sample)
    if state is State.WITHDRAWN:
        raise BadInput(f"{sample_id} was withdrawn.", "Do not pipette it.")
    if stage is Stage.RETESTS and (state is not State.RETEST or not planned):
        raise BadInput(f"{sample_id} is not on the retest list.", "Do not pipette it.")
    if not planned:
        raise BadInput(f"{sample_id} goes into no pool.", "Keep it for the retests.")
    left = [subject for subject in planned if subject not in ledger.bench.made.get(sample, ())]
    if not left:
        raise AlreadyDone(sample, sample_id)
    if not (untested := [subject for subject in left if not ledger.has_valid_result(subject)]):
        raise BadInput(f"The pools of {sample_id} are already tested.", "Keep it for the retests.")
    return Pipetted(stage, tuple((sample, subject) for subject in untested))


def _unknown_scan(batch: Batch, text: str) -> BadInput:
    """Why a scan is no tube of this batch. A garbled ID is named, but never taken on a guess."""
    if batch_code_scanned(text):
        return BadInput("That is a sheet's or a plate's barcode.", "Scan a tube.")
    ids = {folded(sample_id): sample_id for sample_id in batch.plan.sample_ids}
    for layout, meant in ungarbled(text):
        if sample_id := ids.get(folded(meant)):
            return BadInput(
                f"{text} may be {sample_id}, garbled.",
                f"Set the scanner to this PC's keyboard layout ({layout}?).",
            )
    return BadInput(f"{text} is not in this batch.", "Do not pipette it.")


@dataclass(frozen=True)
class Progress:
    """How far the pipetting has come, in tubes or in a multichannel pipette's moves."""

    done: int
    left: dict[int, Pipetted]
    """By their places in the order of work."""
    reached: int
    """The furthest place that is done since the last results; -1 if there is none."""

    @property
    def total(self) -> int:
        return self.done + len(self.left)

    def place_of(self, step: Pipetted) -> int:
        return next((at for at, each in self.left.items() if each == step), -1)

    def place_after(self, place: int) -> int | None:
        """The next that is left, and after the last the first that was skipped."""
        return next((at for at in self.left if at > place), next(iter(self.left), None))

    def skipped(self, passed: int = -1) -> list[int]:
        """The samples left behind the furthest step that is done, or that was `passed`."""
        behind = (step for at, step in self.left.items() if at <= max(self.reached, passed))
        return sorted({sample for step in behind for sample, _ in step.transfers})


def progress(batch: Batch, stage: Stage, moves: Sequence[Move] = ()) -> Progress:
    ledger, still = batch.ledger.stage(stage), set(batch.still_to_pipette(stage))
    steps = ledger.log.steps[ledger.log.sealed :]
    recent = {each for step in steps if isinstance(step, Pipetted) for each in step.transfers}
    units = [move.transfers for move in moves] or [
        tuple((sample, subject) for subject in batch.planned_subjects(stage, sample))
        for sample in range(len(batch.plan.samples))
    ]
    done, left, reached = 0, {}, -1
    for place, unit in enumerate(units):
        if transfers := tuple(each for each in unit if each in still):
            left[place] = Pipetted(stage, transfers)
        elif any(sample in ledger.bench.made for sample, _ in unit):
            done, reached = done + 1, reached if recent.isdisjoint(unit) else place
    return Progress(done, left, reached)


def undo_step(batch: Batch, stage: Stage) -> Undone:
    if not batch.ledger.stage(stage).log.can_undo:
        raise BadInput(
            "There is nothing to undo.", "Steps before the last results stay as they are."
        )
    return Undone(stage)


def propose_the_rest(batch: Batch, stage: Stage) -> Proposal:
    """For tubes that were pipetted by the sheets after bench mode was begun."""
    unrecorded = batch.unrecorded_transfers if stage is Stage.POOLS else []
    if not (transfers := tuple(dict.fromkeys([*batch.still_to_pipette(stage), *unrecorded]))):
        raise BadInput("Every tube is already recorded.", "Nothing more is needed.")
    tubes = counted(len({sample for sample, _ in transfers}), "tube")
    return Proposal(batch, Pipetted(stage, transfers), f"This records {tubes} as done, unscanned.")


def propose_mishap(batch: Batch, mishap: Mishap) -> Proposal:
    """It needs a reason only once there are results that it may change."""
    plan, ledger = batch.plan, batch.ledger.stage(mishap.stage)
    planned, stray = batch.planned_subjects(mishap.stage, mishap.sample), mishap.stray
    if (
        stray
        and stray not in ledger.plate_map.subjects
        and (stray.well not in plan.plate.positions or stray.plate not in ledger.plate_map.plates)
    ):
        raise BadInput(f"There is no well {stray.well}.", f"Give a well of the {plan.plate.title}.")
    if stray and ledger.plate_map.subjects.get(stray) in planned:
        raise BadInput(f"{stray.well} is one of this tube's own wells.", "Give the wrong well.")
    touched = [*planned, *([ledger.plate_map.subjects.get(stray)] if stray else [])]
    is_late = any(subject in ledger.results for subject in touched)
    what = f"{plan.sample_ids[mishap.sample]} has been tested already." if is_late else ""
    return Proposal(batch, mishap, what)


def can_be_found(batch: Batch, sample: int) -> bool:
    """Whether a sample's tube is recorded as missing, or its retest as gone wrong."""
    return sample in batch.ledger.missing_tubes or sample in batch.ledger.retests.bench.mishaps


def propose_found(batch: Batch, samples: Sequence[int]) -> Proposal:
    """For tubes that were missing, or whose retest went wrong, and that are now at hand."""
    for sample in samples:
        if not can_be_found(batch, sample):
            raise BadInput(
                f"{batch.plan.sample_ids[sample]} is not recorded as missing.", "Nothing is needed."
            )
    return Proposal(batch, TubesFound(tuple(samples)))
