"""From one well's values to its call."""

import math
from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.cutoffs import Threshold
from cgt_gui.lab.assays.formula import parse_comparison
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.shorthand import Shorthand
from cgt_gui.lab.importing.calling import Caller
from cgt_gui.lab.measurements import SATURATED, Call, Kind
from cgt_gui.lab.records.attempts import Fault
from tests.lab.small_lab import CT, attempt_of, cutoffs, rule_of, wells

OD = rule_of("OD", kind=Kind.SIGNAL)
PANEL = rule_of("E", "N", internal_control="RP", internal_control_valid=Threshold("<=", 35))
LIMITS = {"negative_limits": (None, 0.2), "positive_limits": (1, None)}


def call(rule, values, nc=0.1, pc=2.1):
    means = {name: mean for name, mean in (("NC", nc), ("PC", pc)) if mean is not None}
    caller = Caller(rule, rule.diseases, dict.fromkeys(rule.target_names, means))
    return caller.attempt(wells(values)).call


@pytest.mark.parametrize(
    ("ct", "expected"),
    [
        (0.5, "positive"),
        (38.0, "positive"),
        (38.01, "inconclusive"),
        (40.0, "inconclusive"),
        (40.01, "negative"),
        (None, "negative"),
        (0.0, "negative"),
        (-1.0, "invalid"),
        (math.nan, "invalid"),
        (math.inf, "invalid"),
        (Call.INVALID, "invalid"),
        (SATURATED, "invalid"),
    ],
)
def test_a_ct_is_called_by_the_cutoff_and_the_grey_zone(ct, expected):
    rule = Shorthand(cutoff=38, grey_zone=2).laid_over(rule_of("N"))
    assert call(rule, {"N": ct}) == expected


def test_with_no_cutoff_any_ct_is_positive():
    assert call(rule_of("N"), {"N": 44.9}) == "positive"
    assert call(rule_of("N"), {"N": None}) == "negative"


@pytest.mark.parametrize(
    ("signal", "usual", "competitive"),
    [
        (0, "negative", "positive"),
        (0.9, "positive", "positive"),
        (0.8, "inconclusive", "positive"),
        (0.79, "negative", "positive"),
        (1.0, "positive", "inconclusive"),
        (1.01, "positive", "negative"),
        (SATURATED, "positive", "negative"),
        (None, "invalid", "invalid"),
        (math.inf, "invalid", "invalid"),
    ],
)
def test_a_signal_is_called_in_either_direction(signal, usual, competitive):
    short = Shorthand(cutoff=0.9, grey_zone=0.1)
    assert call(short.laid_over(OD), {"OD": signal}) == usual
    assert call(replace(short, is_competitive=True).laid_over(OD), {"OD": signal}) == competitive


@pytest.mark.parametrize("given", Call)
def test_a_call_that_the_instrument_made_is_taken_as_it_is(given):
    assert call(rule_of("Result", kind=Kind.CALL), {"Result": given}) is given


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ({"E": None, "N": None, "RP": 30.0}, "negative"),
        ({"E": None, "N": None, "RP": 35.0}, "negative"),
        ({"E": None, "N": None, "RP": Call.POSITIVE}, "negative"),
        ({"E": None, "N": 31.0, "RP": None}, "positive"),
        ({"N": 31.0}, "positive"),
        ({"E": None, "RP": 30.0}, "invalid"),
        ({"E": None, "N": None, "RP": None}, "invalid"),
        ({"E": None, "N": None, "RP": 0.0}, "invalid"),
        ({"E": None, "N": None, "RP": -1.0}, "invalid"),
        ({"E": None, "N": None, "RP": 35.1}, "invalid"),
        ({"E": None, "N": None, "RP": Call.NEGATIVE}, "invalid"),
        ({"E": None, "N": None}, "invalid"),
        ({}, "invalid"),
    ],
)
def test_a_negative_needs_every_target_and_the_internal_control(values, expected):
    assert call(PANEL, values) == expected


@pytest.mark.parametrize(("ct", "expected"), [(44, "negative"), (None, "invalid")])
def test_with_no_limit_any_ct_of_the_internal_control_will_do(ct, expected):
    assert call(rule_of("N", internal_control="RP"), {"N": None, "RP": ct}) == expected


def test_a_failed_internal_control_is_named_and_takes_no_doubt_away():
    rule = replace(CT, internal_control="RP")
    assert attempt_of(rule, {"N": None, "RP": None}).fault is Fault.INTERNAL_CONTROL
    doubt = attempt_of(rule, {"N": 39, "RP": None})
    assert (doubt.call, doubt.fault) == ("inconclusive", None)


