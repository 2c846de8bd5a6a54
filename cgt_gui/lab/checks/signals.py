"""Signals that decide nothing, and negatives that meet the kit's rule only just."""

import math
from collections.abc import Iterable, Iterator
from itertools import product
from statistics import median_low

from cgt_gui.lab.assays.rule import Target
from cgt_gui.lab.checks.check import NewPlate, check, note
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.reach import Doubt
from cgt_gui.lab.importing.calling import Caller, own_value
from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.importing.rows import Gathered, Row
from cgt_gui.lab.measurements import Call, Kind, Measurement, Says, ct_in
from cgt_gui.lab.names import folded
from cgt_gui.lab.records.attempts import Attempt
from cgt_gui.lab.records.facts import Controls, Reads, Rows, UsualCt
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.stages import Stage

_NEAR = 0.8
"""The share of the way from the negative control to the cutoff from which a pool is doubted."""
_WIDELY = 1.5
"""How many times one well of a control may be another."""
_LATEST_COMPETING_CT = 32
"""A target that comes later has too little template to starve the internal control."""
_INHIBITED_CYCLES = 5
"""How much later than its plate's median a pool's internal control may not come."""


@check("stray-signal", Concern.STRAY_SIGNAL, Doubt.ANY_RESULT).of_plate
def stray_signal(new: NewPlate) -> Iterator[Observation]:
    """Wells that should be empty and are not, or signals under names that the batch lacks."""
    if labels := _strays(new.plate):
        yield Observation(new.tests, Rows(labels))


@check("unchosen-target", Concern.WRONG_RULE, Doubt.HIDDEN_SIGNAL).of_plate
def unchosen_target(new: NewPlate) -> Iterator[Observation]:
    """Signals in a read that was left out. If that was a slip, positives would pass."""
    plate, ignored = new.plate, set(map(folded, new.run.rule.ignore))
    for read in new.run.reads:
        tests = []
        for subject, test in plate.placed.tests.items():
            if any(_shows(plate, read.kind, row.other_values.get(read.name)) for row in test.rows):
                tests.append(subject)
        # A signal that the rule would call positive nearly everywhere is on another scale.
        is_like_a_target = read.kind is not Kind.SIGNAL or 2 * len(tests) <= len(new.tests)
        if is_like_a_target and folded(read.name) not in ignored:
            yield Observation(tuple(tests), Reads((read.name,)))


@check("just-past-cutoff", Concern.WEAK_SIGNAL, Doubt.HIDDEN_SIGNAL).of_plate
def just_past_cutoff(new: NewPlate) -> Iterator[Observation]:
    """Negative pools that amplified no later than dilution would delay a positive."""
    yield Observation(new.plate.tests_where(_is_borderline))


@check("near-cutoff", Concern.WEAK_SIGNAL, Doubt.HIDDEN_SIGNAL).of_plate
def near_cutoff(new: NewPlate) -> Iterator[Observation]:
    """Pools whose signals are plainly near a cutoff that is meant for one sample."""
    plate, caller, tests = new.plate, new.plate.caller, set()
    if not _has_sound_signals(plate) or not caller.rule.allows_for_dilution:
        return
    for target in caller.rule.targets:
        if (base := _baseline(plate, target)) is None:
            continue
        for subject, signals in _negatives(plate, target).items():
            stretched = [base + (each - base) / _NEAR for each in signals]
            if _any_reacts(caller, target, stretched) and not _any_reacts(caller, target, signals):
                tests.add(subject)
    yield Observation(tuple(sorted(tests)))


@check("control-wells-disagree", Concern.CONTROLS, Doubt.HIDDEN_SIGNAL).of_plate
def control_wells_disagree(new: NewPlate) -> Iterator[Observation]:
    """Negatives that hang on a control's mean, which may hide a spoiled well."""
    plate, caller = new.plate, new.plate.caller
    if not _has_sound_signals(plate):
        return
    for control, target in product(plate.placed.controls, caller.rule.targets):
        wells, name = _signals(plate, control.wells, target), control.control.name
        if control.control.is_mark or len(wells) < 2 or max(wells) <= _WIDELY * min(wells):
            continue
        means = caller.means.get(target.name, {})
        by_one = [Caller(caller.rule, (), {target.name: {**means, name: each}}) for each in wells]
        tests = []
        for subject, signals in _negatives(plate, target).items():
            would_react = any(_any_reacts(other, target, signals) for other in by_one)
            if would_react and not _any_reacts(caller, target, signals):
                tests.append(subject)
        yield Observation(tuple(tests), Controls((name,)))


