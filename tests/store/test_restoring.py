"""A restore changes the file's contents alone, and says what it undid."""

import errno
import shutil
import sqlite3
import sys
from contextlib import closing
from pathlib import Path

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.records.events import SampleWithdrawn
from cgt_gui.store import replacing
from cgt_gui.store.backups import list_backups
from cgt_gui.store.store import Store
from cgt_gui.workflow import restoring
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from tests.cli.small_lab import checks
from tests.labwork import ids_in


@pytest.fixture
def backup(lab, withdraw, own_database):
    """The backup from before S5 was withdrawn."""
    path = list_backups(own_database)[0].path
    withdraw("S5")
    return path


def beside(database):
    return sorted(path.name for path in database.parent.iterdir())


@pytest.mark.skipif(sys.platform == "win32", reason="needs links and modes")
@pytest.mark.parametrize("is_damaged", [False, True])
def test_two_users_of_one_file_still_share_it(backup, cgt, own_database, tmp_path, is_damaged):
    (link := tmp_path / "mine.sqlite3").symlink_to(own_database)
    own_database.chmod(0o660)
    if is_damaged:
        own_database.write_bytes(b"spoiled" * 999)
    before = own_database.stat()
    assert str(backup) in cgt("restore", "--json", "--db", link).json["backups"]
    kept = Path(cgt("restore", backup, "--json", "--db", link).json["kept"])
    after = own_database.stat()
    assert link.is_symlink() and (after.st_ino, after.st_mode) == (before.st_ino, before.st_mode)
    assert kept.stat().st_mode == before.st_mode
    assert checks(cgt("status", "B", "--json").json) == {"lost-in-restore": ["S5"]}


def test_a_restore_on_a_full_disk_leaves_nothing_behind(backup, cgt, own_database, monkeypatch):
    def copy_half(source, target):
        target.write_bytes(source.read_bytes()[:5000])
        raise OSError(errno.ENOSPC, "No space left on device")

    before = (beside(own_database), own_database.read_bytes())
    monkeypatch.setattr(replacing.shutil, "copyfile", copy_half)
    assert "too full to restore" in cgt("restore", backup).err
    assert (beside(own_database), own_database.read_bytes()) == before


def test_a_step_that_is_stored_during_a_restore_is_not_lost(backup, cgt, withdraw, monkeypatch):
    monkeypatch.setattr(restoring, "_note_losses", lambda *_: withdraw("S6"))
    assert "has just stored a step" in cgt("restore", backup).err
    assert ids_in(cgt("status", "B", "--json").json, "withdrawn") == ["S5", "S6"]


def test_a_window_that_missed_a_restore_cannot_go_on_from_before_it(backup, cgt, own_database):
    store = Store(own_database)
    stale = store.load("B")
    cgt("restore", backup)
    assert len(store.load("B").history) == len(stale.history)
    with pytest.raises(BadInput, match="changed in another window"):
        accept(store, propose_withdrawal(stale, 0), "leaked")


def test_a_damaged_step_that_no_backup_has_puts_every_negative_in_doubt(lab, cgt, own_database):
    store = Store(own_database)
    batch = store.load("B")
    with store.step(back_up=False):
        store.append(batch, [SampleWithdrawn(4, "leaked")], batch.plan.stamp)
    own_database.write_bytes(own_database.read_bytes().replace(b"leaked", b"leakec"))
    assert cgt("restore", list_backups(own_database)[0].path, "--json").json["set_back"] == ["B"]
    doubted = checks(cgt("status", "B", "--json").json)["lost-in-restore"]
    assert doubted == [f"S{number}" for number in range(5, 13)]


def test_a_file_that_cannot_say_what_it_had_is_warned_of(backup, cgt, own_database):
    own_database.write_bytes(b"")
    (warning,) = cgt("restore", list_backups(own_database)[0].path, "--json").json["warnings"]
    assert "could not be read" in warning


def test_a_backup_that_has_lost_a_step_is_not_restored(backup, cgt, tmp_path):
    with closing(sqlite3.connect(copy := shutil.copy(backup, tmp_path))) as connection, connection:
        connection.execute("DELETE FROM events")
    assert "is damaged" in cgt("restore", copy).err
