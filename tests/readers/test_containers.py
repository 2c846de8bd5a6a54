"""LibreOffice's files, web pages, XML, RDML and run files, and what Excel does to a text file."""

import pytest

from cgt_gui.lab.plates.formats import PLATE_384
from cgt_gui.readers.containers.sheet import shown, workbook_cell
from cgt_gui.readers.sample_lists import read_samples
from cgt_gui.readers.source import SourceFile
from tests.readers.containers import eds, excel_2003, ods, rdml, web_page, zipped
from tests.readers.files import (
    grid,
    only_read,
    preselected,
    refusal,
    signals,
    table,
    text,
    values,
    workbook,
)

ROWS = [["Well", "Sample", "Ct"], ["A1", "R&D 1", 24.6], ["B1", "Pool 2", "Undetermined"]]
VALUES = {"A1": 24.6, "B1": None}


@pytest.mark.parametrize("save", [ods, excel_2003, web_page])
def test_a_table_is_the_same_in_any_container(save):
    assert preselected(save(ROWS)) == VALUES
    assert only_read(save(ROWS)).measurements[0].name == "R&D 1"
    assert preselected(save(grid(signals(), "OD450"))) == signals()


def test_a_list_of_records_in_xml():
    records = "".join(f"<Row><Well>{w}</Well><Cq>{ct}</Cq></Row>" for w, _, ct in ROWS[1:])
    assert values(text(f'<?xml version="1.0"?><Data>{records}</Data>')) == VALUES


BIO_RAD = ["Well", "Fluor", "Content", "Cq"]


@pytest.mark.parametrize(
    ("save", "merged", "rest"),
    [
        (web_page, '<td rowspan="2">25</td>', []),
        (excel_2003, '<Cell ss:MergeDown="1"><Data ss:Type="Number">25</Data></Cell>', []),
        (ods, '<t:table-cell t:number-rows-spanned="2"><x:p>25</x:p></t:table-cell>', [""]),
    ],
)
def test_the_hidden_part_of_a_merged_cell_is_no_blank(save, merged, rest):
    rows = [["A1", "FAM", "Unkn", merged], ["A2", "FAM", "Unkn", *rest], ["A3", "FAM", "Unkn", ""]]
    assert values(save([BIO_RAD, *rows])) == {"A1": 25, "A2": "invalid", "A3": None}


@pytest.mark.parametrize(
    ("save", "formula"),
    [(ods, '<t:table-cell t:formula="of:=X1"/>'), (excel_2003, '<Cell ss:Formula="=R1C9"/>')],
)
def test_a_formula_without_a_result_is_no_blank(save, formula):
    rows = [BIO_RAD, ["A1", "FAM", "Unkn", 25], ["A2", "FAM", "Unkn", formula]]
    assert values(save(rows))["A2"] == "invalid"


@pytest.mark.parametrize(
    ("save", "row"),
    [
        (ods, ["A", '<t:table-cell t:number-columns-repeated="2"/>', 0.5]),
        (excel_2003, ["A", '<Cell ss:Index="4"><Data ss:Type="Number">0.5</Data></Cell>']),
        (web_page, ["A", '<td colspan="2"></td>', 0.5]),
    ],
)
def test_skipped_cells_keep_their_places(save, row):
    assert values(save([["OD450", 1, 2, 3], row, ["B", 1.5, 1.6, 1.7]]))["A3"] == 0.5


def test_a_web_page_without_closing_tags():
    page = "<table><tr><th>Well<th>Ct<tr><td>A1<td><b>24.6</b><tr><td>B1<td>No&nbsp;Ct</table>"
    assert values(text(page)) == VALUES


CQ = "<cq>24.6</cq>"


def test_rdml():
    reactions = {1: ("K", CQ), 13: ("Water", ""), 14: ("L", "<cq>-1.0</cq>")}
    read = only_read(rdml(reactions | {15: ("M", "<excl>bubble</excl>")}))
    assert [(each.well, each.name, each.value, each.control) for each in read.measurements] == [
        ("A1", "K", 24.6, None),
        ("B1", "Water", None, "negative"),
        ("B2", "L", "invalid", None),
        ("B3", "M", "invalid", None),
    ]


@pytest.mark.parametrize(
    ("plate", "well"),
    [
        ("<rows>16</rows><columns>24</columns>", "B1"),
        ("<rows>6</rows><columns>8</columns>", "D1"),
        ("<rows>72</rows><columns>1</columns>", "25"),
        ("96-well plate; A1-H12", "C1"),
    ],
)
def test_rdml_numbers_its_wells_by_its_own_plate(plate, well):
    assert values(rdml({25: ("K", CQ)}, plate), plate=PLATE_384) == {well: 24.6}


@pytest.mark.parametrize(
    ("plate_type", "well"), [(None, "C1"), ("TYPE_16X24", "B1"), ("TYPE_6X8", "D1")]
)
def test_a_run_file_counts_from_0_and_gives_its_last_cycle_for_none(plate_type, well):
    assert values(eds({1: 42.0, 24: 24.6}, plate_type)) == {"A2": None, well: 24.6}