def test_a_reference_wavelength_is_subtracted():
    rule = replace(OD, cutoffs=cutoffs(">= 0.9"), reference="620")
    assert call(rule, {"OD": 0.95, "620": 0.05}) == "positive"
    assert call(rule, {"OD": 0.95, "620": 0.06}) == "negative"
    assert call(rule, {"OD": 0.2, "620": SATURATED}) == "invalid"
    assert call(rule, {"OD": 0.2}) == "invalid"


def test_a_cutoff_may_come_from_the_negative_control():
    rule = Shorthand(factor=2.1, offset=0.05, **LIMITS).laid_over(OD)
    assert [call(rule, {"OD": od}) for od in (0.26, 0.259)] == ["positive", "negative"]
    assert call(rule, {"OD": 0.01}, nc=None) == "invalid"


def test_a_sample_to_positive_ratio_is_called_in_either_direction():
    short = Shorthand(is_ratio=True, cutoff=0.4, grey_zone=0.1)
    rule, blocking = short.laid_over(OD), replace(short, is_competitive=True).laid_over(OD)
    expected = ["positive", "inconclusive", "negative"]
    assert [call(rule, {"OD": od}) for od in (0.9, 0.7, 0.69)] == expected
    assert [call(blocking, {"OD": od}, nc=2.1, pc=0.1) for od in (1.3, 1.5, 1.51)] == expected


@pytest.mark.parametrize("pc", [math.inf, 0.1])
def test_a_ratio_to_a_saturated_or_a_silent_positive_control_is_invalid(pc):
    rule = Shorthand(is_ratio=True, cutoff=0.4).laid_over(OD)
    assert call(rule, {"OD": 2.0}, pc=pc) == "invalid"


def test_an_attempt_keeps_each_value_and_what_was_compared():
    rule = replace(OD, cutoffs=cutoffs(">= 3"), formula="2 * S")
    attempt = attempt_of(rule, {"OD": 2}, {"OD": SATURATED})
    kept = [(each.well, each.value, each.compared) for each in attempt.readings]
    assert kept == [("A1", 2, 4), ("A2", SATURATED, None)]
    assert attempt.formula == "2 * S"
    assert attempt.ct_of(attempt.readings[0]) is None


@pytest.mark.parametrize(
    ("value", "said"), [(30, ("positive", 30)), (36, ("inconclusive", 36)), (-1, ("invalid", None))]
)
def test_an_attempt_keeps_how_its_internal_control_did(value, said):
    (reading,) = attempt_of(PANEL, {"E": None, "N": None, "RP": value}).internal_control
    assert (reading.call, reading.compared) == said


@pytest.mark.parametrize(
    ("kind", "options", "named"),
    [
        (Kind.SIGNAL, {}, "needs a cutoff"),
        (Kind.SIGNAL, {"factor": 2}, "fixed limits"),
        (Kind.CT, {"cutoff": 0.9}, "0.9"),
        (Kind.CT, {"grey_zone": 2}, "needs a cutoff"),
        (Kind.CT, {"cutoff": 38, "grey_zone": -1}, "negative"),
        (Kind.CT, {"cutoff": math.nan}, "not a number"),
    ],
)
def test_unsafe_rules_are_refused(kind, options, named):
    with pytest.raises(BadInput, match=named):
        rule = Shorthand(**options).laid_over(Rule(kind))
        Shorthand(**options).check_limits(rule)
        rule.check_complete()


def test_a_read_cannot_be_both_target_and_internal_control():
    with pytest.raises(BadInput, match="RP"):
        rule_of("RP", internal_control="RP")


def test_a_test_is_of_one_sample_unless_it_is_said_to_be_a_pool():
    assert call(replace(CT, allows_for_dilution=True), {"N": 40.5}) == "negative"


def test_dilution_is_allowed_for_where_a_formula_comes_to_zero():
    rule = rule_of("N", formula="S - 40", cutoffs=cutoffs("<= -2"), allows_for_dilution=True)
    assert attempt_of(rule, {"N": 40}, pool_size=4).call == "inconclusive"


def test_a_formula_that_has_no_answer_is_invalid():
    rule = rule_of("OD", kind=Kind.SIGNAL, formula="S / S", cutoffs=cutoffs(">= 1"))
    assert call(rule, {"OD": SATURATED}) == "invalid"


@pytest.mark.parametrize(
    ("means", "expected"),
    [({"NC": 0.1, "PC": 2}, True), ({"NC": 0.1, "PC": 0.05}, False), ({"NC": 0.1}, False)],
)
def test_every_part_of_a_validity_rule_must_be_worked_out_and_hold(means, expected):
    assert parse_comparison("0 < NC < PC").holds(means) is expected
