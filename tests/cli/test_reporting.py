"""A report that can be signed: lots, review, corrections, one for each owner, and the LIMS file."""

from datetime import date, timedelta

import openpyxl
import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.lots import parse_lot
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.lims import Column, LimsFormat
from cgt_gui.lab.records.verdicts import State
from cgt_gui.store.backups import list_backups
from cgt_gui.store.store import Store
from cgt_gui.workflow.laboratory import laboratory, save_laboratory
from tests.cli.small_lab import RETESTS, checks
from tests.kits.kit_lab import KitLab
from tests.kits.test_six_kits import STI, sti
from tests.labwork import ct_rows, pdf_pages, read_csv, true_cts, write_csv

OWNERS = {"+4917": "Ann", "007": "ann ", "=1+1": "A/1", "K;4": "A:1", "K5": ""}


@pytest.fixture
def finish(lab):
    def finish(*options):
        lab.run(ct_rows(lab.wells), *options)
        lab.retest_wells()
        return lab.run(ct_rows(RETESTS), command="confirm").json

    return finish


@pytest.fixture
def owned(cgt, tmp_path):
    rows = [["Sample ID", "Owner"], *OWNERS.items()]
    samples = ("--samples", write_csv(tmp_path / "samples.csv", rows))
    status = cgt("new", "O", *samples, "--prevalence", "1%", "--json").json
    return lambda: cgt("import", "O", write_csv(tmp_path / "r.csv", ct_rows(true_cts(status, []))))


def test_the_report_names_the_lab_the_people_the_file_and_the_lot(
    finish, cgt, tmp_path, own_database
):
    save_laboratory(Store(own_database), Laboratory("Valley Lab"))
    finish("--lot", "L-17", "--expiry", "2099-02", "--operator", "Pool hand")
    cgt("--operator", "Report hand", "report", "B", "-o", tmp_path / "report.pdf")
    page = " ".join(pdf_pages(tmp_path / "report.pdf")[0].split())
    for words in (
        "Valley Lab",
        "run.csv",
        "by Pool hand",
        "L-17, expiry 2099-02-28",
        "by Report hand",
    ):
        assert words in page
    assert page.index("S2 POSITIVE") < page.index("Summary")


def test_the_workbook_opens_on_the_samples_and_stresses_the_positives(finish, cgt, tmp_path):
    finish()
    cgt("report", "B", "-o", tmp_path / "report.xlsx")
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    assert [cell.value for cell in book["Summary"][2]] == ["POSITIVE", "S2"]
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] in ([], ["Samples"])
    assert book.active.title == "Samples"
    ids = book.active["A"][1:]
    assert [cell.value for cell in ids if cell.font.bold and cell.fill.patternType] == ["S2"]


@pytest.mark.parametrize(("days_left", "codes"), [(-1, ["expired-lot"]), (0, [])])
def test_an_expired_lot_is_a_finding(lab, days_left, codes):
    expiry = date.today() + timedelta(days_left)
    assert list(checks(lab.run(ct_rows(lab.wells), "--lot", "7", "--expiry", expiry).json)) == codes


@pytest.mark.parametrize("expiry", ["03/04/27", "2027-13", "2027-02-30", "soon", "0000-01"])
def test_an_unclear_expiry_is_refused(expiry):
    with pytest.raises(BadInput, match="not a date"):
        parse_lot("7", expiry)


def test_a_report_is_provisional_until_released_and_again_after_a_change(
    lab, finish, cgt, tmp_path, own_database
):
    def report():
        cgt("report", "B", "-o", tmp_path / "report.csv")
        return read_csv(tmp_path / "report.csv")[0]["Report"], cgt("status", "B", "--json").json[
            "next"
        ]

    save_laboratory(Store(own_database), Laboratory(requires_review=True))
    assert "still out" in cgt("release", "B", "--by", "Reviewer").err
    finish()
    assert report() == ("provisional", "report")
    assert "has no name" in cgt("release", "B", "--by", " ").err
    cgt("release", "B", "--by", "Reviewer")
    assert report() == ("final", "finished")
    cgt("withdraw", "B", "S12", "--reason", "mislabelled")
    assert report() == ("provisional", "report")
    assert "1 finding to answer" in cgt("release", "B", "--by", "Reviewer").err


