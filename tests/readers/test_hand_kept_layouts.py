"""The layouts that people give their own sheets, in the several ways that each is written."""

import io

import openpyxl
import pytest

from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.readers.results import UnknownLayout, read_results
from cgt_gui.readers.sample_lists import read_samples
from cgt_gui.readers.source import SourceFile
from tests.readers.files import (
    lines,
    only_read,
    preselected,
    reads,
    refusal,
    signals,
    table,
    text,
    values,
    workbook,
)

BODY = [["K-1", 21.5, 22.5, 23.5, 24.5], ["K-2", 31.5, 32.5, 33.5, 34.5]]
COLUMNS = [{"K-1": 21.5 + at, "K-2": 31.5 + at} for at in range(4)]
BY_RUN = ["Run 1 N", "Run 1 S", "Run 2 N", "Run 2 S"]
PLATE = signals()


def merged(rows, *areas):
    book = openpyxl.load_workbook(io.BytesIO(workbook({"Sheet": rows}).data))
    for area in areas:
        book.active.merge_cells(area)
    book.save(data := io.BytesIO())
    return SourceFile("run.xlsx", data.getvalue())


def cells(content):
    return [line.split(",") for line in content.split("/")]


@pytest.mark.parametrize(
    ("headings", "areas", "names"),
    [
        ("Sample,Ct/,Run 1,,Run 2/,N,S,N,S", "A1:A3 B1:E1 B2:C2 D2:E2", BY_RUN),
        (",Ct/Sample,Run 1,,Run 2/,N,S,N,S", "A2:A3 B1:E1", BY_RUN),
        (",Ct/,Run 1,,Run 2/Sample,N,S,N,S", "B1:E1 B2:C2 D2:E2", BY_RUN),
        ("Sample,Ct,Ct,Ct,Ct/,Run 1,Run 1,Run 2,Run 2/,N,S,N,S", "A1:A3", BY_RUN),
        ("Sample,Results/,Cq/,Run 1,,Run 2/,N,S,N,S", "A1:A4 B1:E1 B2:E2", BY_RUN),
        ("animal_id,Ct/,Run 1,,Run 2/,N,S,N,S", "A1:A3", BY_RUN),
        ("Sample,Ct values/,N1,N2,N3,RP", "B1:E1", ["N1", "N2", "N3", "RP"]),
        ("Sample,Ct/,N,S,E,IC/,FAM,HEX,ROX,Cy5", "B1:E1", ["N FAM", "S HEX", "E ROX", "IC Cy5"]),
        ("Sample,Ct/,N,,S/,1,2,1,2", "A1:A3", ["N 1", "N 2", "S 1", "S 2"]),
        ("Sample,Run 1,,Run 2/,N,S,N,S/,Ct,Ct,Ct,Ct", "B1:C1 D1:E1", BY_RUN),
        (
            "Sample,Ct/,Rep 1,,Retest/,N,S,N,S",
            "B1:E1",
            ["Rep 1 N", "Rep 1 S", "Retest N", "Retest S"],
        ),
    ],
)
def test_headings_in_several_rows(headings, areas, names):
    rows = [*cells(headings), *BODY]
    for source in (table(rows), workbook({"Sheet": rows}), merged(rows, *areas.split())):
        assert reads(source) == dict(zip(names, COLUMNS, strict=True))
        assert {(read.kind, read.remarks) for read in read_results(source).reads} == {(Kind.CT, ())}


def test_a_group_s_verdicts_go_to_its_own_target():
    source = table(
        cells("Well,N,,S,/,Ct,Result,Ct,Result/A1,Undet,invalid,Undet,neg/B1,25.5,pos,Undet,neg")
    )
    flags = {read.name: read.measurements[0].flags[0].text for read in read_results(source).reads}
    assert flags == {"N": "invalid", "S": "neg"}


def test_a_group_says_that_its_numbers_are_signals_or_means():
    source = table(cells("Well,OD450,,Mean,/,Virus,Mock,V,M/A1,0.9,0.1,0.8,0.2/B1,0.3,0.2,0.4,0.1"))
    first, *_, last = read_results(source).reads
    assert (first.name, first.kind_is_stated, first.remarks) == ("OD450 Virus", True, ())
    assert last.name == "Mean M" and last.remarks


