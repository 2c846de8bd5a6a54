"""A pool that is not negative must be explained, by the samples that it holds."""

import numpy as np
import pytest

from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.measurements import Says
from cgt_gui.lab.records.events import RetestsRequested, SampleWithdrawn
from cgt_gui.lab.records.verdicts import Ground, State
from cgt_gui.lab.words.findings import finding_text
from cgt_gui.pooling import decoding
from cgt_gui.pooling.incidence import incidence_of
from tests.lab.small_lab import (
    GRID,
    PAIRS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    S6,
    TWO_DISEASES,
    TWO_TARGETS,
    after,
    batch_of,
    checks,
    flagged,
    pools_run,
    retests_run,
    states,
    with_calls,
)

# Besides the first pool, S1 is in one pool, S2 in two and S3 in three.
UNEVEN = [{S1, S2, S3}, {S1}, {S2}, {S2, S3}, {S3}, {S3}]


@pytest.mark.parametrize("sign", "+?")
def test_the_follow_up_takes_those_with_the_fewest_negative_pools(sign):
    batch = with_calls(batch_of(UNEVEN), f"{sign}-----")
    assert states(batch) == "rcc"
    assert batch.verdicts[S1].rulings[""] == (State.RETEST, Ground.FOLLOW_UP, (0,))
    assert batch.decision.suspects == (S1,)
    (finding,) = findings_of(batch)
    assert finding.code == "follow-up"
    assert "S1" in finding_text(batch, finding)


def test_the_follow_up_is_checked_once_more_after_the_retests_and_then_only_warns():
    batch = with_calls(with_calls(batch_of(UNEVEN), "+-----"), "-..", RETESTS)
    assert (states(batch), checks(batch)) == ("nrc", {})
    batch = with_calls(batch, ".-.", RETESTS)
    assert (states(batch), checks(batch)) == ("nnc", {"unexplained-pool": {S1, S2, S3}})
    assert batch.decision.unexplained == {0: ()}


def test_the_samples_of_an_unexplained_pool_can_be_retested():
    batch = with_calls(with_calls(batch_of(UNEVEN), "+-----"), "--.", RETESTS)
    batch = after(batch, RetestsRequested((S3,)))
    assert states(batch) == "nnr"
    batch = with_calls(batch, "..+", RETESTS)
    assert (states(batch), checks(batch)) == ("nnp", {})


def test_an_invalid_pool_needs_no_explaining():
    assert states(with_calls(batch_of(GRID), "x----")) == "cccccc"


def test_all_pools_are_judged_before_any_sample_moves():
    pools = [{S1, S2}, {S1, S3}, {S1, S3}, {S1, S3}, {S2}, {S3}]
    # S2 has one negative pool, S1 two and S3 three.
    assert states(with_calls(batch_of(pools), "++----")) == "rrc"


def test_a_sample_whose_retest_is_still_open_explains_its_pools():
    assert states(with_calls(with_calls(batch_of(GRID), "+-+--"), "x", RETESTS)) == "rccccc"


def test_a_pool_is_followed_up_once_its_last_candidate_is_negative_alone():
    assert states(with_calls(with_calls(batch_of(GRID), "+-+--"), "-", RETESTS)) == "nrrrcc"


def test_the_follow_up_runs_for_each_disease():
    batch = with_calls(batch_of(GRID, rule=TWO_DISEASES), ["++", "--", "+-", "--", "--"])
    assert (states(batch, "flu"), states(batch, "rsv")) == ("rccccc", "rrrccc")


def test_an_instrument_s_doubt_about_a_whole_well_is_followed_up():
    doubted = flagged(None, Says.INCONCLUSIVE, is_shared=True)
    assert states(pools_run(batch_of(GRID), N=[doubted, None, None, None, None])) == "rrrccc"


