"""On marked plates, another plate's file clears no one, and the check says whose it seems to be."""

from dataclasses import replace

import pytest

from cgt_gui.lab.assays.controls import USUAL_CONTROLS
from cgt_gui.lab.importing.hand_entry import HandEntry
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.whose_plate import plates_that_fit_better
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.plates.formats import PLATE_96
from cgt_gui.lab.plates.outline import PlateName, PlateOutline
from cgt_gui.lab.plates.plate_map import PlacedControl, PlateMap, Site
from cgt_gui.lab.preparing import prepare_import
from cgt_gui.lab.records.events import RetestsPlaced
from cgt_gui.lab.state.awaited import outline_of
from cgt_gui.lab.state.batch import Batch
from tests.lab.small_lab import (
    NO_OTHERS,
    PAIRS,
    POOLS,
    RETESTS,
    S1,
    S2,
    after,
    batch_of,
    by_name,
    by_well,
    imported,
    read,
    recording_of,
    signs,
    states,
    with_calls,
)

NC, PC = USUAL_CONTROLS
# Its pools stand in A1 and B1, NC in C1 and PC in D1.
MARKED = batch_of(PAIRS, mark_plates=True)
OURS = outline_of(MARKED, POOLS, 1)


def plate_of(batch, tests=("A1", "B1"), nc="C1", pc="E1"):
    sites = ((NC, nc), (PC, pc))
    controls = tuple(PlacedControl(control=c, site=Site(1, (well,))) for c, well in sites if well)
    return PlateOutline(PlateName(batch, POOLS, 1), PLATE_96.key, tests, controls, False, False)


THEIRS = plate_of("C")


def file_with(*positive_wells):
    """The first column, negative but for these wells."""
    wells = dict.fromkeys(f"{row}1" for row in "ABCDEFGH") | dict.fromkeys(positive_wells, 20)
    return read(*by_well(**wells))


def seems_to_be(positive_wells, *awaited, ours=OURS):
    (called,) = recording_of(batch_of(PAIRS), file_with(*positive_wells)).plates
    return "".join(name.batch for name in plates_that_fit_better(called, ours, awaited))


def test_a_plate_s_own_file_is_taken():
    others = OtherBatches(awaited=[THEIRS])
    assert states(imported(MARKED, file_with("D1"), others=others)) == "cccc"


def test_another_plate_s_file_is_void_even_if_a_positive_test_stands_in_our_control_s_well():
    theirs = plate_of("C", tests=("A1", "B1", "C1", "D1"), nc="E1", pc="F1")
    file, others = file_with("D1", "F1"), OtherBatches(awaited=[theirs])
    event = recording_of(MARKED, file, others=others).event
    assert signs(event.attempts) == "xx"
    assert [(each.passed, each.seems_to_be) for each in event.checks] == [(False, (theirs.name,))]
    assert signs(recording_of(batch_of(PAIRS), file, others=others).event.attempts) == "--"


def test_the_signals_in_another_plate_s_file_are_not_held_against_our_pools():
    batch = imported(MARKED, file_with("A1", "E1"), others=OtherBatches(awaited=[THEIRS]))
    assert not batch.ledger.pools.attempts
    assert states(imported(batch, file_with("D1"))) == "cccc"


def test_the_file_of_the_batch_s_own_retest_plate_is_known_too():
    sites = {S1: Site(1, ("A1",)), S2: Site(1, ("B1",))}
    placed = RetestsPlaced(PlateMap(sites, controls=THEIRS.controls))
    batch = after(with_calls(MARKED, "+x"), placed)
    (check,) = recording_of(batch, file_with("E1")).event.checks
    assert check.seems_to_be == (PlateName("B", RETESTS, 1),)


def test_a_list_by_name_has_no_wells_to_hold_to_a_mark():
    file = read(*by_name(("Pool 1", None), ("Pool 2", None), ("NC", None), ("PC", 20)))
    assert states(imported(MARKED, file, others=OtherBatches(awaited=[THEIRS]))) == "cccc"


def test_a_file_that_fails_our_controls_is_of_the_plate_whose_controls_it_passes():
    assert seems_to_be(["E1"], plate_of("A", pc="F1"), THEIRS) == "C"
    assert seems_to_be(["B1"], plate_of("C", tests=("A1",), pc="B1")) == "C"
    assert seems_to_be([], THEIRS) == ""


def test_at_most_three_plates_are_named():
    assert seems_to_be(["E1"], *map(plate_of, "CDEF")) == "CDE"


@pytest.mark.parametrize(
    "other",
    [plate_of("B"), replace(THEIRS, plate_key="384")],
    ids=["the plate in hand", "another format"],
)
def test_only_another_plate_of_the_same_format_is_considered(other):
    assert seems_to_be(["E1"], other) == ""


def test_a_plate_with_no_positive_control_has_no_mark_to_be_known_by():
    assert seems_to_be([], plate_of("C", pc=None)) == ""


def test_one_file_may_hold_two_batches_that_share_a_plate():
    beside = plate_of("C", tests=("E1",), nc="F1", pc="G1")
    assert seems_to_be(["G1"], beside) == "C"
    assert seems_to_be(["G1"], beside, ours=replace(OURS, is_shared=True)) == ""
    assert seems_to_be(["G1"], replace(beside, is_shared=True)) == ""


def test_a_positive_pool_of_ours_is_not_taken_for_another_plate_s_mark():
    assert seems_to_be(["A1", "D1"], plate_of("C", tests=("B1", "D1"), pc="A1")) == ""
    lone_pool = plate_of("B", tests=("D1",), nc=None, pc=None)
    assert seems_to_be(["D1"], plate_of("C", pc="D1"), ours=lone_pool) == ""


@pytest.mark.parametrize("why", ["is_shared", "is_competitive"])
def test_a_signal_in_an_unused_well_says_nothing_on_a_shared_or_competitive_plate(why):
    larger = plate_of("C", tests=("A1", "D1"))
    assert seems_to_be(["D1", "E1"], larger) == "C"
    assert seems_to_be(["D1", "E1"], larger, ours=replace(OURS, **{why: True})) == ""
    assert seems_to_be(["E1", "H1"], THEIRS) == ""
    assert seems_to_be(["E1", "H1"], replace(THEIRS, **{why: True})) == "C"


MARK = replace(PC, is_mark=True)


def with_a_well_for_its_mark():
    plate_map = MARKED.plan.plate_map
    controls = (*plate_map.controls, PlacedControl(MARK, Site(1, ("H1",))))
    return Batch(replace(MARKED.plan, plate_map=replace(plate_map, controls=controls)))


def test_a_mark_is_known_by_its_title():
    names = NameResolver(with_a_well_for_its_mark(), POOLS, NO_OTHERS)
    assert (names.control("Positive control (mark)"), names.control("PC")) == (MARK, PC)


def test_a_mark_s_well_is_needed_in_a_file_by_well_but_not_in_a_list_or_by_hand():
    batch = with_a_well_for_its_mark()
    assert signs(recording_of(batch, file_with("D1")).event.attempts) == "xx"
    file = read(*by_name(("Pool 1", None), ("Pool 2", None), ("NC", None), ("PC", 20)))
    assert signs(recording_of(batch, file).event.attempts) == "--"
    calls = {key: {"": Call.NEGATIVE} for key in (0, 1, "NC")} | {"PC": {"": Call.POSITIVE}}
    event = prepare_import(batch, HandEntry(POOLS, 1, calls), batch.plan.assay, NO_OTHERS).event
    assert signs(event.attempts) == "--"
    assert [each.control for each in event.checks[0].controls] == [NC, PC]
