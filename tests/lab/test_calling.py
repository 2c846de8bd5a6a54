from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.shorthand import Limits
from cgt_gui.lab.results.calling import Caller
from cgt_gui.lab.results.measurements import SATURATED, Call, Kind

CT = Rule(Kind.CT, ("N",), cutoff=38, grey_zone=2)
SIGNAL = Rule(Kind.SIGNAL, ("OD",), cutoff=0.9, grey_zone=0.1)
PANEL = Rule(Kind.CT, ("E", "N"), internal_control="RP", internal_control_limit=35)
FROM_CONTROLS = replace(
    SIGNAL, grey_zone=0, negative_limits=Limits(highest=0.2), positive_limits=Limits(lowest=1)
)


def call(rule, values, negative=0.1, positive=2.1):
    controls = {Call.NEGATIVE: [{"OD": negative}], Call.POSITIVE: [{"OD": positive}]}
    return Caller(rule, controls).call(values).call


@pytest.mark.parametrize(
    ("ct", "expected"),
    [
        (38.0, "positive"),
        (38.01, "inconclusive"),
        (40.0, "inconclusive"),
        (40.01, "negative"),
        (None, "negative"),
        (0.0, "negative"),
        (-1.0, "invalid"),
        (float("nan"), "invalid"),
        (Call.INVALID, "invalid"),
        (SATURATED, "invalid"),
    ],
)
def test_ct(ct, expected):
    assert call(CT, {"N": ct}) == expected


def test_with_no_cutoff_any_ct_is_positive():
    assert call(Rule(Kind.CT, ("N",)), {"N": 44.9}) == "positive"


@pytest.mark.parametrize(
    ("signal", "usual", "competitive"),
    [
        (0.9, "positive", "positive"),
        (0.8, "inconclusive", "positive"),
        (0.79, "negative", "positive"),
        (1.0, "positive", "inconclusive"),
        (1.01, "positive", "negative"),
        (SATURATED, "positive", "negative"),
        (None, "invalid", "invalid"),
    ],
)
def test_signal_in_either_direction(signal, usual, competitive):
    assert call(SIGNAL, {"OD": signal}) == usual
    assert call(replace(SIGNAL, is_competitive=True), {"OD": signal}) == competitive


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"E": None, "N": None, "RP": 30.0}, "negative"),
        ({"E": None, "N": 31.0, "RP": None}, "positive"),
        ({"N": 31.0}, "positive"),
        ({"E": None, "RP": 30.0}, "invalid"),
        ({"E": None, "N": None, "RP": None}, "invalid"),
        ({"E": None, "N": None, "RP": 0.0}, "invalid"),
        ({"E": None, "N": None, "RP": 35.1}, "invalid"),
        ({"E": None, "N": None}, "invalid"),
        ({}, "invalid"),
    ],
)
def test_a_negative_needs_every_target_and_the_internal_control(values, expected):
    assert call(PANEL, values) == expected


def test_controls_need_no_internal_control_but_every_target():
    caller = Caller(PANEL, {})
    assert (
        caller.check_control({"E": None, "N": None, "RP": None}, Call.NEGATIVE).call == "negative"
    )
    assert caller.check_control({"E": 20.0, "N": 20.0}, Call.POSITIVE).call == "positive"
    assert caller.check_control({"E": 20.0, "N": None}, Call.POSITIVE).call != "positive"


def test_a_reference_wavelength_is_subtracted():
    rule = replace(SIGNAL, grey_zone=0, reference="620")
    assert call(rule, {"OD": 0.95, "620": 0.05}) == "positive"
    assert call(rule, {"OD": 0.95, "620": 0.06}) == "negative"
    assert call(rule, {"OD": 0.2, "620": SATURATED}) == "invalid"
    assert call(rule, {"OD": 0.2}) == "invalid"


def test_a_cutoff_from_the_negative_control():
    rule = replace(FROM_CONTROLS, basis=Basis.NEGATIVE_CONTROL, factor=2.1, offset=0.05)
    assert [call(rule, {"OD": od}) for od in (0.26, 0.259)] == ["positive", "negative"]
    assert call(rule, {"OD": 0.01}, negative=Call.INVALID) == "invalid"


def test_a_sample_to_positive_ratio_in_either_direction():
    rule = replace(FROM_CONTROLS, basis=Basis.RATIO, cutoff=0.4, grey_zone=0.1)
    assert [call(rule, {"OD": od}) for od in (0.9, 0.7, 0.69)] == [
        "positive",
        "inconclusive",
        "negative",
    ]
    blocking = replace(rule, is_competitive=True)
    calls = [call(blocking, {"OD": od}, negative=2.1, positive=0.1) for od in (1.3, 1.5, 1.51)]
    assert calls == ["positive", "inconclusive", "negative"]


def test_a_contaminated_control_cannot_raise_its_own_cutoff_and_pass():
    rule = replace(FROM_CONTROLS, basis=Basis.NEGATIVE_CONTROL, factor=2)
    caller = Caller(rule, {Call.NEGATIVE: [{"OD": 0.7}]})
    result = caller.check_control({"OD": 0.7}, Call.NEGATIVE)
    assert result.call == "invalid"
    assert "at most 0.2" in result.evidence


@pytest.mark.parametrize(
    ("fields", "named"),
    [
        ({"kind": Kind.SIGNAL}, "needs a cutoff"),
        ({"kind": Kind.SIGNAL, "basis": Basis.NEGATIVE_CONTROL}, "fixed limits"),
        ({"kind": Kind.CT, "cutoff": 0.9}, "0.9"),
        ({"kind": Kind.CT, "grey_zone": 2}, "needs a cutoff"),
        ({"cutoff": 38, "grey_zone": -1}, "negative"),
        ({"cutoff": float("nan")}, "not a number"),
        ({"targets": ("RP",), "internal_control": "RP"}, "RP"),
    ],
)
def test_unsafe_rules_are_refused(fields, named):
    with pytest.raises(BadInput, match=named):
        Rule(**fields).check_complete()
