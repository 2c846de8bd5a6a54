"""What a run shows about itself: signals that decide nothing, and signs of the wrong file."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from statistics import median_low

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.history.events import Run
from cgt_gui.lab.names import folded
from cgt_gui.lab.results.attempts import Attempt, Reading, ct_of
from cgt_gui.lab.results.calling import is_sound
from cgt_gui.lab.results.measurements import Call, Kind, Measurement, Says
from cgt_gui.lab.results.plate_calling import CalledPlate
from cgt_gui.lab.results.rows import Gathered, Row
from cgt_gui.lab.stages import Stage

_INHIBITED_CYCLES = 5
"""How much later than its plate's median a pool's internal control may not come."""


def plate_findings(batch: Batch, run: Run, plate: CalledPlate) -> list[Finding]:
    """The findings of one plate of a run, each with the tests that it is about."""
    found = [*_of_the_file(batch, run, plate), *_of_the_controls(batch, run, plate)]
    found += _of_single_tests(run, plate)
    return [
        replace(each, stage=run.stage, plate=plate.placed.plate) for each in found if each.tests
    ]


def _held(plate: CalledPlate) -> tuple[int, ...]:
    return tuple(subject for subject, test in plate.placed.tests.items() if test.rows)


def _of_the_file(batch: Batch, run: Run, plate: CalledPlate) -> Iterator[Finding]:
    placed, tests = plate.placed, _held(plate)
    used = (read for read in run.reads if read.name in run.rule.read_names)
    for remark in dict.fromkeys(remark for read in used for remark in read.remarks):
        code = Code.DOUBTFUL_READ if remark.is_doubt else Code.REMARK
        yield Finding(code, tests=tests, remark=remark)
    if placed.is_assumed:
        yield Finding(Code.PLATE_ASSUMED, tests=tests)
    if placed.strangers:
        names = tuple(dict.fromkeys(placed.strangers.values()))
        yield Finding(Code.STRANGE_NAMES, tests=tuple(placed.strangers), names=names)
    signals = [row.label for row in placed.left_over if _was_used(plate, row)]
    if signals:
        yield Finding(Code.STRAY_SIGNAL, tests=tests, names=tuple(signals))
    if not placed.is_by_well and (
        left_out := [row.label for row in placed.left_over if row.label not in signals]
    ):
        yield Finding(Code.NAMES_LEFT_OUT, tests=tests, names=tuple(left_out))
    if run.stage is Stage.RETESTS and not placed.has_our_names:
        yield from _could_be_a_pool_rerun(batch, plate)


def _was_used(plate: CalledPlate, row: Row) -> bool:
    """Whether a row that belongs to no test has a signal, or as a well shows that it was filled."""
    rule = plate.caller.rule
    attempt = plate.caller.values_of(Gathered((row,)))
    if not plate.placed.is_by_well:
        return any(map(attempt.has_amplified, attempt.calls))
    if rule.kind is Kind.SIGNAL:
        # An empty well gives little signal, which a competitive assay calls positive.
        empty = {target.name: plate.caller.call_number(target, 0)[1] for target in rule.targets}
        return any(r.call not in (Call.INVALID, empty[r.target]) for r in attempt.readings)
    if rule.kind is Kind.CALL:
        return any(reading.call is not Call.INVALID for reading in attempt.readings)
    has_control = any(ct_of(attempt, reading) for reading in attempt.internal_control)
    return has_control or any(map(attempt.has_amplified, attempt.calls))


def _could_be_a_pool_rerun(batch: Batch, plate: CalledPlate) -> Iterator[Finding]:
    """Where the controls of two plates stand alike, only names tell them apart."""
    pools = batch.ledger.pools
    controls = batch.ledger.retests.plate_map.controls_on(plate.placed.plate or 0).keys()
    reactive = {r.well for a in plate.attempts.values() for r in a.readings if r.call.is_reactive}
    before = {r.well for a in pools.results.values() for r in a.readings if r.call.is_reactive}
    # An inconclusive pool is seldom run again, so it counts only if the same wells are reactive.
    to_repeat = (Call.INVALID, *[Call.INCONCLUSIVE] * (set() < reactive <= before))
    settled = {pool for pool, each in pools.results.items() if each.call not in to_repeat}
    unsettled = {site.plate for pool, site in pools.plate_map.sites.items() if pool not in settled}
    if alike := [n for n in sorted(unsettled) if pools.plate_map.controls_on(n).keys() == controls]:
        yield Finding(Code.COULD_BE_POOL_RERUN, tests=_held(plate), numbers=tuple(alike))


def _of_the_controls(batch: Batch, run: Run, plate: CalledPlate) -> Iterator[Finding]:
    tests, number = _held(plate), plate.placed.plate
    late = [
        check.control.title
        for check in plate.check.controls
        if check.passed and check.control.expect is Call.NEGATIVE
        if any(ct_of(check.attempt, reading) for reading in check.attempt.readings)
    ]
    if late:
        yield Finding(Code.LATE_NEGATIVE_CONTROL, tests=tests, names=tuple(late))
    if plate.check.controls:
        return
    ledger = batch.ledger.stage(run.stage)
    if number in ledger.failed_plates():
        yield Finding(Code.UNCHECKED_AFTER_FAILURE, tests=tests)
    if run.rule.valid:
        yield Finding(Code.VALIDITY_UNCHECKED, tests=tests)
    elif batch.plan.has_controls and (batch.plan.plate.has_wells or ledger.plate_map.controls):
        yield Finding(Code.CONTROLS_UNCHECKED, tests=tests)


def _of_single_tests(run: Run, plate: CalledPlate) -> Iterator[Finding]:
    def where(call: Call, is_so: Callable[[Attempt, Reading], object]) -> tuple[int, ...]:
        """The tests with such a reading for a disease that has this call."""
        return tuple(
            subject
            for subject, attempt in plate.attempts.items()
            if any(
                is_so(attempt, reading)
                for disease, called in attempt.calls.items()
                if called is call
                for reading in attempt.readings_for(disease)
            )
        )

    near = where(Call.NEGATIVE, lambda _, reading: reading.is_borderline)
    yield Finding(Code.JUST_PAST_CUTOFF, tests=near)
    called = where(Call.NEGATIVE, lambda a, r: ct_of(a, r) and r.is_flagged(Says.POSITIVE))
    yield Finding(Code.CALLED_POSITIVE, tests=tuple(s for s in called if s not in near))
    late = (s for s in where(Call.NEGATIVE, ct_of) if s not in near and s not in called)
    yield Finding(Code.LATE_AMPLIFICATION, tests=tuple(late))
    doubted = where(Call.POSITIVE, lambda _, r: r.call is Call.POSITIVE and not is_sound(r))
    yield Finding(Code.DOUBTED_POSITIVE, tests=doubted)
    yield from _unchosen_targets(run, plate)
    if run.stage is Stage.POOLS and run.rule.internal_control_valid is None:
        yield from _inhibited_pools(plate)


def _unchosen_targets(run: Run, plate: CalledPlate) -> Iterator[Finding]:
    """A target that was left out by mistake would let its positives through."""
    ignored = set(map(folded, run.rule.ignore))
    for read in run.reads:
        tests = tuple(
            subject
            for subject, test in plate.placed.tests.items()
            if any(_shows(plate, read.kind, row.other_values.get(read.name)) for row in test.rows)
        )
        # A signal that the rule would call positive nearly everywhere is on another scale.
        is_like_a_target = read.kind is not Kind.SIGNAL or 2 * len(tests) <= len(_held(plate))
        if is_like_a_target and folded(read.name) not in ignored:
            yield Finding(Code.UNCHOSEN_TARGET, tests=tests, names=(read.name,))


def _shows(plate: CalledPlate, kind: Kind, measurement: Measurement | None) -> bool:
    """Whether a value that no rule calls is a Ct, a positive's signal, or called not negative."""
    if measurement is None:
        return False
    value, words = measurement.value, {f.says for f in measurement.flags if not f.is_shared}
    rule = plate.caller.rule
    if isinstance(value, Call):
        is_reactive = value.is_reactive
    elif kind is Kind.SIGNAL is rule.kind:
        number = value if isinstance(value, float | int) else math.inf
        is_reactive = plate.caller.call_number(rule.targets[0], number)[1] is Call.POSITIVE
    else:
        is_reactive = kind is Kind.CT and isinstance(value, float | int) and value > 0
    return is_reactive or not words.isdisjoint((Says.POSITIVE, Says.CURVE))


def _inhibited_pools(plate: CalledPlate) -> Iterator[Finding]:
    cts = {
        pool: max(found)
        for pool, attempt in plate.attempts.items()
        if (found := [ct for r in attempt.internal_control if (ct := ct_of(attempt, r))])
    }
    if cts:
        usual = median_low(cts.values())
        late = (p for p, ct in cts.items() if round(ct - usual, 9) >= _INHIBITED_CYCLES)
        tests = tuple(pool for pool in late if plate.attempts[pool].has_negative)
        yield Finding(Code.INHIBITED_POOL, tests=tests, numbers=(usual,))
