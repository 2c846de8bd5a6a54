"""What the import preview draws: called wells once the rule is whole, bare values until then."""

import math
from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.results.calling import Values, measured
from cgt_gui.lab.results.measurements import Call, Kind, Read, Value
from cgt_gui.lab.results.outcome import Outcome
from cgt_gui.ui.results.strip_chart import Dot, Strip
from cgt_gui.ui.widgets.looks import CALL_LOOKS
from cgt_gui.ui.widgets.plate_panel import plate_wells
from cgt_gui.ui.widgets.plate_view import Well


def called_wells(batch: Batch, stage: Stage, outcome: Outcome, rule: Rule) -> dict[str, Well]:
    run, layout = outcome.run, batch.ledger.stage(stage).layout
    if run.plate is None:
        return {}
    checks = {check.place: check for check in outcome.checks if check.place}
    wells = plate_wells(batch.plan, stage, layout, run.plate, outcome.results, checks)
    if rule.kind is not Kind.CALL:
        for subject, values in run.subjects.items():
            well = layout.places[subject].well
            wells[well] = replace(wells[well], label=_short(_most_positive(rule, values)))
    return wells


def called_strip(outcome: Outcome, rule: Rule) -> Strip:
    run, checks = outcome.run, {check.place: check.result.call for check in outcome.checks}
    wells = [(values, outcome.results[at].call, False) for at, values in run.subjects.items()]
    wells += [(each.values, checks[each.place], True) for each in run.controls if each.place]
    dots = [
        Dot(value, call, is_control)
        for values, call, is_control in wells
        if (value := _most_positive(rule, values)) is not None
    ]
    return Strip(rule.kind, dots, list({ends for ends in outcome.cutoffs.values() if ends}))


def bare_wells(read: Read) -> dict[str, Well]:
    wells = {}
    for reading in read.measurements:
        if reading.well:
            value = reading.value
            look = CALL_LOOKS[value if isinstance(value, Call) else None]
            words = "no amplification" if value is None else value
            wells[reading.well] = Well(look, _short(_number(value)), f"{reading.well}: {words}")
    return wells


def bare_strip(read: Read, kind: Kind) -> Strip:
    numbers = (_number(reading.value) for reading in read.measurements)
    return Strip(kind, [Dot(number, None) for number in numbers if number is not None])


def _number(value: Value) -> float | None:
    if isinstance(value, Call):
        return None
    return value if isinstance(value, float | int) else math.inf


def _most_positive(rule: Rule, values: Values) -> float | None:
    """Of a well's targets, the value that decides its call."""
    found: Sequence[float] = [
        number for target in rule.targets if (number := measured(rule, values, target)) is not None
    ]
    is_low_positive = rule.kind is Kind.CT or rule.is_competitive
    return (min if is_low_positive else max)(found) if found else None


def _short(number: float | None) -> str:
    if number is None or math.isinf(number):
        return ""
    if abs(number) >= 10_000:
        return f"{number / 1000:.0f}k"
    return f"{number:.{0 if abs(number) >= 100 else 1 if abs(number) >= 10 else 2}f}"
