"""Findings as sentences: what was seen, and what to do. No list in them is ever cut short."""

from collections.abc import Callable
from dataclasses import dataclass

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.bench.volumes import microlitres
from cgt_gui.lab.findings.finding import Code, Finding, Severity
from cgt_gui.lab.findings.of_plan import plan_findings
from cgt_gui.lab.history.events import ResultsRecorded
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words import evidence
from cgt_gui.lab.words.planning import pooling_rules
from cgt_gui.lab.words.remarks import remark_text
from cgt_gui.pooling.dilution import unvalidated_note
from cgt_gui.wording import counted, in_full, percent


def finding_text(batch: Batch, finding: Finding) -> str:
    text = _SENTENCES[finding.code](_Facts(batch, finding))
    stamp = finding.confirmed
    return f"{text} Checked by {stamp.user}, {stamp.when}." if stamp else text


def plan_finding_texts(plan: BatchPlan) -> list[str]:
    return [finding_text(Batch(plan), finding) for finding in plan_findings(plan)]


def finding_lines(batch: Batch) -> list[tuple[str, str]]:
    """Each finding for a paper: its severity, and its text with every sample that it doubts."""
    return [
        (
            finding.severity.capitalize(),
            f"{finding_text(batch, finding)} {doubted(batch, finding)}".strip(),
        )
        for finding in batch.findings
    ]


def doubted(batch: Batch, finding: Finding) -> str:
    """The samples that a `check` touches, unless its text names them already."""
    names_them = finding.code in (Code.RECALL, Code.LOST_IN_RESTORE, Code.DECIDED_OTHERWISE_TODAY)
    if finding.severity is not Severity.CHECK or names_them:
        return ""
    return f"It touches {_Facts(batch, finding).samples}."


@dataclass(frozen=True)
class _Facts:
    """The pieces that the sentences are made of."""

    batch: Batch
    finding: Finding

    @property
    def samples(self) -> str:
        return in_full(self.batch.plan.sample_ids[sample] for sample in self.finding.samples)

    @property
    def tests(self) -> str:
        return in_full(map(self._title, self.finding.tests))

    @property
    def tests_with_evidence(self) -> str:
        results = self.batch.ledger.stage(self.finding.stage).results

        def words(test: int) -> str:
            attempt = results[test]
            calls = f"{evidence.outcome(attempt)}: " * (len(set(attempt.calls.values())) > 1)
            return f"{self._title(test)} ({calls}{evidence.evidence(attempt)})"

        return in_full(map(words, self.finding.tests))

    @property
    def earlier_signals(self) -> str:
        attempts = self.batch.ledger.stage(self.finding.stage).attempts

        def signal(test: int) -> str:
            seen = [
                each for each in attempts[test][:-1] if any(map(each.has_amplified, each.calls))
            ]
            return evidence.evidence(seen[-1])

        return in_full(f"{self._title(test)} ({signal(test)})" for test in self.finding.tests)

    @property
    def names(self) -> str:
        return in_full(self.finding.names)

    @property
    def numbers(self) -> tuple[float, ...]:
        return self.finding.numbers

    @property
    def subject(self) -> str:
        return self.finding.stage.subject

    @property
    def plate(self) -> str:
        number = self.finding.plate
        is_plate = number and self.batch.plan.plate.has_wells
        return self.finding.stage.plate_title(number or 0) if is_plate else "This run"

    @property
    def event(self) -> ResultsRecorded:
        assert self.finding.step is not None
        return self.batch.ledger.stage(self.finding.stage).runs[self.finding.step]

    @property
    def file(self) -> str:
        return self.event.run.file_name

    def _title(self, test: int) -> str:
        return self.batch.plan.subject_title(self.finding.stage, test)


def _control_failed(f: _Facts) -> str:
    checks = [each for each in f.event.checks if not each.passed]
    own = [each for each in checks if each.plate == f.finding.plate] or checks
    verb = "clears" if f.finding.stage is Stage.POOLS else "confirms"
    why = "; ".join(map(evidence.plate_failures, own)) or "a control failed"
    turned = " and that the plate was not turned round" * (f.plate != "This run")
    return f"{f.plate} {verb} no one: {why}. Check the cutoffs{turned}, and run it again."


def _mishap(f: _Facts) -> str:
    stage, ids = f.finding.stage, f.batch.plan.sample_ids
    notes = (
        f"{ids[sample]} was {mishap.problem}" + (f" ({mishap.stray})" if mishap.stray else "")
        for sample, mishap in f.batch.ledger.stage(stage).bench.mishaps.items()
    )
    return f"At {'pooling' if stage is Stage.POOLS else 'the retest'}, {in_full(notes)}."


