"""Where a later run and an earlier one say different things of a test."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from cgt_gui.lab.checks.check import NewRun, check
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.reach import Doubt
from cgt_gui.lab.checks.severity import Severity
from cgt_gui.lab.checks.wrong_file import SIGNS_OF_MISFILING
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


@check("skipped-signal", Concern.RUNS_DISAGREE, Doubt.HIDDEN_SIGNAL).of_run
def skipped_signal(new: NewRun) -> Iterator[Observation]:
    """Tests that keep their earlier results, though this run has a signal that those lack."""
    standing, tests = new.batch.ledger.stage(new.run.stage).results, []
    for subject, attempt in new.recording.held.items():
        if subject in new.event.attempts:
            continue
        earlier = standing[subject]
        if any(attempt.has_signal(each) and not earlier.has_signal(each) for each in attempt.calls):
            tests.append(subject)
    yield Observation(tuple(tests))


@check("positive-overruled", Concern.RUNS_DISAGREE, Doubt.HIDDEN_SIGNAL).of_run
def positive_overruled(new: NewRun) -> Iterator[Observation]:
    """Positives that this run makes negative, unless a finding had foreseen that."""
    ledger, tests = new.batch.ledger.stage(new.run.stage), []
    for subject, attempt in new.event.attempts.items():
        earlier = ledger.results.get(subject)
        if earlier is None or earlier.call is not Call.POSITIVE:
            continue
        calls = earlier.calls.items()
        is_lost = any(
            call is Call.POSITIVE and attempt.calls[d] is Call.NEGATIVE for d, call in calls
        )
        if is_lost and not _was_foreseen(new, subject):
            tests.append(subject)
    yield Observation(tuple(tests))


@check("earlier-signal", Concern.RUNS_DISAGREE, Doubt.HIDDEN_SIGNAL).of_batch
def earlier_signal(batch: Batch) -> Iterator[Observation]:
    """Negatives that had a signal in an earlier run."""
    for stage in Stage:
        ledger, by_step = batch.ledger.stage(stage), defaultdict(list)
        for subject, attempt in sorted(ledger.results.items()):
            negative = [each for each, call in attempt.calls.items() if call is Call.NEGATIVE]
            if any(_lost_a_signal(ledger.attempts[subject], disease) for disease in negative):
                by_step[ledger.sources[subject]].append(subject)
        for step, tests in by_step.items():
            yield Observation(tuple(tests), stage=stage, step=step)


@check("left-standing", Concern.RUNS_DISAGREE, Doubt.ANY_RESULT).of_run
def left_standing(new: NewRun) -> Iterator[Observation]:
    """The few results that are left of an earlier file, once this one has replaced the rest."""
    ledger = new.batch.ledger.stage(new.run.stage)
    sites, plates = ledger.plate_map.sites, {each.placed.plate for each in new.recording.plates}
    for step in sorted({ledger.sources[subject] for subject in new.recording.replaced}):
        tests = [s for s in ledger.tests_of(step) if s in sites and sites[s].plate in plates]
        left = tuple(subject for subject in tests if subject not in new.recording.held)
        if 2 * len(left) < len(tests):  # more a correction of the whole file than a rerun
            yield Observation(left)


def _was_foreseen(new: NewRun, subject: int) -> bool:
    """Whether a positive came from a misfiled run, or was sent to a repeat since it was doubted."""
    stage, ledger = new.run.stage, new.batch.ledger
    is_repeat = stage is Stage.RETESTS and subject in ledger.doubted_positives
    for finding in new.earlier_findings:
        if finding.seen.stage is not stage or subject not in finding.seen.tests:
            continue
        check = finding.check
        doubts_positives = check.severity is Severity.CHECK and not check.doubt.spares_positives
        if check in SIGNS_OF_MISFILING or (is_repeat and doubts_positives):
            return True
    return False


def _lost_a_signal(attempts: Sequence[Attempt], disease: str) -> bool:
    """Whether an earlier attempt had a signal that the last one lacks, and no one said why."""
    last = attempts[-1]
    for earlier, later in pairwise(attempts):
        # `positive_overruled` has had its say on a negative that came straight after a positive.
        if earlier.calls[disease] is Call.POSITIVE and later.calls[disease] is Call.NEGATIVE:
            continue
        if earlier.has_signal(disease) and not last.has_signal(disease):
            return True
        if earlier.has_amplified(disease) and not last.has_amplified(disease):
            return True
    return False
