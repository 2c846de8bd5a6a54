"""What results from a file and results entered by hand have in common."""

from collections.abc import Mapping, Sequence

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import ResultsRecorded, Stage
from cgt_gui.lab.results.calling import Result
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.results.outcome import Outcome
from cgt_gui.wording import counted, listed


def recording(
    stage: Stage,
    results: dict[int, Result],
    rule: Rule,
    outcomes: Sequence[Outcome],
    more_warnings: Sequence[str] = (),
) -> ResultsRecorded:
    checks = dict.fromkeys(check for outcome in outcomes for check in outcome.checks)
    warnings = [
        *(warning for outcome in outcomes for warning in outcome.warnings),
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
    if not subjects:
        return ""
    names, results = batch.plan.subject_names(stage), batch.ledger.stage(stage).results
    positive_first = sorted(subjects, key=lambda at: results[at].call is not Call.POSITIVE)
    were = listed((f"{names[at]} was {results[at].call}" for at in positive_first), 3)
    return f"This replaces {counted(len(subjects), 'valid result')} ({were})."
