"""A report is on record before it leaves, and the record says what became of it."""

import errno
import os
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.lims import LimsFormat
from cgt_gui.lab.records.papers import Paper
from cgt_gui.store import connections
from cgt_gui.store.backups import list_backups
from cgt_gui.store.store import Store
from cgt_gui.workflow.exports import Export, PageOptions
from cgt_gui.workflow.laboratory import save_laboratory
from cgt_gui.workflow.sending import send
from cgt_gui.writers.output import BrokenOff
from tests.cli.small_lab import checks
from tests.labwork import ct_rows, read_xlsx, true_cts, write_csv

# Dies just before or just after the nth call that syncs or renames one of the reports' drafts.
KILLED = """
import os, sys
from cgt_gui.cli.main import main
from cgt_gui.drafts import Draft
method, moment, nth, *words = sys.argv[1:]
real, calls = getattr(Draft, method), []
def dying(draft):
    calls.extend([draft] if draft.target.parent.name == "out" else [])
    if moment == "after" or len(calls) < int(nth):
        real(draft)
    if len(calls) == int(nth):
        os._exit(9)
setattr(Draft, method, dying)
main(words)
"""
ONE_OF_EACH = {"A": "S1", "B": "S3", "C": "S5"}


class Farms:
    """Batch B, in which farms A, B and C have two samples each, all cleared."""

    def __init__(self, cgt, folder):
        self.cgt, self.out = cgt, folder / "out"
        self.out.mkdir()
        rows = [["Sample ID", "Farm"], *([f"S{n + 1}", "ABC"[n // 2]] for n in range(6))]
        samples = write_csv(folder / "samples.csv", rows)
        status = cgt("new", "B", "--samples", samples, "--prevalence", "1%", "--json").json
        cgt("import", "B", write_csv(folder / "run.csv", ct_rows(true_cts(status, []))))
        self.per_farm = ("report", "B", "--per", "Farm", "-o", self.out / "r.csv")

    def files(self):
        return sorted(path.name for path in self.out.glob("[!.~]*"))

    def history(self):
        return [line["what"] for line in self.cgt("history", "B", "--json").json["history"]]

    def next(self):
        return self.cgt("status", "B", "--json").json["next"]

    def recalled(self):
        """The farms that a finding recalls, once a sample of each has been withdrawn."""
        for sample in ONE_OF_EACH.values():
            status = self.cgt("withdraw", "B", sample, "--reason", "mislabelled", "--json").json
        samples = checks(status).get("recall", [])
        return "".join(farm for farm, sample in ONE_OF_EACH.items() if sample in samples)


@pytest.fixture
def farms(cgt, tmp_path):
    return Farms(cgt, tmp_path)


@pytest.fixture
def on_rename(monkeypatch):
    """Has something happen just before the file with this name gets it."""

    def arrange(name, happen):
        def replace(draft, target, real=Path.replace):
            if target.name == name:
                happen(draft)
            return real(draft, target)

        monkeypatch.setattr(Path, "replace", replace)

    return arrange


def open_in_excel_on_windows(_):
    raise PermissionError(errno.EACCES, "Access is denied")


def test_reports_that_all_left_take_one_line_and_finish_the_batch(farms):
    before = farms.history()
    farms.cgt(*farms.per_farm)
    (line,) = farms.history()[len(before) :]
    assert line.startswith("Sent the report to r A.csv, r B.csv and r C.csv (version ")
    assert (farms.next(), farms.recalled()) == ("finished", "ABC")


@pytest.mark.parametrize(
    ("stage", "files", "recalled"),
    [
        ("sync before 1", [], ""),
        ("sync after 3", [], ""),
        ("publish before 1", [], "ABC"),
        ("publish after 1", ["r A.csv"], "ABC"),
        ("publish after 3", ["r A.csv", "r B.csv", "r C.csv"], "ABC"),
    ],
)
def test_a_killed_program_leaves_no_report_without_a_record(farms, stage, files, recalled):
    killed = subprocess.run([sys.executable, "-c", KILLED, *stage.split(), *farms.per_farm])
    assert (killed.returncode, farms.files(), farms.next()) == (9, files, "report")
    assert ("It may have left" in farms.history()[-1]) == bool(recalled)
    assert farms.recalled() == recalled


def test_a_killed_lims_export_is_on_record(farms, own_database):
    save_laboratory(Store(own_database), Laboratory(lims=LimsFormat(folder=str(farms.out))))
    subprocess.run([sys.executable, "-c", KILLED, "publish", "after", "1", "report", "B", "--lims"])
    assert (farms.files(), farms.next(), farms.recalled()) == (["B.csv"], "report", "ABC")


def test_one_file_that_is_open_in_excel_changes_nothing(farms):
    (farms.out / "r C.csv").write_text("last week's")
    (farms.out / "~$r C.csv").touch()
    before = farms.history()
    assert "r C.csv is open in Excel" in farms.cgt(*farms.per_farm).err
    assert sorted(path.name for path in farms.out.iterdir()) == ["r C.csv", "~$r C.csv"]
    assert farms.history() == before


def test_a_full_disk_takes_back_the_retests_that_were_asked_for(farms, monkeypatch):
    def disk_full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = farms.history()
    monkeypatch.setattr(os, "fsync", disk_full)
    assert "too full" in farms.cgt("retest", "B", "--also", "S1", "-o", farms.out / "l.csv").err
    assert (farms.history(), list(farms.out.iterdir())) == (before, [])


def test_no_report_replaces_the_file_of_batches(farms, own_database):
    save_laboratory(Store(own_database), Laboratory(lims=LimsFormat()))
    assert "is the file of batches" in farms.cgt("report", "B", "--lims", "-o", own_database).err
    assert farms.next() == "report"


def test_a_record_that_cannot_be_committed_lets_nothing_leave(farms, own_database, monkeypatch):
    monkeypatch.setattr(connections, "LOCK_WAIT_SECONDS", 0)
    reader = sqlite3.connect(own_database, isolation_level=None)
    reader.execute("BEGIN")
    reader.execute("SELECT * FROM events").fetchall()
    assert "holding the file of batches" in farms.cgt(*farms.per_farm).err
    reader.close()
    assert (list(farms.out.iterdir()), farms.recalled()) == ([], "")


def test_only_the_owners_whose_reports_left_are_recalled_and_corrected(farms, on_rename):
    on_rename("r B.csv", open_in_excel_on_windows)
    assert "Only these were written: r A.csv." in farms.cgt(*farms.per_farm).err
    assert (farms.files(), farms.next()) == (["r A.csv"], "report")
    line = farms.history()[-1]
    assert "Sent the report to r A.csv (" in line
    assert "Could not send the report to r B.csv and r C.csv (" in line
    assert farms.recalled() == "A"
    files = farms.cgt("report", "B", "--per", "Farm", "-o", farms.out / "n.xlsx", "--json").json
    remarks = [read_xlsx(file)[0]["Findings"] or "" for file in files["files"]]
    assert ["corrected" in remark for remark in remarks] == [True, False, False]


def test_a_share_that_goes_away_may_have_taken_the_report(farms, on_rename):
    on_rename("r B.csv", lambda draft: shutil.rmtree(draft.parent))
    assert farms.cgt(*farms.per_farm).code == 1
    assert (farms.next(), farms.recalled()) == ("report", "AB")


def test_a_report_whose_leaving_cannot_be_noted_says_so(
    farms, own_database, on_rename, monkeypatch
):
    monkeypatch.setattr(connections, "LOCK_WAIT_SECONDS", 0)
    other = sqlite3.connect(own_database, isolation_level=None)
    on_rename("r C.csv", lambda _: other.execute("BEGIN IMMEDIATE"))
    assert "The report went out, but" in farms.cgt(*farms.per_farm).err
    other.close()
    assert (len(farms.files()), farms.next(), farms.recalled()) == (3, "report", "ABC")


def print_report(database, job):
    store = Store(database)
    export = Export(store.load("B"), Paper.REPORT, PageOptions(), Laboratory())
    return send(store, export.to_printer(job))


def test_the_printer_gets_nothing_that_another_program_cannot_see_on_record(farms, own_database):
    seen = []
    print_report(own_database, lambda: seen.extend([farms.history()[-1], farms.next()]))
    assert seen[0].startswith("Began to send the report to the printer") and seen[1] == "report"
    assert farms.history()[-1].startswith("Sent the report to the printer (")
    assert farms.next() == "finished"


@pytest.mark.parametrize(
    ("failure", "words", "recalled"),
    [(BadInput, "did not leave", ""), (BrokenOff, "may have left", "ABC")],
)
def test_a_printer_that_fails_finishes_nothing(farms, own_database, failure, words, recalled):
    def job():
        raise failure("No printer.", "Check it.")

    with pytest.raises(BadInput, match="No printer"):
        print_report(own_database, job)
    assert words in farms.history()[-1]
    assert (farms.next(), farms.recalled()) == ("report", recalled)


def test_nothing_is_sent_from_inside_a_step(farms, own_database):
    store = Store(own_database)
    export = Export(store.load("B"), Paper.REPORT, PageOptions(), Laboratory())
    with pytest.raises(RuntimeError), store.step():
        export.save(store, farms.out / "r.csv")
    assert farms.files() == []


def test_a_result_that_changes_while_the_report_prints_is_recalled(farms, own_database):
    print_report(own_database, lambda: farms.cgt("withdraw", "B", "S2", "--reason", "leaked"))
    status = farms.cgt("status", "B", "--json").json
    assert (status["next"], checks(status)) == ("report", {"recall": ["S2"]})
    assert farms.history()[-2].startswith("Sent the report to the printer")


def test_a_restore_while_the_report_prints_keeps_its_record(farms, own_database):
    backup = list_backups(own_database)[0].path
    print_report(own_database, lambda: farms.cgt("restore", backup))
    assert (farms.next(), farms.recalled()) == ("report", "ABC")


@pytest.mark.parametrize("restores", [1, 2])
def test_a_restore_keeps_what_became_of_each_report(farms, own_database, on_rename, restores):
    backup = shutil.copy(list_backups(own_database)[0].path, own_database.with_name("kept.sqlite3"))
    on_rename("r B.csv", open_in_excel_on_windows)
    farms.cgt(*farms.per_farm)
    for _ in range(restores):
        assert farms.cgt("restore", backup).code == 0
    assert (farms.next(), farms.recalled()) == ("report", "A")