ENTITIES = '<!DOCTYPE x [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;&a;">]>'
REPEATED = '<t:table-cell t:number-columns-repeated="9999999"><x:p>1</x:p></t:table-cell>'


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (zipped("run.eds", {"apldbio/sds/experiment.xml": "<E/>"}), "not yet analysed"),
        (eds({}), "not yet analysed"),
        (rdml({1: ("K", "")}), "not yet analysed"),
        (zipped("run.eds", {"primary/analysis_result.json": "{}"}), "not yet analysed"),
        (rdml({2000: ("K", CQ)}), "no plate of up to 384 wells"),
        (rdml({1: ("K", "<cq>")}), "damaged"),
        (SourceFile("run.ods", ods(ROWS).data[:-40]), "damaged"),
        (zipped("run.ods", {"content.xml": b"\x01" * 9, "manifest.xml": ""}), "password"),
        (rdml({1: ("&b;", CQ)}, prologue=ENTITIES), "entities"),
        (ods(ROWS, ENTITIES), "entities"),
        (excel_2003(ROWS, ENTITIES), "entities"),
        (ods([[REPEATED]]), "millions of cells"),
        (excel_2003(['<Row ss:Index="99999999"><Cell><Data>1</Data></Cell></Row>']), "millions"),
        (web_page([["<td colspan=1000>"] * 6000]), "millions of cells"),
        (text("Well,Ct\n" + "A1,20\n" * 300), "A1 is given 300 times"),
        (text("Well,Ct\n" + "A1,20\n" * 61_000), "over 60,000 rows"),
    ],
    ids=lambda case: case if isinstance(case, str) else case.name,
)
def test_refusals_name_their_cause(source, cause):
    assert cause in refusal(source)


def test_long_curves_are_passed_over():
    curves = [[f"A{n % 12 + 1}", n // 12 % 45 + 1, 0.5] for n in range(61_000)]
    read = only_read(table([["Well", "Cycle", "Rn"], *curves, [], *ROWS]))
    assert (len(read.measurements), str(read.origin)) == (2, "rows 61004 to 61005")


LINES = ["Well;Sample;Ct", "A1;Pool 1;24,6", "B1;Pool 2;Undetermined"]


@pytest.mark.parametrize(
    "source",
    [
        workbook({"Sheet1": [[line] for line in LINES]}),
        workbook({"Sheet1": [["Run 4"], ["Well,Ct"], ["A1,24.6"], ["B1,Undetermined"]]}),
        text("".join(f'"{line}"\n' for line in LINES)),
        text('Well,Name,Ct\n"A1,""Pool 1, mixed"",24.6"\nB1,Pool 2,Undetermined\n'),
        text('"Well,Name,Ct",,\nA1,Pool 1,24.6\n"B1,Pool 2,Undetermined",,\n'),
    ],
)
def test_rows_that_excel_left_whole(source):
    assert preselected(source) == VALUES


def test_rows_that_excel_split_at_a_decimal_comma():
    source = workbook({"Sheet1": [["Well;OD450"], ["A1;0", 52], ["B1;1", 204]]})
    assert "at a comma" in refusal(source)


def test_names_with_a_comma_stay_whole():
    source = workbook({"Sheet1": [["Name"], ["Ott, Jo"], ["Uhl, Al"]]})
    assert [sample.id for sample in read_samples(source)] == ["Ott, Jo", "Uhl, Al"]


@pytest.mark.parametrize("instead", ["", "#REF!"])
@pytest.mark.parametrize("column", [1, 5, 12])
def test_a_grid_that_lost_a_column_number(column, instead):
    heading, *rows = grid(signals())
    assert values(table([[*heading[:column], instead, *heading[column + 1 :]], *rows])) == signals()


def test_a_grid_whose_column_number_was_cut_out():
    heading, *rows = grid(signals())
    cut_out = table([heading[:5] + heading[6:], *rows], "\t")
    assert "more columns than column numbers" in refusal(cut_out)


def test_a_grid_that_lost_its_corner():
    heading, *rows = grid(signals())
    assert values(table([heading[1:], *rows], "\t")) == signals()


@pytest.mark.parametrize(
    ("value", "code", "looks"),
    [
        (13, '0000"-A"', "0013-A"),
        (1230002, r"00000\-0000", "00123-0002"),
        (124, "[$-409]00000", "00124"),
        (125, "#00000", "00125"),
        (1234567, "000", "1234567"),
        (12.1, "0.00", "12.10"),
        (2.5, "0", "3"),
        (1234567, "#,##0", "1,234,567"),
        (7, '"K-"General', "K-7"),
        ("7b", '"K-"@', "K-7b"),
        (5551234, "[<=9999999]###-####;(###) ###-####", "555-1234"),
        (2125551234, "[<=9999999]###-####;(###) ###-####", "(212) 555-1234"),
        (42, "[Red]000_);(000)", "042"),
    ],
)
def test_what_a_format_shows(value, code, looks):
    assert shown(workbook_cell(value, code)) == looks
    source = workbook({"List": [["Sample ID"], [value], ["X9"]]}, formats={"A2": code})
    assert read_samples(source)[0].id == looks


def test_a_format_does_not_round_a_result():
    assert values(workbook({"Run": ROWS}, formats={"C2": '0" cycles"'})) == VALUES
