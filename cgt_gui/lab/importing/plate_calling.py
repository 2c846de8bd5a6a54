"""Calling a whole plate: its controls and validity rules first, and then its tests."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, median_high

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.formula import parse_comparison
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing.calling import Caller, Means, own_value
from cgt_gui.lab.importing.placing import GatheredControl, PlacedPlate
from cgt_gui.lab.measurements import Call, Kind, Says
from cgt_gui.lab.plates.outline import PlateName
from cgt_gui.lab.records.attempts import Attempt, ControlCheck, Fault, PlateCheck, ValidityCheck


class NoControls(BadInput):
    """Results without the controls that their cutoff is to come from."""


@dataclass(frozen=True)
class CalledPlate:
    """A plate's attempts, and the checks that they stand or fall by."""

    placed: PlacedPlate
    attempts: dict[int, Attempt]
    check: PlateCheck
    caller: Caller

    def tests_where(self, is_so: Callable[[Attempt], bool]) -> tuple[int, ...]:
        return tuple(subject for subject, attempt in self.attempts.items() if is_so(attempt))

    def taken_for(self, others: tuple[PlateName, ...]) -> "CalledPlate":
        """The plate, void, since its file seems to be of one of these."""
        check = replace(self.check, seems_to_be=others)
        return replace(self, attempts=_voided(self.attempts), check=check)

    def tests_by_question(self) -> dict[str, list[int]]:
        """For each open question, the tests that it keeps from a result, or from their controls."""
        pairs = zip(self.placed.controls, self.check.controls, strict=True)
        failed = [gathered.wells for gathered, check in pairs if not check.passed]
        of_controls = [key for wells in failed for key in wells.open_questions]
        tests = defaultdict(list)
        for subject in self.tests_where(lambda attempt: Call.INVALID in attempt.calls.values()):
            for key in dict.fromkeys((*self.placed.tests[subject].open_questions, *of_controls)):
                tests[key].append(subject)
        return tests


def call_plate(
    placed: PlacedPlate, rule: Rule, diseases: Sequence[str], pool_sizes: Mapping[int, int]
) -> CalledPlate:
    """Every test of the plate, called. If a check fails, each is void but keeps its values."""
    if rule.uses_controls and not placed.controls:
        raise NoControls(
            "The cutoff is to come from the controls, but these results have none.",
            "Import results that include the controls, or give a fixed cutoff.",
        )
    means = _control_means(rule, placed.controls)
    caller = Caller(rule, diseases, means)
    check = PlateCheck(
        placed.plate,
        tuple(_check_control(caller, each) for each in placed.controls),
        _check_validity(rule, means) if placed.controls else (),
    )
    replicates, attempts = _usual_replicates(rule, placed), {}
    for subject, test in placed.tests.items():
        if any(test.count_of(read) < count for read, count in replicates.items()):
            test = replace(test, is_whole=False)
        attempts[subject] = caller.attempt(test, pool_sizes.get(subject, 1))
    return CalledPlate(placed, attempts if check.passed else _voided(attempts), check, caller)


def _voided(attempts: dict[int, Attempt]) -> dict[int, Attempt]:
    return {subject: each.voided(Fault.CONTROL_FAILED) for subject, each in attempts.items()}


def _usual_replicates(rule: Rule, placed: PlacedPlate) -> dict[str, int]:
    """How many values a test should have of each read, where that is more than one.

    A test's wells may be replicates, or hold a read each. The plate's tests show which.
    """
    tests, usual = [test for test in placed.tests.values() if test.rows], {}
    for read in rule.read_names if tests else ():
        count = min(median_high(test.count_of(read) for test in tests), rule.wells_per_test)
        if count > 1:
            usual[read] = count
    return usual


def _control_means(rule: Rule, controls: Sequence[GatheredControl]) -> Means:
    """A control that lacks a value has no mean: the others could hide a spoiled well."""
    means: dict[str, dict[str, float]] = defaultdict(dict)
    for target in rule.target_names:
        for each in controls:
            if each.control.is_mark:
                continue
            values = [own_value(rule, r, target) for r in each.wells.rows if target in r.values]
            numbers = [value for value in values if value is not None]
            if numbers and numbers == values and each.wells.is_whole:
                # The kit's own wells come first, and a further control of that name does not count.
                means[target].setdefault(each.control.name, fmean(numbers))
    return means


def _check_control(caller: Caller, gathered: GatheredControl) -> ControlCheck:
    control, wells = gathered.control, gathered.wells
    attempt = caller.values_of(wells.as_control())
    if not wells.rows or not wells.is_whole:
        fault = Fault.WELL_MISSING if wells.rows else Fault.NOT_IN_FILE
        is_needed = control.expect is not None or control.internal_control is not None
        return ControlCheck(control, gathered.site, attempt.voided(fault), not is_needed)
    if control.expect is not None and not _gives(caller.rule, attempt, control.expect):
        return ControlCheck(control, gathered.site, attempt, False)
    if not _has_internal_control_as_asked(caller, attempt, control.internal_control):
        failed = replace(attempt, fault=Fault.INTERNAL_CONTROL)
        return ControlCheck(control, gathered.site, failed, False)
    return ControlCheck(control, gathered.site, attempt, True)


def _gives(rule: Rule, attempt: Attempt, expected: Call) -> bool:
    """Whether a control has every target, and each of its values is the expected one."""
    readings = attempt.readings
    if {each.target for each in readings} != set(rule.target_names):
        return False
    if expected is Call.NEGATIVE:
        return Call.NEGATIVE in attempt.calls.values() and all(r.call is expected for r in readings)
    if rule.kind is Kind.CT and len(attempt.cts(readings)) < len(readings):
        return False  # A word that someone said to mean positive is no proof that the run worked.
    return all(each.call is expected and each.is_sound for each in readings)


def _has_internal_control_as_asked(caller: Caller, attempt: Attempt, must: bool | None) -> bool:
    if must is None or caller.rule.internal_control is None:
        return True
    if must:
        return caller.has_internal_control(attempt)
    readings = attempt.internal_control
    return bool(readings) and all(
        each.call is Call.NEGATIVE and not each.is_flagged(Says.CURVE) for each in readings
    )


def _check_validity(rule: Rule, means: Means) -> tuple[ValidityCheck, ...]:
    checks = []
    for target in rule.target_names:
        known = means.get(target, {})
        for text in rule.valid:
            comparison = parse_comparison(text)
            shown = {
                name: known[name] if math.isfinite(known.get(name, math.inf)) else None
                for name in sorted(comparison.names)
            }
            checks.append(ValidityCheck(text, target, comparison.holds(known), shown))
    return tuple(checks)
