"""A plate stands or falls by its controls."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.shorthand import Shorthand
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.measurements import SATURATED, Call, Kind, Says
from cgt_gui.lab.records.attempts import Fault
from tests.lab.small_lab import (
    BLANK,
    CT,
    PAIRS,
    TWO_DISEASES,
    TWO_TARGETS,
    batch_of,
    by_name,
    by_well,
    checks,
    cutoffs,
    flagged,
    imported,
    pools_run,
    read,
    rule_of,
    states,
)

# The controls stand in duplicate in G12 and H12, and in G11 and H11.
ELISA = rule_of(
    "N",
    kind=Kind.SIGNAL,
    cutoffs=cutoffs(">= 2"),
    formula="S / NC",
    valid=("NC <= 0.3", "PC >= 1"),
    controls=(Control("NC", wells=("G12", "H12")), Control("PC", wells=("G11", "H11"))),
)


def plate(rule, **reads):
    """Two pools in A1 and B1. The controls that the program places follow from C1."""
    files = (read(*by_well(**values), name=name, kind=rule.kind) for name, values in reads.items())
    return imported(batch_of(PAIRS, rule=rule), *files)


def elisa(rule=ELISA, **changed):
    values = {"A1": 0.4, "B1": 0.39, "G12": 0.1, "H12": 0.3, "G11": 2, "H11": 2}
    return plate(rule, N=values | changed)


def control_faults(batch):
    return [each.attempt.fault for each in batch.ledger.pools.checks[1].controls]


def test_a_plate_with_good_controls_clears_and_needs_no_confirming():
    batch = pools_run(batch_of(PAIRS), N=[25, None])
    assert (states(batch), findings_of(batch)) == ("rrcc", ())


@pytest.mark.parametrize(
    ("nc", "pc"),
    [
        (25, 20),
        (39, 20),
        (Call.INVALID, 20),
        (BLANK, 20),
        (flagged(None, Says.POSITIVE, is_shared=True), 20),
        (None, None),
        (None, 39),
        (None, BLANK),
    ],
)
def test_a_failed_control_voids_every_test_of_its_plate(nc, pc):
    results = pools_run(batch_of(PAIRS), N=[25, None], nc=nc, pc=pc).ledger.pools.results
    assert {(each.call, each.fault) for each in results.values()} == {
        (Call.INVALID, Fault.CONTROL_FAILED)
    }
    assert results[0].readings[0].value == 25


def test_a_late_ct_in_the_negative_control_passes_but_is_checked():
    batch = pools_run(batch_of(PAIRS), N=[None, None], nc=40.5)
    assert (states(batch), checks(batch)) == ("cccc", {"late-negative-control": {0, 1, 2, 3}})


@pytest.mark.parametrize("rule", [TWO_TARGETS, TWO_DISEASES])
@pytest.mark.parametrize(
    ("controls", "expected"),
    [
        ({"C1": None, "D1": 20}, "cccc"),
        ({"C1": None, "D1": None}, "rrrr"),
        ({"C1": 25, "D1": 20}, "rrrr"),
        ({"C1": None}, "rrrr"),
        ({"D1": 20}, "rrrr"),
    ],
)
def test_each_control_must_be_as_expected_for_every_target(rule, controls, expected):
    pools, (first, second) = {"A1": None, "B1": None}, rule.target_names
    reads = {first: pools | {"C1": None, "D1": 20}, second: pools | controls}
    assert states(plate(rule, **reads)) == expected


def test_a_control_needs_each_of_its_wells():
    rule = replace(CT, controls=(Control("PC", Call.POSITIVE, ("G12", "H12")),))
    pools = {"A1": None, "B1": None}
    assert states(plate(rule, N=pools | {"G12": 20, "H12": 20})) == "cccc"
    assert states(plate(rule, N=pools | {"G12": 20, "H12": None})) == "rrrr"
    for given, fault in (({"G12": 20}, Fault.WELL_MISSING), ({}, Fault.NOT_IN_FILE)):
        batch = plate(rule, N=pools | given)
        assert (states(batch), control_faults(batch)) == ("rrrr", [fault])


@pytest.mark.parametrize("given", [{}, {"C1": 25}, {"C1": None}])
def test_a_blank_that_no_rule_uses_fails_no_plate(given):
    rule = replace(CT, controls=(Control("Blank"),))
    assert states(plate(rule, N={"A1": None, "B1": None} | given)) == "cccc"


@pytest.mark.parametrize(
    ("must", "value", "passes"),
    [
        (None, {"C1": None}, True),
        (None, {"C1": 28}, True),
        (True, {"C1": 28}, True),
        (True, {"C1": None}, False),
        (False, {"C1": None}, True),
        (False, {"C1": 28}, False),
        (False, {"C1": Call.INVALID}, False),
        (False, {"C1": flagged(None, Says.CURVE)}, False),
        (False, {}, False),
    ],
)
def test_a_control_s_internal_control_must_be_as_the_kit_asks(must, value, passes):
    control = Control("NC", Call.NEGATIVE, internal_control=must)
    rule = replace(CT, internal_control="IC", controls=(control,))
    batch = plate(rule, N={"A1": None, "B1": None, "C1": None}, IC={"A1": 28, "B1": 28} | value)
    assert states(batch) == ("cccc" if passes else "rrrr")
    assert control_faults(batch) == [None if passes else Fault.INTERNAL_CONTROL]


@pytest.mark.parametrize("given", [{}, {"G12": None}, {"G12": None, "H12": 28}])
def test_a_control_that_is_there_for_its_internal_control_needs_it_in_each_well(given):
    control = Control("Water", wells=("G12", "H12"), internal_control=False)
    rule = replace(CT, internal_control="IC", controls=(control,))
    targets = dict.fromkeys(["A1", "B1", *given])
    assert states(plate(rule, N=targets, IC={"A1": 28, "B1": 28} | given)) == "rrrr"


def test_a_run_with_no_internal_control_asks_its_controls_for_none():
    rule = replace(CT, controls=(Control("NC", Call.NEGATIVE, internal_control=False),))
    assert states(plate(rule, N={"A1": None, "B1": None, "C1": None})) == "cccc"


def test_a_formula_takes_the_mean_of_a_control_s_wells():
    assert states(elisa()) == "rrcc"


@pytest.mark.parametrize("spoiled", [0.7, BLANK, Call.INVALID, SATURATED])
def test_a_spoiled_well_of_a_control_voids_the_plate(spoiled):
    assert states(elisa(A1=0.05, B1=0.05, H12=spoiled)) == "rrrr"


def test_a_validity_rule_keeps_the_means_that_it_was_tried_on():
    validity = elisa(G11=SATURATED).ledger.pools.checks[1].validity
    assert [(each.passed, each.means) for each in validity] == [
        (True, {"NC": 0.2}),
        (True, {"PC": None}),
    ]


def test_a_validity_rule_holds_for_each_target():
    rule = replace(TWO_TARGETS, valid=("PC <= 30",))
    good = {"A1": None, "B1": None, "C1": None, "D1": 30}
    assert states(plate(rule, E=good, N=good)) == "cccc"
    assert states(plate(rule, E=good, N=good | {"D1": 31})) == "rrrr"


def test_a_contaminated_control_cannot_raise_its_own_cutoff_and_pass():
    short = Shorthand(factor=2, negative_limits=(None, 0.2), positive_limits=(1, None))
    rule = short.laid_over(rule_of("N", kind=Kind.SIGNAL))
    batch = plate(rule, N={"A1": 1.0, "B1": 0.1, "C1": 0.7, "D1": 2.1})
    failed = [each for each in batch.ledger.pools.checks[1].validity if not each.passed]
    assert (states(batch), [each.comparison for each in failed]) == ("rrrr", ["NC <= 0.2"])


def test_results_without_the_controls_that_the_cutoff_comes_from_are_refused():
    with pytest.raises(BadInput, match="come from the controls"):
        imported(batch_of(PAIRS, rule=ELISA), read(*by_name(("Pool 1", 0.1))))


def test_results_without_the_controls_that_a_validity_rule_needs_are_checked():
    batch = batch_of(PAIRS, rule=replace(CT, valid=("PC <= 30",)))
    batch = imported(batch, read(*by_name(("Pool 1", None))))
    assert (states(batch), checks(batch)) == ("ccww", {"validity-unchecked": {0, 1}})


def test_a_control_that_a_list_of_calls_lacks_is_named_as_missing():
    batch = batch_of(PAIRS, rule=rule_of("N", kind=Kind.CALL))
    batch = imported(batch, read(*by_name(("Pool 1", Call.NEGATIVE), ("NC", Call.NEGATIVE))))
    assert (states(batch), control_faults(batch)) == ("rrww", [None, Fault.NOT_IN_FILE])


def test_a_control_may_differ_from_the_samples_in_what_stands_beside_it():
    odd = flagged(None, Says.UNUSUAL)
    assert states(pools_run(batch_of(PAIRS), N=[odd, None], nc=odd)) == "rrcc"
