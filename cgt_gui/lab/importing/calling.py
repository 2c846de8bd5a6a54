"""Calling one test: from its wells' values to positive, negative, inconclusive or invalid."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from cgt_gui.lab.assays.formula import OWN_VALUE, parse_formula
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.importing.rows import Gathered, Row
from cgt_gui.lab.measurements import SATURATED, Call, Flag, Kind, Says, ct_in
from cgt_gui.lab.records.attempts import Attempt, Fault, Reading

Means = Mapping[str, Mapping[str, float]]
"""For each target, the mean value of each control."""

_SUGGEST_A_SIGNAL = {Says.POSITIVE, Says.INCONCLUSIVE, Says.CURVE, Says.CAPPED}
_VOID_A_NEGATIVE = {Says.INVALID, Says.UNKNOWN, Says.UNUSUAL, Says.OPEN}
# Beside a number past the cutoff, these only say that there was a curve. The kit decides.
_SAID_OF_ANY_CURVE = (Says.POSITIVE, Says.CURVE, Says.CAPPED)


def own_value(rule: Rule, row: Row, read: str) -> float | None:
    """A well's number for a formula's S, or None if it has none.

    Saturation and a lack of amplification both lie beyond every cutoff, at infinity.
    """
    value = row.values[read].value
    if rule.kind is Kind.CT:
        is_flat = value is None or value == 0
        return math.inf if is_flat else ct_in(value, Kind.CT)
    background: object = 0.0
    if rule.reference:
        background = row.values[rule.reference].value if rule.reference in row.values else None
    if not isinstance(background, float | int):
        return None
    if value == SATURATED:
        return math.inf
    return value - background if isinstance(value, float | int) and math.isfinite(value) else None


def call_replicates(calls: Iterable[Call]) -> Call:
    """The call of a target, from those of its values."""
    seen = set(calls)
    if seen == {Call.NEGATIVE}:
        return Call.NEGATIVE
    if seen - {Call.INVALID} == {Call.POSITIVE}:
        return Call.POSITIVE
    return Call.INCONCLUSIVE if any(call.is_reactive for call in seen) else Call.INVALID


def call_disease(targets: Sequence[Call], needed: int) -> Call:
    """The call of a disease, from those of its targets."""
    if targets.count(Call.POSITIVE) >= needed:
        return Call.POSITIVE
    if set(targets) == {Call.NEGATIVE}:
        return Call.NEGATIVE
    return Call.INCONCLUSIVE if any(call.is_reactive for call in targets) else Call.INVALID


class Caller:
    """Calls the tests of one plate, whose controls the formula may use."""

    def __init__(self, rule: Rule, diseases: Sequence[str], means: Means) -> None:
        self.rule, self.diseases, self.means = rule, tuple(diseases), means

    def attempt(self, test: Gathered, pool_size: int = 1) -> Attempt:
        """The call for each disease. What is incomplete may be positive, but never negative."""
        attempt = self.values_of(test, pool_size)
        if not test.rows:
            return attempt.voided(Fault.NOT_IN_FILE)
        if test.is_named_as_control:
            return attempt.voided(Fault.NAMED_AS_CONTROL)
        if not test.is_whole or _lacks_a_replicate(attempt):
            attempt = attempt.voided(Fault.WELL_MISSING, only=Call.NEGATIVE)
        # A positive shows that the reaction worked, and may have starved the internal control.
        if attempt.call is not Call.POSITIVE and not self.has_internal_control(attempt):
            attempt = attempt.voided(Fault.INTERNAL_CONTROL, only=Call.NEGATIVE)
        return attempt

    def values_of(self, test: Gathered, pool_size: int = 1) -> Attempt:
        """What the targets alone say, before the internal control is looked at."""
        rule = self.rule
        readings = tuple(
            self._reading(row, target, pool_size)
            for target in rule.targets
            for row in test.rows
            if target.name in row.values
        )
        internal = tuple(
            self._internal_control(row, rule.internal_control)
            for row in test.rows
            if rule.internal_control in row.values
        )
        calls = {disease: self._call_disease(disease, readings) for disease in self.diseases}
        if not any(call.is_reactive for call in calls.values()):
            # Nothing here accounts for a verdict on the whole well, so it holds for every disease.
            shared = [flag for each in readings for flag in each.flags if flag.is_shared]
            calls = {disease: _worst_word(call, shared) for disease, call in calls.items()}
        return Attempt(calls, readings, internal, kind=rule.kind, formula=rule.formula)

    def has_internal_control(self, attempt: Attempt) -> bool:
        """Whether the internal control is as a negative needs it, or the rule has none."""
        calls = {reading.call for reading in attempt.internal_control}
        return self.rule.internal_control is None or calls == {Call.POSITIVE}

    def call_number(self, target: Target, number: float | None) -> tuple[float | None, Call]:
        """What the formula makes of a well's own value, and the call of that."""
        if number is None:
            return None, Call.INVALID
        if self.rule.kind is Kind.CT and number == math.inf:
            return None, Call.NEGATIVE
        means = self.means.get(target.name, {})
        known = {name: mean for name, mean in means.items() if math.isfinite(mean)}
        compared = parse_formula(self.rule.formula).value({**known, OWN_VALUE: number})
        if compared is None:
            return None, Call.INVALID
        call = self.rule.cutoffs_of(target).call(compared)
        return compared if math.isfinite(compared) else None, call

    def _diseases_of(self, target: Target) -> tuple[str, ...]:
        """A target that names none of the batch's diseases speaks for them all."""
        return (target.disease,) if target.disease in self.diseases else self.diseases

    def _call_disease(self, disease: str, readings: Sequence[Reading]) -> Call:
        calls = []
        for target in self.rule.targets:
            if disease in (diseases := self._diseases_of(target)):
                call = call_replicates(each.call for each in readings if each.target == target.name)
                is_vague = call is Call.POSITIVE and len(diseases) > 1
                calls.append(Call.INCONCLUSIVE if is_vague else call)
        return call_disease(calls, self.rule.needed.get(disease, 1))

    def _reading(self, row: Row, target: Target, pool_size: int) -> Reading:
        measurement, rule = row.values[target.name], self.rule
        value, flags = measurement.value, measurement.flags
        if isinstance(value, Call):
            compared, call = None, value
        else:
            compared, call = self.call_number(target, own_value(rule, row, target.name))
        cutoffs = rule.cutoffs_of(target)
        is_late = rule.kind is Kind.CT and compared is not None and call is Call.NEGATIVE
        is_borderline = is_late and cutoffs.is_within_dilution(compared or 0, pool_size)
        if is_borderline and rule.allows_for_dilution:
            call = Call.INCONCLUSIVE
        is_capped = any(flag.says is Says.CAPPED for flag in flags)
        if call is Call.POSITIVE and is_capped and cutoffs.positive:
            call = Call.INCONCLUSIVE  # it may have come on either side of the cutoff
        heeded = [flag for flag in flags if not flag.is_shared]
        if is_late:
            heeded = [flag for flag in heeded if flag.says not in _SAID_OF_ANY_CURVE]
        call = _worst_word(call, heeded)
        diseases = self._diseases_of(target)
        return Reading(target.name, diseases, row.well, value, compared, call, flags, is_borderline)

    def _internal_control(self, row: Row, name: str) -> Reading:
        """Positive if it is as a negative needs it, inconclusive if it is late or doubted."""
        value, flags = row.values[name].value, row.values[name].flags
        reading = Reading(name, (), row.well, value, None, Call.INVALID, flags)
        limit = self.rule.internal_control_valid
        if isinstance(value, Call):
            return reading._replace(call=value)
        ct = own_value(self.rule, row, name)
        if ct is None or ct == math.inf:
            return reading._replace(call=Call.INVALID if ct is None else Call.NEGATIVE)
        is_in_time = limit is None or (limit.is_met_by(ct) and not reading.is_flagged(Says.CAPPED))
        call = Call.POSITIVE if is_in_time and reading.is_sound else Call.INCONCLUSIVE
        return reading._replace(compared=ct, call=call)


def _worst_word(call: Call, flags: Iterable[Flag]) -> Call:
    """The call, once the instrument's own words are heard. They can only take a negative away."""
    if call.is_reactive:
        return call
    said = {flag.says for flag in flags}
    if said & _SUGGEST_A_SIGNAL:
        return Call.INCONCLUSIVE
    if said & _VOID_A_NEGATIVE:
        return Call.INVALID
    return call


def _lacks_a_replicate(attempt: Attempt) -> bool:
    """Whether one target has fewer values than another."""
    values_by_target = Counter(reading.target for reading in attempt.readings)
    return len(set(values_by_target.values())) > 1