def test_a_correction_says_what_it_corrects(lab, finish, cgt, tmp_path):
    finish()
    cgt("report", "B", "-o", tmp_path / "first.csv")
    lab.run(ct_rows(RETESTS | {"C1": 30.0}), "--replace", "misread", command="confirm")
    for name in ("second.csv", "second.pdf"):
        cgt("report", "B", "-o", tmp_path / name)
    page = " ".join(pdf_pages(tmp_path / "second.pdf")[0].split())
    assert "Corrected report" in page and f"corrects the report of {date.today()}" in page
    assert page.count("S3 was negative, and is now positive") == 1
    remarks = {
        r["Sample ID"]: r["Findings"] for r in read_csv(tmp_path / "second.csv") if r["Findings"]
    }
    assert remarks == {"S3": "corrected: was negative"}


def test_a_corrected_reports_summary_is_not_taken_for_results(lab):
    summary = [["Corrected report for", "B"], ["CORRECTION", "S1 was cleared, and is now retest."]]
    assert "one sheet of this program's workbook" in lab.run(summary).err


def test_each_owner_gets_a_report_with_no_one_elses_samples(owned, cgt, tmp_path):
    owned()
    cgt("report", "O", "-o", tmp_path / "all.csv")
    cgt("withdraw", "O", "K5", "--reason", "leaked")  # so that a finding and the history name it
    assert (
        "Its columns are Owner" in cgt("report", "O", "--per", "Ward", "-o", tmp_path / "r.pdf").err
    )
    files = cgt("report", "O", "--per", "owner", "-o", tmp_path / "r.pdf", "--json").json["files"]
    texts = [" ".join(pdf_pages(file)) for file in files]
    named = [[each for each in OWNERS if each in text.split()] for text in texts]
    assert named == [["+4917", "007"], ["=1+1"], ["K;4"], ["K5"]]


def test_the_lims_file_is_as_the_lab_saved_it(owned, cgt, tmp_path, own_database):
    assert "No LIMS export" in cgt("report", "O", "--lims").err
    columns = (Column("Sample ID", "Nr"), Column("Owner"), Column("Result", "Befund"))
    form = LimsFormat(columns, {State.CLEARED: "NEG"}, ";", folder=str(tmp_path))
    save_laboratory(Store(own_database), Laboratory(lims=form))
    assert "Only a final one" in cgt("report", "O", "--lims").err
    owned()
    files = [cgt("report", "O", "--lims", "--json").json["file"] for _ in range(2)]
    assert files == [str(tmp_path / "O.csv"), str(tmp_path / "O (2).csv")]
    assert (tmp_path / "O.csv").read_bytes() == (
        b'Nr;Owner;Befund\r\n+4917;Ann;NEG\r\n007;ann;NEG\r\n=1+1;A/1;NEG\r\n"K;4";A:1;NEG\r\n'
        b"K5;;NEG\r\n"
    )
    assert cgt("report", "O").code == 2


def test_the_lims_gets_a_row_for_each_disease(cgt, tmp_path, shared, own_database):
    lab = KitLab(cgt, tmp_path, shared / "kits" / "two-diseases.toml", pools=1)
    lab.pools([sti(0, 25, 30)], STI)
    lab.retests([sti(0, 24, 30), sti(0, 0, 30)], STI)

    def send(*columns):
        form = LimsFormat(tuple(map(Column, columns)), has_headings=False)
        save_laboratory(Store(own_database), Laboratory(lims=form))
        return cgt("report", "B", "--lims", "-o", tmp_path / "lims.csv")

    assert "“Disease”" in send("Sample ID", "Result").err
    send("Sample ID", "Disease", "Result")
    assert (tmp_path / "lims.csv").read_text().split()[:2] == [
        "S1,Chlamydia,negative",
        "S1,Gonorrhoea,positive",
    ]


@pytest.mark.parametrize("state", [State.POSITIVE, State.INCONCLUSIVE, State.WITHDRAWN])
def test_no_other_result_may_take_a_negatives_word(state):
    with pytest.raises(BadInput, match="for a negative too"):
        LimsFormat(words={State.CLEARED: "N", state: "n"})


def test_a_restore_does_not_end_a_review_that_the_lab_requires(lab, cgt, own_database):
    backup = list_backups(own_database)[0].path
    save_laboratory(Store(own_database), Laboratory(requires_review=True))
    assert cgt("restore", backup).code == 0
    assert laboratory(Store(own_database)).requires_review
