import datetime

import pytest

from cgt_gui.lab.samples import Sample
from cgt_gui.readers.cells import load_sheets
from cgt_gui.readers.sample_lists import UnclearIdColumn, read_samples, sample_columns
from cgt_gui.readers.source import SourceFile, open_file, pasted
from tests.readers.containers import excel_2003, web_page
from tests.readers.files import refusal, table, text, workbook


def ids(source, id_column=None):
    return [sample.id for sample in read_samples(source, id_column)]


@pytest.mark.parametrize(
    "content",
    [
        "K-1\nK-2\nK-3",
        " K-1 \r\n\r\nK-2\r\nK-3\r\n",
        "K-1, K-2, K-3",
        "Sample ID\nK-1\nK-2\nK-3\n",
        "Swabs\nK-1\nK-2\nK-3\nTotal: 3\n",
        "Samples\nSample ID\nK-1\nK-2\nK-3\n",
        "Intake of 3 March\nK-1\nK-2\nK-3\n",
        "K-1\nSample ID\nK-2\nK-3\n",
        "Sample ID\nK-1\nSample ID\nK-2\nK-3\n",
        "Nr.;Proben-ID;Name\n1;K-1;Ott\n2;K-2;Uhl\n3;K-3;Alt\n4;;\n",
        "Sample,Barcode\n1,K-1\n2,K-2\n3,K-3\n",
        "Sample ID,Kind,Vessel\nK-1,sample,tube\nK-2,sample,tube\nK-3,sample,tube\n",
        "Ward 4\n\nKennung,Ort\nK-1,Nord\nK-2,Nord\nK-3,Nord\n",
        "1\tK-1\n2\tK-2\n3\tK-3\n",
        "Rack ID: R77\nA01;K-1\nA02;NO TUBE\nB01;K-2\nB02;\nC01;K-3\n",
        "Date,Position,Tube ID\n3 May,A1,K-1\n3 May,A2,\n3 May,A3,K-2\n3 May,A4,K-3\n",
        ",1,2\nA,K-1,K-2\nB,K-3,EMPTY\n",
    ],
)
def test_shapes_of_a_list(content):
    assert ids(pasted(content)) == ["K-1", "K-2", "K-3"]


@pytest.mark.parametrize(
    "names",
    [
        ["000123", "1E5", "MAR1", "1234567890123456789"],
        ["Ann", "Bo", "Cy"],
        ["A1", "A2", "A3"],
        ["1", "2", "3"],
        ["Sample 1", "Sample 2"],
        ["X9", "17", "=1+1"],
        ["K-1"],
    ],
)
def test_a_pasted_column_keeps_every_id_as_it_is(names):
    assert ids(pasted("\n".join(names))) == names


def test_rack_position_and_extras_come_along():
    source = text("Rack,Row,Col,Barcode,Ward\nR1,b,07,0042,Süd\n", "cp1252")
    assert read_samples(source) == (Sample("0042", "R1", "B7", (("Ward", "Süd"),)),)


@pytest.mark.parametrize(
    "content", ["Rack ID,R700\nA01,0042\nA02,0043\n", "A01,0042,R700\nA02,0043,R700\n"]
)
def test_a_scanners_rack_without_headings(content):
    assert read_samples(text(content))[0] == Sample("0042", "R700", "A1")


def test_a_date_with_an_unquoted_comma_shifts_nothing():
    source = text("Date,Rack,Row,Col,Tube Barcode\nMay 12, 2026 1:00:00 PM,R1,A,1,0042\n")
    assert ids(source) == ["0042"]


def test_numbers_keep_the_zeros_that_excel_shows():
    rows = [["ID"], [77], [4006381333931], [5]]
    source = workbook({"List": rows}, formats={"A2": "00000", "A4": '"S"000'})
    assert ids(source) == ["00077", "4006381333931", "S005"]


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (1234567890123456789, "cut the end off the long ID in sheet List, row 3"),
        ("1.23457E+18", "cut the end off"),
        (datetime.date(2026, 3, 1), "row 3 into a date"),
        ("#REF!", "row 3 does not hold one ID"),
    ],
)
def test_ids_that_excel_has_changed(cell, cause):
    assert cause in refusal(workbook({"List": [["ID"], ["K-1"], [cell]]}), read_samples)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("A1,T1\nA2,NO READ\nB7,Decode Failure\n", "tube at A2 and B7"),
        ("Position;Tube ID;Status\nA01;T1;Code OK\nA02;T2;Code not OK\n", "tube at A2"),
        ("ID\nK-1\nk-1\n", "k-1 more than once"),
        ("Sample ID\n", "no samples"),
        (" \n\n", "empty"),
        ("ID,Patient\nK-1,Ott\n,Uhl\n", "no sample ID in row 3"),
        ("Name,ID\nOtt,K-1\nUhl, Jo,K-2\n", "Row 3 has more cells"),
    ],
)
def test_refusals_name_their_cause(content, cause):
    assert cause in refusal(text(content), read_samples)


