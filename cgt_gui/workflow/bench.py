"""Step 2 and the retest picks, tube by tube: what to pipette next, and what was done."""

from collections.abc import Sequence

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.bench.codes import batch_code_scanned
from cgt_gui.lab.bench.keyboards import ungarbled
from cgt_gui.lab.bench.moves import Move
from cgt_gui.lab.findings.of_batch import unrecorded_transfers
from cgt_gui.lab.history.events import BenchEvent, Mishap, Pipetted, TubesFound, Undone
from cgt_gui.lab.names import folded
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.stages import Stage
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


def next_step(batch: Batch, stage: Stage, moves: Sequence[Move] = ()) -> Pipetted | None:
    """The first move that is left, or with no moves the first tube."""
    if not (left := batch.still_to_pipette(stage)):
        return None
    open_transfers = set(left)
    for move in moves:
        if transfers := tuple(each for each in move.transfers if each in open_transfers):
            return Pipetted(stage, transfers)
    return Pipetted(stage, tuple(each for each in left if each[0] == left[0][0]))


def undo_step(batch: Batch, stage: Stage) -> Undone:
    if not batch.ledger.stage(stage).log.can_undo:
        raise BadInput(
            "There is nothing to undo.", "Steps before the last results stay as they are."
        )
    return Undone(stage)


def tubes_done(batch: Batch, stage: Stage) -> tuple[int, int]:
    """How many tubes have been dealt with, and of how many."""
    left = {sample for sample, _ in batch.still_to_pipette(stage)}
    done = len(batch.ledger.stage(stage).bench.made.keys() - left)
    return done, done + len(left)


def moves_done(batch: Batch, moves: Sequence[Move]) -> tuple[int, int]:
    """With a multichannel pipette, the count of finished tubes would stay at 0 until halfway."""
    left = set(batch.still_to_pipette(Stage.POOLS))
    return sum(left.isdisjoint(move.transfers) for move in moves), len(moves)


def propose_the_rest(batch: Batch, stage: Stage) -> Proposal:
    """For tubes that were pipetted by the sheets after bench mode was begun."""
    unrecorded = unrecorded_transfers(batch) if stage is Stage.POOLS else []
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


def propose_found(batch: Batch, samples: Sequence[int]) -> Proposal:
    """For tubes that were missing, or whose retest went wrong, and that are now at hand."""
    ledger = batch.ledger
    for sample in samples:
        if sample not in ledger.missing_tubes and sample not in ledger.retests.bench.mishaps:
            raise BadInput(
                f"{batch.plan.sample_ids[sample]} is not recorded as missing.", "Nothing is needed."
            )
    return Proposal(batch, TubesFound(tuple(samples)))
