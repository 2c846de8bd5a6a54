"""Cells of a workbook that look blank or 0, although nothing was measured there."""

import io
import re
import struct
import zipfile

import pytest

from cgt_gui.readers.containers.sheet import Unmeasured
from cgt_gui.readers.containers.xls import read_xls
from cgt_gui.readers.source import SourceFile
from tests.readers.files import only_read, reads, refusal, repacked, sentences, values, workbook


def export(second):
    """A list whose blanks are negatives, with this in D3."""
    cts = {"A1": 28.3, "A2": second, "A3": ""}
    rows = [[well, "FAM", "Unkn", ct] for well, ct in cts.items()]
    return workbook({"0": [["Well", "Fluor", "Content", "Cq"], *rows]})


def storing(value, source):
    stored = f"</f><v>{value}</v>".encode()
    return repacked(source, lambda _, xml: re.sub(rb"</f><v\s*(/>|></v>)", stored, xml))


def merging(cells, source):
    merged = f'</sheetData><mergeCells><mergeCell ref="{cells}"/></mergeCells>'.encode()
    return repacked(source, lambda _, xml: xml.replace(b"</sheetData>", merged))


def as_bio_rad_packs_it(source):
    data = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(source.data)) as old, zipfile.ZipFile(data, "w") as new:
        for name in old.namelist():
            new.writestr(name.lower().replace("/", "\\"), old.read(name))
    return SourceFile(source.name, data.getvalue())


@pytest.mark.parametrize("packed", [lambda source: source, as_bio_rad_packs_it])
@pytest.mark.parametrize(
    "source",
    [export("=1+1"), storing(0, export("=1+1")), merging("D2:D3", export("")), export("#N/A")],
    ids=["never calculated", "stored as 0", "merged", "error"],
)
def test_in_a_list(source, packed):
    read = only_read(packed(source))
    found = [(each.value, each.is_blank) for each in read.measurements]
    assert found == [(28.3, False), ("invalid", False), (None, False)]
    assert "invalid: A2" in sentences(read)[0]


def test_a_calculated_formula_counts():
    assert values(storing(31.5, export("=63/2")))["A2"] == 31.5


def test_in_a_readers_grid():
    rows = [["Software Version", 3], ["OD", 1, 2, 3], ["A", 0.5, "", "=1"], ["B", 0.1, 0.2, ""]]
    found = values(merging("B3:C3", workbook({"0": rows})))
    assert found == {"A1": 0.5, "A2": "invalid", "A3": "invalid", "B1": 0.1, "B2": 0.2}


def test_merged_wells_and_verdicts_hold_for_all_their_rows():
    rows = [["Well", "Target", "Ct", "Status"], ["A1", "RP", 27, "Failed"], ["", "N", "-", ""]]
    assert reads(merging("A2:A3", workbook({"0": rows}))) == {"RP": {"A1": 27}, "N": {"A1": None}}
    rows = [["Well", "Ct", "Status"], ["A1", "-", "Failed"], ["A2", "-", ""]]
    second = only_read(merging("C2:C3", workbook({"0": rows}))).measurements[1]
    assert second.flags[0].text == "Failed"


def test_entities_are_never_expanded():
    declared = b'<!DOCTYPE w [<!ENTITY a "b">]><worksheet'
    source = repacked(export("=1"), lambda _, xml: xml.replace(b"<worksheet", declared))
    assert "entities" in refusal(source)


def test_in_an_old_workbook():
    def record(code, form="", *fields):
        return struct.pack(f"<HH{form}", code, struct.calcsize(f"<{form}"), *fields)

    def opening(part):
        return record(0x0809, "4H2I", 0x0600, part, 0, 1997, 0, 0)

    def formula(row, value):
        return record(0x0006, "3HdHIH", row, 0, 0, value, 0, 0, 0)

    def book(sheet_at):
        style = record(0x00E0, "3H14x", 0, 0, 0xFFF5)
        return opening(5) + style + record(0x0085, "I4Bc", sheet_at, 0, 0, 1, 0, b"S") + end

    end = record(0x000A)
    numbers = record(0x0203, "3Hd", 0, 0, 0, 28.3) + record(0x0203, "3Hd", 4, 0, 0, 0)
    merged = record(0x00E5, "5H", 1, 0, 1, 0, 0)
    sheet = opening(16) + numbers + formula(2, 0) + formula(3, 31.5) + merged + end
    (read,) = read_xls(SourceFile("run.xls", book(len(book(0))) + sheet))
    assert [isinstance(row[0], Unmeasured) for row in read.rows] == [0, 1, 1, 0, 0]
