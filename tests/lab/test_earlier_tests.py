"""An analyser's export may hold all that it has ever run. Rows that were taken are left out."""

from dataclasses import replace

import pytest

from cgt_gui.lab.importing.earlier_tests import SortedRows, without_earlier_tests
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.rows import Row
from cgt_gui.lab.measurements import Call, When
from cgt_gui.lab.plates.formats import TUBES
from cgt_gui.lab.records.facts import Rows
from cgt_gui.lab.records.same_test import TakenRows
from tests.lab.small_lab import (
    BLANK,
    CT,
    PAIRS,
    POOLS,
    RETESTS,
    batch_of,
    cell,
    checks,
    imported,
    read,
    recording_of,
    signs,
)

BATCH = batch_of(PAIRS, plate=TUBES, controls=False)
MON, TUE = "2024-05-06", "2024-05-07"


def row(name, value=None, day="", clock=""):
    return Row(None, None, name, {"N": cell(value, name=name, when=When(day, clock))})


def pools(*values, day="", hour=None):
    """Pool 1, Pool 2 and so on, run a minute apart if an hour is given."""
    numbered = enumerate(values, start=1)
    return [row(f"Pool {n}", value, day, f"{hour}:0{n}" if hour else "") for n, value in numbered]


def file_of(rows):
    return read(*(each.values["N"] for each in rows))


def taken_by_c(*imports):
    def taken(rows):
        controls = tuple(each.id for each in rows if each.name in ("NC", "PC"))
        return TakenRows(tuple(each.id for each in rows if each.id not in controls), controls)

    return OtherBatches(["C"], taken_rows={"C": [taken(rows) for rows in imports]})


def sort(rows, *imports_of_c, batch=BATCH, stage=POOLS):
    others = taken_by_c(*imports_of_c)
    return without_earlier_tests(rows, batch, stage, NameResolver(batch, stage, others), others)


def having_taken(*imports, batch=BATCH):
    for rows in imports:
        batch = imported(batch, file_of(rows))
    return batch


def noted(*labels, batch="C"):
    return Rows(labels, (batch,))


MONDAY, TUESDAY = pools(None, None, day=MON, hour=9), pools(25.3, None, day=TUE, hour=9)
BOTH_OF_C = noted("Pool 1", "Pool 2")


def test_rows_with_a_date_and_a_time_are_known_one_by_one():
    assert sort(MONDAY + TUESDAY, MONDAY) == SortedRows(TUESDAY, BOTH_OF_C, {})
    assert sort(MONDAY[1:] + TUESDAY, MONDAY) == SortedRows(TUESDAY, noted("Pool 2"), {})


def test_another_batch_s_test_is_known_by_its_time_even_with_other_values():
    assert sort(pools(30.1, 31.2, day=MON, hour=9) + TUESDAY, MONDAY).kept == TUESDAY


def test_a_row_that_was_taken_explains_one_row_and_rather_one_with_its_values():
    twin = row("Pool 1", 25.3, MON, "9:01")
    assert sort([twin, *MONDAY], MONDAY, MONDAY).kept == [twin]
    assert sort([*MONDAY, MONDAY[0]], MONDAY).kept == MONDAY[:1]


def test_a_time_that_all_tests_share_leaves_none_out_and_raises_a_doubt():
    rows = [row(name, None, MON, "9:00") for name in ("Pool 1", "Pool 2")]
    rows += [row("NC", None, MON, "8:00"), row("K7")]
    assert sort(rows, rows[:1]) == SortedRows(rows, None, {0: "C"})
    rows.append(row("K8", None, MON, "9:00"))
    assert sort(rows, rows).kept == rows


def test_another_batch_s_file_with_nothing_new_is_taken_whole_with_a_check():
    assert sort(MONDAY, MONDAY) == SortedRows(MONDAY, None, {0: "C", 1: "C"})
    assert "file-in-other-batch" in checks(
        imported(BATCH, file_of(MONDAY), others=taken_by_c(MONDAY))
    )


def test_rows_with_a_date_alone_are_known_if_the_file_has_several_days_and_all_of_them():
    old, new = pools(None, None, day=MON), pools(None, None, day=TUE)
    assert sort(old + new, old) == SortedRows(new, BOTH_OF_C, {})
    assert sort(old[:1] + new, old).kept == old[:1] + new
    assert sort(old[:1] + new[1:], old[:1]).kept == new[1:]


def test_bare_calls_of_a_single_day_are_doubted_only_if_a_name_comes_again():
    old = pools(None, None, day=MON)
    assert sort(old, old) == SortedRows(old, None, {})
    assert sort(old + old[:1], old) == SortedRows(old + old[:1], None, {0: "C", 1: "C"})


def test_three_ct_values_tell_an_earlier_import_and_two_do_not():
    old, new = [row("Pool 1", 25.31), row("K7", 28.42), row("K8", 31.53)], [row("Pool 2")]
    assert sort(old + new, old) == SortedRows(new, noted("Pool 1"), {})
    assert sort(old + new, old[:2]) == SortedRows(old + new, None, {})
    assert sort(old + TUESDAY + MONDAY[1:], old + MONDAY[1:]).kept == TUESDAY
    with_another_value = [row("Pool 1", 25.32), *old[1:], *new]
    assert sort(with_another_value, old).kept == with_another_value


def test_one_ct_value_tells_an_earlier_import_of_several_rows_if_a_name_comes_again():
    old, new = pools(25.31, None), pools(None)
    assert sort(old + new, old).kept == new
    assert sort(old + new, old[:1]).kept == old + new


