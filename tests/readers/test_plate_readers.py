"""Grids and lists of signals, in the layouts of plate readers and with their traps."""

import pytest

from cgt_gui.lab.measurements import SATURATED
from tests.readers.files import (
    grid,
    lines,
    only_read,
    preselected,
    reads,
    refusal,
    sentences,
    signals,
    table,
    text,
    values,
    workbook,
)

PLATE, SECOND = signals(), signals(1)
DILUTIONS = {well: 2 ** int(well[1:]) for well in PLATE}
NUMBERS = list(range(1, 13))


def block(mode="Endpoint", wavelengths="450", name="Plate1"):
    fields = ["Plate:", name, 1.3, "PlateFormat", mode, "Absorbance", "Raw", "FALSE", 1]
    return [["##BLOCKS= 1"], [*fields, *[""] * 5, len(wavelengths.split()), wavelengths, 1, 12]]


@pytest.mark.parametrize("corner", ["", "<>", "Abs", "Well", "Value", "Row"])
def test_corners(corner):
    assert preselected(table(grid(PLATE, corner))) == PLATE


def test_a_grid_anywhere_on_any_sheet():
    rows = [[]] * 200 + [["", "", "", "", *row] for row in grid(PLATE)]
    read = only_read(workbook({"Notes": [["Read by AB"]], "Sheet2": rows}))
    assert str(read.origin) == "sheet Sheet2, rows 202 to 209"


def test_a_partial_grid_that_skips_rows():
    source = text("<>,7,8,11\nC,0.1,0.2,0.3\nF,0.4,OVER,0.6\n")
    assert values(source) == {
        "C7": 0.1,
        "C8": 0.2,
        "C11": 0.3,
        "F7": 0.4,
        "F8": SATURATED,
        "F11": 0.6,
    }


def test_a_single_column():
    assert values(text("<>,3\nA,0.1\nB,0.2\n")) == {"A3": 0.1, "B3": 0.2}


def test_a_plate_on_its_side():
    rows = [[n, *(PLATE[f"{letter}{n}"] for letter in "HGFEDCBA")] for n in NUMBERS]
    assert preselected(table([["", *"HGFEDCBA"], *rows])) == PLATE


@pytest.mark.parametrize(("rows", "columns"), [(8, 12), (16, 24)])
def test_a_bare_block_of_a_plates_size(rows, columns):
    plate = signals(0, rows, columns)
    read = only_read(table(lines(plate, rows, columns), "\t"))
    assert ({r.well: r.value for r in read.measurements}, read.kind_is_stated) == (plate, False)


@pytest.mark.parametrize("rows", [lines(PLATE)[:7], lines(PLATE) + lines(SECOND)[:1]])
def test_a_bare_block_of_another_size_is_not_placed(rows):
    assert "No results were recognised" in refusal(table(rows))


def test_row_letters_without_column_numbers():
    assert values(table([["Chromatic: 1"], ["Cycle: 1"], [], *grid(PLATE)[1:]])) == PLATE


def test_means_and_dilutions_beside_a_grid():
    rows = [[*row, 2**at] for at, row in enumerate(grid(PLATE))]
    rows[0][-1] = "Dilution"
    assert preselected(table([*rows, ["", *lines(SECOND)[0]]])) == PLATE


@pytest.mark.parametrize(
    "title", ["Layout", "Dilution", "Concentration (ng/ml)", "Difference data", "Sample IDs"]
)
def test_other_numeric_grids_are_never_preselected(title):
    other = [[title], *grid(SECOND), []]
    assert preselected(table([*other, ["Absorbance 450 nm"], *grid(PLATE)])) == PLATE
    assert preselected(table(other)) is None


@pytest.mark.parametrize("layout", [DILUTIONS, {well: n + 1 for n, well in enumerate(PLATE)}])
def test_an_untitled_layout_is_known_by_its_pattern(layout):
    assert preselected(table(grid(layout))) is None


def test_a_label_further_up_does_not_hide_a_layouts_title():
    assert preselected(table([["Name", "Run 7"], ["Dilutions"], *grid(PLATE)])) is None


def stacked():
    return table([["450"], *grid(PLATE), [], ["620"], *grid(SECOND)])


def side_by_side():
    rows = [[*left, "", *right] for left, right in zip(grid(PLATE), grid(SECOND), strict=True)]
    return table([["450", *[""] * 13, "620"], *rows])


def interleaved():
    rows = [["", *NUMBERS]]
    for first, second in zip(grid(PLATE)[1:], lines(SECOND), strict=True):
        rows += [[*first, 450], ["", *second, 620]]
    return table(rows)


def on_sheets():
    return workbook({"450": grid(PLATE), "620": grid(SECOND)})