@pytest.mark.parametrize("ids", [("R-1", "R-2"), ("0071", "0072")])
@pytest.mark.parametrize(
    "heading",
    [
        *("blood_sample_id", "SerumSampleID", "Sample ID (lab)", "Label", "Ear tag", "Animal no."),
        *("Nummer der Probe", "Tiernummer", "N° de prélèvement", "Código de la muestra"),
    ],
)
def test_ids_under_a_longer_heading(heading, ids):
    rows = [
        ["Herd 7"],
        ["Owner name", heading, "BVD"],
        ["Ott", ids[0], 0.91],
        ["Uhl", ids[1], 0.06],
    ]
    assert values(table(rows)) == {ids[0]: 0.91, ids[1]: 0.06}


@pytest.mark.parametrize("heading", ["Näyte", "検体", ""])
def test_ids_under_an_unknown_heading_need_known_values_beside_them(heading):
    assert values(text(f"{heading},Ct\nR-1,24.5\nR-2,Undet\n")) == {"R-1": 24.5, "R-2": None}
    with pytest.raises(UnknownLayout):
        read_results(text(f"{heading},Paino\nR-1,24.5\nR-2,31.5\n"))


def test_a_row_over_the_longer_heading_is_no_heading_of_ids():
    source = text("Details,Values\nserum_sample_id,OD450\nR-1,0.91\nR-2,0.06\n")
    assert reads(source) == {"OD450": {"R-1": 0.91, "R-2": 0.06}}


def test_two_columns_that_may_be_the_ids_are_not_guessed_at():
    with pytest.raises(UnknownLayout):
        read_results(text("Animal ID,Herd ID,Ct\nR-1,H-1,24.5\nR-2,H-2,Undet\n"))


def test_a_sample_s_id_goes_before_a_person_s_name():
    source = text("Name,blood_sample_id,Ct\nOtt,R-1,24.5\nUhl,R-2,Undet\n")
    assert values(source) == {"R-1": 24.5, "R-2": None}
    assert [sample.id for sample in read_samples(source)] == ["R-1", "R-2"]


def test_numbers_under_a_longer_heading_for_pools_are_pools():
    assert only_read(text("Number of the pool,Ct\n1,24.5\n2,Undet\n")).names_are_pools


def numbered(plate=PLATE, column="{}", row="{}", corner=("",), rows=8, columns=12):
    headings = [*corner, *(column.format(at + 1) for at in range(columns))]
    body = enumerate(lines(plate, rows, columns), start=1)
    return [headings, *([row.format(number), *line] for number, line in body)]


@pytest.mark.parametrize("corner", [[""], ["Row"], []])
@pytest.mark.parametrize("row", ["{}", "Row {}"])
@pytest.mark.parametrize("column", ["{}", "X{}", "V{}", "Col {}"])
def test_a_grid_with_numbered_rows(column, row, corner):
    assert preselected(table(numbered(column=column, row=row, corner=corner))) == PLATE


def test_a_numbered_row_goes_by_its_number():
    headings, *body = numbered()
    assert preselected(table([headings, *reversed(body)])) == PLATE


def test_a_larger_plate_with_numbered_rows():
    plate = signals(rows=16, columns=24)
    assert preselected(table(numbered(plate, "X{}", rows=16, columns=24))) == plate


@pytest.mark.parametrize(("rows", "columns"), [(3, 12), (8, 6)])
def test_part_of_a_numbered_grid_is_offered_with_a_doubt(rows, columns):
    plate = signals(rows=rows, columns=columns)
    source = table(numbered(plate, rows=rows, columns=columns))
    assert (values(source), preselected(source)) == (plate, None)


def test_a_numbered_grid_on_its_side():
    body = enumerate(zip(*lines(PLATE), strict=True), start=1)
    source = table([["", *range(1, 9)], *([number, *line] for number, line in body)])
    assert (values(source), preselected(source)) == (PLATE, None)