@check("wells-look-empty", Concern.WRONG_FILE, Doubt.HIDDEN_SIGNAL).of_plate
def wells_look_empty(new: NewPlate) -> Iterator[Observation]:
    """On a shared plate, where a signal outside our wells shows no slip, ours all look empty."""
    plate, shared = new.plate, new.batch.ledger.stage(new.run.stage).plate_map.shared_plates
    if not _has_sound_signals(plate) or plate.placed.plate not in shared:
        return
    target = plate.caller.rule.targets[0]
    base, negatives = _baseline(plate, target), _negatives(plate, target)
    if not base or len(negatives) < len(plate.attempts):
        return
    signals = [each for some in negatives.values() for each in some]
    if max(signals, default=base) < base / 2:
        yield Observation(tuple(negatives))


@check("internal-control-lost", Concern.INHIBITION, Doubt.HIDDEN_SIGNAL).of_plate
def internal_control_lost(new: NewPlate) -> Iterator[Observation]:
    """Negatives beside a positive that is too weak to explain a failed internal control."""
    tests = []
    for subject, attempt in new.plate.attempts.items():
        cts = attempt.cts(attempt.readings)
        is_weak = bool(cts) and min(cts) > _LATEST_COMPETING_CT
        if is_weak and attempt.has_negative and not new.plate.caller.has_internal_control(attempt):
            tests.append(subject)
    yield Observation(tuple(tests))


@check("called-positive-by-instrument", Concern.WEAK_SIGNAL, Doubt.HIDDEN_SIGNAL).of_plate
def called_positive(new: NewPlate) -> Iterator[Observation]:
    """Negatives whose Ct the instrument calls positive."""
    yield Observation(new.plate.tests_where(_is_called_positive))


@check("late-negative-control", Concern.STRAY_SIGNAL, Doubt.TRACE_SIGNAL).of_plate
def late_negative_control(new: NewPlate) -> Iterator[Observation]:
    """A negative control that passed, but amplified past the cutoff."""
    late = []
    for each in new.plate.check.controls:
        is_negative = each.passed and each.control.expect is Call.NEGATIVE
        if is_negative and each.attempt.cts(each.attempt.readings):
            late.append(each.control.title)
    if late:
        yield Observation(new.tests, Controls(tuple(late)))


@check("inhibited-pool", Concern.INHIBITION, Doubt.HIDDEN_SIGNAL).of_plate
def inhibited_pool(new: NewPlate) -> Iterator[Observation]:
    """Negative pools whose internal control came far later than the others', with no limit set."""
    if new.run.stage is not Stage.POOLS or new.run.rule.internal_control_valid:
        return
    attempts, latest = new.plate.attempts, {}
    for pool, attempt in attempts.items():
        if cts := attempt.cts(attempt.internal_control):
            latest[pool] = max(cts)
    if latest:
        usual = median_low(latest.values())
        late = [pool for pool, ct in latest.items() if round(ct - usual, 9) >= _INHIBITED_CYCLES]
        yield Observation(tuple(p for p in late if attempts[p].has_negative), UsualCt(usual))


@note("doubted-positive").of_plate
def doubted_positive(new: NewPlate) -> Iterator[Observation]:
    """Positives by their values, which the instrument does not stand by."""

    def is_doubted(attempt: Attempt) -> bool:
        readings = attempt.readings_behind(Call.POSITIVE)
        return any(each.call is Call.POSITIVE and not each.is_sound for each in readings)

    yield Observation(new.plate.tests_where(is_doubted))


