"""Backups: how they rotate, where they go, and what is said when one fails."""

import shutil
import sys
from datetime import datetime, timedelta

import pytest

from cgt_gui.store import backups
from cgt_gui.store.backups import back_up_if_due, backup_folder, backups_in, list_backups
from tests.labwork import ids_in


def times_kept(database, times):
    shutil.rmtree(backup_folder(database))
    for time in times:
        assert back_up_if_due(database, time) == []
    return [backup.time for backup in list_backups(database)]


def failures(run):
    return [each["text"] for each in run.json["findings"] if each["code"] == "backup-failed"]


def test_backups_rotate_to_the_five_newest_and_a_fortnight_of_days(lab, own_database):
    first = datetime(2030, 1, 1, 9)
    times = [first + timedelta(days=day, hours=hour) for day in range(20) for hour in range(3)]
    expected = sorted({*times[-5:], *times[2::3][-14:]}, reverse=True)
    assert times_kept(own_database, times) == expected


def test_the_last_backup_made_is_the_newest_whatever_the_clock_says(lab, own_database):
    times = [*(datetime(2030, 1, day) for day in range(1, 16)), datetime(2001, 1, 1)]
    assert times_kept(own_database, times) == times[::-1][:14]


def test_a_backup_on_a_full_disk_is_a_finding_and_the_step_stands(lab, cgt, withdraw, monkeypatch):
    def with_no_room(path=None, connect=backups.connect):
        connection = connect(path)
        if path and path.name.endswith(".part"):
            connection.execute("PRAGMA max_page_count = 1")
        return connection

    with monkeypatch.context() as patch:
        patch.setattr(backups, "connect", with_no_room)
        (said,) = failures(run := withdraw("S1"))
        assert "was stored, but no backup" in said and "disk is full" in said
        assert said in run.json["warnings"]
        assert said in cgt("withdraw", "B", "S2", "--reason", "leaked").out
    assert ids_in(cgt("status", "B", "--json").json, "withdrawn") == ["S1", "S2"]
    assert failures(withdraw("S3")) == []


@pytest.fixture
def stick(lab, cgt, tmp_path):
    (folder := tmp_path / "stick").mkdir()
    assert cgt("backup-folder", folder, "--json").json == {"folder": str(folder)}
    return folder


def test_the_second_folder_outlives_the_disk(stick, cgt, withdraw, own_database):
    good = withdraw("S1").json
    shutil.rmtree(own_database.parent)
    assert cgt("restore", backups_in(*stick.iterdir())[0].path).code == 0
    assert cgt("status", "B", "--json").json == good


def test_a_file_that_cannot_be_read_is_offered_the_second_folder_too(stick, cgt, own_database):
    own_database.write_bytes(b"")
    assert any(str(stick) in path for path in cgt("restore", "--json").json["backups"])


def test_a_stick_that_is_out_is_a_finding_until_it_is_back(stick, cgt, withdraw, own_database):
    out = stick.rename(stick.with_name("pocket"))
    stick.mkdir()  # as a mount point stays
    (said,) = failures(withdraw("S1"))
    assert str(stick) in said and list(stick.iterdir()) == []
    assert len(list_backups(own_database)) == 4
    stick.rmdir()
    out.rename(stick)
    assert failures(withdraw("S2")) == []
    shutil.rmtree(stick)
    assert cgt("backup-folder", "--none", "--json").json == {"folder": None}
    assert failures(withdraw("S3")) == []


def test_two_files_that_share_a_second_folder_rotate_only_their_own(stick, cgt, tmp_path):
    ours, other = backups_in(*stick.iterdir()), ("--db", tmp_path / "other" / "batches.sqlite3")
    assert cgt("backup-folder", stick, *other).code == 0
    for name in "CDEFGH":
        cgt("new", name, "--count", 8, "--prevalence", "1%", *other)
    assert all(backup.path.exists() for backup in ours)
    assert len(backups_in(*stick.iterdir())) == 1 + 5


def test_a_folder_that_is_not_there_is_refused(stick, cgt, tmp_path):
    assert "Backups cannot go to" in cgt("backup-folder", tmp_path / "nowhere").err
    assert cgt("backup-folder", "--json").json == {"folder": str(stick)}


def test_going_back_to_before_the_second_folder_keeps_it(stick, cgt, own_database):
    assert cgt("restore", list_backups(own_database)[-1].path).code == 0
    assert cgt("backup-folder", "--json").json == {"folder": str(stick)}


@pytest.mark.skipif(sys.platform == "win32", reason="permissions come from the folder there")
def test_backups_are_open_to_whom_the_file_is(lab, withdraw, own_database):
    shutil.rmtree(backup_folder(own_database))
    own_database.parent.chmod(0o770)
    own_database.chmod(0o660)
    withdraw("S1")
    (backup,) = list_backups(own_database)
    assert [p.stat().st_mode & 0o777 for p in (backup.path.parent, backup.path)] == [0o770, 0o660]