def test_a_sample_with_one_target_does_not_explain_a_pool_with_two():
    cts = [25, None, 25, None, None]
    batch = pools_run(batch_of(GRID, rule=TWO_TARGETS), E=cts, N=[25, None, None, None, None])
    assert states(retests_run(batch, E=[24], N=[24])) == "pccccc"
    assert states(retests_run(batch, E=[24], N=[39])) == "pccccc"
    assert states(retests_run(batch, E=[24], N=[None])) == "prrccc"


def test_a_target_that_the_pool_lacks_needs_no_explaining():
    batch = pools_run(batch_of(GRID, rule=TWO_TARGETS), E=[25, None, 25, None, None], N=[None] * 5)
    assert states(retests_run(batch, E=[24], N=[None])) == "pccccc"


def test_a_pool_that_stays_unexplained_names_the_targets_that_no_sample_has():
    batch = pools_run(batch_of(PAIRS, rule=TWO_TARGETS), E=[25, 25], N=[25, 25])
    batch = retests_run(batch, E=[24, None, None, None], N=[None] * 4)
    assert batch.decision.unexplained == {0: ("N",), 1: ("E", "N")}
    assert checks(batch) == {"unexplained-pool": {S2, S3, S4}}


def test_a_tube_withdrawn_before_pooling_explains_no_pool():
    batch = after(batch_of(GRID), SampleWithdrawn(S1, "leaked"))
    assert states(with_calls(batch, "+-+--")) == "_rrrcc"


def test_a_tube_withdrawn_after_its_pools_were_tested_may_be_their_cause():
    batch = after(with_calls(batch_of(GRID), "+-+--"), SampleWithdrawn(S1, "leaked"))
    assert (states(batch), checks(batch)) == ("_ccccc", {})


def test_a_withdrawn_sample_cannot_be_retested_so_the_follow_up_passes_to_the_next():
    batch = after(with_calls(batch_of(UNEVEN), "+-----"), SampleWithdrawn(S1, "leaked"))
    assert states(batch) == "_rc"


@pytest.mark.parametrize(("pool_ct", "expected"), [(25, {"pool-too-strong": {S2}}), (25.1, {})])
def test_a_pool_six_cycles_stronger_than_its_positives_account_for_is_checked(pool_ct, expected):
    # Ct 30 alone is Ct 31 in a pool of two.
    batch = retests_run(pools_run(batch_of(PAIRS), N=[pool_ct, None]), N=[30, None])
    assert checks(batch) == expected


def test_a_suspect_s_ruling_names_every_pool_that_it_is_suspected_for():
    batch = pools_run(
        batch_of([{S1}] * 3, rule=TWO_TARGETS), E=[25, None, None], N=[None, 25, None]
    )
    assert batch.verdicts[S1].rulings[""].pools == (0, 1)


def test_each_tube_withdrawn_before_pooling_explains_no_pool():
    batch = after(batch_of(GRID), SampleWithdrawn(S1, "leaked"), SampleWithdrawn(S6, "leaked"))
    assert states(with_calls(batch, "+-+--")) == "_rrrc_"


def test_a_positive_pool_that_holds_no_tube_has_no_sample_to_follow_up():
    batch = after(batch_of([{S1}, {S2}]), SampleWithdrawn(S1, "leaked"))
    assert with_calls(batch, "+-").decision.unexplained == {}


@pytest.mark.parametrize(
    ("calls", "expected"),
    [("+-+--", {S1}), ("+-++-", {S1, S2}), ("++++-", set()), ("x-x--", set())],
)
@pytest.mark.parametrize("form", [lambda design: design, incidence_of])
def test_a_definite_defective_is_the_only_uncleared_sample_in_a_positive_pool(
    form, calls, expected
):
    design, signs = form(batch_of(GRID).design), np.array(list(calls))
    cleared = decoding.cleared(design, signs == "-", 1)
    found = decoding.definite_defectives(design, signs == "+", cleared)
    assert set(np.flatnonzero(found)) == expected
