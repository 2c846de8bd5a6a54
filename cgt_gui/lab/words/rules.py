"""A rule as a sentence."""

from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.usual_formulas import usual_formula
from cgt_gui.lab.results.measurements import Kind
from cgt_gui.wording import in_full

SIGN_WORDS = {"<": "below", "<=": "at or below", ">": "above", ">=": "at or above"}


def quantity(rule: Rule) -> tuple[str, str]:
    """The name and the unit of the value that is compared: "Ct" and "", or "S/P" and "%"."""
    if rule.formula == OWN_VALUE:
        return "Ct" if rule.kind is Kind.CT else "signal", ""
    usual = usual_formula(rule.formula, rule.controls)
    return (usual.name, usual.unit) if usual else (rule.formula, "")


def cutoff_words(rule: Rule, cutoffs: Cutoffs) -> str:
    """Such as "positive at or below Ct 38, negative above Ct 40, inconclusive between"."""
    name, unit = quantity(rule)

    def words(threshold: Threshold) -> str:
        return f"{SIGN_WORDS[threshold.sign]} {threshold.number:g}{unit}"

    if cutoffs.positive is None:
        return "any Ct is positive" if name == "Ct" else "no cutoff yet"
    text = f"{name} {words(cutoffs.positive)} is positive"
    if cutoffs.negative:
        return f"{text}, {words(cutoffs.negative)} negative, and between them inconclusive"
    return text


def rule_words(rule: Rule) -> str:
    """The whole of how a test is called, as one sentence without its full stop."""
    if rule.kind is Kind.CALL:
        return "calls as given"
    parts = []
    reads = in_full(rule.target_names) + (f" minus {rule.reference}" if rule.reference else "")
    if len(rule.all_cutoffs) == 1:
        parts.append(f"{reads.strip()}: " * bool(reads) + cutoff_words(rule, rule.all_cutoffs[0]))
    else:
        parts += [f"{t.name}: {cutoff_words(rule, rule.cutoffs_of(t))}" for t in rule.targets]
    for disease, needed in rule.needed.items():
        parts.append(f"{needed} targets make {disease or 'a test'} positive")
    if rule.internal_control:
        limit = rule.internal_control_valid
        by = f" {SIGN_WORDS[limit.sign]} Ct {limit.number:g}" if limit else ""
        parts.append(f"a negative needs the internal control {rule.internal_control}{by}")
    if rule.valid:
        parts.append(f"a plate needs {in_full(rule.valid)}")
    return "; ".join(parts)