def choices(source):
    with pytest.raises(UnclearIdColumn) as caught:
        read_samples(source)
    assert caught.value.columns == sample_columns(source)
    return [ids(source, column) for column in caught.value.columns]


@pytest.mark.parametrize("headings", ["", "Ours,Theirs\n", "Sample ID,Barcode\n"])
def test_two_likely_columns_are_asked_about(headings):
    source = text(f"{headings}K-1,900\nK-2,901\n")
    assert choices(source) == [["K-1", "K-2"], ["900", "901"]]
    assert ids(source, "2") == ["900", "901"]


def test_a_first_line_that_may_be_a_sample_is_asked_about():
    assert choices(text("CTRL\nK-1\nK-2\n")) == [["K-1", "K-2"], ["CTRL", "K-1", "K-2"]]


def test_lists_on_two_sheets_are_asked_about():
    source = workbook({"Mon": [["ID"], ["K-1"]], "Tue": [["ID"], ["K-2"]]})
    assert choices(source) == [["K-1"], ["K-2"]]


def test_a_column_that_is_not_there():
    assert "no column “Tube”" in refusal(text("ID\nK-1\n"), read_samples, id_column="Tube")


def test_a_stray_byte_spoils_only_its_own_cell():
    content = "ID,Note\nMÜ-1,ÄÖ\nMÜ-2,?\n".encode()
    assert ids(SourceFile("list.csv", content.replace(b"?", b"\xff"))) == ["MÜ-1", "MÜ-2"]
    assert "row 3" in refusal(SourceFile("list.csv", content.replace(b"-2", b"\xff")), read_samples)


@pytest.mark.parametrize(
    "footer",
    [
        *("(3 rows)", "3 rows selected.", "3 samples", "Rows: 3", "\n3", "Page 1 of 1", "- 1 -"),
        *("\nPrinted on 2026-03-04", "Checked by: AB", "------", "*** End of report ***"),
        "\nConfidential patient information\nSeite 1 von 1",
    ],
)
@pytest.mark.parametrize("columns", ["", ",North"])
def test_a_footer_is_no_sample(footer, columns):
    lines = [f"Sample ID{',Ward' * bool(columns)}", *(f"K-{n}{columns}" for n in (1, 2, 3))]
    assert ids(pasted("\n".join([*lines, footer]))) == ["K-1", "K-2", "K-3"]


def test_a_page_number_amid_the_list_is_no_sample():
    assert ids(pasted("Sample ID\nK-1\nPage 1 of 2\n\nSample ID\nK-2\n")) == ["K-1", "K-2"]


@pytest.mark.parametrize("last", ["3", "Page-4", "Ott Jo", "Staff swab 2", "TOTAL-7"])
def test_an_odd_last_id_is_a_sample(last):
    assert ids(pasted(f"Sample ID\nK-1\nK-2\n{last}\n"))[-1] == last


@pytest.mark.parametrize(
    "source",
    [
        workbook({"List": [["ID"], ["K-1"], ["K-2"], ["K-3"]]}, hidden_rows=[3]),
        web_page([["ID"], ["K-1"], '<tr style="display: none"><td>K-2</td></tr>', ["K-3"]]),
        excel_2003(
            [["ID"], ["K-1"], '<Row ss:Hidden="1"><Cell><Data>K-2</Data></Cell></Row>', ["K-3"]]
        ),
    ],
)
def test_hidden_rows_are_asked_about(source, cgt, tmp_path):
    assert "hidden rows: K-2" in refusal(source, read_samples)
    assert len(read_samples(source, hidden_rows="include")) == 3
    path = tmp_path / source.name
    path.write_bytes(source.data)
    run = cgt(
        "new", "B", "--samples", path, "--prevalence", "2%", "--hidden-rows", "skip", "--json"
    )
    assert [sample["id"] for sample in run.json["samples"]] == ["K-1", "K-3"]


@pytest.mark.parametrize("in_utf8", [1, 3])
def test_a_list_in_two_encodings(in_utf8):
    lines = [f"Jörg-{n}\n".encode("utf-8" if n < in_utf8 else "cp1252") for n in range(4)]
    assert "mixes text encodings" in refusal(SourceFile("a.csv", b"".join(lines)), read_samples)


def test_our_own_workbook_saved_as_csv_from_the_wrong_sheet(cgt, tmp_path):
    cgt("new", "B", "--count", 12, "--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)
    cgt("sheets", "B", "-o", tmp_path / "sheets.xlsx")
    saved = {
        each.name: table(each.rows) for each in load_sheets(open_file(tmp_path / "sheets.xlsx"))
    }
    assert "not the one with the samples" in refusal(saved["Summary"], read_samples)
    assert len(ids(saved["By tube"])) == 12
    for name in ("Summary", "Plate 1", "By tube", "By pool"):
        assert "not the one with the results" in refusal(saved[name])
