"""What a run of plates comes to: each well's call, once its plate's controls are checked."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.history.events import ControlCheck, Stage
from cgt_gui.lab.plates.plate_map import control_name
from cgt_gui.lab.results.calling import Caller, Result, Values
from cgt_gui.lab.results.measurements import Call, Kind
from cgt_gui.lab.results.placing import PlateRun
from cgt_gui.wording import counted, listed

CONTROL_FAILED = Result(Call.INVALID, "a control of its plate failed")


@dataclass(frozen=True)
class Outcome:
    run: PlateRun
    results: dict[int, Result]
    checks: tuple[ControlCheck, ...]
    cutoffs: dict[str, tuple[float, float] | None]
    """For each target, the cutoff and the far edge of the grey zone."""
    warnings: tuple[str, ...]


def call_plate(stage: Stage, run: PlateRun, rule: Rule, expects_controls: bool) -> Outcome:
    if rule.uses_controls and not run.controls:
        raise BadInput(
            "The cutoff is to come from the controls, but these results have none.",
            "Give a fixed cutoff.",
        )
    controls: dict[Call, list[Values]] = defaultdict(list)
    for control in run.controls:
        controls[control.expected].append(control.values)
    caller = Caller(rule, controls)
    checks = [
        ControlCheck(each.expected, caller.check_control(each.values, each.expected), each.place)
        for each in run.controls
    ]
    checks.sort(key=lambda check: not check.passed)  # of replicates, a failure has the last word
    results = {subject: caller.call(values) for subject, values in run.subjects.items()}
    title = stage.plate_title(run.plate) if run.plate else "This run"
    warnings = list(run.warnings)
    if failed := [check for check in checks if not check.passed]:
        results = dict.fromkeys(results, CONTROL_FAILED)
        warnings.insert(0, _failure_warning(title, stage, failed))
    elif expects_controls and not checks:
        warnings.append("The controls were not checked: the results have no rows for them.")
    warnings += _misfit_warning(title, run, rule, caller)
    return Outcome(run, results, tuple(checks), caller.cutoffs, tuple(warnings))


def _failure_warning(title: str, stage: Stage, failed: Sequence[ControlCheck]) -> str:
    failures = listed(
        f"the {control_name(check.expected).lower()} failed "
        f"({f'{check.place.well}, ' if check.place else ''}{check.result.evidence})"
        for check in failed
    )
    verb = "clears" if stage is Stage.POOLS else "confirms"
    return (
        f"{title} {verb} no one: {failures}. "
        "Check that the plate was not turned round, and run it again."
    )


def _misfit_warning(title: str, run: PlateRun, rule: Rule, caller: Caller) -> Iterator[str]:
    """Filled wells that should be empty are a sign that the file is of another plate."""
    # An empty well gives little signal, which a competitive assay calls positive.
    if rule.kind is Kind.CALL:
        signs_of_use = {Call.POSITIVE, Call.NEGATIVE}
    else:
        signs_of_use = {Call.NEGATIVE if rule.is_competitive else Call.POSITIVE}
        if rule.internal_control:
            signs_of_use.add(Call.NEGATIVE)
    filled = [row.well for row in run.unused_wells if caller.call(row.values).call in signs_of_use]
    if filled:
        yield (
            f"{title}: the file has results in {counted(len(filled), 'well')} that should be "
            f"empty ({listed(filled, 3)}). Check that it is the right file."
        )
