"""What results from a file and results entered by hand have in common."""

from collections.abc import Iterator, Mapping, Sequence

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.calling import Result
from cgt_gui.lab.history import ResultsRecorded, Stage
from cgt_gui.lab.outcome import CONTROL_FAILED, Outcome
from cgt_gui.lab.reads import Call
from cgt_gui.lab.rule import Rule
from cgt_gui.wording import counted, listed


def recording(
    batch: Batch,
    stage: Stage,
    results: dict[int, Result],
    rule: Rule,
    outcomes: Sequence[Outcome],
    more_warnings: Sequence[str] = (),
) -> ResultsRecorded:
    checks = dict.fromkeys(check for outcome in outcomes for check in outcome.checks)
    warnings = [
        *(warning for outcome in outcomes for warning in outcome.warnings),
        *_missing_warning(batch, stage, results),
        *more_warnings,
    ]
    return ResultsRecorded(stage, results, rule, tuple(checks), tuple(dict.fromkeys(warnings)))


def overruled(batch: Batch, stage: Stage, results: Mapping[int, Result]) -> list[int]:
    """The subjects whose valid result would become another."""
    ledger = batch.ledger.stage(stage)
    return [
        subject
        for subject, result in results.items()
        if ledger.has_valid_result(subject) and ledger.results[subject].call is not result.call
    ]


def replacement(batch: Batch, stage: Stage, subjects: Sequence[int]) -> str:
    names = listed((batch.plan.subject_names(stage)[subject] for subject in subjects), 3)
    return f"This replaces {counted(len(subjects), 'valid result')} ({names})." if subjects else ""


def _missing_warning(batch: Batch, stage: Stage, results: Mapping[int, Result]) -> Iterator[str]:
    names = batch.plan.subject_names(stage)
    invalid = {
        names[at]: result
        for at, result in results.items()
        if result.call is Call.INVALID and result != CONTROL_FAILED
    }
    if invalid:
        yield (
            f"{counted(len(invalid), stage.subject)} gave no valid result: {listed(invalid, 3)}. "
            "A missing or invalid well clears no one."
        )
