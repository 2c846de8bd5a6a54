"""How an import stands to what went before: the assay's rule, earlier runs, other batches."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.findings.of_run import plate_findings
from cgt_gui.lab.history.events import ResultsRecorded
from cgt_gui.lab.names import folded
from cgt_gui.lab.results.attempts import Attempt, Fault
from cgt_gui.lab.results.measurements import Call, Kind
from cgt_gui.lab.results.name_resolver import OtherBatches
from cgt_gui.lab.results.recording import Recording, tested_sizes
from cgt_gui.lab.stages import Stage


def with_findings(
    batch: Batch, recording: Recording, usual: Rule, others: OtherBatches
) -> ResultsRecorded:
    """An import's event, with all that there is to say about it. `usual` is the assay's rule."""
    event, run = recording.event, recording.event.run
    found = [
        *_uses_elsewhere(batch, event, others),
        *_departures(batch, event, usual),
        *_fewer_reads(event, rules_to_keep_to(batch, usual)),
        *_against_earlier_runs(batch, recording),
    ]
    findings = [replace(each, stage=run.stage) for each in found if each.tests]
    for plate in recording.plates:
        findings += plate_findings(batch, run, plate)
    return replace(event, findings=_merged(findings))


def wells_taken(batch: Batch, event: ResultsRecorded) -> frozenset[str]:
    """The wells of the tests that a run gave results to."""
    sites = batch.ledger.stage(event.run.stage).plate_map.sites
    return frozenset(well for s in event.attempts if s in sites for well in sites[s].wells)


def are_apart(first: frozenset[str], second: frozenset[str]) -> bool:
    """Whether two uses of one file took different wells, as on a shared plate."""
    return bool(first and second) and first.isdisjoint(second)


def has_fewer_targets(rule: Rule, usual: Rule) -> bool:
    return rule.kind is usual.kind is Kind.CT and len(rule.targets) < len(usual.targets)


def _merged(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """One finding for what a file's plates have in common."""
    merged: dict[Finding, Finding] = {}
    for finding in findings:
        key = replace(finding, tests=(), plate=None)
        if earlier := merged.get(key):
            finding = replace(key, tests=tuple(dict.fromkeys(earlier.tests + finding.tests)))
        merged[key] = finding
    return tuple(merged.values())


def _uses_elsewhere(
    batch: Batch, event: ResultsRecorded, others: OtherBatches
) -> Iterator[Finding]:
    wells = wells_taken(batch, event)
    if names := [name for name, theirs in others.file_uses.items() if not are_apart(wells, theirs)]:
        yield Finding(Code.FILE_IN_OTHER_BATCH, tests=tuple(event.attempts), names=tuple(names))


def rules_to_keep_to(batch: Batch, usual: Rule) -> list[Rule]:
    """The assay's rule; if that names no reads, also those of the results that stand."""
    ledgers = () if usual.targets else map(batch.ledger.stage, Stage)
    return [usual, *(event.run.rule for each in ledgers for event in each.standing_runs().values())]


def _departures(batch: Batch, event: ResultsRecorded, usual: Rule) -> Iterator[Finding]:
    rule = event.run.rule
    if usual.is_blank or Kind.CALL in (rule.kind, usual.kind):
        return
    if rule.kind is not usual.kind:
        yield Finding(Code.OTHER_METHOD, tests=tuple(event.attempts))
    elif rule.formula == usual.formula:
        sizes = tested_sizes(batch, event.run.stage)
        tests = (s for s, a in event.attempts.items() if _is_let_through(a, usual, sizes.get(s, 1)))
        yield Finding(Code.LAXER_CUTOFF, tests=tuple(tests))


def _is_let_through(attempt: Attempt, usual: Rule, pool_size: int) -> bool:
    """Whether a negative has a value that the assay's own cutoffs would not call negative."""
    cutoffs = {folded(target.name): usual.cutoffs_of(target) for target in usual.targets}
    for reading in attempt.readings:
        theirs = cutoffs.get(folded(reading.target), usual.cutoffs)
        if reading.compared is None or reading.call is not Call.NEGATIVE or not theirs.positive:
            continue
        is_diluted = usual.kind is Kind.CT and theirs.is_within_dilution(
            reading.compared, pool_size
        )
        if theirs.call(reading.compared).is_reactive or (is_diluted and not reading.is_borderline):
            return True
    return False


def _fewer_reads(event: ResultsRecorded, rules: list[Rule]) -> Iterator[Finding]:
    rule, tests = event.run.rule, tuple(event.attempts)
    if fuller := [each for each in rules if has_fewer_targets(rule, each)]:
        yield Finding(Code.FEWER_TARGETS, tests=tests, names=fuller[0].target_names)
    controls = [each.internal_control for each in rules if each.internal_control]
    if rule.kind is Kind.CT and controls and not rule.internal_control:
        yield Finding(Code.NO_INTERNAL_CONTROL, tests=tests, names=(controls[0],))


def _against_earlier_runs(batch: Batch, recording: Recording) -> Iterator[Finding]:
    event, stage = recording.event, recording.event.run.stage
    ledger, taken = batch.ledger.stage(stage), event.attempts
    standing = ledger.results
    skipped = (
        subject
        for subject, attempt in recording.held.items()
        if subject not in taken
        if any(attempt.has_signal(d) > standing[subject].has_signal(d) for d in attempt.calls)
    )
    yield Finding(Code.SKIPPED_SIGNAL, tests=tuple(skipped))
    yield Finding(
        Code.SAME_FILE_AGAIN, tests=tuple(s for s in taken if _is_no_repeat(batch, event, s))
    )
    if not recording.replaced:
        return
    if any(s in standing and not batch.ledger.is_settled(stage, s) for s in taken):
        # A rerun of the unsettled wells, whose export lists the empty ones as negative.
        lost = (s for s in recording.replaced if standing[s].call is Call.POSITIVE)
        yield Finding(
            Code.POSITIVE_OVERRULED, tests=tuple(s for s in lost if taken[s].has_negative)
        )
    for step in sorted({ledger.sources[subject] for subject in recording.replaced}):
        plates = {plate.placed.plate for plate in recording.plates}
        sites = ledger.plate_map.sites
        tests = [s for s in ledger.tests_of(step) if s in sites and sites[s].plate in plates]
        left = tuple(subject for subject in tests if subject not in recording.held)
        if 2 * len(left) < len(tests):  # more a correction of the whole file than a rerun
            yield Finding(Code.LEFT_STANDING, tests=left)


def _is_no_repeat(batch: Batch, event: ResultsRecorded, subject: int) -> bool:
    """Whether a retest that was to be run again gets its result from the very same file."""
    retests = batch.ledger.retests
    if event.run.stage is Stage.POOLS or subject not in retests.results:
        return False
    was_empty = retests.results[subject].fault in (Fault.TUBE_MISSING, Fault.NOT_PIPETTED)
    is_same = retests.runs[retests.sources[subject]].run.file_digest == event.run.file_digest
    return is_same and (was_empty or subject in batch.ledger.requested)
