"""A run that two batches have taken is doubted in both, for as long as both use it."""

import pytest

from tests.cli.small_lab import NONE, Lab, checks
from tests.labwork import ct_rows, ids_in, pdf_pages, read_csv

FIRST = {"A1": 27.13, "B1": NONE, "C1": NONE, "D1": NONE, "E1": 21.47}
SECOND = {"A1": NONE, "B1": 25.62, "C1": NONE, "D1": NONE, "E1": 21.91}
LAST_EIGHT = [f"S{number}" for number in range(5, 13)]


@pytest.fixture
def lab(cgt, tmp_path):
    lab = Lab(cgt, tmp_path)
    lab.new("C")
    return lab


def status(lab, name="B"):
    return lab.cgt("status", name, "--json").json


def test_the_batch_that_took_it_first_is_told(lab):
    lab.run(ct_rows(FIRST))
    lab.run(ct_rows(FIRST), batch="C")
    assert checks(status(lab)) == checks(status(lab, "C")) == {"file-in-other-batch": LAST_EIGHT}
    assert "The batch C also took" in lab.cgt("history", "B").out


def test_the_doubt_ends_when_the_other_batch_gets_its_own_file(lab):
    lab.run(ct_rows(FIRST))
    lab.run(ct_rows(FIRST), batch="C")
    lab.cgt("rename", "C", "D")
    lab.run(ct_rows(SECOND), "--replace", "wrong file", batch="D")
    assert checks(status(lab)) == checks(status(lab, "D")) == {}


def test_two_sheets_of_bare_negatives_do_not_reopen_the_first_batch(lab):
    rows = [["Pool", "Result"], *([f"Pool {number}", "negative"] for number in (1, 2, 3))]
    lab.run(rows)
    lab.run(rows, batch="C")
    assert checks(status(lab)) == {}


def test_retesting_a_doubted_plate_repeats_its_positive_too(lab):
    retests = {"A1": 25.21, "B1": NONE, "C1": NONE, "D1": NONE, "E1": NONE, "F1": 21.33}
    for name, pools in (("B", FIRST), ("C", FIRST | {"A1": 27.52, "E1": 21.08})):
        lab.run(ct_rows(pools), batch=name)
        lab.cgt("retest", name, "-o", lab.folder / "list.csv")
        lab.run(ct_rows(retests), command="confirm", batch=name)
    assert ids_in(status(lab), "positive") == ["S1"]
    lab.cgt("retest", "B", "--flagged", "-o", lab.folder / "list.csv")
    listed = [row["Sample ID"] for row in read_csv(lab.folder / "list.csv")]
    assert listed == ["S1", "S2", "S3", "S4"]
    own = retests | {"A1": NONE, "C1": 25.04, "F1": 21.76}
    after = lab.run(ct_rows(own), command="confirm").json
    assert (ids_in(after, "positive"), checks(after)) == (["S3"], {})


def test_an_invalid_pool_is_no_alarm_on_the_retest_list(lab):
    lab.run(ct_rows(FIRST | {"B1": "failed"}))
    lab.cgt("retest", "B", "-o", lab.folder / "list.pdf")
    text = " ".join(pdf_pages(lab.folder / "list.pdf")[0].split())
    assert "gave no result, so 4 samples are on this list." in text and "Stop" not in text
