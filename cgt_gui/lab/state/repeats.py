"""A new mark for a retest plate that is to be run again, where another plate has got its old one.

An open batch keeps its retest plates' marks, so this happens only to one that was finished.
"""

from collections.abc import Sequence

from cgt_gui.lab.plates.laying_out import marked_anew
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.records.events import Event, Pipetted, RetestsPlaced, RetestsRequested
from cgt_gui.lab.records.papers import Exported, Paper
from cgt_gui.lab.records.runs import Run
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.awaited import awaited_plates, outline_of
from cgt_gui.lab.state.batch import Batch


def new_marks(batch: Batch, elsewhere: Sequence[PlateOutline]) -> list[Event]:
    """The moves of controls that the plates to be repeated need. Their tests keep their wells."""
    plan, sites = batch.plan, batch.ledger.retests.plate_map.sites
    if not plan.assay.mark_plates or not plan.plate.has_wells or not _has_new_request(batch):
        return []
    moves: list[Event] = []
    for number in sorted({sites[s].plate for s in batch.ledger.requested if s in sites}):
        ours = outline_of(batch, Stage.RETESTS, number)
        others = [each for each in (*awaited_plates(batch), *elsewhere) if each.name != ours.name]
        if any(map(ours.has_mark_of, others)):
            move = RetestsPlaced(marked_anew(ours, plan.plate, plan.assay.test, others))
            moves.append(move)
            batch = batch.after([move], batch.history[-1].stamp)
    return moves


def as_laid_out_for(batch: Batch, run: Run) -> Batch:
    """The batch as it was when it first took this run, if controls have moved since."""
    for step, earlier in batch.ledger.retests.runs.items():
        since = (entry.event for entry in batch.history[step:])
        has_moved = any(isinstance(each, RetestsPlaced) and each.moves_controls for each in since)
        if has_moved and run.stage is Stage.RETESTS and earlier.run.is_same_as(run):
            return Batch(batch.first_plan, batch.history[:step])
    return batch


def _has_new_request(batch: Batch) -> bool:
    """Whether a retest was asked for since the bench was last told where the controls go."""
    for entry in reversed(batch.history):
        match entry.event:
            case RetestsRequested():
                return True
            case Exported(Paper.RETEST_LIST | Paper.RETEST_WORKLIST | Paper.SET_UP | Paper.LABELS):
                return False
            case Pipetted() | RetestsPlaced():
                return False
    return False