@note("late-amplification").of_plate
def late_amplification(new: NewPlate) -> Iterator[Observation]:
    """Negatives that amplified, and that no check doubts for it."""

    def is_only_late(attempt: Attempt) -> bool:
        has_ct = bool(attempt.cts(attempt.readings_behind(Call.NEGATIVE)))
        return has_ct and not _is_borderline(attempt) and not _is_called_positive(attempt)

    yield Observation(new.plate.tests_where(is_only_late))


@note("names-left-out").of_plate
def names_left_out(new: NewPlate) -> Iterator[Observation]:
    """Earlier tests that a list still holds, other work, and silent rows that are not ours."""
    placed = new.plate.placed
    if placed.is_by_well:
        return
    if placed.left_out:
        yield Observation(new.tests, placed.left_out)
    strays = set(_strays(new.plate))
    if labels := tuple(row.label for row in placed.left_over if row.label not in strays):
        yield Observation(new.tests, Rows(labels))


def _is_borderline(attempt: Attempt) -> bool:
    return any(each.is_borderline for each in attempt.readings_behind(Call.NEGATIVE))


def _is_called_positive(attempt: Attempt) -> bool:
    flagged = [r for r in attempt.readings_behind(Call.NEGATIVE) if r.is_flagged(Says.POSITIVE)]
    return bool(attempt.cts(flagged)) and not _is_borderline(attempt)


def _strays(plate: CalledPlate) -> tuple[str, ...]:
    unexplained = (r for r in plate.placed.left_over if r.label not in plate.placed.other_work)
    return tuple(row.label for row in unexplained if _was_used(plate, row))


def _was_used(plate: CalledPlate, row: Row) -> bool:
    """Whether a row that belongs to no test has a signal, or as a well shows that it was filled."""
    rule = plate.caller.rule
    attempt = plate.caller.values_of(Gathered((row,)))
    if not plate.placed.is_by_well:
        return attempt.has_amplified()
    if rule.kind is Kind.SIGNAL:
        # An empty well gives little signal, which a competitive assay calls positive.
        empty = {target.name: plate.caller.call_number(target, 0)[1] for target in rule.targets}
        return any(r.call not in (Call.INVALID, empty[r.target]) for r in attempt.readings)
    if rule.kind is Kind.CALL:
        return any(reading.call is not Call.INVALID for reading in attempt.readings)
    return attempt.has_amplified() or bool(attempt.cts(attempt.internal_control))


def _shows(plate: CalledPlate, kind: Kind, measurement: Measurement | None) -> bool:
    """Whether a value that no rule calls is a Ct, a positive's signal, or called not negative."""
    if measurement is None:
        return False
    value, rule = measurement.value, plate.caller.rule
    if any(f.says in (Says.POSITIVE, Says.CURVE) and not f.is_shared for f in measurement.flags):
        return True
    if isinstance(value, Call):
        return value.is_reactive
    if kind is Kind.SIGNAL and rule.kind is Kind.SIGNAL:
        number = value if isinstance(value, float | int) else math.inf
        return plate.caller.call_number(rule.targets[0], number)[1] is Call.POSITIVE
    return ct_in(value, kind) is not None


def _has_sound_signals(plate: CalledPlate) -> bool:
    return plate.caller.rule.kind is Kind.SIGNAL and plate.check.passed


def _negatives(plate: CalledPlate, target: Target) -> dict[int, list[float]]:
    """The signals of each test that clears someone."""
    tests = plate.tests_where(lambda attempt: attempt.has_negative)
    return {subject: _signals(plate, plate.placed.tests[subject], target) for subject in tests}


def _signals(plate: CalledPlate, test: Gathered, target: Target) -> list[float]:
    rows = (row for row in test.rows if target.name in row.values)
    values = (own_value(plate.caller.rule, row, target.name) for row in rows)
    return [value for value in values if value is not None]


def _baseline(plate: CalledPlate, target: Target) -> float | None:
    """The negative control's mean signal."""
    means = plate.caller.means.get(target.name, {})
    for control in plate.caller.rule.controls:
        if control.expect is Call.NEGATIVE and control.name in means:
            return means[control.name]
    return None


def _any_reacts(caller: Caller, target: Target, signals: Iterable[float]) -> bool:
    return any(caller.call_number(target, each)[1].is_reactive for each in signals)
