import os
import re
import subprocess

import openpyxl
import pytest

from cgt_gui.errors import BadInput
from cgt_gui.store.store import Store
from cgt_gui.writers.output import safe_file_name, write_whole
from tests.labwork import barcodes, ct_rows, pdf_pages, read_csv, read_xlsx, true_cts, write_csv

HOSTILE = ["=1+1", "+49-7", "@A1", "<b>X</b>", "007", "1E5", 'a,"b"', "Ünï-Ж"]


@pytest.mark.parametrize(
    ("count", "paper", "size"), [(96, "Letter", "612 x 792"), (1000, "A4", "595 x 842")]
)
def test_the_sheets_give_each_tube_exactly_its_wells(
    cgt, tmp_path, own_database, count, paper, size
):
    status = cgt("new", "Week 12", "--count", count, "--prevalence", "2.7%", "--json").json
    path = tmp_path / "sheets.pdf"
    cgt("sheets", "Week 12", "-o", path, "--paper", paper)
    assert size in subprocess.check_output(["pdfinfo", path], text=True)

    pages = pdf_pages(path)
    for number, page in enumerate(pages, start=1):
        assert "Week 12" in page and "Initials" in page and f"page {number} of {len(pages)}" in page
    assert count > 96 or len(pages) == 2
    printed = {
        id_: wells.split()
        for id_, wells in re.findall(r"(S\d+)((?: +(?:\d:)?[A-H]\d+)+)", "".join(pages))
    }
    planned = {}
    for pool in status["pools"]:
        for sample in pool["samples"]:
            planned.setdefault(sample, []).append(f"{pool['plate']}:" * (count > 96) + pool["well"])
    assert printed == planned

    code = Store(own_database).load("Week 12").plan.code
    assert barcodes(path, last_page=3) == [[code]] * min(len(pages), 3)


@pytest.fixture
def hostile(cgt, tmp_path):
    rows = [
        ["Sample ID", "Rack", "Position", "Ward", "Result"],
        *([id_, "R1", f"A{at + 1}", "=CMD()", "old"] for at, id_ in enumerate(HOSTILE)),
    ]
    file = write_csv(tmp_path / "samples.csv", rows)
    status = cgt("new", "=B&P", "--samples", file, "--prevalence", "2%", "--json").json
    cgt("import", "=B&P", write_csv(tmp_path / "run.csv", ct_rows(true_cts(status, HOSTILE))))
    return "=B&P"


@pytest.mark.parametrize("command", ["sheets", "retest", "report"])
def test_workbooks_hold_no_formula_and_are_ready_to_print(cgt, hostile, tmp_path, command):
    cgt(command, hostile, "-o", tmp_path / "out.xlsx")
    workbook = openpyxl.load_workbook(tmp_path / "out.xlsx")
    cells = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row if cell.value]
    assert {cell.data_type for cell in cells} <= {"s", "n"}
    assert set(HOSTILE) <= {cell.value for cell in cells if cell.number_format == "@"}
    assert all(sheet.freeze_panes and sheet.print_area for sheet in workbook)


@pytest.mark.parametrize("command", ["retest", "report"])
def test_the_sample_list_s_columns_come_along(cgt, hostile, tmp_path, command):
    for suffix in ("xlsx", "csv", "pdf"):
        cgt(command, hostile, "-o", tmp_path / f"out.{suffix}")
    first = read_xlsx(tmp_path / "out.xlsx")[0]
    assert [first[key] for key in ("Rack", "Position", "Ward", "Result (sample list)")] == [
        "R1",
        "A1",
        "=CMD()",
        "old",
    ]
    rows = read_csv(tmp_path / "out.csv")
    assert [row["Sample ID"] for row in rows] == ["'=1+1", "'+49-7", "'@A1", *HOSTILE[3:]]
    assert rows[0]["Ward"] == "'=CMD()"
    assert all(text in "".join(pdf_pages(tmp_path / "out.pdf")) for text in (*HOSTILE, "=CMD()"))


def test_a_pool_too_long_for_a_page_loses_no_sample(cgt, tmp_path):
    cgt("new", "B", "--count", 900, "--prevalence", "0", "--max-pool", "none")
    cgt("sheets", "B", "-o", tmp_path / "sheets.pdf", "--by-pool")
    by_pool = "".join(pdf_pages(tmp_path / "sheets.pdf")).split("By pool")[1]
    assert re.findall(r"S\d+", by_pool) == [f"S{number}" for number in range(1, 901)]


def test_a_failed_write_leaves_the_older_file_and_no_litter(tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "list.csv"
    path.write_bytes(b"older")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(BadInput, match="too full"):
        write_whole(path, b"newer")
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [
        ("list.csv", b"older")
    ]


@pytest.mark.parametrize(
    ("text", "name"),
    [("../a/b:c", "_a_b_c"), ("CON", "_CON"), ("...", "batch"), ("Ünï 1", "Ünï 1")],
)
def test_file_names(text, name):
    assert safe_file_name(text) == name
