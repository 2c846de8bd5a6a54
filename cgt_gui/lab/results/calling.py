"""Calling wells: from values to positive, negative, inconclusive or invalid."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cgt_gui.lab.assays.rule import Basis, Rule
from cgt_gui.lab.results.measurements import SATURATED, Call, Kind, Value

Values = Mapping[str, Value]
"""One well's value in each read, by the read's name."""

# Sums such as 0.9 − 0.1 are rounded, so that a value on a boundary falls on the safe side of it.
_DECIMALS = 9
_WORST_FIRST = (Call.POSITIVE, Call.INVALID, Call.INCONCLUSIVE, Call.NEGATIVE)


@dataclass(frozen=True)
class Result:
    call: Call
    evidence: str


MISSING = Result(Call.INVALID, "missing")


def measured(rule: Rule, values: Values, target: str) -> float | None:
    """The number to compare with the cutoff, or None if there is none.

    Saturation and a lack of amplification both lie beyond every cutoff, at infinity.
    """
    value = values.get(target, Call.INVALID)
    if rule.kind is Kind.CT:
        if value is None or value == 0:
            return math.inf
        return value if isinstance(value, float | int) and 0 < value < math.inf else None
    reference = values.get(rule.reference, Call.INVALID) if rule.reference else 0.0
    if not isinstance(reference, float | int):
        return None
    if value == SATURATED:
        return math.inf
    if isinstance(value, float | int) and math.isfinite(value):
        return round(value - reference, _DECIMALS)
    return None


class Caller:
    """Calls the wells of one plate, whose controls may set the cutoff."""

    def __init__(self, rule: Rule, controls: Mapping[Call, Sequence[Values]]) -> None:
        self._rule = rule
        self._controls = controls
        self.cutoffs = {target: self._cutoff(target) for target in rule.targets}
        """For each target, the cutoff and the far edge of the grey zone; None if unknown."""

    def call(self, values: Values) -> Result:
        """A well is negative only if every target is, and its internal control amplified."""
        if not values:
            return MISSING
        calls = {target: self._call_target(values, target) for target in self._rule.targets}
        call = min(calls.values(), key=_WORST_FIRST.index)
        if call is Call.NEGATIVE and (failure := self._internal_control_failure(values)):
            return Result(Call.INVALID, failure)
        return Result(call, self._evidence(values, [t for t in calls if calls[t] is call]))

    def check_control(self, values: Values, expected: Call) -> Result:
        """The control's call, which equals `expected` only if it passes for every target."""
        if not values:
            return MISSING
        rule = self._rule
        limits = rule.negative_limits if expected is Call.NEGATIVE else rule.positive_limits
        for target in rule.targets:
            evidence = self._evidence(values, [target])
            signal = measured(rule, values, target) if rule.kind is Kind.SIGNAL else None
            if signal is not None and not limits.accepts(signal):
                return Result(Call.INVALID, f"{evidence}, must be {limits}")
            call = self._call_target(values, target)
            if call is not expected:
                return Result(call, evidence)
        return Result(expected, self._evidence(values, rule.targets))

    def _call_target(self, values: Values, target: str) -> Call:
        value = values.get(target, Call.INVALID)
        if isinstance(value, Call):
            return value
        number, edges = measured(self._rule, values, target), self.cutoffs[target]
        if number is None or edges is None:
            return Call.INVALID
        cutoff, grey_edge = edges
        if self._rule.kind is Kind.CT and number == math.inf:
            return Call.NEGATIVE
        sign = self._positive_side
        if sign * number >= sign * cutoff:
            return Call.POSITIVE
        return Call.INCONCLUSIVE if sign * number >= sign * grey_edge else Call.NEGATIVE

    @property
    def _positive_side(self) -> int:
        return -1 if self._rule.kind is Kind.CT or self._rule.is_competitive else 1

    def _cutoff(self, target: str) -> tuple[float, float] | None:
        rule = self._rule
        cutoff, width = rule.cutoff, rule.grey_zone
        if rule.kind is Kind.CT and cutoff is None:
            cutoff = math.inf
        if rule.uses_controls:
            negative = self._control_mean(Call.NEGATIVE, target)
            positive = self._control_mean(Call.POSITIVE, target)
            if negative is None:
                return None
            if rule.basis is Basis.NEGATIVE_CONTROL:
                cutoff = rule.factor * negative + rule.offset
            elif positive is None or cutoff is None:
                return None
            else:
                cutoff = negative + cutoff * (positive - negative)
                width *= abs(positive - negative)
        if cutoff is None or rule.kind is Kind.CALL:
            return None
        return round(cutoff, _DECIMALS), round(cutoff - self._positive_side * width, _DECIMALS)

    def _control_mean(self, expected: Call, target: str) -> float | None:
        signals = [measured(self._rule, well, target) for well in self._controls.get(expected, ())]
        numbers = [signal for signal in signals if signal is not None and math.isfinite(signal)]
        return sum(numbers) / len(numbers) if numbers and numbers == signals else None

    def _internal_control_failure(self, values: Values) -> str:
        name, limit = self._rule.internal_control, self._rule.internal_control_limit
        if name is None or values.get(name) is Call.POSITIVE:
            return ""
        ct = measured(self._rule, values, name)
        if ct is None:
            return f"internal control {name} gave no valid result"
        if ct == math.inf:
            return f"internal control {name} did not amplify"
        if limit is not None and ct > limit:
            return f"internal control {name} came late, at Ct {ct:.2f}"
        return ""

    def _evidence(self, values: Values, targets: Sequence[str]) -> str:
        words = {target: self._words(values, target) for target in targets}
        if len(targets) == len(self._rule.targets) and len(set(words.values())) == 1:
            return words[targets[0]]
        return ", ".join(f"{target} {text}" for target, text in words.items())

    def _words(self, values: Values, target: str) -> str:
        value, number = values.get(target, Call.INVALID), measured(self._rule, values, target)
        if isinstance(value, Call) and value is not Call.INVALID:
            return f"recorded as {value}"
        if number is None:
            return "no valid result"
        if self._rule.kind is Kind.CT:
            return "no amplification" if number == math.inf else f"Ct {round(number, 2):g}"
        edges = self.cutoffs[target]
        signal = "saturated" if number == math.inf else f"signal {number:.6g}"
        return f"{signal}, cutoff {edges[0]:.6g}" if edges else f"{signal}, no usable cutoff"