def across():
    return table([["Well", *PLATE], [450, *PLATE.values()], [620, *SECOND.values()]])


def in_columns():
    return table([["Well", 450, 620], *([well, PLATE[well], SECOND[well]] for well in PLATE)])


def in_a_block():
    pairs = zip(lines(PLATE), lines(SECOND), strict=True)
    rows = [["", "" if at else 24.5, *left, "", *right] for at, (left, right) in enumerate(pairs)]
    heading = ["", "Temperature(°C)", *NUMBERS, "", *NUMBERS]
    return table([*block(wavelengths="450 620"), heading, *rows, [], ["~End"]], "\t", "utf-16")


@pytest.mark.parametrize(
    "make", [stacked, side_by_side, interleaved, on_sheets, across, in_columns, in_a_block]
)
def test_two_reads_are_the_technicians_choice(make):
    assert reads(make()) == {"450": PLATE, "620": SECOND}
    assert preselected(make()) is None


def test_blank_lines_carry_the_row():
    rows = [[], [], ["", 24.5, "", 0.5, 0.6], ["", "", "", 0.7, 0.8], [], [], [], [], ["~End"]]
    source = table([*block(), ["", "Temperature(°C)", *NUMBERS], *rows], "\t")
    assert preselected(source) == {"C2": 0.5, "C3": 0.6, "D2": 0.7, "D3": 0.8}


def test_a_grid_without_letters_that_lacks_a_row_is_refused():
    assert "which row is which" in refusal(table([NUMBERS, *lines(PLATE)[1:], []]))


def test_a_blank_line_in_a_grid_without_letters_is_in_doubt():
    read = only_read(table([NUMBERS, [], *lines(PLATE)[1:]]))
    assert not read.preselected
    assert "no row letters" in sentences(read)[0]


def test_saturation_flagged_in_a_grid_of_its_own():
    flags = dict.fromkeys(PLATE, "-") | {"B2": "SAT"}
    rows = [["Results for Meas A (RFU)"], *grid(PLATE), [], ["Saturated for Meas A"], *grid(flags)]
    assert preselected(table(rows)) == PLATE | {"B2": SATURATED}


def test_blanks_are_unused_wells_to_an_instrument_and_invalid_by_hand():
    rows = [["", 1, 2], ["A", 0.5, ""], ["B", "MISSED", "OVRFLW"]]
    measured = {"A1": 0.5, "B1": "invalid", "B2": SATURATED}
    assert values(table([["Software Version", "3.1"], [], *rows])) == measured
    assert values(table(rows)) == measured | {"A2": "invalid"}


@pytest.mark.parametrize(
    "content",
    [
        "Well Row,Well Col,Content,Raw Data (450)\nA,1,Sample X1,0.5\nB,2,Sample X2,1.5\n",
        "Plate,Repeat,Well,Type,Time,Absorbance (A)\n1,1,A01,M,0:01,0.5\n1,1,B02,M,0:02,1.5\n",
        "<>,Value,Time [ms]\nA1,0.5,0\nB2,1.5,204\n",
        "Well ID,Well,Conc/Dil,450,Count\nC2,B2,100,1.5,2\nC1,A1,50,0.5,2\n",
        "Well positions,OD\n,0s\n,24.8 °C\nA1,0.5\nB2,1.5\nDate of measurement: today\n",
        "WellPosition,RLU\nA:1,0.5\nB:2,1.5\n",
        "Plate,Well,Wavelength(s) [nm],Sample,Abs\nP,A01,450,Un1,0.5\nP,B02,450,Un2,1.5\n",
        "Spot,Reading\nA1,0.5\nB2,1.5\n",
        "A1,0.5\nB2,1.5\n",
        "A1,0.5,B2,1.5\nA2,0.7,B3,0.9\n",
        "A01:   0.5\nB02:   1.5\n",
    ],
)
def test_lists_of_signals(content):
    assert preselected(text(content)).items() >= {"A1": 0.5, "B2": 1.5}.items()


def test_two_unheaded_columns_of_wells_are_in_doubt():
    assert preselected(text("B7,A1,0.5\nB8,A2,0.7\n")) is None


def test_wells_across_under_lines_of_layout():
    source = text("""
        Well→A1→A2→A3
        Well ID→SPL1→SPL2→BLK
        Name
        Conc/Dil→10→20→40
        OD:450→0.5→0.6→0.7
    """)
    assert preselected(source) == {"A1": 0.5, "A2": 0.6, "A3": 0.7}


def test_a_list_and_a_grid_of_one_measurement_are_one_read():
    source = workbook({"List": [["Well", "Abs"], *PLATE.items()], "Plate": lines(PLATE)})
    assert preselected(source) == PLATE


