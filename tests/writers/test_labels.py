import pytest

from cgt_gui.store.store import Store
from tests.labwork import barcodes, pdf_pages


@pytest.mark.parametrize("sheet", ["a4-21", "a4-65", "letter-30", "letter-80"])
def test_every_label_scans_back(cgt, tmp_path, own_database, sheet):
    name = "A rather long name for the batch of week 12"
    status = cgt("new", name, "--count", 200, "--prevalence", "2.7%", "--json").json
    path = tmp_path / "labels.pdf"
    cgt("labels", name, "--sheet", sheet, "-o", path)
    code = Store(own_database).load(name).plan.code
    expected = [f"{code}P1", *(f"{code}P1W{pool['well']}" for pool in status["pools"])]
    assert sorted(text for page in barcodes(path) for text in page) == sorted(expected)


def test_a_partly_used_sheet_is_filled_before_the_next(cgt, tmp_path):
    cgt("new", "B", "--count", 1000, "--prevalence", "2.7%")
    path = tmp_path / "labels.pdf"
    cgt("labels", "B", "--plates-only", "--skip", 20, "-o", path)
    first, second = pdf_pages(path)
    assert "Plate 1 of 2" in first and "Plate 2 of 2" in second
    assert "cannot be skipped" in cgt("labels", "B", "--skip", 21, "-o", path).err
