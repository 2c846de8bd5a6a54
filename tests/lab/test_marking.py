"""Marked plates: where their controls stand, and that no other plate's file passes for theirs."""

from dataclasses import replace
from itertools import permutations, product

import pytest

from cgt_gui.lab.assays.competitive import is_competitive
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.rule import Fill, Rule
from cgt_gui.lab.assays.templates import TEMPLATES
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PLATE_FORMATS, well_name, well_position
from cgt_gui.lab.plates.laying_out import lay_out
from cgt_gui.lab.plates.outline import PlateName, PlateOutline
from tests.lab.small_lab import POOLS, cutoffs

FIXED = Rule(
    controls=(Control("NC", Call.NEGATIVE, ("A1",)), Control("PC", Call.POSITIVE, ("B1",)))
)
IN_PAIRS = Rule(wells_per_test=2, fill=Fill.ROWS)


def marked(counts, plate=PLATE_96, rule=None, **options):
    """The plates of batches of so many tests, planned in turn while none has its results."""
    plates = []
    for batch, count in enumerate(counts):
        laid = lay_out(range(count), plate, rule or Rule(), marked_among=plates[::-1], **options)
        for n in laid.plates:
            tests, controls = tuple(laid.subjects_on(n)), tuple(laid.controls_of(n))
            name = PlateName(str(batch), POOLS, n)
            plates.append(
                PlateOutline(name, plate.key, tests, controls, n in laid.shared_plates, False)
            )
    return plates


def wells(plate, call):
    return {w for each in plate.controls if each.control.expect is call for w in each.site.wells}


def passes(plate, positive_wells):
    has_its_positives = wells(plate, Call.POSITIVE) <= positive_wells
    return has_its_positives and wells(plate, Call.NEGATIVE).isdisjoint(positive_wells)


def at_worst(plate):
    """The positive wells of its file if every test is positive, and if none is."""
    positives = wells(plate, Call.POSITIVE)
    return [positives | set(plate.test_wells), positives]


@pytest.mark.parametrize(
    ("key", "rule"),
    [
        *product(["96", "384"], [Rule(), FIXED, IN_PAIRS]),
        *product(["rotor-72"], [Rule(), IN_PAIRS]),
    ],
)
def test_no_plate_passes_with_another_s_file_and_no_well_is_used_twice(key, rule):
    plates = marked([3, 3, 20, 100, 3, 47, 20], PLATE_FORMATS[key], rule)
    for ours, theirs in permutations(plates, 2):
        assert not passes(ours, wells(theirs, Call.POSITIVE))
    for plate in plates:
        used = [*plate.test_wells, *(w for each in plate.controls for w in each.site.wells)]
        assert len(used) == len(set(used))


@pytest.mark.parametrize("counts", [[10, 10, 10, 10], [3, 40], [40, 3], [188]])
def test_where_there_is_room_not_even_a_positive_test_lets_another_file_pass(counts):
    for ours, theirs in permutations(marked(counts), 2):
        assert not any(passes(ours, positives) for positives in at_worst(theirs))


@pytest.mark.parametrize("count", [1, 30, 46, 47, 60, 94])
def test_a_plate_that_is_turned_round_fails_whatever_its_tests_are(count):
    def turned(well):
        row, column = well_position(well)
        return well_name(7 - row, 11 - column)

    for plate in marked([count] * 6):
        assert not any(passes(plate, set(map(turned, each))) for each in at_worst(plate))


def test_a_mark_never_stands_where_a_turned_plate_would_show_it_the_kit_s_own_control():
    # With 90 plates awaited, nearly every well has been a mark.
    assert not any("G12" in wells(plate, Call.POSITIVE) for plate in marked([1] * 90, rule=FIXED))


def test_a_lone_plate_has_the_usual_wells_and_a_fixed_kit_gains_one():
    assert lay_out(range(9), PLATE_96, Rule(), marked_among=()) == lay_out(
        range(9), PLATE_96, Rule()
    )
    first, second = marked([3, 3], rule=FIXED)
    assert first.test_wells == second.test_wells == ("C1", "D1", "E1")
    assert [wells(each, Call.POSITIVE) for each in (first, second)] == [{"B1", "F1"}, {"B1", "G1"}]


@pytest.mark.parametrize(("plate", "rows"), [(PLATE_96, 1), (PLATE_384, 2)])
def test_strips_for_a_multichannel_pipette_stay_whole(plate, rows):
    for each in marked([72] * 4, plate, strips=[8] * 9):
        cells = [well_position(well) for well in each.test_wells]
        for first in range(0, 72, 8):
            row, column = cells[first]
            assert cells[first : first + 8] == [(row + rows * n, column) for n in range(8)]


def test_on_a_shared_plate_the_mark_leaves_the_other_wells_free_while_it_can():
    plates = marked([4] * 6, start_well="A5")
    assert {frozenset(plate.used_wells) for plate in plates} == {
        frozenset(f"{r}5" for r in "ABCDEF")
    }
    assert len({frozenset(wells(plate, Call.POSITIVE)) for plate in plates}) == 6


def test_a_competitive_assay_is_known_by_its_formula_or_its_validity_rules():
    assert [each.name for each in TEMPLATES if is_competitive(each.test)] == [
        "ELISA, low is positive"
    ]
    either_way = Rule(Kind.SIGNAL, cutoffs=cutoffs(">= 0.4"), formula="(S - NC) / (PC - NC)")
    assert is_competitive(replace(either_way, valid=("NC - PC > 0.3",)))


def test_where_empty_wells_read_as_positive_each_mark_stands_on_the_other_plate_s_tests():
    rule = replace(FIXED, kind=Kind.SIGNAL, cutoffs=cutoffs("<= 0.5"))
    laid = lay_out(range(10), PLATE_96, rule, marked_among=())
    first = PlateOutline(
        PlateName("A", POOLS, 1), "96", tuple(laid.subjects_on(1)), laid.controls, False, True
    )
    second = lay_out(range(10), PLATE_96, rule, marked_among=[first])
    assert second.controls[-1].site.well in first.test_wells
    assert first.controls[-1].site.well in second.subjects_on(1)
