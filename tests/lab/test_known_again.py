"""A test that has been taken is known again, by its time or its values, in any later export."""

from dataclasses import replace

import pytest

from cgt_gui.lab.importing.rows import rows_of
from cgt_gui.lab.measurements import Call, When
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.same_run import are_apart, marks_of
from cgt_gui.lab.records.same_test import RowId
from tests.lab.small_lab import (
    CT,
    PAIRS,
    POOLS,
    batch_of,
    by_name,
    by_well,
    cell,
    plate_reads,
    read,
    recording_of,
    with_calls,
)

MORNING, NOON = When("2024-05-06", "09:30"), When("2024-05-06", "12:00")
LIST = read(*by_name(("Pool 1", 25.31), ("Pool 2", None), ("NC", None), ("PC", 20.5)))


def row_id(*values, **where):
    """The first value is of the read that is used, and the rest are of others."""
    used, *others = (read(cell(v, name="S1", **where), name=str(n)) for n, v in enumerate(values))
    (row,) = rows_of([used], others)
    return row.id


def run_marks(**where):
    return marks_of("", [read(cell(Call.NEGATIVE, **{"when": MORNING} | where))])


def test_a_row_is_known_by_its_name_its_time_and_its_values_but_not_by_its_well():
    assert row_id(25.31, well="A1", when=MORNING) == RowId("s1", MORNING, "25.31")


def test_a_row_is_the_same_whichever_read_is_used_and_however_many_decimals_are_exported():
    assert row_id(25.31, 30.2) == row_id(30.2, 25.312) != row_id(25.32, 30.2)


def test_calls_tell_rows_apart_and_cells_with_no_result_do_not():
    assert row_id(Call.NEGATIVE) != row_id(Call.POSITIVE)
    assert row_id(25.31, None, Call.INVALID) == row_id(25.31)


def test_a_name_may_be_tested_at_two_times_but_a_well_is_tested_once_in_a_run():
    def count_rows(**where):
        first, second = cell(20, when=MORNING, **where), cell(21, when=NOON, **where)
        return len(rows_of([read(first, name="E"), read(second)]))

    assert (count_rows(name="S1"), count_rows(well="A1")) == (2, 1)


def test_a_value_with_neither_a_well_nor_a_name_is_no_row():
    assert rows_of([read(cell(20))]) == []


def test_the_rows_that_were_taken_are_kept_for_a_list_and_not_for_a_plate():
    batch = batch_of(PAIRS)
    rows = recording_of(batch, LIST).event.rows
    assert [row.name for row in rows.tests] == ["pool 1", "pool 2"]
    assert [row.name for row in rows.controls] == ["nc", "pc"]
    assert recording_of(batch, *plate_reads(batch, POOLS, N=[20, None])).event.rows is None


def test_a_run_of_bare_calls_is_known_by_when_each_test_was_run():
    assert run_marks(name="S1") == run_marks(name="S1", plate=1) != frozenset()
    assert run_marks(name="S1") != run_marks(name="S1", when=NOON)
    assert run_marks(name="S1") != run_marks(name="S1", plate=2)
    assert run_marks(name="S1") != run_marks(name="S2")
    assert run_marks(well="A1") != run_marks(well="B1")


def test_a_row_with_no_name_does_not_keep_a_run_from_being_known():
    assert marks_of("", [read(cell(None, when=NOON), cell(None, name="S1", when=NOON))])


@pytest.mark.parametrize("when", [When(day="2024-05-06"), When(clock="09:30")])
def test_a_day_or_a_clock_time_alone_is_shared_by_many_runs(when):
    assert not run_marks(name="S1", when=when)


def test_two_uses_of_a_file_are_apart_only_if_each_is_known_to_have_its_own_wells():
    one, other, unknown = frozenset({"A1"}), frozenset({"B1"}), frozenset()
    assert are_apart(one, other)
    assert not are_apart(one, one | other)
    assert not are_apart(one, unknown)
    assert not are_apart(unknown, one)


def test_a_run_takes_its_tests_wells_and_names_and_not_those_of_the_controls():
    batch = batch_of(PAIRS)
    cells = (cell(20, well="A1", name="Pool 1"), *by_well(B1=None, C1=None))
    event = recording_of(batch, read(*cells, cell(20, well="D1", name="PC"))).event
    assert batch.ledger.wells_taken(event) == {"A1", "B1", "pool 1"}
    assert batch.ledger.wells_taken(recording_of(batch, LIST).event) == {"pool 1", "pool 2"}


def test_on_a_shared_plate_a_run_takes_only_wells_since_other_work_has_a_pool_1_too():
    batch = with_calls(batch_of(PAIRS, controls=False, start_well="H12"), "--")
    run = Run(POOLS, CT, (read(cell(None, well="H12", name="Pool 1")),))
    event = ResultsRecorded(run, batch.ledger.pools.results)
    assert batch.ledger.wells_taken(event) == {"H12", "A1"}


def test_a_retest_that_was_given_no_well_takes_none():
    batch = with_calls(batch_of(PAIRS), "+-")
    event = replace(batch.history[-1].event, run=Run(POOLS.other, CT))
    assert batch.ledger.wells_taken(event) == frozenset()
