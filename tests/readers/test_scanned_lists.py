"""Lists that a hand-held scanner typed, with its symbology marks and its spaces."""

import pytest

from cgt_gui.readers.sample_lists import read_samples
from cgt_gui.readers.source import pasted
from tests.labwork import write_csv
from tests.readers.files import refusal, workbook


def ids(content):
    return [sample.id for sample in read_samples(pasted(content))]


@pytest.mark.parametrize("mark", ["]C1", "]d2", "]Q3", "]E0", "]A0", "]zC"])
@pytest.mark.parametrize(
    "content",
    [
        "{0}K-1\nK-2\n{0}K-3\n",
        "Sample ID\n{0}K-1\n{0}K-2\n{0}K-3\n",
        "{0}K-1 {0}K-2 {0}K-3",
        "{0}K-1{0}K-2{0}K-3",
        "{0}K-1,K-2,{0}K-3",
        "Position,Barcode\nA1,{0}K-1\nB1,{0}K-2\nC1,{0}K-3\n",
    ],
)
def test_a_symbology_mark_is_no_part_of_an_id(mark, content):
    assert ids(content.format(mark)) == ["K-1", "K-2", "K-3"]


def test_a_tube_that_was_scanned_with_and_without_its_mark_is_a_repeat():
    assert "K-1 more than once" in refusal(pasted("]C1K-1\nK-2\nK-1\n"), read_samples)


@pytest.mark.parametrize(
    "content",
    [
        "K-8 K-9 K-10",
        "FR1001 FR1002\nFR1003 FR1004\n",
        "FR1001  FR1002 FR1003\nFR1004\nFR1005\n",
        "FR1001\nFR1002\nFR1003 FR1004 FR1005 FR1006\n",
        "FR1001\nFR1002\tFR1003\nFR1004\n",
        "0040000101 0040000102",
        "1001 1002 1003",
        "FR102030 7788990011 SA-445566",
    ],
)
@pytest.mark.parametrize("heading", ["", "Sample ID\n"])
def test_barcodes_on_one_line_are_a_sample_each(heading, content):
    assert ids(heading + content) == content.split()


@pytest.mark.parametrize(
    "names",
    [
        ["Cow 12", "Cow 13"],
        ["Ann Ott", "Jo van Uhl"],
        ["DE 05 123 45678", "DE 05 123 45679"],
        ["943 476 5919", "401 023 2137"],
        ["2024 0012", "2024 2031", "2025 0007"],
        ["2024 2031", "2024 2032"],
        ["H1 T2", "H2 T2"],
        ["Box[3]A12", "Box[3]A13"],
        ["20260301 A00123", "20260302 A00124"],
    ],
)
def test_an_id_with_a_space_stays_whole(names):
    assert ids("\n".join(["Sample ID", *names])) == names


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("K-1\n20260301 55667788\n", "the space in “20260301 55667788” (row 2)"),
        ("Sample ID,Ward\nK-1,East\nK-2 K-3,West\n", "row 3 is several barcodes"),
        ("K-1 K-2 K-1", "K-1 more than once"),
        ("K-1 K-2\nK-3\n1.2E+18\n", "row 3"),
    ],
)
def test_what_cannot_be_parted_safely_is_refused(content, cause):
    assert cause in refusal(pasted(content), read_samples)


def test_a_hidden_line_hides_all_of_its_barcodes():
    source = workbook({"List": [["K-1 K-2"], ["K-3 K-4"], ["K-5"]]}, hidden_rows=[2])
    assert [each.id for each in read_samples(source, hidden_rows="skip")] == ["K-1", "K-2", "K-5"]


def test_a_marked_scan_finds_its_tube_later_on(cgt, tmp_path):
    cgt("new", "B", "--count", 2, "--prevalence", "2%", "--family", "individual")
    cgt("add", "B", "]d2K-3")
    cgt("withdraw", "B", "]C1S2", "--reason", "leaked")
    cgt("retest", "B", "-o", tmp_path / "retests.csv")
    results = write_csv(tmp_path / "run.csv", [["Sample", "Result"], ["]d2K-3", "positive"]])
    assert cgt("confirm", "B", results).code == 0
    states = {each["id"]: each["state"] for each in cgt("status", "B", "--json").json["samples"]}
    assert (states["S2"], states["K-3"]) == ("withdrawn", "positive")
