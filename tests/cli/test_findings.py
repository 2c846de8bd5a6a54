"""Findings through `cgt`: whom they name, `--strict`, and the ways to answer them."""

import re
from pathlib import Path

import pytest

from cgt_gui.lab.checks.check import Severity
from cgt_gui.lab.checks.findings import CHECKS
from cgt_gui.lab.words.concerns import WORDS
from tests.cli.small_lab import NONE, RETESTS, checks, results
from tests.labwork import ct_rows, ids_in, read_csv, true_cts

SECOND_POOL = ["S5", "S6", "S7", "S8"]


@pytest.fixture
def late(lab):
    """The second pool amplified within two cycles of a cutoff of 37."""
    return ct_rows(lab.wells | {"B1": 38.9})


def test_the_kemri_run_ends_with_the_lab_s_112_positives(cgt, shared, tmp_path):
    folder = shared / "experiments/kemri-1500"
    cgt("new", "K", "--design", folder / "design.csv")
    status = cgt("import", "K", folder / "results.csv", "--cutoff", 37, "--json").json
    late = [p for p in status["pools"] if p["name"][5:] in ("51", "209", "233", "234")]
    assert checks(status) == {"just-past-cutoff": [s for pool in late for s in pool["samples"]]}

    cgt("retest", "K", "--flagged", "-o", tmp_path / "list.csv")
    assert len(read_csv(tmp_path / "list.csv")) == 450
    status = cgt("confirm", "K", folder / "retests.csv", "--cutoff", 37, "--json").json
    alone = [row for row in read_csv(folder / "retests.csv") if row["Ct"] != "Negative"]
    assert ids_in(status, "positive") == [r["Sample ID"] for r in alone if float(r["Ct"]) <= 37]
    assert (len(ids_in(status, "positive")), status["next"]) == (112, "report")


def test_a_clean_run_has_no_finding_and_passes_strict(lab):
    assert lab.run(ct_rows(lab.wells), "--strict").json["findings"] == []
    lab.retest_wells()
    assert lab.run(ct_rows(RETESTS), "--strict", command="confirm").json["findings"] == []
    assert lab.cgt("report", "B", "-o", lab.folder / "report.csv", "--strict").code == 0


def test_strict_refuses_a_doubted_import_and_changes_nothing(lab, late, own_database):
    before = own_database.read_bytes()
    run = lab.run(late, "--cutoff", 37, "--strict")
    assert (run.code, "just-past-cutoff" in run.err) == (1, True)
    assert own_database.read_bytes() == before


def test_a_strict_report_waits_for_a_person_and_the_history_keeps_who(lab, late, monkeypatch):
    assert checks(lab.run(late, "--cutoff", 37).json) == {"just-past-cutoff": SECOND_POOL}
    report = ("report", "B", "-o", lab.folder / "report.csv", "--strict")
    assert lab.cgt(*report).code == 1 and not (lab.folder / "report.csv").exists()
    monkeypatch.setenv("LOGNAME", "reviewer")
    status = lab.cgt("checked", "B", "--reason", "flat curve", "--json").json
    assert status["findings"][0]["confirmed_by"] == "reviewer"
    last = lab.cgt("history", "B", "--json").json["history"][-1]
    assert last["user"] == "reviewer" and "flat curve" in last["what"]
    assert lab.cgt(*report).code == 0


def test_findings_come_gravest_first_and_are_the_warnings(lab):
    rows = ct_rows(lab.wells | {"A1": 44.0, "B1": 38.9, "C1": ""})
    status = lab.run(rows, "--cutoff", 37).json
    severities = [finding["severity"] for finding in status["findings"]]
    assert list(dict.fromkeys(severities)) == ["stop", "check", "note"]
    assert status["warnings"] == [finding["text"] for finding in status["findings"]]


def test_the_report_names_every_sample_that_a_finding_doubts(lab, late):
    lab.run(late, "--cutoff", 37)
    lab.cgt("report", "B", "-o", lab.folder / "report.csv")
    rows = read_csv(lab.folder / "report.csv")
    assert [row["Sample ID"] for row in rows if row["Findings"]] == SECOND_POOL


def test_a_capped_cp_is_not_taken_as_its_number(lab):
    rows = [["Include", "Pos", "Cp", "Status"]]
    rows += [[True, well, "" if ct == NONE else ct, ""] for well, ct in lab.wells.items()]
    rows[2][2:] = 35, "> - Late Cp call (last five cycles) has higher uncertainty"
    assert results(lab.run(rows, "--cutoff", 36).json) == ["positive", "inconclusive", "negative"]


def test_a_recall_names_every_sample_and_outlives_a_restored_backup(lab):
    status = lab.new("Big", "--count", 64, "--pool-size", 32)
    lab.run(ct_rows(true_cts(status, [])), batch="Big")
    lab.cgt("report", "Big", "-o", lab.folder / "report.csv")
    backup = lab.cgt("restore", "--json").json["backups"][0]
    pool = status["pools"][0]["samples"]
    status = lab.run(ct_rows(true_cts(status, ["S1"])), "--replace=wrong file", batch="Big").json
    assert checks(status) == {"recall": pool} and len(pool) == 32
    assert all(sample in status["warnings"][0] for sample in pool)

    assert lab.cgt("restore", backup, "--json").json["set_back"] == ["Big"]
    assert checks(lab.cgt("status", "Big", "--json").json) == {"lost-in-restore": pool}
    assert "Restored a backup" in lab.cgt("history", "Big", "--json").json["history"][-1]["what"]


def test_a_report_that_a_restore_forgets_still_counts_as_handed_on(lab):
    backup = lab.cgt("restore", "--json").json["backups"][0]
    lab.run(ct_rows(true_cts(lab.status, [])))
    lab.cgt("report", "B", "-o", lab.folder / "report.csv")
    lab.cgt("restore", backup)
    assert checks(lab.run(ct_rows(lab.wells)).json) == {"recall": ["S1", "S2", "S3", "S4"]}


def test_the_manual_lists_every_code_under_its_severity_and_its_headline():
    page = (Path(__file__).parents[2] / "docs/findings.md").read_text(encoding="utf-8")
    parts = re.split(r"\n## .*", page)[1:4]
    for severity, part in zip(Severity, parts, strict=True):
        codes = {code for code, check in CHECKS.items() if check.severity is severity}
        assert set(re.findall("`(.+?)`", part)) == codes
    for concern, words in WORDS.items():
        paragraph = re.split(r"\n\n\*\*|\n## ", page.split(f"**{words.headline}.**")[1])[0]
        codes = {code for code, check in CHECKS.items() if check.concern is concern}
        assert set(re.findall("`(.+?)`", paragraph)) == codes
