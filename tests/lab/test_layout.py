import pytest

from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PLATE_FORMATS, parse_well
from cgt_gui.lab.plates.laying_out import lay_out
from cgt_gui.lab.plates.plate_map import Place


def test_pools_run_down_the_columns_and_controls_follow():
    layout = lay_out(range(14), PLATE_96, with_controls=True)
    assert [layout.places[pool].well for pool in (0, 6, 8, 13)] == ["A1", "G1", "A2", "F2"]
    assert [(c.expected, c.place.well) for c in layout.controls] == [
        ("negative", "G2"),
        ("positive", "H2"),
    ]


@pytest.mark.parametrize(
    ("count", "controls", "plates"), [(94, True, 1), (95, True, 2), (96, False, 1), (189, True, 3)]
)
def test_as_many_plates_as_needed(count, controls, plates):
    layout = lay_out(range(count), PLATE_96, controls)
    places = [*layout.places.values(), *(control.place for control in layout.controls)]
    assert len(layout.plates) == plates
    assert len(set(places)) == count + 2 * plates * controls


@pytest.mark.parametrize("plate", [PLATE_96, PLATE_384])
def test_a_turned_plate_never_shows_a_pool_in_a_control_well(plate):
    for count in range(1, plate.capacity - 1):
        layout = lay_out(range(count), plate, with_controls=True)
        for control in layout.controls:
            row, column = plate.positions[control.place.well]
            facing = plate.well_at(plate.rows - 1 - row, plate.columns - 1 - column)
            assert facing != control.place.well
            assert Place(1, facing) not in layout.subjects


@pytest.mark.parametrize(("plate", "step"), [(PLATE_96, 1), (PLATE_384, 2)])
def test_a_multichannel_strip_stays_in_one_column_at_the_pipette_s_pitch(plate, step):
    strips = [8, 8, 4] * 5
    layout = lay_out(range(100), plate, True, strips)
    places = iter(layout.places.values())
    for length in strips:
        strip = [next(places) for _ in range(length)]
        row, column = plate.positions[strip[0].well]
        assert strip == [
            Place(strip[0].plate, plate.well_at(row + step * at, column)) for at in range(length)
        ]
    assert not {control.place for control in layout.controls} & set(layout.subjects)


def test_a_rotor_s_tubes_are_numbers():
    layout = lay_out(range(3), PLATE_FORMATS["rotor-72"], with_controls=True)
    assert [place.well for place in layout.places.values()] == ["1", "2", "3"]
    assert [control.place.well for control in layout.controls] == ["4", "5"]


@pytest.mark.parametrize(
    ("text", "well"),
    [("a01", "A1"), ("A:1", "A1"), (" P24", "P24"), ("Q1", None), ("A25", None), ("A0", None)],
)
def test_well_names(text, well):
    assert parse_well(text) == well
