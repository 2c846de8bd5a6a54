"""A finding doubts tests, and touches every sample whose result rests on one of them."""

import pytest

from cgt_gui.lab.checks.reach import Doubt, is_strong, touched
from cgt_gui.lab.records.observations import Observation
from tests.lab.small_lab import (
    GRID,
    PAIRS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    S5,
    S6,
    TWO_DISEASES,
    TWO_TARGETS,
    attempt_of,
    batch_of,
    with_calls,
)

FIRST_POOL = Observation((0,))


def test_only_a_doubt_that_can_just_hide_a_signal_leaves_positives_alone():
    sparing = {doubt for doubt in Doubt if doubt.spares_positives}
    assert sparing == {Doubt.HIDDEN_SIGNAL, Doubt.MISSED_MEMBER, Doubt.DILUTION}


def test_one_early_target_makes_a_positive_strong():
    assert is_strong(attempt_of(TWO_TARGETS, {"E": 30, "N": 36}))
    assert not is_strong(attempt_of(TWO_TARGETS, {"E": 30.1, "N": 36}))


def test_a_pool_that_is_still_out_touches_those_whom_it_may_yet_clear():
    assert touched(batch_of(PAIRS), FIRST_POOL, Doubt.HIDDEN_SIGNAL) == (S1, S2)


def test_no_negative_rests_on_a_positive_pool():
    batch = with_calls(batch_of(GRID), "+-+--")
    assert touched(batch, FIRST_POOL, Doubt.HIDDEN_SIGNAL) == ()


def test_a_doubt_about_some_of_a_pool_s_samples_touches_no_others():
    batch, seen = with_calls(batch_of(PAIRS), "--"), Observation((0,), samples=(S2, S3))
    assert touched(batch, seen, Doubt.HIDDEN_SIGNAL) == (S2,)


def test_a_sample_whose_retest_will_speak_for_every_disease_is_not_touched():
    batch = with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["+-", "--"])
    assert touched(batch, Observation((0, 1)), Doubt.HIDDEN_SIGNAL) == (S3, S4)


def test_a_positive_rests_on_its_own_test_and_not_on_its_pool():
    batch = with_calls(with_calls(batch_of(PAIRS), "+-"), "+-", RETESTS)
    retests = Observation((S1, S2), stage=RETESTS)
    assert touched(batch, FIRST_POOL, Doubt.ANY_RESULT) == ()
    assert touched(batch, retests, Doubt.ANY_RESULT) == (S1, S2)
    assert touched(batch, retests, Doubt.ADDED_SIGNAL) == (S1,)
    assert touched(batch, retests, Doubt.HIDDEN_SIGNAL) == (S2,)


def test_a_test_with_no_result_touches_only_those_whom_no_other_has_cleared():
    batch = with_calls(batch_of(GRID), "x-+--")
    assert touched(batch, FIRST_POOL, Doubt.NO_RESULT) == (S1,)


@pytest.mark.parametrize(
    ("pools", "negatives", "samples"),
    [
        ("-----", 1, ()),
        ("-----", 2, (S1, S2, S3)),
        ("-++--", 1, (S1,)),
        ("--.--", 1, (S1,)),
        ("--x--", 1, (S1,)),
    ],
)
def test_dilution_touches_those_whom_the_other_pools_would_not_clear(pools, negatives, samples):
    batch = with_calls(batch_of(GRID, negatives=negatives), pools)
    assert touched(batch, FIRST_POOL, Doubt.DILUTION) == samples


def test_pools_that_are_doubted_together_do_not_vouch_for_each_other():
    batch = with_calls(batch_of(GRID), "-----")
    assert touched(batch, Observation((1, 2, 3, 4)), Doubt.DILUTION) == (S4, S5, S6)
