"""Tests that gave no result, and why."""

from collections import defaultdict
from collections.abc import Iterator

from cgt_gui.lab.checks.check import NewPlate, stop
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.measurements import Call, Says
from cgt_gui.lab.records.attempts import Attempt, Fault
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


@stop("control-failed", Concern.PLATE_FAILED).of_batch
def control_failed(batch: Batch) -> Iterator[Observation]:
    """The tests of each plate that failed a control or a validity rule."""
    for stage in Stage:
        ledger = batch.ledger.stage(stage)
        failed: dict[tuple[int, int | None], list[int]] = defaultdict(list)
        for subject, attempt in sorted(ledger.results.items()):
            if attempt.fault is Fault.CONTROL_FAILED:
                site = ledger.plate_map.sites.get(subject)
                failed[ledger.sources[subject], site.plate if site else None].append(subject)
        for (step, plate), tests in failed.items():
            yield Observation(tuple(tests), stage=stage, plate=plate, step=step)


@stop("open-question", Concern.OPEN_QUESTION).of_plate
def open_question(new: NewPlate) -> Iterator[Observation]:
    """Tests that would have a result, or sound controls, but for a question with no answer yet."""
    tests = {test for some in new.plate.tests_by_question().values() for test in some}
    yield Observation(tuple(sorted(tests)))


@stop("no-valid-result", Concern.NO_RESULT).of_batch
def no_valid_result(batch: Batch) -> Iterator[Observation]:
    """Invalid tests, unless another finding gives the cause or the sample has a result anyway."""
    for stage in Stage:
        tests = []
        for subject, attempt in sorted(batch.ledger.stage(stage).results.items()):
            if Call.INVALID not in attempt.calls.values() or _is_disputed(attempt):
                continue
            is_asked = any(each.is_flagged(Says.OPEN) for each in attempt.readings)
            if is_asked or attempt.fault in (Fault.CONTROL_FAILED, Fault.TUBE_MISSING):
                continue
            if stage is Stage.POOLS or batch.verdicts[subject].state.is_open:
                tests.append(subject)
        if tests:
            yield Observation(tuple(tests), stage=stage)


@stop("instrument-disagrees", Concern.NO_RESULT).of_batch
def instrument_disagrees(batch: Batch) -> Iterator[Observation]:
    """Tests that have no Ct, and that the instrument still does not call negative."""
    for stage in Stage:
        results = sorted(batch.ledger.stage(stage).results.items())
        if tests := tuple(subject for subject, attempt in results if _is_disputed(attempt)):
            yield Observation(tests, stage=stage)


def _is_disputed(attempt: Attempt) -> bool:
    """Whether the instrument's own words are all that made a test inconclusive."""
    if attempt.call is not Call.INCONCLUSIVE:
        return False
    silent = (each for each in attempt.readings if each.value in (None, Call.INVALID))
    return any(each.is_flagged(Says.POSITIVE, Says.CURVE, Says.INCONCLUSIVE) for each in silent)
