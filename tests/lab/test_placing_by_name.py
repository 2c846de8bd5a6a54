"""Placing a file that goes by the names of pools or samples."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.placing import Destination, WrongWell
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.lab.plates.formats import TUBES
from cgt_gui.lab.records.facts import Rows
from tests.lab.small_lab import (
    BLANK,
    CT,
    PAIRS,
    RETESTS,
    S1,
    S2,
    S3,
    S4,
    TWO_TARGETS,
    batch_of,
    by_name,
    by_well,
    cell,
    cutoffs,
    imported,
    read,
    rule_of,
    signs,
    states,
    with_calls,
    with_retest_wells,
)

NEGATIVE_POOLS = (("Pool 1", None), ("Pool 2", None))


def listed(*pairs, batch=None, **choices):
    return imported(batch or batch_of(PAIRS), read(*by_name(*pairs)), **choices)


def on_two_retest_plates():
    batch = with_calls(batch_of(PAIRS), "xx")
    return with_retest_wells(with_retest_wells(batch, S1, S2), S3, S4)


def test_a_pool_that_a_list_lacks_is_still_awaited():
    assert states(listed(("pool_02", None))) == "wwcc"


@pytest.mark.parametrize(
    ("values", "expected"),
    [((None, 25), "?"), ((25, None), "?"), ((None, None), "-"), ((None, BLANK), "x")],
)
def test_a_name_that_comes_twice_is_a_replicate(values, expected):
    batch = listed(*(("Pool 1", value) for value in values))
    assert signs(batch.ledger.pools.results) == expected


def test_a_name_with_a_blank_cell_is_not_negative():
    assert states(listed(("Pool 1", BLANK), ("Pool 2", None))) == "rrcc"


def test_a_negative_needs_a_number_for_each_of_the_test_s_wells():
    batch = batch_of(PAIRS, rule=replace(CT, wells_per_test=2))
    assert states(listed(*NEGATIVE_POOLS, ("Pool 2", None), batch=batch)) == "rrcc"
    batch = batch_of(PAIRS, rule=replace(TWO_TARGETS, wells_per_test=2))
    reads = (read(*by_name(*NEGATIVE_POOLS), name=name) for name in "EN")
    assert states(imported(batch, *reads)) == "cccc"


def test_a_reference_read_is_not_a_second_well():
    fields = {"cutoffs": cutoffs(">= 1"), "reference": "620", "wells_per_test": 2}
    batch = batch_of(PAIRS, rule=rule_of("OD", kind=Kind.SIGNAL, **fields))
    values = by_name(("Pool 1", 0.1), ("Pool 2", 0.1), ("Pool 2", 0.1))
    assert states(imported(batch, read(*values, name="OD"), read(*values, name="620"))) == "rrcc"


def test_one_call_may_sum_up_all_the_wells_of_its_test():
    batch = batch_of(PAIRS, rule=rule_of("N", kind=Kind.CALL, wells_per_test=2))
    assert states(listed(("Pool 1", Call.NEGATIVE), batch=batch)) == "ccww"


def test_bare_numbers_are_pools_only_under_a_heading_that_says_so():
    cells = by_name(("2", None))
    assert states(imported(batch_of(PAIRS), read(*cells, names_are_pools=True))) == "wwcc"
    with pytest.raises(BadInput, match="None of the file's names"):
        imported(batch_of(PAIRS), read(*cells))


def test_a_list_of_another_batch_is_refused():
    with pytest.raises(BadInput, match="belongs to the batch C"):
        listed(("Pool 1", None), ("Pool 2 @ C", None), others=OtherBatches(["C"]))


@pytest.mark.parametrize(
    ("controls", "expected"),
    [
        ([("NTC", None), ("PC", 20)], "cccc"),
        ([("NTC", 25), ("PC", 20)], "rrrr"),
        ([("NTC", None), ("PC", 20), ("PC", None)], "rrrr"),
        ([("NTC", None)], "rrrr"),
    ],
)
def test_once_any_control_is_listed_all_must_be_and_must_pass(controls, expected):
    assert states(listed(*NEGATIVE_POOLS, *controls)) == expected


def test_a_listed_control_is_checked_in_a_batch_that_has_none():
    assert (
        states(listed(*NEGATIVE_POOLS, ("NTC", 25), batch=batch_of(PAIRS, plate=TUBES))) == "rrrr"
    )


def test_a_row_that_the_file_marks_as_a_control_is_no_test_of_the_pool_that_it_names():
    assert states(listed(("Pool 1", cell(None, control=Call.NEGATIVE)), *NEGATIVE_POOLS)) == "rrcc"


def test_a_listed_control_speaks_for_its_own_plate_and_one_with_no_plate_for_all():
    first = by_name(("S1", None), ("NC", None), plate=1)
    second = by_name(("S3", None), ("NC", 25), plate=2)
    file = read(*first, *second, *by_name(("PC", 20)))
    assert states(imported(on_two_retest_plates(), file, to=RETESTS)) == "nrrr"


def test_every_listed_control_speaks_for_a_sample_that_has_no_well():
    file = read(*by_name(("S1", None), ("NC", 25), plate=1))
    assert states(imported(with_calls(batch_of(PAIRS), "x-"), file, to=RETESTS)) == "rrcc"


def test_a_sample_that_is_listed_on_another_plate_than_its_own_is_refused():
    file = read(*by_name(("S1", None), plate=2))
    with pytest.raises(WrongWell, match="on plate 2"):
        imported(on_two_retest_plates(), file, to=RETESTS)
    by_id = Destination(RETESTS, ignore_wells=True)
    assert states(imported(on_two_retest_plates(), file, to=by_id)) == "nrrr"


def test_retests_that_were_laid_out_otherwise_can_go_by_id_alone():
    file = read(*by_well(A1=cell(25, name="S2"), B1=cell(None, name="S1")))
    batch = with_calls(batch_of(PAIRS), "+-")
    assert states(imported(batch, file, to=RETESTS)) == "npcc"
    by_id = Destination(RETESTS, ignore_wells=True)
    assert states(imported(with_retest_wells(batch), file, to=by_id)) == "npcc"


def test_sample_ids_that_look_like_wells_are_never_taken_as_retest_wells():
    batch = with_retest_wells(with_calls(batch_of(PAIRS), "+-"))
    with pytest.raises(BadInput, match="None of the file's names"):
        listed(("A1", None), ("B1", None), batch=batch, to=RETESTS)


def test_tubes_go_by_name_whatever_slot_or_run_the_instrument_gives_them():
    file = read(*by_well(plate=7, A1=cell(None, name="Pool 2")))
    batch = imported(batch_of(PAIRS, plate=TUBES), file, labels=("Run 7",))
    assert states(batch) == "wwcc"


def test_bare_numbers_are_pools_only_if_every_target_s_heading_says_so():
    cells = by_name(("2", None))
    reads = (read(*cells, name="E", names_are_pools=True), read(*cells))
    with pytest.raises(BadInput, match="None of the file's names"):
        imported(batch_of(PAIRS, rule=TWO_TARGETS), *reads)


@pytest.mark.parametrize(("expect", "role"), [(Call.POSITIVE,) * 2, (None, Call.NEGATIVE)])
def test_a_control_of_the_kit_keeps_its_name_beside_a_role_that_does_not_contradict_it(
    expect, role
):
    rule = replace(CT, controls=(*USUAL_CONTROLS, Control("Low", expect)), valid=("Low > 30",))
    controls = (("NC", None), ("PC", 20), ("Low", cell(34, control=role)))
    assert states(listed(*NEGATIVE_POOLS, *controls, batch=batch_of(PAIRS, rule=rule))) == "cccc"


def test_rows_that_are_no_test_of_ours_are_named_but_not_the_empty_ones():
    others = by_well(A1=25, B1=BLANK, C1=cell(BLANK, name="Jones"))
    file = read(*by_name(("S1", None), ("Smith", None)), *others)
    batch = imported(with_calls(batch_of(PAIRS), "x-"), file, to=RETESTS)
    names = {finding.code: finding.seen.facts for finding in findings_of(batch)}
    assert (names["stray-signal"], names["names-left-out"]) == (
        Rows(("A1",)),
        Rows(("Smith", "C1")),
    )
