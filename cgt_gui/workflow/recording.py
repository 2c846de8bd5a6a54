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


def vetted(batch: Batch, stage: Stage, results: Mapping[int, Result]) -> dict[int, Result]:
    """A retest well counts only if it held its own sample, and a positive only if no other."""
    if stage is Stage.POOLS:
        return dict(results)
    ledger = batch.ledger.retests
    bench, places = ledger.bench, ledger.layout.places
    spoiled = {place for _, place in bench.strays}

    def vet(sample: int, result: Result) -> Result:
        if sample not in places:
            return result
        if not bench.is_in(sample, sample, places[sample].plate):
            mishap = bench.mishaps.get(sample)
            why = (
                f"its tube was {mishap.problem}"
                if mishap
                else "bench mode has no record of its tube"
            )
            return Result(Call.INVALID, why)
        if (
            result.call is Call.POSITIVE
            and places[sample] in spoiled
            and sample not in ledger.results
        ):
            return Result(Call.INVALID, "another tube went into its well")
        return result

    return {sample: vet(sample, result) for sample, result in results.items()}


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
        words = (f"{name} ({result.evidence})" for name, result in invalid.items())
        yield (
            f"{counted(len(invalid), stage.subject)} gave no valid result: {listed(words, 3)}. "
            "A missing or invalid well clears no one."
        )
