"""From the calls of pools and retests to each sample's state."""

from hypothesis import given
from hypothesis import strategies as st

from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.events import RetestsRequested, SampleWithdrawn
from cgt_gui.lab.records.verdicts import Ground, State
from cgt_gui.lab.words.reasons import reasons
from tests.lab.small_lab import (
    GRID,
    PAIRS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    after,
    batch_of,
    pools_run,
    retests_run,
    states,
    with_calls,
    with_retest_wells,
)


def grid(signs, negatives=1):
    return with_calls(batch_of(GRID, negatives=negatives), signs)


def ruling(batch, sample):
    return batch.verdicts[sample].rulings[""]


@st.composite
def designs_with_positives(draw):
    count = draw(st.integers(1, 30))
    some = st.sets(st.integers(0, count - 1), min_size=1)
    return count, draw(st.lists(some, max_size=15)), draw(st.sets(st.integers(0, count - 1)))


@given(designs_with_positives())
def test_perfect_tests_retest_exactly_those_in_no_negative_pool(case):
    count, pools, positives = case
    batch = with_calls(batch_of(pools, count), ["+" if pool & positives else "-" for pool in pools])
    cleared = set().union(*(pool for pool in pools if not pool & positives))
    assert states(batch) == "".join("c" if sample in cleared else "r" for sample in range(count))
    assert not any(batch.verdicts[sample].state == "cleared" for sample in positives)
    assert {
        at for at, verdict in enumerate(batch.verdicts) if verdict.is_likely_positive
    } <= positives

    alone = ["." if at in cleared else "+" if at in positives else "-" for at in range(count)]
    finished = with_calls(batch, alone, RETESTS)
    assert finished.is_decided
    assert {at for at, state in enumerate(states(finished)) if state == "p"} == positives
    assert findings_of(finished) == ()


def test_a_sample_waits_until_all_its_pools_are_in():
    assert states(grid("+-...")) == "wwwccc"
    assert states(grid("+-+..")) == "rwwccc"
    assert ruling(grid("+-+.."), S2) == (State.WAITING, Ground.PENDING_POOLS, (3,))


def test_inconclusive_and_invalid_pools_clear_no_one():
    assert states(grid("?x?x-")) == "rrcrrc"


def test_two_negative_pools_can_be_asked_for():
    batch = grid("--x--", negatives=2)
    assert states(batch) == "rccrcc"
    assert reasons(batch)[S1].startswith("Only 1 negative pool of the 2 needed")
    assert ruling(batch, S2).pools == (0, 3)


def test_reasons_name_the_pool_and_its_place():
    batch = pools_run(batch_of(GRID), N=[25, None, 25, None, None])
    assert reasons(batch)[S2] == "Cleared by Pool 4 (plate 1, D1, no amplification)"


def test_the_only_uncleared_sample_of_a_positive_pool_is_likely_positive_and_still_retested():
    batch = grid("+-+--")
    assert ruling(batch, S1) == (State.RETEST, Ground.ONLY_ONE_LEFT, (0,))
    assert [each.is_likely_positive for each in batch.verdicts] == [True] + [False] * 5
    assert not with_calls(batch, "+", RETESTS).verdicts[S1].is_likely_positive
    assert not any(each.is_likely_positive for each in grid("+++++").verdicts)


def test_only_a_valid_test_of_its_own_settles_a_sample():
    batch = with_calls(grid("+++++"), "+-?x..", RETESTS)
    assert states(batch) == "pnrrrr"
    assert {ruling(batch, sample).ground for sample in (S1, S2, S3, S4)} == {Ground.OWN_TEST}


def test_a_sample_s_own_test_outranks_its_negative_pools():
    assert states(with_calls(grid("-----"), "+-....", RETESTS)) == "pncccc"


def test_an_inconclusive_retest_never_falls_back_to_cleared():
    batch = with_calls(grid("-----"), "?", RETESTS)
    assert ruling(batch, S1) == (State.RETEST, Ground.OWN_TEST, ())


def test_a_void_retest_that_showed_nothing_leaves_a_clearance_be():
    assert states(with_calls(grid("-----"), "x", RETESTS)) == "cccccc"


def test_a_sample_that_amplified_alone_is_never_cleared_by_a_pool():
    batch = with_retest_wells(with_calls(batch_of(PAIRS), "xx"))
    batch = retests_run(batch, N=[25, 43, None, 0], pc=None)
    batch = with_calls(with_calls(batch, "xxxx", RETESTS), "--")
    assert states(batch) == "rrcc"
    assert ruling(batch, S1).ground is Ground.AMPLIFIED_ALONE


def test_a_sample_in_no_pool_is_retested_once_the_first_pools_are_in():
    batch = batch_of(PAIRS, count=5)
    assert states(batch) == "wwwww"
    assert states(with_calls(batch, "-.")) == "ccwwr"
    assert ruling(with_calls(batch, "-."), 4).ground is Ground.NO_POOL


def test_with_no_pools_every_sample_is_tested_alone():
    assert states(batch_of([], count=3)) == "rrr"


def test_a_withdrawn_sample_gets_no_result():
    batch = after(with_calls(grid("-----"), "+", RETESTS), SampleWithdrawn(S1, "wrong patient"))
    assert ruling(batch, S1) == (State.WITHDRAWN, Ground.WITHDRAWAL, ())


def test_a_request_for_a_retest_holds_until_a_valid_result_but_takes_no_positive_away():
    batch = with_calls(with_calls(batch_of(PAIRS), "+-"), "+-", RETESTS)
    batch = after(batch, RetestsRequested((S1, S2, S3)))
    assert states(batch) == "prrc"
    assert ruling(batch, S3).ground is Ground.REQUEST
    assert states(with_calls(batch, "..x", RETESTS)) == "prrc"
    assert states(with_calls(batch, ".--", RETESTS)) == "pnnc"


def test_a_rerun_of_the_pools_answers_no_request_for_a_retest():
    batch = after(with_calls(batch_of(PAIRS), "--"), RetestsRequested((S1,)))
    assert states(with_calls(batch, "--")) == "rccc"


def test_a_sample_that_was_called_positive_alone_on_a_failed_plate_is_not_cleared_either():
    batch = with_retest_wells(with_calls(batch_of(PAIRS), "x-"))
    batch = retests_run(batch, N=[Call.POSITIVE, Call.NEGATIVE], pc=None)
    assert states(with_calls(batch, "-")) == "rccc"


def test_a_request_changes_nothing_for_a_sample_that_is_to_be_retested_anyway():
    batch = grid("+-+--")
    assert after(batch, RetestsRequested((S1,))).verdicts == batch.verdicts


def test_only_waiting_and_retest_are_open():
    assert {state for state in State if state.is_open} == {"waiting", "retest"}
