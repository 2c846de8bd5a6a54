"""However many samples a correction, a finding or a step names, the papers show them all."""

import re

import openpyxl
import pytest

from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.store.store import Store
from cgt_gui.workflow.laboratory import save_laboratory
from cgt_gui.writers.document import Document, FactList, Paragraph
from cgt_gui.writers.painter.pages import pdf_bytes
from cgt_gui.writers.tables import Table
from cgt_gui.writers.workbook import workbook_bytes
from tests.labwork import ct_rows, pdf_pages, read_xlsx, true_cts, write_csv

IDS = [f"UK-HERD-0042-ANIMAL-EAR-TAG-2026-{number:05}" for number in range(900)]
ID = re.compile(r"UK-HERD-\S+-\d{5}")


@pytest.fixture
def corrected(cgt, tmp_path, own_database):
    """Writes the report of 900 samples that were reported as cleared, and then sent to a retest."""
    samples = write_csv(tmp_path / "samples.csv", [["Sample ID"], *([each] for each in IDS)])
    design = ("--family", "dorfman", "--pool-size", 10, "--prevalence", "1%")
    status = cgt("new", "B", "--samples", samples, *design, "--json").json
    save_laboratory(Store(own_database), Laboratory("Valley Lab"))
    cgt("import", "B", write_csv(tmp_path / "run.csv", ct_rows(true_cts(status, []))))
    cgt("report", "B", "-o", tmp_path / "first.csv")
    cgt("retest", "B", *(f"--also={each}" for each in IDS), "-o", tmp_path / "list.csv")
    return lambda name: cgt("report", "B", "-o", tmp_path / name, "--json").json["file"]


def test_a_long_correction_is_whole_in_the_pdf(corrected):
    text = " ".join(" ".join(pdf_pages(corrected("report.pdf"))).split())
    changes, rest = text.split("Check:", 1)
    finding, rest = rest.split("All samples")
    history = rest.split("Sent to a retest:")[1]
    assert sorted(re.findall(rf"({ID.pattern}) was cleared, and is now retest", changes)) == IDS
    assert ID.findall(finding) == IDS
    assert ID.findall(history) == IDS


def test_a_long_correction_is_whole_in_the_workbook(corrected):
    book = openpyxl.load_workbook(corrected("report.xlsx"))
    summary = list(book["Summary"].values)
    changes = [text for label, text in summary if label == "CORRECTION"]
    assert changes[1:] == [f"{each} was cleared, and is now retest." for each in IDS]
    assert ID.findall("".join(text for label, text in summary if label != "CORRECTION")) == IDS
    assert ID.findall("".join(what for _, _, what in book["History"].values)) == IDS
    assert [row[0] for row in book["Samples"].values][1:] == IDS
    for sheet in (book["Summary"], book["History"]):
        assert sheet.print_area.endswith(f"${sheet.max_row}")
        for row in sheet.iter_rows():
            height = sheet.row_dimensions[row[0].row].height or 15
            # No more than two of these IDs fit on a line.
            assert len(ID.findall(row[-1].value)) / 2 * 15 <= height <= 409


@pytest.mark.parametrize("text", ["x" * 40_000, "=1+1 " * 8_000, "one\n\ntwo\n" * 300], ids=len)
def test_any_text_is_carried_on_without_loss(tmp_path, text):
    (tmp_path / "t.xlsx").write_bytes(workbook_bytes([Table("T", ["N", "Text"], [[7, text]])]))
    sheet = openpyxl.load_workbook(tmp_path / "t.xlsx").active
    assert "".join(cell.value for cell in sheet["B"][1:]) == text
    assert {cell.data_type for cell in sheet["B"]} == {"s"}
    assert [cell.value for cell in sheet["A"][1:] if cell.value] == [7]
    assert max(row.height for row in sheet.row_dimensions.values()) <= 409


def test_a_long_comment_leaves_its_sample_one_row(cgt, tmp_path):
    comment = "seen by the vet, " * 200 + "and well"
    rows = [["Sample ID", "Comment"], ["A1X", comment], ["A2X", ""]]
    cgt("new", "B", "--samples", write_csv(tmp_path / "s.csv", rows), "--prevalence", "1%")
    cgt("report", "B", "-o", tmp_path / "r.xlsx")
    assert [row["Comment"] for row in read_xlsx(tmp_path / "r.xlsx")] == [comment, None]
    assert openpyxl.load_workbook(tmp_path / "r.xlsx").active.row_dimensions[2].height == 409


def test_a_long_fact_and_a_long_paragraph_go_on_overleaf(tmp_path):
    text = " ".join(IDS[:200])
    document = Document("Title", "B", "CODE", [FactList([("Fact", text)]), Paragraph(text)])
    (tmp_path / "d.pdf").write_bytes(pdf_bytes(document, "Letter"))
    assert ID.findall(" ".join(pdf_pages(tmp_path / "d.pdf"))) == IDS[:200] * 2