def _lost_in_restore(f: _Facts) -> str:
    steps, had_other_plan = f.numbers
    lost = counted(int(steps), "later step")
    sentences = [f"A backup was restored, and {lost} of this batch went with it."]
    if f.finding.names:
        sentences.append(f"These tubes were added by them, and must be added again: {f.names}.")
    if had_other_plan:
        sentences.append(
            "So did a new plan: pools made by its sheets are NOT the ones stored here. "
            f"Pool again by this plan's sheets, or retest: {f.samples or 'no one is in doubt'}."
        )
    elif f.finding.samples:
        sentences.append(
            "By those, these samples were NOT cleared or negative, or their tubes or "
            "retest wells were in doubt: "
            f"{f.samples}. Repeat the lost steps, or retest them."
        )
    return " ".join(sentences)


def _unexplained(f: _Facts) -> str:
    attempt = f.batch.ledger.pools.results[f.finding.tests[0]]
    has_several = len({reading.target for reading in attempt.readings}) > 1
    what = f"positive for {f.names}" if has_several else "positive"
    return (
        f"Still unexplained: {f.tests_with_evidence}. No sample there is {what}, so either the "
        "pool was contaminated or a positive was missed."
    )


def _named_like_wells(f: _Facts) -> str:
    plan, pool = f.batch.plan, f.finding.tests[0]
    return (
        f"Some pools are named like wells, but stand elsewhere: {plan.pool_names[pool]} is in "
        f"{plan.plate_map.sites[pool]}. Pipette by the pooling sheets, not by the pools' names."
    )


def _remark(f: _Facts) -> str:
    assert f.finding.remark
    return remark_text(f.finding.remark)


_RIGHT_FILE = "Check that it is the right file."

