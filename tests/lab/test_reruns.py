"""A rerun replaces only the tests that it holds, and no attempt is dropped."""

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.records.attempts import Fault
from cgt_gui.lab.records.events import RetestsRequested, SampleWithdrawn
from tests.lab.small_lab import (
    BLANK,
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
    by_name,
    checks,
    imported,
    plate_reads,
    pools_run,
    read,
    recording_of,
    retests_run,
    signs,
    states,
    with_calls,
    with_retest_wells,
)


def rerun(batch, values, stage=POOLS, **choices):
    """What a run would record, and whose valid results it would replace."""
    recording = recording_of(batch, *plate_reads(batch, stage, N=values), to=stage, **choices)
    return signs(recording.event.attempts), recording.replaced


def test_a_pool_that_the_first_file_lacks_is_invalid():
    results = pools_run(batch_of(PAIRS), N={1: None}).ledger.pools.results
    assert (signs(results), results[0].fault) == ("x-", Fault.NOT_IN_FILE)


def test_a_rerun_of_one_well_leaves_the_others_be():
    batch = pools_run(with_calls(batch_of(GRID), "+-x?-"), N={2: 25})
    assert signs(batch.ledger.pools.results) == "+-+?-"
    assert [len(each) for each in batch.ledger.pools.attempts.values()] == [1, 1, 2, 1, 1]
    assert [batch.ledger.pools.tests_of(step) for step in (0, 1)] == [(0, 1, 3, 4), (2,)]


def test_valid_results_that_a_rerun_agrees_with_stay_as_they_are():
    batch = with_calls(batch_of(GRID), "+-x?-")
    assert rerun(batch, [25, None, None, None, None]) == ("..--", ())


def test_a_file_that_changes_nothing_records_nothing():
    assert rerun(with_calls(batch_of(PAIRS), "-."), [None]) == ("", ())


@pytest.mark.parametrize(
    ("values", "expected"),
    [([None, None], ("--", (0,))), ([25, 25], ("++", (1,))), ([39, -1], ("?x", (0, 1)))],
)
def test_a_rerun_that_overrules_a_valid_result_says_which_and_is_taken_whole(values, expected):
    assert rerun(with_calls(batch_of(PAIRS), "+-"), values) == expected


def test_overruling_one_disease_is_overruling():
    batch = with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["+x", "--"])
    reads = plate_reads(batch, POOLS, A=[None, None], B=[None, None])
    assert recording_of(batch, *reads).replaced == (0,)


def test_a_rerun_can_be_told_to_fill_only_the_gaps():
    batch = with_calls(batch_of(PAIRS), "+x")
    assert rerun(batch, [None, None], only_fills_gaps=True) == (".-", ())


def test_a_rerun_can_be_told_to_replace_what_it_agrees_with():
    assert rerun(with_calls(batch_of(PAIRS), "+x"), [25, None], replaces=True) == ("+-", (0,))
    assert rerun(with_calls(batch_of(PAIRS), "+-"), [25, 25], replaces=True) == ("++", (1,))


def test_a_void_rerun_does_not_hide_a_doubt_but_a_result_ends_it():
    batch = with_calls(batch_of(GRID), "???+-")
    assert signs(with_calls(batch, "x-+xx").ledger.pools.results) == "?-+xx"


def test_a_requested_retest_may_change_a_negative_freely_but_not_a_positive():
    batch = retests_run(with_calls(batch_of(PAIRS), "+-"), N=[24, None])
    assert rerun(batch, {S2: 25}, RETESTS) == (".+", (S2,))
    batch = after(batch, RetestsRequested((S1, S2)))
    assert rerun(batch, {S2: 25}, RETESTS) == (".+", ())
    assert rerun(batch, {S2: None}, RETESTS) == (".-", ())
    assert rerun(batch, {S1: None}, RETESTS) == ("-", (S1,))


def test_a_request_for_a_sample_opens_no_pool_to_change():
    batch = after(with_calls(batch_of(PAIRS), "--"), RetestsRequested((S1,)))
    assert rerun(batch, [25]) == ("+", (0,))
    assert rerun(batch, [None]) == ("", ())


def test_the_empty_retest_well_of_a_sample_that_left_the_list_is_no_test():
    batch = with_calls(with_retest_wells(with_calls(batch_of(PAIRS), "xx")), "-")
    batch = after(batch, SampleWithdrawn(S3, "leaked"))
    assert rerun(batch, [None] * 4, RETESTS) == ("...-", ())


def test_a_cleared_sample_s_retest_well_counts_if_anything_amplified_in_it():
    batch = with_retest_wells(with_calls(batch_of(PAIRS, rule=TWO_DISEASES), ["xx", "--"]))
    batch = retests_run(with_calls(batch, ["--"]), A=[25, 44], B=[None, None])
    assert states(batch) == "pncc"


def test_a_cleared_sample_that_is_listed_by_name_was_tested():
    batch = with_calls(batch_of(PAIRS), "--")
    assert states(imported(batch, read(*by_name(("S1", None))), to=RETESTS)) == "nccc"


def test_pool_results_for_a_batch_with_no_pools_are_refused():
    with pytest.raises(BadInput, match="has no pools"):
        imported(batch_of([], count=2), read(*by_name(("S1", None))))


def test_a_failed_plate_is_failed_until_it_is_run_again():
    failed = pools_run(batch_of(PAIRS), N=[None, None], pc=None)
    assert failed.ledger.pools.failed_plates() == [1]
    assert pools_run(failed, N=[None, None]).ledger.pools.failed_plates() == []
    unchecked = imported(failed, read(*by_name(("Pool 1", None))))
    assert unchecked.ledger.pools.checks == {}
    assert checks(unchecked) == {"unchecked-after-failure": {S1, S2}}


def test_a_run_whose_results_are_all_replaced_no_longer_stands():
    pools = with_calls(with_calls(batch_of(PAIRS), "xx"), "--").ledger.pools
    assert (list(pools.runs), list(pools.standing_runs())) == ([0, 1], [1])


def test_a_batch_with_no_pools_takes_retest_results():
    assert states(retests_run(batch_of([], count=2), N=[25, None])) == "pn"


def test_a_valid_retest_that_a_file_agrees_with_stays_as_it_is():
    batch = retests_run(with_calls(batch_of(PAIRS), "+-"), N=[24, 39])
    assert rerun(batch, [24, None], RETESTS) == (".-", ())


def test_a_blank_beside_a_name_replaces_nothing():
    file = read(*by_name(("Pool 1", BLANK), ("Pool 2", None)))
    recording = recording_of(with_calls(batch_of(PAIRS), "-x"), file)
    assert (signs(recording.event.attempts), recording.replaced) == (".-", ())


def test_a_good_run_of_one_plate_does_not_mend_another():
    batch = with_retest_wells(with_retest_wells(with_calls(batch_of(PAIRS), "x-"), S1), S2)
    batch = retests_run(retests_run(batch, N={S1: None}, pc=None), N={S2: None})
    assert (states(batch), batch.ledger.retests.failed_plates()) == ("rncc", [1])


def test_a_failed_run_of_samples_that_have_no_wells_is_no_plate_s_failure():
    file = read(*by_name(("S1", None), ("NTC", 25)))
    batch = imported(with_calls(batch_of(PAIRS), "x-"), file, to=RETESTS)
    assert (states(batch), batch.ledger.retests.failed_plates()) == ("rrcc", [])
