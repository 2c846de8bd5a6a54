"""Telling a competitive assay, in which little signal is positive, from its rule."""

from cgt_gui.lab.assays.formula import OWN_VALUE, parse_comparison, parse_formula
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.measurements import Call, Kind

# Absorbances such as a kit's controls give.
_WEAK, _STRONG = 0.08, 1.5


def is_competitive(rule: Rule) -> bool:
    """Whether an empty well, which gives no signal, would be called positive."""
    if rule.kind is not Kind.SIGNAL:
        return False
    if rule.awaited:
        return rule.awaited.is_competitive
    # A formula such as (S - NC) / (PC - NC) works both ways. The validity rules say which holds.
    means = _means(rule, positive=_STRONG, negative=_WEAK)
    reversed_means = _means(rule, positive=_WEAK, negative=_STRONG)
    if _rules_met(rule, reversed_means) > _rules_met(rule, means):
        means = reversed_means
    compared = parse_formula(rule.formula).value({**means, OWN_VALUE: 0})
    positive = rule.all_cutoffs[0].positive
    return compared is not None and positive is not None and positive.is_met_by(compared)


def _means(rule: Rule, positive: float, negative: float) -> dict[str, float]:
    signals = {Call.POSITIVE: positive, Call.NEGATIVE: negative, None: _WEAK / 2}
    return {control.name: signals[control.expect] for control in rule.controls}


def _rules_met(rule: Rule, means: dict[str, float]) -> int:
    return sum(parse_comparison(text).holds(means) for text in rule.valid)
