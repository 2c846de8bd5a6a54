import pytest

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PLATE_FORMATS, parse_well
from cgt_gui.lab.plates.laying_out import lay_out
from cgt_gui.lab.plates.plate_map import Place, Site


def test_pools_run_down_the_columns_and_controls_follow():
    plate_map = lay_out(range(14), PLATE_96, Rule())
    assert [plate_map.sites[pool].well for pool in (0, 6, 8, 13)] == ["A1", "G1", "A2", "F2"]
    assert [(each.control.expect, each.site.well) for each in plate_map.controls] == [
        ("negative", "G2"),
        ("positive", "H2"),
    ]


@pytest.mark.parametrize(
    ("count", "controls", "plates"), [(94, True, 1), (95, True, 2), (96, False, 1), (189, True, 3)]
)
def test_as_many_plates_as_needed(count, controls, plates):
    plate_map = lay_out(range(count), PLATE_96, Rule(), controls)
    sites = [*plate_map.sites.values(), *(each.site for each in plate_map.controls)]
    assert len(plate_map.plates) == plates
    assert len(set(sites)) == count + 2 * plates * controls


@pytest.mark.parametrize("plate", [PLATE_96, PLATE_384])
def test_a_turned_plate_never_shows_a_pool_in_a_control_well(plate):
    for count in range(1, plate.capacity - 1):
        plate_map = lay_out(range(count), plate, Rule())
        for control in plate_map.controls:
            row, column = plate.positions[control.site.well]
            facing = plate.well_at(plate.rows - 1 - row, plate.columns - 1 - column)
            assert facing != control.site.well
            assert Place(1, facing) not in plate_map.subjects


@pytest.mark.parametrize(("plate", "step"), [(PLATE_96, 1), (PLATE_384, 2)])
def test_a_multichannel_strip_stays_in_one_column_at_the_pipette_s_pitch(plate, step):
    strips = [8, 8, 4] * 5
    plate_map = lay_out(range(100), plate, Rule(), strips=strips)
    sites = iter(plate_map.sites.values())
    for length in strips:
        strip = [next(sites) for _ in range(length)]
        row, column = plate.positions[strip[0].well]
        assert strip == [
            Site(strip[0].plate, (plate.well_at(row + step * at, column),)) for at in range(length)
        ]
    assert not {each.site for each in plate_map.controls} & set(plate_map.sites.values())


def test_a_rotor_s_tubes_are_numbers():
    plate_map = lay_out(range(3), PLATE_FORMATS["rotor-72"], Rule())
    assert [site.well for site in plate_map.sites.values()] == ["1", "2", "3"]
    assert [each.site.well for each in plate_map.controls] == ["4", "5"]


@pytest.mark.parametrize(
    ("text", "well"),
    [("a01", "A1"), ("A:1", "A1"), (" P24", "P24"), ("Q1", None), ("A25", None), ("A0", None)],
)
def test_well_names(text, well):
    assert parse_well(text) == well