_SENTENCES: dict[Code, Callable[[_Facts], str]] = {
    Code.CONTROL_FAILED: _control_failed,
    Code.NO_VALID_RESULT: lambda f: (
        f"{counted(len(f.finding.tests), f.subject)} gave no valid result: "
        f"{f.tests_with_evidence}. A missing or invalid well clears no one."
    ),
    Code.INSTRUMENT_DISAGREES: lambda f: (
        f"There is no Ct, but the instrument does not call it negative: {f.tests_with_evidence}. "
        "That counts as inconclusive. Look at the curves."
    ),
    Code.TUBE_MISSING: lambda f: (
        f"Recorded as missing: {f.samples}. An empty well reads as negative, so a retest counts "
        "only once the tube is recorded as found. If it is lost, withdraw the sample."
    ),
    Code.BENCH_UNFINISHED: lambda f: (
        f"Bench mode was left unfinished, so pools cannot vouch for {f.tests}. "
        "If they were pooled by the sheets, open bench mode and press “The rest are done”."
    ),
    Code.RECALL: lambda f: (
        f"ALREADY EXPORTED with a result that no longer holds: {f.samples}. "
        "Tell whoever received the earlier retest list or report."
    ),
    Code.LOST_IN_RESTORE: _lost_in_restore,
    Code.DECIDED_OTHERWISE_TODAY: lambda f: (
        f"These samples keep the state that an earlier version gave them, but today's rules "
        f"would decide otherwise: {f.samples}. Retest them, or confirm that they stand."
    ),
    Code.CALLED_OTHERWISE_TODAY: lambda f: (
        f"An earlier version called {f.tests} negative from {f.file}, and that is kept. "
        "Today's rules would not call it so. Look at the file, or retest."
    ),
    Code.REFUSED_TODAY: lambda f: (
        f"An earlier version imported {f.file}, and its results are kept. Today that file would "
        "be refused: import it again to see why, or retest."
    ),
    Code.FILE_IN_OTHER_BATCH: lambda f: (
        f"This very file, {f.file}, or another export of its run, was already imported into "
        f"{f.names}. {_RIGHT_FILE}"
    ),
    Code.FILE_USED_TWICE: lambda f: (
        f"The file {f.file} was already imported into another plate of this batch, and stands "
        f"for both: here for the {f.finding.stage}. {_RIGHT_FILE}"
    ),
    Code.SAME_FILE_AGAIN: lambda f: (
        f"{f.tests} needed a new test, but {f.file} is of the very run that was imported before. "
        "Check that the tube was in its well in that run."
    ),
    Code.MISNAMED_FILE: lambda f: (
        f"The name of {f.file} says {f.names}, which is not where it went. {_RIGHT_FILE}"
    ),
    Code.MAY_BE_OLD_PLAN: lambda f: (
        "The batch was planned again after papers were made, and these results do not say which "
        f"plan they follow. Check that the sheets had the barcode {f.batch.plan.barcode}."
    ),
    Code.PLATE_ASSUMED: lambda f: (
        f"{f.file} does not say which plate it is of. It was taken as {f.plate.lower()}: "
        "check that."
    ),
    Code.STRANGE_NAMES: lambda f: (
        f"{f.file} was read by well, but it has names that are not this plate's {f.subject}s: "
        f"{f.names}. {_RIGHT_FILE}"
    ),
    Code.COULD_BE_POOL_RERUN: lambda f: (
        f"{f.file} names no samples, and would fit pool plate {in_full(map(int, f.numbers))} as "
        "well, which has wells without a valid result. Check that it is of the retests."
    ),
    Code.DOUBTFUL_READ: _remark,
    Code.OTHER_METHOD: lambda f: (
        f"{f.file} holds another kind of value than the assay has for its {f.subject}s, so the "
        f"assay's rule was not used. {_RIGHT_FILE}"
    ),
    Code.FEWER_TARGETS: lambda f: (
        f"These results are for {in_full(f.event.run.rule.target_names)} alone, not for "
        f"{f.names}. A sample that is positive only for a target left out counts as negative."
    ),
    Code.NO_INTERNAL_CONTROL: lambda f: (
        f"These results were called without the internal control {f.names}, so an empty or "
        "inhibited well counts as negative."
    ),
    Code.LAXER_CUTOFF: lambda f: (
        f"Negative by this import's cutoff, but not by the assay's, as planned or as saved now, "
        "or by an earlier import's: "
        f"{f.tests_with_evidence}. Check the cutoff."
    ),
    Code.UNUSUAL_CUTOFF: lambda f: (
        f"Few kits have a cutoff such as {f.numbers[0]:g}, and it makes these negative: "
        f"{f.tests_with_evidence}. Check it against the kit's insert."
    ),
    Code.VALIDITY_UNCHECKED: lambda f: (
        f"{f.file} has no rows for the controls, so the kit's validity rules were not checked. "
        "Check them on the instrument."
    ),
    Code.UNCHECKED_AFTER_FAILURE: lambda f: (
        "A control failed in the run before, and these results come without controls. "
        "Check that they are from a new run."
    ),
    Code.EXPIRED_LOT: lambda f: (
        f"The kit's lot {f.finding.names[0]} expired on {f.finding.names[1]}, before "
        f"{f.file or 'these results'} came in. Check the dates, or run the tests with a fresh lot."
    ),
    Code.STRAY_SIGNAL: lambda f: (
        f"{f.file} has a signal or a result where this batch has no {f.subject}: {f.names}. A "
        f"{f.subject} may be misplaced or misnamed, or the plate contaminated. {_RIGHT_FILE}"
    ),
    Code.UNCHOSEN_TARGET: lambda f: (
        f"The file also has signals, Ct values or calls for {f.names}, which were not used, in "
        f"{f.tests}. Choose it as a target or as the internal control, or have the assay ignore it."
    ),
    Code.JUST_PAST_CUTOFF: lambda f: (
        f"Amplified just past the cutoff: {f.tests_with_evidence}. Dilution delays a pool, so a "
        "sample in it may be positive alone."
    ),
    Code.NEAR_CUTOFF: lambda f: (
        f"Close to the cutoff, which is for one sample: {f.tests_with_evidence}. A pool dilutes, "
        "so a sample in it may be positive alone. Give the assay a cutoff for pools."
    ),
    Code.CONTROL_WELLS_DISAGREE: lambda f: (
        f"The wells of {f.names} differ widely, and by one of them these would not be negative: "
        f"{f.tests_with_evidence}. Check the controls."
    ),
    Code.WELLS_LOOK_EMPTY: lambda f: (
        f"On this shared plate, {f.tests} all read under half of the negative control, as empty "
        "wells would. Check the start well."
    ),
    Code.INTERNAL_CONTROL_LOST: lambda f: (
        f"The internal control failed beside a positive that is too weak to explain it: "
        f"{f.tests_with_evidence}. Another disease may have been missed there."
    ),
    Code.CALLED_POSITIVE: lambda f: (
        f"Negative by the cutoff, but positive by the instrument: {f.tests_with_evidence}. "
        "Check the cutoff."
    ),
    Code.LATE_NEGATIVE_CONTROL: lambda f: (
        f"{f.plate}: a negative control amplified, though past the cutoff ({f.names}). "
        "Check for contamination, and that no wells were swapped."
    ),
    Code.INHIBITED_POOL: lambda f: (
        f"The internal control came far later than the plate's usual Ct {f.numbers[0]:.1f} in "
        f"{f.tests_with_evidence}. An inhibited pool can hide a positive."
    ),
    Code.SKIPPED_SIGNAL: lambda f: (
        f"{f.file} has a signal for {f.tests}, but the earlier negative result was left standing. "
        "Check that well."
    ),
    Code.POSITIVE_OVERRULED: lambda f: (
        f"Positive before, and negative in this rerun: {f.earlier_signals}. A well that was left "
        "empty reads as negative too. Check that each was run again."
    ),
    Code.EARLIER_SIGNAL: lambda f: (
        f"A signal before, and negative now: {f.earlier_signals}. A weak positive can come and "
        "go, and an empty well reads as negative too."
    ),
    Code.LEFT_STANDING: lambda f: (
        f"{f.file} replaces most of an earlier file's results, but has nothing for {f.tests}, "
        "whose earlier results still stand. Check that those are right."
    ),
    Code.OVERFULL_POOL: lambda f: (
        f"After a mishap, {f.tests} holds {f.numbers[0]:g} samples, over the validated limit of "
        f"{f.numbers[1]:g}. It clears no one unless a person confirms it."
    ),
    Code.UNEXPLAINED_POOL: _unexplained,
    Code.POOL_MISSED_A_POSITIVE: lambda f: (
        f"{f.tests_with_evidence} tested negative, but held a positive: {f.names}. "
        "Another may have been missed there."
    ),
    Code.POOL_TOO_STRONG: lambda f: (
        f"{f.tests_with_evidence} is {f.numbers[0]:g} cycles stronger than its positive samples "
        "account for. A stronger positive in it may have been missed."
    ),
    Code.FOLLOW_UP: lambda f: (
        f"Follow-up: a pool's signal had no sample to explain it, so {f.samples} lost clearance "
        "and went to the retest list."
    ),
    Code.MISHAP: _mishap,
    Code.MANY_POSITIVE_POOLS: lambda f: (
        f"{counted(int(f.numbers[0]), 'positive pool')}: far more than the {f.numbers[1]:.0f} "
        f"expected at {percent(f.batch.plan.prevalence or 0)}. Check for contamination, or plan "
        "the next batch for a higher prevalence."
    ),
    Code.DOUBTED_POSITIVE: lambda f: (
        f"Positive by its value, though the instrument doubts it: {f.tests_with_evidence}. "
        "Look at the curves."
    ),
    Code.LATE_AMPLIFICATION: lambda f: (
        f"Amplified past the cutoff, and so negative: {f.tests_with_evidence}."
    ),
    Code.CONTROLS_UNCHECKED: lambda f: (
        f"The controls were not checked: {f.file} has no rows for them."
    ),
    Code.NAMES_LEFT_OUT: lambda f: (
        f"Left out, because this batch has no such {f.subject}: {f.names}."
    ),
    Code.REMARK: _remark,
    Code.OLD_WARNING: lambda f: f.names,
    Code.POOLING_RULE_BROKEN: lambda f: (
        f"The design breaks the assay's rules ({pooling_rules(f.batch.plan.assay)}) in {f.tests}. "
        "Correct the design, or test those samples alone."
    ),
    Code.POOL_SIZE_UNVALIDATED: lambda f: unvalidated_note(int(f.numbers[0])),
    Code.POOLS_OVER_LIMIT: lambda f: (
        f"The largest pool holds {f.numbers[0]:g} samples, over the limit of {f.numbers[1]:g}. "
        "Make sure that the assay is validated for that dilution."
    ),
    Code.NAMED_LIKE_WELLS: _named_like_wells,
    Code.POOLS_OVERFLOW: lambda f: (
        f"{counted(len(f.finding.tests), 'pool')} would overflow: up to "
        f"{microlitres(f.numbers[0])} in a well that holds {microlitres(f.numbers[1])}. "
        "Plan with a smaller aliquot or smaller pools."
    ),
    Code.RETESTS_OVERFLOW: lambda f: (
        f"A retest of {microlitres(f.numbers[0])} would overflow a well that holds "
        f"{microlitres(f.numbers[1])}. Plan with a smaller retest volume."
    ),
    Code.TUBES_RUN_SHORT: lambda f: (
        f"Tubes would run short: pools and a retest take {microlitres(f.numbers[0])} of "
        f"{microlitres(f.numbers[1])}. Plan with a smaller aliquot or fewer pools per sample."
    ),
}
