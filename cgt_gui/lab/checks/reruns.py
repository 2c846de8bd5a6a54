"""Where a later run and an earlier one say different things of a test."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from cgt_gui.lab.checks.check import NewRun, check
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.reach import Doubt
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
    """Positives that this run makes negative. Its reason may have been about another well."""
    ledger, tests = new.batch.ledger.stage(new.run.stage), []
    for subject in new.recording.replaced:
        was_positive = ledger.results[subject].call is Call.POSITIVE
        was_misfiled = ledger.sources[subject] in new.misfiled_steps
        if was_positive and not was_misfiled and new.event.attempts[subject].has_negative:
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


def _lost_a_signal(attempts: Sequence[Attempt], disease: str) -> bool:
    """Whether an earlier attempt had a signal that the last one lacks, and no one said why."""
    last = attempts[-1]
    for earlier, later in pairwise(attempts):
        # A negative comes straight after a valid positive only with a reason, or on request.
        if earlier.calls[disease] is Call.POSITIVE and later.calls[disease] is Call.NEGATIVE:
            continue
        if earlier.has_signal(disease) and not last.has_signal(disease):
            return True
        if earlier.has_amplified(disease) and not last.has_amplified(disease):
            return True
    return False
