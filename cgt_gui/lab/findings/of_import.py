"""How an import stands to what went before: the assay's rule, earlier runs, other batches."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.findings.of_margins import margin_findings
from cgt_gui.lab.findings.of_run import plate_findings
from cgt_gui.lab.history.events import ResultsRecorded
from cgt_gui.lab.names import folded
from cgt_gui.lab.results.attempts import Attempt, Fault
from cgt_gui.lab.results.identity import batches_in, plates_in
from cgt_gui.lab.results.measurements import Call, Kind
from cgt_gui.lab.results.name_resolver import OtherBatches
from cgt_gui.lab.results.recording import Recording, tested_sizes
from cgt_gui.lab.stages import Stage

_EARLIEST_USUAL_CT_CUTOFF = 30
_HIGHEST_OD = 4.5
_SIGNS_OF_A_WRONG_FILE = (Code.FILE_USED_TWICE, Code.FILE_IN_OTHER_BATCH, Code.MISNAMED_FILE)


def with_findings(
    batch: Batch, recording: Recording, usual: Rule, others: OtherBatches, saved: Rule | None = None
) -> ResultsRecorded:
    """An import's event, with all that there is to say about it.

    `usual` is the batch's rule for the stage, and `saved` its assay's, which may be newer.
    """
    event, run = recording.event, recording.event.run
    kept_to = rules_to_keep_to(batch, usual)
    # What would be positive in one sample is no less so in a pool.
    stricter = [*(kept_to if usual.is_blank else [usual]), batch.plan.assay.test, saved or usual]
    found = [
        *_uses_elsewhere(batch, event, others),
        *_other_method(event, usual),
        *_laxer_cutoffs(batch, event, stricter),
        *_unusual_cutoff(event, usual),
        *_fewer_reads(event, kept_to),
        *_misnamed_file(batch, recording, others),
        *_against_earlier_runs(batch, recording),
    ]
    findings = [replace(each, stage=run.stage) for each in found if each.tests]
    for plate in recording.plates:
        findings += plate_findings(batch, run, plate)
        findings += margin_findings(batch, run.stage, plate)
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


def _other_method(event: ResultsRecorded, usual: Rule) -> Iterator[Finding]:
    kinds = {event.run.rule.kind, usual.kind}
    if not usual.is_blank and kinds == {Kind.CT, Kind.SIGNAL}:
        yield Finding(Code.OTHER_METHOD, tests=tuple(event.attempts))


def _laxer_cutoffs(batch: Batch, event: ResultsRecorded, rules: list[Rule]) -> Iterator[Finding]:
    rule, sizes = event.run.rule, tested_sizes(batch, event.run.stage)
    alike = [each for each in rules if (each.kind, each.formula) == (rule.kind, rule.formula)]
    tests = (
        subject
        for subject, attempt in event.attempts.items()
        if any(_is_let_through(attempt, each, sizes.get(subject, 1)) for each in alike)
    )
    yield Finding(Code.LAXER_CUTOFF, tests=tuple(tests))


def _unusual_cutoff(event: ResultsRecorded, usual: Rule) -> Iterator[Finding]:
    """A cutoff that looks mistyped, where nothing else would show it: 28 for 38, or 50 for .50."""
    rule = event.run.rule
    positives = [each.positive for each in rule.all_cutoffs if each.positive]
    if not positives or rule.formula != OWN_VALUE:
        return
    lowest = min(each.number for each in positives)
    numbers = {
        subject: found
        for subject, attempt in event.attempts.items()
        if (found := [r.compared for r in attempt.readings if r.compared is not None])
        if attempt.has_negative
    }
    if rule.kind is Kind.CT:
        is_unusual = lowest <= _EARLIEST_USUAL_CT_CUTOFF
    else:
        is_unchecked = usual.is_blank and not any(check.controls for check in event.checks)
        highest = max(map(max, numbers.values()), default=0)
        is_unusual = is_unchecked and highest < _HIGHEST_OD < lowest
    if is_unusual:
        yield Finding(Code.UNUSUAL_CUTOFF, tests=tuple(numbers), numbers=(lowest,))


def _misnamed_file(batch: Batch, recording: Recording, others: OtherBatches) -> Iterator[Finding]:
    """People name files freely, so another batch or plate in the name is only a doubt."""
    event = recording.event
    plate_map = batch.ledger.stage(event.run.stage).plate_map
    plates = {each.placed.plate for each in recording.plates}
    named = [
        *([] if plate_map.shared_plates else batches_in(event.run.file_name, batch.plan, others)),
        *(
            f"plate {number}"
            for number in plates_in(event.run.file_name, batch.plan)
            if number in plate_map.plates and plates.isdisjoint((number, None))
        ),
    ]
    if named:
        yield Finding(Code.MISNAMED_FILE, tests=tuple(event.attempts), names=tuple(named))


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
    # The reason may be about one well, while the export lists all the empty ones as negative.
    misfiled = {each.step for each in batch.findings if each.code in _SIGNS_OF_A_WRONG_FILE}
    lost = (
        subject
        for subject in recording.replaced
        if standing[subject].call is Call.POSITIVE and ledger.sources[subject] not in misfiled
    )
    yield Finding(Code.POSITIVE_OVERRULED, tests=tuple(s for s in lost if taken[s].has_negative))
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
    is_same = retests.runs[retests.sources[subject]].run.is_same_as(event.run)
    return is_same and (was_empty or subject in batch.ledger.requested)