@pytest.mark.parametrize("spelling", ["{1}{0}", "{1:02}{0}", "{1}-{0}", "{1} {0}"])
def test_wells_with_the_column_first(spelling):
    cts = {"A1": 24.5, "B1": 30.5, "E2": 28.5, "H12": 19.5}
    rows = [[spelling.format(well[0], int(well[1:])), ct] for well, ct in cts.items()]
    for headings in ([["Well", "Ct"]], [["Kaivo", "Ct"]], []):
        assert values(table([*headings, *rows])) == cts
    assert values(table(zip(["Well", "Ct"], *rows, strict=True))) == cts


def test_other_spellings_count_only_under_a_heading_for_wells():
    assert values(text("Well,Ct\n1a,24.5\nB-2,30.5\n")) == {"A1": 24.5, "B2": 30.5}
    assert values(text("Sample,OD\n1A,0.5\n1B,0.7\n")) == {"1A": 0.5, "1B": 0.7}
    with pytest.raises(UnknownLayout):
        read_results(text("1h,0.5\n2h,0.7\n"))


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("E,Unkn,P1,NaN/E,Pos Ctrl,,24", [("P1", None), ("Pos Ctrl", 24)]),
        ("E,NTC,,NaN/E,Unkn,P1,30/E,Std,,20", [("NTC", None), ("P1", 30), ("Std", 20)]),
        ("E,Unkn,P1,NaN/IC,Unkn,,27/E,PC,,24/IC,PC,,28", [("P1", None), ("PC", 24)]),
        ("E,Unkn,P1,NaN/IC,Unkn,,27/E,PC,,24/IC,,,28", [("P1", None), ("PC", 24)]),
        ("E,Unkn,P1,NaN/IC,PC,Mine,28/E,PC,,24", [("P1", None), ("Mine", 24)]),
        ("E,,P1,NaN/IC,Control,,27/E,Control,,24", [("P1", None), ("Control", 24)]),
        ("E,,P1,30/E,,,31/E,,P2,32/E,,,33", [("P1", 30), ("P1", 31), ("P2", 32), ("P2", 33)]),
    ],
)
def test_an_unnamed_control_goes_by_its_role(rows, expected):
    read = read_results(table(cells(f"Target,Content,Sample,Cq/{rows}"))).reads[0]
    assert [(each.name, each.value) for each in read.measurements] == expected
    assert not read.remarks


def test_a_note_may_name_the_control_in_a_list_without_targets():
    read = only_read(text("Sample,Ct,Comment\nP1,Undet,\n,24.5,positive control\n"))
    assert [(each.name, each.value, each.flags) for each in read.measurements] == [
        ("P1", None, ()),
        ("positive control", 24.5, ()),
    ]


def test_an_unnamed_row_with_no_role_is_no_replicate_but_leaves_the_negative_above_in_doubt():
    read = only_read(text("Target,Sample,Cq\nE,P1,30\nE,P2,NaN\nE,,24.5\n"))
    assert [each.name for each in read.measurements] == ["P1", "P2"]
    assert read.measurements[1].flags or read.measurements[1].value is Call.INVALID


def test_a_merged_name_holds_for_all_of_its_rows():
    rows = cells("Sample,Target,Ct/P1,E,30/,E,31/P2,E,32")
    read = only_read(merged(rows, "A2:A3"))
    assert [each.name for each in read.measurements] == ["P1", "P1", "P2"]


@pytest.mark.parametrize("doses", [[0, 0, 2.5, 80], ["1 µM", "10 µM", "Mock"], range(1, 13)])
@pytest.mark.parametrize(
    ("heading", "step"),
    [("Time", "{}"), ("Time (min)", "{}.5"), ("Zeit", "0:{}0:00"), ("Cycle", "{}")],
)
def test_curves_under_doses_are_a_kinetic_run(heading, step, doses):
    rows = [[heading, *doses]]
    rows += [
        [step.format(at), *(at / 10 + n / 99 for n in range(len(doses)))] for at in range(1, 6)
    ]
    assert "kinetic" in refusal(table(rows))
    assert "kinetic" in refusal(table(zip(*rows, strict=True)))


def test_eight_times_under_twelve_doses_are_no_plate():
    assert "kinetic" in refusal(table(numbered(corner=["Time"])))
