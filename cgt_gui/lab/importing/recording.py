"""From a run's reads to the event that records it: place, call, and see what it would replace."""

from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.placing import Destination, PlacedPlate
from cgt_gui.lab.importing.placing_file import place
from cgt_gui.lab.importing.plate_calling import CalledPlate, call_plate
from cgt_gui.lab.importing.whose_plate import plates_that_fit_better
from cgt_gui.lab.measurements import Call, ResultsFile
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.same_test import TakenRows
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.awaited import awaited_plates, outline_of
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.repeats import as_laid_out_for


@dataclass(frozen=True)
class Recording:
    """A run as it was called, and what of it the batch would take."""

    event: ResultsRecorded
    plates: tuple[CalledPlate, ...]
    held: dict[int, Attempt]
    """Every test that the run has values for, whether or not it is taken."""
    replaced: tuple[int, ...]
    """The tests whose valid results would give way, which needs a reason."""


def call_file(
    batch: Batch, run: Run, file: ResultsFile, destination: Destination, others: OtherBatches
) -> list[CalledPlate]:
    """Each plate of a file, placed and called."""
    batch = as_laid_out_for(batch, run)
    plan, stage = batch.plan, run.stage
    if stage is Stage.POOLS and not plan.pools:
        raise BadInput(f"{plan.name} has no pools.", "Import its results as retest results.")
    placed = place(batch, file, run.rule, destination, others)
    if not any(test.rows for plate in placed for test in plate.tests.values()):
        raise BadInput(
            f"The file has no result for any of this plate's {stage.subject}s.",
            "Check that it is the right file, the right read and the right plate.",
        )
    return [_held_to_its_mark(batch, stage, call_placed(batch, run, p), others) for p in placed]


def _held_to_its_mark(
    batch: Batch, stage: Stage, called: CalledPlate, others: OtherBatches
) -> CalledPlate:
    """The plate, void if its file has the controls of another that awaits results."""
    number = called.placed.plate
    if not batch.plan.assay.mark_plates or not called.placed.is_by_well or number is None:
        return called
    awaited = (*awaited_plates(batch), *others.awaited)
    fitting = plates_that_fit_better(called, outline_of(batch, stage, number), awaited)
    return called.taken_for(fitting) if fitting else called


def call_placed(batch: Batch, run: Run, plate: PlacedPlate) -> CalledPlate:
    return call_plate(plate, run.rule, batch.plan.assay.diseases, batch.tested_sizes(run.stage))


def record(
    batch: Batch,
    run: Run,
    plates: list[CalledPlate],
    only_fills_gaps: bool = False,
    replaces: bool = False,
) -> Recording:
    """What a run comes to. It replaces only the tests that it holds.

    Valid results that it agrees with stay as they are, unless it `replaces` or overrules others.
    """
    ledger, stage = batch.ledger, run.stage
    held, absent = {}, {}
    for plate in plates:
        for subject, attempt in plate.attempts.items():
            if stage is Stage.RETESTS and _is_unused_well(batch, plate, subject):
                continue
            if plate.placed.tests[subject].rows:
                held[subject] = attempt
            elif subject not in ledger.stage(stage).results:
                absent[subject] = attempt
    gaps = {s: attempt for s, attempt in held.items() if not ledger.is_settled(stage, s)}
    offered = gaps if only_fills_gaps else held
    counting = ledger.as_they_count(stage, offered)
    replaced = [s for s, attempt in counting.items() if _overrules(batch, stage, s, attempt)]
    if replaces and not replaced:
        replaced = [subject for subject in offered if subject not in gaps]
    taken = offered if replaced else gaps
    attempts = dict(sorted((taken | absent).items())) if taken else {}
    checks = tuple(plate.check for plate in plates)
    event = ResultsRecorded(run, attempts, checks, rows=_taken_rows(plates))
    return Recording(event, tuple(plates), held, tuple(replaced))


def _taken_rows(plates: list[CalledPlate]) -> TakenRows | None:
    """The rows of the tests and controls, if they came by name."""
    listed = [plate.placed for plate in plates if not plate.placed.is_by_well]
    tests = [row for plate in listed for test in plate.tests.values() for row in test.rows]
    # A control that names no plate is gathered for each.
    controls = {id(row): row for plate in listed for c in plate.controls for row in c.wells.rows}
    taken = TakenRows(tuple(row.id for row in tests), tuple(row.id for row in controls.values()))
    return taken if tests else None


def _is_unused_well(batch: Batch, plate: CalledPlate, sample: int) -> bool:
    """Whether a retest well is silent because its sample left the list before it was pipetted."""
    has_left = batch.verdicts[sample].state in (State.CLEARED, State.INCONCLUSIVE, State.WITHDRAWN)
    return has_left and plate.placed.is_by_well and not plate.attempts[sample].has_amplified()


def _overrules(batch: Batch, stage: Stage, subject: int, attempt: Attempt) -> bool:
    """Whether an attempt would change a valid call that no one has asked to have repeated."""
    earlier = batch.ledger.stage(stage).results.get(subject)
    is_requested = stage is Stage.RETESTS and subject in batch.ledger.requested
    if earlier is None or (is_requested and subject in batch.ledger.doubted_positives):
        return False
    protected = (Call.POSITIVE,) if is_requested else (Call.POSITIVE, Call.NEGATIVE)
    calls = earlier.calls.items()
    return any(call in protected and attempt.calls[disease] is not call for disease, call in calls)
