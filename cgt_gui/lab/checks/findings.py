"""Running the checks: on a batch as it stands, on a plan, and on a run that is being imported."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cgt_gui.lab.checks import (
    bench,
    kit,
    past,
    plan,
    pools,
    reruns,
    signals,
    void_tests,
    wrong_file,
)
from cgt_gui.lab.checks.check import Check, Finding, NewPlate, NewRun, Severity
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.reach import touched
from cgt_gui.lab.records.observations import Observation, RecordedFinding
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch, once_per_batch

_TOPICS = (void_tests, bench, past, wrong_file, kit, signals, reruns, pools, plan)
CHECKS = {
    each.code: each for topic in _TOPICS for each in vars(topic).values() if isinstance(each, Check)
}
"""Every check by its code, in the order in which findings of one severity are shown."""
_RANKS = {code: rank for rank, code in enumerate(CHECKS)}


@once_per_batch
def findings_of(batch: Batch) -> tuple[Finding, ...]:
    """All that a person should know about a batch, gravest first."""
    findings = []
    for check, seen in _observations(batch):
        seen = replace(seen, samples=touched(batch, seen, check.doubt))
        confirmed = batch.ledger.confirmation_of(RecordedFinding(check.code, seen))
        findings.append(Finding(check, seen, confirmed))
    return tuple(sorted(findings, key=_gravity))


def unconfirmed(batch: Batch) -> list[Finding]:
    """The findings that a person has yet to look into."""
    return [finding for finding in findings_of(batch) if finding.needs_confirming]


def by_cause(findings: Iterable[Finding]) -> list[list[Finding]]:
    """The findings in their order, with the doubts about one run that mean the same together."""
    causes: dict[object, list[Finding]] = {}
    for place, finding in enumerate(findings):
        cause: object = place
        if finding.needs_confirming:
            cause = finding.check.concern, finding.seen.stage, finding.seen.step
        causes.setdefault(cause, []).append(finding)
    return list(causes.values())


def is_everyday(batch: Batch, finding: Finding) -> bool:
    """Whether it only says that a few tests gave no result, which every lab is used to."""
    tested = len(batch.ledger.stage(finding.seen.stage).results)
    are_few = len(finding.seen.tests) <= max(2, tested // 4)
    return finding.check.concern is Concern.NO_RESULT and are_few


def worked_out(batch: Batch) -> Batch:
    """The batch with its verdicts and findings ready, as a background job should hand it on."""
    _ = batch.counts, findings_of(batch)
    return batch


def plan_findings(planned: BatchPlan) -> list[Finding]:
    """What to know about a plan before pipetting. It judges no sample, and so is quick."""
    findings = []
    for check in CHECKS.values():
        findings += [Finding(check, seen) for seen in check.look_at_plan(planned)]
    return findings


def run_findings(new: NewRun) -> tuple[RecordedFinding, ...]:
    """What to store with a run that is being imported."""
    if new.event.is_of_another_plate:
        return ()  # all else that is odd about it follows from that
    found = []
    for check in CHECKS.values():
        for seen in check.look_at_run(new):
            if seen.tests:
                found.append(RecordedFinding(check.code, replace(seen, stage=new.run.stage)))
    for plate in new.recording.plates:
        found += plate_findings(NewPlate(new.batch, new.run, plate))
    return _merged(found)


def plate_findings(new: NewPlate) -> Iterator[RecordedFinding]:
    """What one plate of a run shows about itself."""
    for check in CHECKS.values():
        for seen in check.look_at_plate(new):
            if seen.tests:
                here = replace(seen, stage=new.run.stage, plate=new.plate.placed.plate)
                yield RecordedFinding(check.code, here)


def _observations(batch: Batch) -> Iterator[tuple[Check, Observation]]:
    for check in CHECKS.values():
        yield from ((check, seen) for seen in check.look_at_batch(batch))
        if check.outlasts_pooling or not batch.ledger.pools.results:
            yield from ((check, seen) for seen in check.look_at_plan(batch.plan))
    for stage in Stage:
        yield from _stored_with_runs(batch, stage)


def _stored_with_runs(batch: Batch, stage: Stage) -> Iterator[tuple[Check, Observation]]:
    """A run's findings, each for those of its tests that no later run has taken over."""
    ledger = batch.ledger.stage(stage)
    for step, event in ledger.runs.items():
        up_to_then = {test for test, source in ledger.sources.items() if source <= step}
        for finding in event.findings:
            if tests := tuple(test for test in finding.seen.tests if test in up_to_then):
                yield CHECKS[finding.code], replace(finding.seen, tests=tests, step=step)


def _gravity(finding: Finding) -> tuple[int, bool, int]:
    return list(Severity).index(finding.severity), bool(finding.confirmed), _RANKS[finding.code]


def _merged(findings: Iterable[RecordedFinding]) -> tuple[RecordedFinding, ...]:
    """The findings, with one for all that several plates of a file have in common."""
    merged: dict[tuple[str, object], RecordedFinding] = {}
    for finding in findings:
        key = finding.code, finding.seen.facts
        if earlier := merged.get(key):
            tests = tuple(dict.fromkeys(earlier.seen.tests + finding.seen.tests))
            finding = replace(finding, seen=replace(finding.seen, tests=tests, plate=None))
        merged[key] = finding
    return tuple(merged.values())
