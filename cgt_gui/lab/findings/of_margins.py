"""Negatives that meet the kit's rule to the letter, but only just, or for a doubtful reason."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import product

from cgt_gui.lab.assays.rule import Target
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.results.attempts import ct_of
from cgt_gui.lab.results.calling import Caller, own_value
from cgt_gui.lab.results.measurements import Call, Kind
from cgt_gui.lab.results.plate_calling import CalledPlate
from cgt_gui.lab.results.rows import Gathered
from cgt_gui.lab.stages import Stage

_NEAR = 0.8
"""The share of the way from the negative control to the cutoff from which a pool is doubted."""
_WIDELY = 1.5
"""How many times one well of a control may be another."""
_LATEST_COMPETING_CT = 32
"""A target that comes later has too little template to starve the internal control."""


def margin_findings(batch: Batch, stage: Stage, plate: CalledPlate) -> list[Finding]:
    """The findings of one plate of a run, each with the tests that it is about."""
    found = [_lost_internal_controls(plate)]
    if plate.caller.rule.kind is Kind.SIGNAL and plate.check.passed:
        found += [_near_the_cutoff(plate), *_split_controls(plate)]
        if plate.placed.plate in batch.ledger.stage(stage).plate_map.shared_plates:
            found.append(_empty_wells(plate))
    return [replace(each, stage=stage, plate=plate.placed.plate) for each in found if each.tests]


def _negatives(plate: CalledPlate, target: Target) -> dict[int, list[float]]:
    """The signals of each test that clears someone."""
    return {
        subject: _signals(plate, plate.placed.tests[subject], target)
        for subject, attempt in plate.attempts.items()
        if attempt.has_negative
    }


def _signals(plate: CalledPlate, test: Gathered, target: Target) -> list[float]:
    rows = (row for row in test.rows if target.name in row.values)
    values = (own_value(plate.caller.rule, row, target.name) for row in rows)
    return [value for value in values if value is not None]


def _baseline(plate: CalledPlate, target: Target) -> float | None:
    """The negative control's mean signal."""
    means = plate.caller.means.get(target.name, {})
    names = (c.name for c in plate.caller.rule.controls if c.expect is Call.NEGATIVE)
    return next((means[name] for name in names if name in means), None)


def _near_the_cutoff(plate: CalledPlate) -> Finding:
    """No one can say how far dilution lowers a signal, so this only catches the plain cases."""
    caller, tests = plate.caller, set[int]()
    for target in caller.rule.targets if caller.rule.allows_for_dilution else ():
        if (base := _baseline(plate, target)) is not None:
            for subject, signals in _negatives(plate, target).items():
                stretched = (base + (each - base) / _NEAR for each in signals)
                if _any_reacts(caller, target, stretched) > _any_reacts(caller, target, signals):
                    tests.add(subject)
    return Finding(Code.NEAR_CUTOFF, tests=tuple(sorted(tests)))


def _split_controls(plate: CalledPlate) -> Iterator[Finding]:
    """A control's mean hides a spoiled well, which moves the cutoff."""
    caller = plate.caller
    for control, target in product(plate.placed.controls, caller.rule.targets):
        wells, name = _signals(plate, control.wells, target), control.control.name
        if len(wells) < 2 or max(wells) <= _WIDELY * min(wells):
            continue
        means = caller.means.get(target.name, {})
        by_one = [Caller(caller.rule, (), {target.name: {**means, name: each}}) for each in wells]
        tests = (
            subject
            for subject, signals in _negatives(plate, target).items()
            if not _any_reacts(caller, target, signals)
            if any(_any_reacts(other, target, signals) for other in by_one)
        )
        yield Finding(Code.CONTROL_WELLS_DISAGREE, tests=tuple(tests), names=(name,))


def _empty_wells(plate: CalledPlate) -> Finding:
    """On a shared plate, a signal outside our wells is other work, and shows no slip."""
    target = plate.caller.rule.targets[0]
    base, negatives = _baseline(plate, target), _negatives(plate, target)
    signals = [each for some in negatives.values() for each in some]
    look_empty = (
        base and len(negatives) == len(plate.attempts) and max(signals, default=base) < base / 2
    )
    return Finding(Code.WELLS_LOOK_EMPTY, tests=tuple(negatives) if look_empty else ())


def _lost_internal_controls(plate: CalledPlate) -> Finding:
    tests = (
        subject
        for subject, attempt in plate.attempts.items()
        if attempt.has_negative and not plate.caller.has_internal_control(attempt)
        if (cts := [ct for each in attempt.readings if (ct := ct_of(attempt, each))])
        if min(cts) > _LATEST_COMPETING_CT
    )
    return Finding(Code.INTERNAL_CONTROL_LOST, tests=tuple(tests))


def _any_reacts(caller: Caller, target: Target, signals: Iterable[float]) -> bool:
    return any(caller.call_number(target, each)[1].is_reactive for each in signals)
