"""A doubt reaches the positives that rest on its tests, and they can be tested again."""

import pytest

from cgt_gui.lab.checks.findings import CHECKS, by_cause, findings_of, is_everyday
from cgt_gui.lab.records.events import RetestsRequested
from tests.lab.small_lab import (
    CT,
    GRID,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    S3,
    TWO_DISEASES,
    after,
    batch_of,
    by_well,
    checks,
    cutoffs,
    imported,
    plate_reads,
    pools_run,
    read,
    recording_of,
    retests_run,
    rule_of,
    states,
    with_calls,
    with_retest_wells,
)

FOUR = [{0, 1, 2, 3}, {4, 5, 6, 7}]


def at_the_retests(pool_ct=22, rule=CT):
    return with_retest_wells(pools_run(batch_of(FOUR, rule=rule), N=[pool_ct, None]))


@pytest.mark.parametrize(("ct", "is_doubted"), [(30, False), (30.1, True)])
def test_a_late_negative_control_doubts_weak_positives_and_not_strong_ones(ct, is_doubted):
    batch = retests_run(at_the_retests(), N=[20, None, ct, None], nc=41)
    doubted = checks(batch)["late-negative-control"]
    assert (S1 in doubted, S2 in doubted, S3 in doubted) == (False, True, is_doubted)


def test_a_signal_in_a_spare_well_doubts_every_result_of_its_plate():
    batch = at_the_retests()
    cells = by_well(A1=20, B1=None, C1=None, D1=None, E1=None, F1=20, H12=25)
    assert checks(imported(batch, read(*cells), to=RETESTS)) == {"stray-signal": {0, 1, 2, 3}}


def test_a_doubt_that_can_only_hide_a_signal_leaves_positives_alone():
    batch = at_the_retests()
    reads = plate_reads(batch, RETESTS, N=[20, None, None, None], E=[20, 25, None, None])
    assert checks(imported(batch, *reads, to=RETESTS)) == {"unchosen-target": {S2}}


# A pool of 4 delays its one positive by 2 cycles.
@pytest.mark.parametrize(("alone", "is_doubted"), [(26, True), (26.1, False)])
def test_a_positive_six_cycles_too_strong_for_its_pool_is_doubted(alone, is_doubted):
    batch = retests_run(at_the_retests(34), N=[alone, None, None, None])
    assert checks(batch) == ({"positive-too-strong": {S1}} if is_doubted else {})


def test_one_pool_that_fits_a_strong_positive_vouches_for_it():
    batch = pools_run(batch_of(GRID), N=[36, None, 21, None, None])
    assert checks(retests_run(batch, N={S1: 20})) == {}


def test_a_positive_from_a_negative_pool_that_someone_doubted_is_no_surprise():
    batch = after(pools_run(batch_of(PAIRS), N=[None, None]), RetestsRequested((S1, S2)))
    assert checks(retests_run(batch, N=[22, None])) == {}


def test_a_positive_that_only_the_internal_control_makes_is_doubted():
    batch = with_retest_wells(with_calls(batch_of(PAIRS, controls=False), "+-"))
    reads = plate_reads(batch, RETESTS, N=[20, None], **{"RNase P": [26, 26]})
    rule = rule_of("N", "RNase P", cutoffs=CT.cutoffs)
    assert checks(imported(batch, *reads, to=RETESTS, rule=rule)) == {"control-as-target": {S2}}


def test_a_target_that_the_assay_names_is_never_taken_for_a_control():
    rule = rule_of("N", "MS2", cutoffs=cutoffs("<= 38"))
    batch = with_calls(batch_of(PAIRS, rule=rule, controls=False), "+-")
    assert checks(retests_run(batch, N=[20, None], MS2=[None, 26])) == {}


def test_a_doubted_positive_waits_for_its_repeat_which_needs_no_reason():
    batch = retests_run(at_the_retests(), N=[20, 36, None, None], nc=41)
    batch = after(batch, RetestsRequested((S2,), positives=(S2,)))
    assert states(batch) == "prnncccc"
    repeat = plate_reads(batch, RETESTS, N={S2: None})
    assert recording_of(batch, *repeat, to=RETESTS).replaced == ()
    batch = imported(batch, *repeat, to=RETESTS)
    assert (states(batch), checks(batch)) == ("pnnncccc", {"late-negative-control": {2, 3}})


def test_a_positive_that_nothing_had_doubted_does_not_repeat_negative_in_silence():
    batch = retests_run(at_the_retests(), N=[20, 27, None, None])
    batch = retests_run(after(batch, RetestsRequested((S2,), positives=(S2,))), N={S2: None})
    assert (states(batch), checks(batch)) == ("pnnncccc", {"positive-overruled": {S2}})


def test_a_positive_that_was_repeated_is_protected_again():
    batch = retests_run(at_the_retests(), N=[20, None, None, None])
    batch = retests_run(after(batch, RetestsRequested((S1,), positives=(S1,))), N={S1: 20.2})
    batch = after(batch, RetestsRequested((S1,)))
    assert states(batch)[S1] == "p"


def test_a_retest_for_one_disease_leaves_the_positive_for_another():
    batch = with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["+-", "--"])
    batch = after(with_calls(batch, ["+-", "--"], RETESTS), RetestsRequested((S1,)))
    assert (states(batch, "flu")[S1], states(batch, "rsv")[S1]) == ("p", "r")


def test_checks_that_mean_the_same_have_the_same_severity():
    first_of = {}
    for check in CHECKS.values():
        first = first_of.setdefault(check.concern or check.code, check)
        assert check.severity is first.severity, check.code


def test_doubts_about_one_run_that_mean_the_same_are_one_cause():
    batch = batch_of(FOUR)
    cells = by_well(A1=None, B1=None, C1=41, D1=20, H12=25)
    causes = by_cause(findings_of(imported(batch, read(*cells), to=POOLS)))
    assert [[each.code for each in cause] for cause in causes] == [
        ["stray-signal", "late-negative-control"]
    ]


@pytest.mark.parametrize(("signs", "expected"), [("xx---", True), ("xxx--", False)])
def test_only_a_few_invalid_pools_are_an_everyday_outcome(signs, expected):
    batch = with_calls(batch_of(GRID), signs)
    assert is_everyday(batch, findings_of(batch)[0]) is expected
