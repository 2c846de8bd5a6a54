"""An amplification that decides nothing must be looked into by a person."""

from dataclasses import replace

import pytest

from cgt_gui.lab.checks.findings import findings_of, unconfirmed
from cgt_gui.lab.records.events import FindingsConfirmed
from tests.lab.small_lab import (
    CT,
    PAIRS,
    POOLS,
    S1,
    S2,
    S3,
    S4,
    STAMP,
    TWO_DISEASES,
    after,
    batch_of,
    by_name,
    by_well,
    cell,
    checks,
    imported,
    plate_reads,
    pools_run,
    read,
    retests_run,
    states,
    with_calls,
)

ALL = {S1, S2, S3, S4}
CLEAN = {"A1": None, "B1": None, "C1": None, "D1": 20}


@pytest.mark.parametrize(("ct", "expected"), [(None, {}), (25, {"stray-signal": ALL})])
def test_a_signal_in_a_well_that_should_be_empty_is_checked(ct, expected):
    assert checks(imported(batch_of(PAIRS), read(*by_well(**CLEAN, H12=ct)))) == expected


def test_a_signal_under_a_name_that_the_batch_lacks_is_checked():
    batch = imported(batch_of(PAIRS), read(*by_name(("Pool 1", None), ("Pol 2", 25))))
    assert checks(batch) == {"stray-signal": {S1, S2}}


def test_a_signal_in_a_target_that_was_not_chosen_is_checked_unless_the_assay_ignores_it():
    assert checks(pools_run(batch_of(PAIRS), N=[None, None], E=[None, 25])) == {
        "unchosen-target": {S3, S4}
    }
    batch = batch_of(PAIRS, rule=replace(CT, ignore=("E",)))
    assert checks(pools_run(batch, N=[None, None], E=[None, 25])) == {}


def test_a_target_that_was_not_chosen_is_matched_by_its_well_or_else_by_its_name():
    pools = [cell(None, well="A1", name="Pool 1"), cell(None, well="B1", name="Pool 2")]
    batch = batch_of(PAIRS, controls=False)
    for where, expected in (({}, {"unchosen-target": {S3, S4}}), ({"well": "H12"}, {})):
        other = read(cell(25, name="Pool 2", **where), name="E")
        assert checks(imported(batch, read(*pools), other)) == expected


def test_a_signal_on_a_plate_that_failed_is_checked_once_a_later_run_says_negative():
    failed = pools_run(batch_of(PAIRS), N=[25, None], pc=None)
    assert checks(pools_run(failed, N=[None, None])) == {"earlier-signal": {S1, S2}}
    assert checks(pools_run(failed, N=[25, None])) == {}


def test_an_earlier_signal_is_checked_however_many_void_runs_lie_between():
    batch = with_calls(with_calls(batch_of(PAIRS), "+?"), "xx")
    assert checks(with_calls(batch, "--")) == {"earlier-signal": ALL}


def test_a_retest_that_was_inconclusive_and_is_now_negative_is_checked():
    batch = retests_run(pools_run(batch_of(PAIRS), N=[25, None]), N=[24, 39])
    assert checks(retests_run(batch, N={S2: None})) == {"earlier-signal": {S2}}


def test_a_late_ct_on_a_plate_that_failed_is_checked_unless_the_rerun_shows_as_much():
    failed = pools_run(batch_of(PAIRS, pool_test=CT), N=[41, 45], pc=None)
    assert checks(pools_run(failed, N=[None, None])) == {"earlier-signal": ALL}
    assert checks(pools_run(failed, N=[45, 45])) == {"earlier-signal": {S1, S2}}
    assert checks(pools_run(failed, N=[41, 45])) == {"just-past-cutoff": {S1, S2}}


def test_one_disease_s_earlier_signal_casts_no_doubt_on_another():
    failed = pools_run(batch_of(PAIRS, rule=TWO_DISEASES), A=[25, None], B=[None, None], pc=None)
    batch = retests_run(pools_run(failed, A=[25, None], B=[None, None]), A=[24, 24], B=[None, None])
    assert checks(batch) == {}


def test_a_positive_that_a_person_replaced_with_a_reason_is_accounted_for():
    assert checks(with_calls(with_calls(batch_of(PAIRS), "+-"), "--")) == {}


def test_a_signal_that_a_rerun_passes_over_is_checked():
    batch = with_calls(batch_of(PAIRS), "-x")
    batch = imported(batch, *plate_reads(batch, POOLS, N=[25, None]), only_fills_gaps=True)
    assert (states(batch), checks(batch)) == ("cccc", {"skipped-signal": {S1, S2}})


@pytest.mark.parametrize(("ct", "expected"), [(33, {"inhibited-pool": {2}}), (32.9, {})])
def test_an_internal_control_five_cycles_later_than_its_plate_s_is_checked(ct, expected):
    batch = batch_of([{0}, {1}, {2}], rule=replace(CT, internal_control="IC"))
    assert checks(pools_run(batch, N=[None] * 3, IC=[28, 28, ct])) == expected


def test_a_person_confirms_one_finding_at_a_time_and_the_history_keeps_who():
    batch = imported(batch_of(PAIRS), read(*by_well(**CLEAN | {"C1": 44, "H12": 25})))
    first, second = unconfirmed(batch)
    batch = after(batch, FindingsConfirmed((first,)))
    assert unconfirmed(batch) == [second]
    batch = after(batch, FindingsConfirmed((second,)))
    assert [each.confirmed for each in findings_of(batch)] == [STAMP, STAMP]


def test_a_signal_that_came_again_in_a_second_void_run_is_still_checked():
    batch = pools_run(pools_run(batch_of(PAIRS), N=[25, None], pc=None), N=[25, None], pc=None)
    assert checks(pools_run(batch, N=[None, None])) == {"earlier-signal": {S1, S2}}


def test_a_sample_that_is_positive_for_one_disease_is_checked_for_its_other_negative():
    batch = with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["+-", "--"])
    batch = retests_run(batch, A=[24, 24], B=[None, None], C=[25, None])
    assert checks(batch) == {"unchosen-target": {S1}}
