"""A file of batches that is read-only, a temporary folder that is full, and killed exports."""

import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile

import pytest

from cgt_gui.store.backups import list_backups
from cgt_gui.writers.output import write_whole
from tests.cli.small_lab import RETESTS
from tests.labwork import ct_rows, read_csv, read_xlsx
from tests.store.flips import FORMATS

KILLED_WRITING = """
import os, pathlib, sys
from cgt_gui.writers.output import write_whole
os.fsync = lambda _: os._exit(9)
write_whole(pathlib.Path(sys.argv[1]), b"results")
"""


@pytest.fixture
def make_read_only(own_database, monkeypatch):
    """Has SQLite open the file as it does one that it may not write. Root may write any."""

    def read_only(path, connect=sqlite3.connect, **options):
        if path == own_database:
            return connect(f"{path.as_uri()}?mode=ro", uri=True, **options)
        return connect(path, **options)

    return lambda: monkeypatch.setattr(sqlite3, "connect", read_only)


@pytest.fixture
def decided(lab):
    lab.retest_wells()
    assert lab.run(ct_rows(RETESTS), command="confirm").json["next"] == "report"


def test_a_read_only_file_gives_a_copy_of_its_report(
    decided, cgt, withdraw, make_read_only, tmp_path
):
    cgt("report", "B", "-o", tmp_path / "given.csv")
    status = cgt("status", "B", "--json").json
    make_read_only()
    assert cgt("status", "B", "--json").json == status
    assert cgt("report", "B", "-o", tmp_path / "copy.csv", "--json").json["findings"] == []
    assert read_csv(tmp_path / "copy.csv") == read_csv(tmp_path / "given.csv")
    assert "read-only" in withdraw("S1").err


@pytest.mark.parametrize("has_changed", [False, True])
def test_a_read_only_file_gives_no_report_that_its_history_lacks(
    decided, cgt, withdraw, make_read_only, tmp_path, has_changed
):
    if has_changed:
        cgt("report", "B", "-o", tmp_path / "given.csv")
        withdraw("S5")
    make_read_only()
    assert "read-only" in cgt("report", "B", "-o", tmp_path / "new.csv").err
    assert not (tmp_path / "new.csv").exists()


def test_a_read_only_file_of_format_1_opens_as_it_is(cgt, own_database, make_read_only, tmp_path):
    own_database.parent.mkdir()
    shutil.copyfile(FORMATS / "1.sqlite3", own_database)
    make_read_only()
    assert cgt("report", "Finished", "-o", tmp_path / "copy.csv").code == 0
    results = [row["Result"] for row in read_csv(tmp_path / "copy.csv")]
    assert results[:4] == ["cleared", "cleared", "positive", "negative"]
    assert "read-only" in cgt("withdraw", "Finished", "001", "--reason", "leaked").err
    assert list_backups(own_database) == []


def test_a_temporary_folder_that_takes_nothing(lab, cgt, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "gone"))
    assert cgt("report", "B", "-o", tmp_path / "report.xlsx").code == 0
    assert len(read_xlsx(tmp_path / "report.xlsx")) == 12
    for words in (["self-check"], ["demo", tmp_path / "demo"]):
        assert "The temporary folder" in cgt(*words).err


def test_what_a_killed_export_left_is_removed_by_a_later_one(tmp_path):
    def killed(name):
        before = {*tmp_path.iterdir()}
        subprocess.run([sys.executable, "-c", KILLED_WRITING, tmp_path / name])
        (draft,) = {*tmp_path.iterdir()} - before
        return draft

    _, old, perhaps_at_work = killed("a.csv"), killed("b.csv"), killed("c.csv")
    os.utime(old, (0, 0))
    write_whole(tmp_path / "a.csv", b"results")
    assert {*tmp_path.iterdir()} == {tmp_path / "a.csv", perhaps_at_work}


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and modes")
def test_an_export_keeps_the_permissions_of_its_file_and_links_to_it(tmp_path):
    (file := tmp_path / "report.csv").touch(0o600)
    (link := tmp_path / "latest.csv").symlink_to(file)
    write_whole(link, b"results")
    assert (file.read_bytes(), file.stat().st_mode & 0o777) == (b"results", 0o600)
