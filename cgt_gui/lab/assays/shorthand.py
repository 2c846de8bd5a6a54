"""Short ways to write the usual rules: a cutoff and a grey zone, a factor, a ratio."""

import re
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import first_expecting
from cgt_gui.lab.assays.cutoffs import Threshold, with_grey_zone
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import AwaitedCutoff, Rule
from cgt_gui.lab.measurements import Call, Kind

Limits = tuple[float | None, float | None]
"""The lowest and the highest signal that a control may give."""

_ABOVE_CONTROL = re.compile(r"S - (-?[\d.e+-]+) \* \w+")


@dataclass(frozen=True)
class Shorthand:
    """Options to lay over a rule. What is None stays as the rule has it."""

    cutoff: float | None = None
    grey_zone: float | None = None
    """The width of the inconclusive band, on the negative side of the cutoff."""
    is_competitive: bool = False
    is_ratio: bool = False
    """The cutoff is a sample-to-positive ratio."""
    factor: float | None = None
    """The cutoff is `factor` × the negative control + `offset`."""
    offset: float | None = None
    negative_limits: Limits = (None, None)
    positive_limits: Limits = (None, None)

    def checked_over(self, rule: Rule) -> Rule:
        """The rule with these options laid over it. Options that do not suit it are refused."""
        if self.has_factor and (self.is_ratio or self.cutoff is not None):
            raise BadInput(
                "The cutoff is given in two ways.", "Give either a cutoff, or a factor and offset."
            )
        is_for_signals = self != Shorthand(self.cutoff, self.grey_zone)
        if is_for_signals and rule.kind is not Kind.SIGNAL:
            raise BadInput("Options for signals were given, but these are none.", "Leave them out.")
        if rule.kind is Kind.CALL:
            return rule
        self.check_limits(written := self.laid_over(rule))
        return written

    def laid_over(self, rule: Rule) -> Rule:
        if self == Shorthand():
            return rule
        negative, positive = _control_names(rule)
        is_competitive = self.is_competitive or _is_competitive(rule)
        formula, cutoff = self._formula_and_cutoff(rule)
        valid = _with_limits(rule.valid, negative, self.negative_limits)
        valid = _with_limits(valid, positive, self.positive_limits)
        valid = tuple(each for each in valid if each not in _directions(rule))
        if formula == _ratio(rule) and valid:
            # With the controls the wrong way round, the ratio would turn positives negative.
            valid += (_directions(rule)[is_competitive],)
        written = replace(rule, formula=formula, valid=valid)
        if replace(self, negative_limits=(None, None), positive_limits=(None, None)) == Shorthand():
            return written
        width = _grey_zone(rule) if self.grey_zone is None else self.grey_zone
        if cutoff is None:
            return replace(written, awaited=AwaitedCutoff(width, is_competitive))
        is_low = rule.kind is Kind.CT or (is_competitive and formula != _ratio(rule))
        threshold = Threshold("<=" if is_low else ">=", cutoff)
        return written.with_cutoffs(with_grey_zone(threshold, width))

    def check_limits(self, rule: Rule) -> None:
        """Refuse a factor or a ratio, once laid over, that a spoiled control could move."""
        is_competitive = _is_competitive(rule)
        signs = (">=", "<=") if is_competitive else ("<=", ">=")
        has_both = all(
            any(each.startswith(f"{name} {sign}") for each in rule.valid)
            for name, sign in zip(_control_names(rule), signs, strict=True)
        )
        if (self.is_ratio or self.has_factor) and not has_both:
            first, second = ("lower", "upper") if is_competitive else ("upper", "lower")
            raise BadInput(
                "A cutoff that comes from the controls needs fixed limits for them.",
                f"Give the negative control's {first} limit and the positive control's {second} "
                "limit from the kit. Otherwise a spoiled control would move the cutoff and pass.",
            )

    @property
    def has_factor(self) -> bool:
        return self.factor is not None or self.offset is not None

    def _formula_and_cutoff(self, rule: Rule) -> tuple[str, float | None]:
        known = rule.cutoffs.positive.number if rule.cutoffs.positive else None
        had_factor = _ABOVE_CONTROL.fullmatch(rule.formula)
        if self.has_factor:
            factor, offset = (float(had_factor[1]), known) if had_factor else (1, 0)
            factor = factor if self.factor is None else self.factor
            formula = f"S - {factor:.12g} * {_control_names(rule)[0]}"
            return formula, offset if self.offset is None else self.offset
        cutoff = known if self.cutoff is None else self.cutoff
        if self.is_ratio:
            return _ratio(rule), cutoff
        # Without the factor or the ratio beside it, a cutoff is of the signal itself.
        is_plain = self.cutoff is not None and (had_factor or rule.formula == _ratio(rule))
        return OWN_VALUE if is_plain else rule.formula, cutoff


def _control_names(rule: Rule) -> tuple[str, str]:
    negative, positive = (first_expecting(rule.controls, c) for c in (Call.NEGATIVE, Call.POSITIVE))
    return negative.name, positive.name


def _ratio(rule: Rule) -> str:
    negative, positive = _control_names(rule)
    return f"(S - {negative}) / ({positive} - {negative})"


def _directions(rule: Rule) -> tuple[str, str]:
    """How the controls compare in a usual assay, and in a competitive one."""
    negative, positive = _control_names(rule)
    return f"{positive} > {negative}", f"{positive} < {negative}"


def _is_competitive(rule: Rule) -> bool:
    if rule.awaited:
        return rule.awaited.is_competitive
    positive = rule.all_cutoffs[0].positive
    is_low = rule.kind is Kind.SIGNAL and positive is not None and positive.takes_low_values
    return is_low or _directions(rule)[True] in rule.valid


def _grey_zone(rule: Rule) -> float:
    positive, negative = rule.cutoffs.positive, rule.cutoffs.negative
    if positive and negative:
        return round(abs(negative.number - positive.number), 9)
    return rule.awaited.grey_zone if rule.awaited else 0


def _with_limits(valid: tuple[str, ...], control: str, limits: Limits) -> tuple[str, ...]:
    lowest, highest = limits
    if lowest is None and highest is None:
        return valid
    if lowest is not None and highest is not None and lowest > highest:
        raise BadInput(
            f"A control's lower limit ({lowest:g}) is above its upper ({highest:g}).", "Swap them."
        )
    others = (each for each in valid if not re.match(rf"{re.escape(control)} [<>]= [\d.-]", each))
    ends = ((">=", lowest), ("<=", highest))
    return (*others, *(f"{control} {sign} {end:.12g}" for sign, end in ends if end is not None))