@pytest.mark.parametrize(
    ("cells", "separator", "numbers"),
    [
        (["1,234", "0,5"], ";", [1.234, 0.5]),
        (["1,234", "2,345"], ";", [1.234, 2.345]),
        (["1,234", "987"], ",", [1234, 987]),
        (["1,234", "5,720.5"], "\t", [1234, 5720.5]),
        (["1.234", "1.234.567"], ";", [1234, 1234567]),
        (["1.234", "2.345"], ",", [1.234, 2.345]),
        (["1 234,5", "−8,9e+003"], ";", [1234.5, -8900]),
    ],
)
def test_decimal_and_thousands_marks(cells, separator, numbers):
    rows = [["Well", "RLU"], ["A1", cells[0]], ["A2", cells[1]]]
    assert list(values(table(rows, separator)).values()) == numbers


def test_a_mark_that_could_be_either_is_refused():
    assert "1.234" in refusal(text("Well;RLU\nA1;1.234\nA2;987\n"))


KINETIC_RUNS = {
    "block": [*block("Kinetic"), ["Time", "Temp", *NUMBERS], ["0:00", 30, *lines(PLATE)[0]]],
    "grids": [["Cycle 1 (0 min)"], *grid(PLATE), [], ["Cycle 2 (5 min)"], *grid(SECOND)],
    "times down": [["Time", *PLATE], ["0:00:00", *PLATE.values()], ["0:05:00", *SECOND.values()]],
    "times across": [
        ["Well", "Content", "Raw Data (600)", "Raw Data (600)"],
        ["", "Time", "0 h ", "0 h 15 min"],
        *([well, "X", PLATE[well], SECOND[well]] for well in PLATE),
    ],
    "cycles across": [
        ["Cycle Nr.", 1, 2],
        ["Time [s]", 0, 60],
        ["Temp. [°C]", 30, 30],
        *([well, PLATE[well], SECOND[well]] for well in PLATE),
    ],
    "repeats": [["Repeat", "Well", "Abs"], [1, "A1", 0.1], [1, "A2", 0.1], [2, "A1", 0.2]],
}


@pytest.mark.parametrize("layout", KINETIC_RUNS)
def test_a_kinetic_run_is_refused_as_one(layout):
    assert "kinetic run" in refusal(table(KINETIC_RUNS[layout]))


def test_a_grid_beside_a_kinetic_run_is_not_preselected():
    assert preselected(table([*KINETIC_RUNS["times down"], [], ["Results"], *grid(PLATE)])) is None


def test_a_larger_plate_is_refused():
    rows = [["", *range(1, 49)], ["A", *[0.5] * 48], ["B", *[0.6] * 48]]
    assert "beyond P24" in refusal(table(rows))


def test_unquoted_decimal_commas_in_a_grid_are_refused():
    assert "more cells" in refusal(text(",1,2,3\nA,0,5,0,6,0,7\nB,0,1,0,2,0,3\n"))


def test_a_grid_of_cts_with_lines_for_content_and_sample():
    source = text("""
        ,,1,2,3
        A,Content,Unkn,Unkn,
        ,Sample,7,8,
        ,Cq,21.5,,
        ,SQ,30,,
    """)
    readings = only_read(source).measurements
    assert [(r.well, r.name, r.value) for r in readings] == [("A1", "7", 21.5), ("A2", "8", None)]


def test_chlamydia_is_not_a_cycle_threshold():
    assert only_read(table([["CT screen"], *grid(PLATE)])).kind == "signal"


def test_wavelengths_stacked_under_one_row_of_numbers():
    rows = [["", "", *line] for line in (*lines(PLATE), [], *lines(SECOND))]
    source = table([*block(wavelengths="450 620"), ["", "", *NUMBERS], *rows, ["~End"]], "\t")
    assert reads(source) == {"450": PLATE, "620": SECOND}


def test_an_unlabelled_grid_beside_a_calculated_one_is_not_preselected():
    assert preselected(table([["Blank-corrected OD"], *grid(PLATE), [], *grid(SECOND)])) is None


def test_a_row_of_dilutions_under_the_column_numbers():
    numbers, *rows = grid(PLATE)
    assert preselected(table([numbers, ["", *lines(DILUTIONS)[0]], *rows])) == PLATE


def test_a_temperature_before_a_bare_blocks_first_value():
    rows = [["" if at else 25.1, *line] for at, line in enumerate(lines(PLATE))]
    assert preselected(table(rows, "\t")) == PLATE


def test_unheaded_lists_one_after_another():
    source = text("450\nA01:→0.5\nA02:→0.6\n\n620\nA01:→0.1\nA02:→0.2\n")
    assert reads(source) == {"450": {"A1": 0.5, "A2": 0.6}, "620": {"A1": 0.1, "A2": 0.2}}
