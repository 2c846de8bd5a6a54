"""A pool dilutes its samples, so its cutoff is not a sample's."""

from dataclasses import replace

import pytest

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.measurements import Kind
from tests.lab.small_lab import (
    CT,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    attempt_of,
    batch_of,
    checks,
    cutoffs,
    pools_run,
    retests_run,
    rule_of,
    states,
)


def pool_call(rule, value, size):
    return attempt_of(Assay(test=rule).rule(POOLS), {"N": value}, pool_size=size).call


@pytest.mark.parametrize(
    ("size", "ct", "expected"),
    [
        (8, 38, "positive"),
        (8, 43, "inconclusive"),
        (8, 43.01, "negative"),
        (8, None, "negative"),
        (2, 41, "inconclusive"),
        (2, 41.01, "negative"),
        (1, 40.01, "negative"),
    ],
)
def test_a_pool_within_log2_of_its_size_past_the_grey_zone_is_inconclusive(size, ct, expected):
    assert pool_call(CT, ct, size) == expected


def test_with_no_grey_zone_the_allowance_starts_at_the_cutoff():
    rule = rule_of("N", cutoffs=cutoffs("< 36"))
    assert [pool_call(rule, ct, 4) for ct in (38, 38.01)] == ["inconclusive", "negative"]
    assert pool_call(rule, 36, 1) == "negative"


def test_a_signal_gets_no_allowance_in_cycles():
    assert pool_call(rule_of("N", kind=Kind.SIGNAL, cutoffs=cutoffs(">= 1")), 0.5, 8) == "negative"


def test_each_pool_of_a_plate_is_allowed_for_by_its_own_size_and_a_retest_not_at_all():
    batch = pools_run(batch_of([{0, 1, 2, 3}, {4, 5}]), N=[42, 42])
    assert states(batch) == "rrrrcc"
    batch = retests_run(batch, N=[40.5, 39, 39, 39])
    assert (states(batch), checks(batch)) == ("nrrrcc", {})


def test_a_pool_cutoff_of_the_lab_s_own_stands_but_a_ct_just_past_it_is_checked():
    batch = pools_run(batch_of(PAIRS, pool_test=CT), N=[41, 41.01])
    assert (states(batch), checks(batch)) == ("cccc", {"just-past-cutoff": {S1, S2}})


def test_a_choice_made_for_one_stage_never_changes_how_the_other_is_called():
    assay, strict = Assay(test=CT), replace(CT, cutoffs=cutoffs("<= 30"))
    for chosen in (POOLS, RETESTS):
        changed = assay.with_rule(chosen, strict)
        assert attempt_of(changed.rule(chosen), {"N": 35}).call == "negative"
        assert attempt_of(changed.rule(chosen.other), {"N": 35}).call == "positive"
