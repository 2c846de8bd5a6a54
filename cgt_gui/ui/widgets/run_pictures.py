"""What the import preview draws: called wells once the rule is whole, bare values until then."""

import math
from collections.abc import Iterable
from dataclasses import replace

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.checks.check import Finding
from cgt_gui.lab.checks.signals import stray_signal
from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.measurements import Call, Kind, Read, Value
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.facts import Rows
from cgt_gui.lab.words.evidence import evidence, outcome
from cgt_gui.lab.words.rules import quantity
from cgt_gui.ui.widgets.looks import CALL_LOOKS, STRAY_LOOK
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.plate_view import Well
from cgt_gui.ui.widgets.strip_chart import Dot, Strip


def called_wells(picture: PlatePicture, called: CalledPlate) -> dict[str, Well]:
    """A plate as it would stand after the import, with the values that were compared."""
    plate, rule = called.placed.plate or 0, called.caller.rule
    wells = dict(picture.wells(plate, called.check if called.check.controls else None))
    results = picture.batch.ledger.stage(picture.stage).results
    for well, subject in picture.plate_map.subjects_on(plate).items():
        if subject in results and results[subject].kind is not Kind.CALL:
            number = _most_positive(rule, results[subject], well if picture.has_wells else None)
            wells[well] = replace(wells[well], label=_short(number))
    return wells


def tried_wells(called: CalledPlate) -> dict[str, Well]:
    """A plate that belongs to no batch, with each well as it is called."""
    rule, wells = called.caller.rule, {}
    for test, attempt in called.attempts.items():
        for well in filter(None, (row.well for row in called.placed.tests[test].rows)):
            number = _short(_most_positive(rule, attempt, well))
            said = f"{well}: {outcome(attempt)} ({evidence(attempt)})"
            wells[well] = Well(CALL_LOOKS[attempt.call], number, said)
    for check in called.check.controls:
        control, attempt = check.control, check.attempt
        said = f"{control.title} {'passed' if check.passed else 'FAILED'} ({evidence(attempt)})"
        look = CALL_LOOKS[attempt.call if control.expect else None]
        for well in check.site.wells if check.site else ():
            wells[well] = Well(look, control.name, f"{well}: {said}", True)
    return wells


def stray_wells(called: CalledPlate, findings: Iterable[Finding]) -> dict[str, Well]:
    """The wells that should be empty, and are not."""
    strays = (each.seen.facts_as(Rows) for each in findings if each.check is stray_signal)
    named = {label for rows in strays for label in rows.labels}
    return {
        row.well: Well(STRAY_LOOK, "", f"{row.well}: a result, where this batch has nothing")
        for row in called.placed.left_over
        if row.well and row.label in named
    }


def called_strip(called: CalledPlate) -> Strip:
    rule = called.caller.rule
    attempts = [(attempt, False) for attempt in called.attempts.values()]
    attempts += [(check.attempt, True) for check in called.check.controls]
    dots = [
        Dot(value, attempt.call, is_control)
        for attempt, is_control in attempts
        if (value := _most_positive(rule, attempt)) is not None
    ]
    cutoffs = [
        (each.positive.number, (each.negative or each.positive).number)
        for each in rule.all_cutoffs
        if each.positive
    ]
    name = " ".join(quantity(rule)).strip()
    return Strip(rule.kind, dots, cutoffs, name[:1].upper() + name[1:])


def bare_wells(read: Read) -> dict[str, Well]:
    wells = {}
    for each in read.measurements:
        is_unused = each.is_blank and read.kind is Kind.SIGNAL
        if each.well and not is_unused:
            look = CALL_LOOKS[each.value if isinstance(each.value, Call) else None]
            words = bare_words(each.value)
            wells[each.well] = Well(look, _short(_number(each.value)), f"{each.well}: {words}")
    return wells


def bare_words(value: Value) -> str:
    return "no amplification" if value is None else str(value)


def bare_strip(read: Read, kind: Kind) -> Strip:
    numbers = (_number(each.value) for each in read.measurements)
    dots = [Dot(number, None) for number in numbers if number is not None]
    return Strip(kind, dots, title="Ct" if kind is Kind.CT else "Signal")


def _number(value: Value) -> float | None:
    if isinstance(value, Call):
        return None
    return value if isinstance(value, float | int) else math.inf


def _most_positive(rule: Rule, attempt: Attempt, well: str | None = None) -> float | None:
    """Of a test's compared values, or of those in one of its wells, the one nearest to positive."""
    readings = [each for each in attempt.readings if well is None or each.well in (None, well)]
    numbers = [
        math.inf if each.compared is None else each.compared
        for each in readings
        if each.compared is not None or _number(each.value) == math.inf
    ]
    positive = rule.all_cutoffs[0].positive
    is_low = positive is None or positive.takes_low_values
    return (min if is_low else max)(numbers, default=None)


def _short(number: float | None) -> str:
    if number is None or math.isinf(number):
        return ""
    if abs(number) >= 10_000:
        return f"{number / 1000:.0f}k"
    return f"{number:.{0 if abs(number) >= 100 else 1 if abs(number) >= 10 else 2}f}"
