"""Attempts and controls in words."""

from collections.abc import Sequence

from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.usual_formulas import usual_formula
from cgt_gui.lab.measurements import Call, Kind, Says
from cgt_gui.lab.records.attempts import (
    Attempt,
    ControlCheck,
    Fault,
    PlateCheck,
    Reading,
    ValidityCheck,
)
from cgt_gui.wording import in_full

_FAULTS = {
    Fault.NOT_IN_FILE: "missing",
    Fault.WELL_MISSING: "one of its wells is missing",
    Fault.CONTROL_FAILED: "a control of its plate failed",
    Fault.NAMED_AS_CONTROL: "the file has a control in its well",
    Fault.TUBE_MISSING: "its tube is missing",
    Fault.NOT_PIPETTED: "nothing shows that its tube went into the well",
    Fault.STRAY_TUBE: "another tube went into its well",
}
_WORTH_QUOTING = (Says.INCONCLUSIVE, Says.INVALID, Says.UNKNOWN, Says.UNUSUAL, Says.OPEN)


def outcome(attempt: Attempt) -> str:
    """Its call: "negative", or "Chlamydia positive, Gonorrhoea negative"."""
    if len(set(attempt.calls.values())) == 1:
        return attempt.call
    return ", ".join(f"{disease} {call}" for disease, call in attempt.calls.items())


def evidence(attempt: Attempt) -> str:
    """What an attempt's call rests on, with any signal that it showed."""
    if attempt.fault in _FAULTS:
        has_signal = any(reading.has_signal for reading in attempt.readings)
        return _FAULTS[attempt.fault] + (f"; it read {values(attempt)}" if has_signal else "")
    if attempt.old_evidence:
        return attempt.old_evidence
    return "; ".join(filter(None, (values(attempt), internal_control(attempt))))


def values(attempt: Attempt) -> str:
    """The targets' values: "Ct 27.5", or "E Ct 29.4, N no amplification"."""
    by_target: dict[str, list[Reading]] = {}
    for reading in attempt.readings:
        by_target.setdefault(reading.target, []).append(reading)
    words = {target: _replicates(attempt, readings) for target, readings in by_target.items()}
    lacking = [disease for disease in attempt.calls if not attempt.readings_for(disease)]
    if words and lacking:
        given = (f"{target} {text}" for target, text in words.items())
        return ", ".join((*given, f"no value for {in_full(lacking)}"))
    if (len(set(words.values())) == 1 and not attempt.call.is_reactive) or len(words) == 1:
        return next(iter(words.values()))
    return ", ".join(f"{target} {text}" for target, text in words.items()) or "no valid result"


def internal_control(attempt: Attempt) -> str:
    """What the internal control gave; empty if the rule has none."""
    if not attempt.internal_control:
        return "internal control missing" if attempt.fault is Fault.INTERNAL_CONTROL else ""
    name, text = attempt.internal_control[0].target, _replicates(attempt, attempt.internal_control)
    failed = " failed:" if attempt.fault is Fault.INTERNAL_CONTROL else ""
    return f"internal control {name}{failed} {text}"


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"


def control_failure(check: ControlCheck) -> str:
    control = check.control
    name = f"the {control.title.lower()}" if control.title != control.name else control.name
    wells = "+".join(check.site.wells) if check.site else ""
    return f"{name} failed ({', '.join(filter(None, (wells, evidence(check.attempt))))})"


def validity_values(check: ValidityCheck) -> str:
    means = check.means.items()
    return ", ".join(f"{n} {'has no value' if mean is None else number(mean)}" for n, mean in means)


def plate_failures(check: PlateCheck) -> str:
    """All that a plate did not pass."""
    has_targets = len({each.target for each in check.validity}) > 1
    failures = [control_failure(each) for each in check.controls if not each.passed]
    failures += [
        f"{each.comparison} is not met{f' for {each.target}' * has_targets} "
        f"({validity_values(each)})"
        for each in check.validity
        if not each.passed
    ]
    return in_full(failures)


def _replicates(attempt: Attempt, readings: Sequence[Reading]) -> str:
    return " and ".join(dict.fromkeys(_value(attempt, each) + _flags(each) for each in readings))


def _value(attempt: Attempt, reading: Reading) -> str:
    value = reading.value
    if isinstance(value, Call):
        return "no valid result" if value is Call.INVALID else f"recorded as {value}"
    if attempt.kind is Kind.CT:
        ct = attempt.ct_of(reading)
        later = " or later" if reading.is_flagged(Says.CAPPED) else ""
        raw = f"Ct {round(ct, 2):g}{later}" if ct else "no amplification"
    else:
        raw = f"signal {number(value)}" if isinstance(value, float | int) else "saturated"
    is_as_read = attempt.formula == OWN_VALUE and reading.compared == value
    if reading.compared is None or not reading.diseases or is_as_read:
        return raw
    usual = usual_formula(attempt.formula)
    name = usual.name if usual else "net" if attempt.formula == OWN_VALUE else "value"
    return f"{name} {number(reading.compared)}{usual.unit if usual else ''} from {raw}"


def _flags(reading: Reading) -> str:
    """The instrument's words, where they say other than the value does."""
    is_silent = reading.value is None or reading.call in (Call.NEGATIVE, Call.INVALID)
    against = (Says.POSITIVE, Says.CURVE) if is_silent else (Says.NO_CURVE, Says.NEGATIVE)
    quoted = [
        f"“{flag.text}”"
        for flag in reading.flags
        if flag.says in _WORTH_QUOTING or flag.says in against
        if not flag.is_shared or (is_silent and reading.diseases)
    ]
    return f" flagged {in_full(quoted)}" if quoted else ""
