"""A rule as a sentence."""

import math

from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import Fill, Rule
from cgt_gui.lab.assays.usual_formulas import usual_formula
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.wording import counted, in_full

SIGN_WORDS = {"<": "below", "<=": "at or below", ">": "above", ">=": "at or above"}
FILL_WORDS = {Fill.COLUMNS: "down the columns", Fill.ROWS: "along the rows"}
PRINTED_SIGNS = {"<": "<", "<=": "≤", ">": ">", ">=": "≥"}


def quantity(rule: Rule) -> tuple[str, str]:
    """The name and the unit of the value that is compared: "Ct" and "", or "S/P" and "%"."""
    if rule.formula == OWN_VALUE:
        return "Ct" if rule.kind is Kind.CT else "signal", ""
    usual = usual_formula(rule.formula, rule.controls)
    return (usual.name, usual.unit) if usual else (rule.formula, "")


def _compares_ct(rule: Rule) -> bool:
    return rule.kind is Kind.CT and rule.formula == OWN_VALUE


def cutoff_words(rule: Rule, cutoffs: Cutoffs) -> str:
    """Such as "positive at or below Ct 38, negative above Ct 40, inconclusive between"."""
    name, unit = quantity(rule)

    def words(threshold: Threshold) -> str:
        return f"{SIGN_WORDS[threshold.sign]} {threshold.number:g}{unit}"

    if cutoffs.positive is None:
        return "any Ct is positive" if _compares_ct(rule) else "no cutoff yet"
    text = f"{name} {words(cutoffs.positive)} is positive"
    if cutoffs.negative:
        return f"{text}, {words(cutoffs.negative)} negative, and between them inconclusive"
    return text


def zones(rule: Rule, cutoffs: Cutoffs, pool_size: int = 1) -> list[tuple[Call, str]]:
    """Each call with the values that get it, from low values to high. Empty for no scale."""
    name, unit = quantity(rule)
    name = name if rule.formula == OWN_VALUE or name != rule.formula else "value"
    if (positive := cutoffs.positive) is None:
        return [(Call.POSITIVE, "any Ct"), (Call.NEGATIVE, "no Ct")] * (rule.kind is Kind.CT)
    negative = cutoffs.negative or positive.opposite
    if rule.kind is Kind.CT and rule.allows_for_dilution and pool_size > 1:
        later = math.log2(pool_size) * (1 if positive.takes_low_values else -1)
        negative = Threshold(positive.opposite.sign, round(negative.number + later, 1))

    def words(threshold: Threshold) -> str:
        return f"{name} {PRINTED_SIGNS[threshold.sign]} {threshold.number:g}{unit}"

    low, high = sorted((positive.number, negative.number))
    between = f"{low:g} to {high:g}{unit}" if low < high else f"{low:g}{unit}"
    found = [
        (Call.POSITIVE, words(positive)),
        *[(Call.INCONCLUSIVE, between)] * (negative != positive.opposite),
        (Call.NEGATIVE, f"{words(negative)} or none" if _compares_ct(rule) else words(negative)),
    ]
    return found if positive.takes_low_values else found[::-1]


def rule_words(rule: Rule) -> str:
    """The whole of how a test is called, as one sentence without its full stop."""
    parts = []
    titles = [
        f"{t.name} ({t.disease})" if t.disease not in ("", t.name) else t.name for t in rule.targets
    ]
    reads = in_full(titles) + (f" minus {rule.reference}" if rule.reference else "")
    if rule.kind is Kind.CALL:
        parts.append("calls as given")
    elif len(rule.all_cutoffs) == 1:
        parts.append(f"{reads.strip()}: " * bool(reads) + cutoff_words(rule, rule.all_cutoffs[0]))
    else:
        pairs = zip(titles, map(rule.cutoffs_of, rule.targets), strict=True)
        parts += [f"{title}: {cutoff_words(rule, cutoffs)}" for title, cutoffs in pairs]
    for disease, needed in rule.needed.items():
        parts.append(f"{needed} targets make {disease or 'a test'} positive")
    if rule.internal_control:
        limit = rule.internal_control_valid
        by = f" {SIGN_WORDS[limit.sign]} Ct {limit.number:g}" if limit else ""
        parts.append(f"a negative needs the internal control {rule.internal_control}{by}")
    if rule.ignore:
        parts.append(f"{in_full(rule.ignore)} {'is' if len(rule.ignore) == 1 else 'are'} ignored")
    if rule.valid:
        parts.append(f"a plate needs {in_full(rule.valid)}")
    return "; ".join(parts)


def layout_words(rule: Rule) -> str:
    """Such as "2 wells for each test, along the rows; NC in A1 and A2; PC where there is room"."""
    parts = [f"{counted(rule.wells_per_test, 'well')} for each test, {FILL_WORDS[rule.fill]}"]
    parts += [f"{each.name} in {in_full(each.wells)}" for each in rule.controls if each.wells]
    if placed := [each.name for each in rule.controls if not each.wells]:
        parts.append(f"{in_full(placed)} placed by the program")
    return "; ".join(parts)