@pytest.mark.parametrize("value", [Call.POSITIVE, 25.3])
def test_rows_with_no_date_and_too_few_digits_cannot_be_known_again(value):
    old = pools(value, None)
    assert sort(old + pools(None), old) == SortedRows(old + pools(None), None, {})
    assert sort(old + MONDAY + TUESDAY, old).left_out is None


def test_an_earlier_import_with_no_times_explains_only_as_many_rows_as_it_had():
    old = pools(25.31, None)
    assert sort(old + pools(None, None), old, old).kept == pools(None, None)


def test_rows_that_name_another_batch_are_left_out_only_if_others_name_this_one():
    ours, theirs = [row("Pool 1 @ B"), row("Pool 2")], [row("Pool 1 @ C")]
    assert sort(theirs + ours).kept == ours
    assert sort(theirs + ours[1:]).kept == theirs + ours[1:]


def test_a_test_from_another_batch_s_day_is_doubted_if_ours_were_run_on_another():
    assert sort(MONDAY + TUESDAY[:1], MONDAY[:1]).doubted == {1: "C"}
    assert sort(MONDAY + pools(None, None, day=MON, hour=14), MONDAY).doubted == {}


def test_having_no_date_is_not_sharing_a_day():
    old = pools(25.31, None)
    assert sort([*old, row("Pool 1"), TUESDAY[1]], old).doubted == {}


def test_an_earlier_control_counts_only_on_its_own_day_and_until_it_is_run_again():
    control, again = row("NC", None, MON, "8:00"), row("NC", None, MON, "13:00")
    old, later = [control, *MONDAY], pools(None, None, day=MON, hour=14)
    assert sort(old + later, old).kept == [control, *later]
    assert sort([*old, again, *later], old).kept == [again, *later]
    assert sort(old + TUESDAY, old).kept == TUESDAY


FIRST, REPEAT = pools(Call.INVALID, None, day=MON, hour=9), pools(25.3, day=MON, hour=14)


def test_a_repeat_is_taken_without_the_batch_s_own_earlier_rows_and_needs_no_note():
    assert sort(FIRST + REPEAT, batch=having_taken(FIRST)) == SortedRows(REPEAT, None, {})


def test_the_batch_s_own_rows_that_are_left_out_with_no_time_to_go_by_get_a_note():
    old, new = pools(Call.INVALID, 25.31), pools(None)
    expected = SortedRows(new, noted("Pool 1", "Pool 2", batch="B"), {})
    assert sort(old + new, batch=having_taken(old)) == expected


def test_the_batch_s_own_file_with_nothing_new_gives_each_test_s_latest_row_again():
    batch, latest, unrun = having_taken(FIRST, FIRST + REPEAT), FIRST[1:] + REPEAT, pools(BLANK)
    assert sort(FIRST + REPEAT, batch=batch) == SortedRows(latest, None, {})
    assert sort(FIRST + REPEAT + unrun, batch=batch).kept == latest + unrun
    assert sort(REPEAT + FIRST, batch=batch).kept == REPEAT + FIRST[1:]


def test_a_test_that_was_still_running_at_the_last_import_is_news():
    finished = pools(25.3, None, day=MON, hour=9)
    assert sort(finished, batch=having_taken(FIRST)).kept == finished[:1]


def test_the_pools_rows_are_left_out_of_the_retests():
    retests = [row("S1", 22.1, TUE, "14:00"), row("S2", None, TUE, "14:01")]
    found = sort(TUESDAY + retests, batch=having_taken(TUESDAY), stage=RETESTS)
    assert found == SortedRows(retests, None, {})
    rounded = pools(25, None, day=TUE, hour=9)
    assert sort(rounded + retests, batch=having_taken(TUESDAY), stage=RETESTS) == found


def test_a_replicate_that_comes_late_completes_its_test():
    batch = batch_of(PAIRS, rule=replace(CT, wells_per_test=2), plate=TUBES, controls=False)
    first, late = [*MONDAY, row("Pool 2", None, MON, "9:03")], row("Pool 1", None, MON, "9:04")
    batch = having_taken(first, batch=batch)
    assert signs(batch.ledger.pools.results) == "x-"
    assert sort([*first, late], batch=batch).kept == [first[0], late]


def test_a_list_that_has_only_each_test_s_first_replicate_so_far_clears_no_one():
    batch = batch_of(PAIRS, rule=replace(CT, wells_per_test=2), plate=TUBES, controls=False)
    assert signs(recording_of(batch, file_of(MONDAY)).event.attempts) == "xx"


def test_an_import_is_called_from_today_s_rows_and_says_what_it_left_out():
    recording = recording_of(BATCH, file_of(MONDAY + TUESDAY), others=taken_by_c(MONDAY))
    assert signs(recording.event.attempts) == "+-"
    assert [plate.placed.left_out for plate in recording.plates] == [BOTH_OF_C]


def test_a_doubt_is_of_the_plate_that_its_test_stands_on():
    batch = batch_of(PAIRS, controls=False, start_well="H12")
    plates = recording_of(batch, file_of(MONDAY), others=taken_by_c(MONDAY)).plates
    assert [plate.placed.seems_taken_by for plate in plates] == [{0: "C"}, {1: "C"}]


def test_another_batch_s_results_do_not_stand_in_for_tests_that_have_not_been_run_yet():
    unrun = pools(BLANK, BLANK)
    assert sort(MONDAY + unrun, MONDAY).kept == unrun


def test_a_row_that_the_batch_itself_took_stays_its_own_if_another_took_it_too():
    assert sort(FIRST + REPEAT, FIRST[:1], batch=having_taken(FIRST)).left_out is None
