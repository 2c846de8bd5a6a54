"""Several wells, targets and diseases."""

from dataclasses import replace

import pytest

from cgt_gui.lab.assays.rule import Target
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.lab.records.attempts import Fault
from cgt_gui.lab.records.verdicts import Ground, Ruling, State, verdict_of
from tests.lab.small_lab import (
    CALLS,
    CT,
    PAIRS,
    RETESTS,
    TWO_DISEASES,
    TWO_TARGETS,
    attempt_of,
    batch_of,
    by_well,
    cutoffs,
    imported,
    pools_run,
    read,
    retests_run,
    rule_of,
    signs,
    states,
    with_calls,
)

CTS = {"+": 25, "-": None, "?": 39, "x": Call.INVALID}


def both_ways(table):
    return [(pair, call) for two, call in table.items() for pair in (two, two[::-1])]


@pytest.mark.parametrize(
    ("pair", "expected"),
    both_ways(
        {"--": "-", "++": "+", "+x": "+", "+-": "?", "+?": "?", "-?": "?", "?x": "?", "-x": "x"}
    ),
)
def test_replicates_are_negative_only_if_each_is_and_inconclusive_if_they_disagree(pair, expected):
    assert attempt_of(CT, *({"N": CTS[sign]} for sign in pair)).call is CALLS[expected]


@pytest.mark.parametrize(
    ("pair", "expected"),
    both_ways({"--": "--", "++": "++", "+-": "+?", "+x": "+?", "-?": "??", "?x": "??", "-x": "xx"}),
)
def test_a_disease_is_positive_by_its_needed_targets_and_negative_by_all(pair, expected):
    values = {"E": CTS[pair[0]], "N": CTS[pair[1]]}
    for needed, sign in zip(({}, {"": 2}), expected, strict=True):
        assert attempt_of(replace(TWO_TARGETS, needed=needed), values).call is CALLS[sign]


def test_each_target_may_have_a_cutoff_of_its_own():
    rule = replace(CT, targets=(Target("E", cutoffs=cutoffs("<= 30")), Target("N")))
    assert attempt_of(rule, {"E": 35, "N": None}).call == "negative"
    assert attempt_of(rule, {"E": None, "N": 35}).call == "positive"


def test_a_test_s_targets_may_stand_in_a_well_each():
    assert attempt_of(TWO_TARGETS, {"E": None}, {"N": None}).call == "negative"
    assert attempt_of(TWO_TARGETS, {"E": None}, {"N": 25}).call == "positive"


def test_a_target_that_lacks_one_of_its_replicates_is_not_negative():
    attempt = attempt_of(TWO_TARGETS, {"E": None, "N": None}, {"E": None})
    assert (attempt.call, attempt.fault) == ("invalid", Fault.WELL_MISSING)


def test_a_test_with_a_well_missing_from_the_file_may_be_positive_but_not_negative():
    batch = batch_of([{0}, {1}, {2}], rule=replace(CT, wells_per_test=2), controls=False)
    batch = imported(batch, read(*by_well(A1=None, B1=None, C1=None, F1=25)))
    assert signs(batch.ledger.pools.results) == "-x+"


def test_the_internal_control_must_amplify_in_each_replicate():
    rule = replace(CT, internal_control="IC")
    assert attempt_of(rule, {"N": None, "IC": 28}, {"N": None, "IC": None}).call == "invalid"


@pytest.mark.parametrize(("flu", "rsv"), [("+", "-"), ("?", "x"), ("-", "x")])
def test_a_negative_needs_its_internal_control_unless_another_disease_is_positive(flu, rsv):
    rule = replace(TWO_DISEASES, internal_control="IC")
    calls = attempt_of(rule, {"A": CTS[flu], "B": None, "IC": None}).calls
    assert calls == {"flu": CALLS[flu.replace("-", "x")], "rsv": CALLS[rsv]}


@pytest.mark.parametrize(("pair", "gravest"), both_ways({"+?": "+", "?x": "?", "x-": "x"}))
def test_a_test_goes_by_its_gravest_call_and_is_valid_only_if_every_call_is(pair, gravest):
    attempt = attempt_of(TWO_DISEASES, {"A": CTS[pair[0]], "B": CTS[pair[1]]})
    assert attempt.call is CALLS[gravest]
    assert not attempt.is_valid


def test_a_pool_clears_its_samples_of_each_disease_for_which_it_is_negative():
    batch = pools_run(batch_of(PAIRS, rule=TWO_DISEASES), A=[25, None], B=[None, None])
    assert [states(batch, each) for each in ("flu", "rsv", None)] == ["rrcc", "cccc", "rrcc"]


def test_a_sample_s_own_test_speaks_for_all_diseases():
    batch = pools_run(batch_of(PAIRS, rule=TWO_DISEASES), A=[25, None], B=[None, None])
    batch = retests_run(batch, A=[24, None], B=[None, 30])
    assert [states(batch, each) for each in ("flu", "rsv", None)] == ["pncc", "npcc", "ppcc"]


def test_a_sample_is_retested_while_any_disease_is_left():
    batch = with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["++", "--"])
    assert states(with_calls(batch, ["+?", "-x"], RETESTS)) == "rrcc"


def test_a_pool_s_one_result_for_all_diseases_clears_of_all_or_of_none():
    screen = rule_of("Result", kind=Kind.CALL)
    batch = batch_of(PAIRS, rule=TWO_DISEASES, pool_test=screen, controls=False)
    batch = pools_run(batch, Result=[Call.POSITIVE, Call.NEGATIVE])
    assert batch.ledger.pools.results[0].calls == {"flu": "inconclusive", "rsv": "inconclusive"}
    assert states(batch, "flu") == states(batch, "rsv") == "rrcc"


def test_a_sample_s_overall_state_is_the_first_that_any_disease_has():
    order = [State.WAITING, State.RETEST, State.POSITIVE, State.NEGATIVE, State.CLEARED]
    for at, first in enumerate(order):
        for second in order[at:]:
            rulings = {"a": Ruling(second, Ground.OWN_TEST), "b": Ruling(first, Ground.OWN_TEST)}
            assert verdict_of(rulings).state is first


def test_a_signal_for_one_disease_takes_no_clearance_of_another_away():
    batch = pools_run(batch_of(PAIRS, rule=TWO_DISEASES), A=[25, None], B=[None, None])
    batch = retests_run(batch, A=[24, None], B=[None, None], pc=None)
    assert (states(batch, "flu"), states(batch, "rsv")) == ("rrcc", "cccc")


def test_a_sample_is_likely_positive_if_it_is_for_any_disease():
    batch = with_calls(batch_of([{0, 1}, {1}], rule=TWO_DISEASES), ["+-", "--"])
    assert [each.is_likely_positive for each in batch.verdicts] == [True, False]
