"""Signs of a wrong file: its run has been imported before, or its name is another batch's."""

from dataclasses import replace

import pytest

from cgt_gui.lab.importing.identity import batches_in, plates_in
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.measurements import Measurement
from cgt_gui.lab.records.runs import Run
from tests.lab.small_lab import CT, PAIRS, POOLS, batch_of, by_name, by_well, read

NUMBERS = {"A1": 31.12, "B1": None, "D1": 20.47}


def are_one_run(first, second, digests=("csv", "xlsx")):
    one, other = (
        Run(POOLS, CT, (read(*cells),), file_digest=digest)
        for cells, digest in zip((first, second), digests, strict=True)
    )
    return one.is_same_as(other)


def plan_named(name):
    return replace(batch_of(PAIRS).plan, name=name)


def test_a_run_is_known_again_in_another_order_and_with_more_decimals():
    assert are_one_run(by_well(**NUMBERS), by_well(D1=20.4688, A1=31.1203))


def test_a_run_is_known_again_where_only_some_rows_have_a_plate_a_well_or_a_name():
    cells = [*by_well(**NUMBERS), *by_well(plate=2, A1=25.31), *by_name(("NTC", 39.02))]
    cells += [cells[0]._replace(name="Pool 1")]
    assert are_one_run(cells, reversed(cells))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (by_well(A1=31.12, B1=20.47), by_well(A1=31.13, B1=20.47)),
        (by_well(A1=31.12, B1=20.47), by_well(B1=31.12, A1=20.47)),
        (by_well(plate=1, **NUMBERS), by_well(plate=2, **NUMBERS)),
        (by_name(("S1", 31.12), ("S2", 20.47)), by_name(("S2", 31.12), ("S1", 20.47))),
    ],
)
def test_other_numbers_or_the_same_in_other_places_are_another_run(first, second):
    assert not are_one_run(first, second)


@pytest.mark.parametrize(
    "values", [{"A1": None}, {"A1": None, "D1": 20.47}, {"A1": 31.0, "B1": 25.5, "D1": 20.47}]
)
def test_numbers_that_two_runs_could_share_tell_nothing_but_the_very_same_file_does(values):
    cells = by_well(**values)
    assert not are_one_run(cells, cells)
    assert not are_one_run(cells, cells, digests=("", ""))
    assert are_one_run(cells, cells, digests=("csv", "csv"))


@pytest.mark.parametrize(
    ("ours", "other", "file_name", "is_named"),
    [
        ("Monday", "Tuesday", "run_TUESDAY.csv", True),
        ("Monday", "Tuesday", "Tuesdays.csv", False),
        ("Monday", "Tuesday", "Monday and Tuesday.csv", False),
        ("Monday", "Monday 2", "Monday-2.csv", True),
        ("Monday 2", "Monday", "Monday-2.csv", False),
        ("Monday", "June", "June.csv", True),
        ("Monday", "May", "May.csv", False),
    ],
)
def test_a_file_s_name_may_be_another_batch_s(ours, other, file_name, is_named):
    named = batches_in(file_name, plan_named(ours), OtherBatches([other]))
    assert named == ([other] if is_named else [])


@pytest.mark.parametrize(
    ("file_name", "plates"),
    [("run_Plate02.csv", [2]), ("Plate 7 plate 1.csv", [1]), ("template 2.csv", [])],
)
def test_a_file_s_name_may_give_a_plate_outside_the_batch_s_own_name(file_name, plates):
    assert plates_in(file_name, plan_named("Plate 7")) == plates


def test_an_export_with_a_plate_or_a_name_column_more_is_the_same_run():
    plain = by_well(**NUMBERS)
    assert are_one_run(plain, by_well(1, **NUMBERS))
    assert are_one_run(plain, [each._replace(name="Sample 1") for each in plain])
    assert are_one_run(*[[*plain, Measurement(25.55)]] * 2)
