"""A restore changes the file's contents alone, and says what it undid."""

import errno
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.records.events import SampleWithdrawn
from cgt_gui.store import connections, replacing
from cgt_gui.store.backups import list_backups
from cgt_gui.store.schema import FORMAT_VERSION
from cgt_gui.store.store import Store
from cgt_gui.workflow import restoring
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from tests.cli.small_lab import RETESTS, checks
from tests.labwork import ct_rows, ids_in

WITHDRAWING_S6 = """
import pathlib, sys
from cgt_gui.store.schema import FORMAT_VERSION
from cgt_gui.store.store import Store
from cgt_gui.workflow.proposal import accept, propose_withdrawal
store = Store(pathlib.Path(sys.argv[1]))
with store.step(back_up=False):
    accept(store, propose_withdrawal(store.load("B"), 5), "leaked")
    print("begun", flush=True)
    sys.stdin.readline()
"""
HOLDING = """
import sqlite3, sys
connection = sqlite3.connect(sys.argv[1])
connection.execute("BEGIN {}")
connection.execute("SELECT * FROM cards").fetchall()
print("begun", flush=True)
sys.stdin.readline()
"""
LOOKING = "import sqlite3, sys; sqlite3.connect(sys.argv[1], 0).execute('PRAGMA user_version')"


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


@pytest.mark.parametrize("full_at", [".part", "batches.sqlite3"], ids=["the copy", "the file"])
def test_a_restore_on_a_full_disk_leaves_nothing_behind(
    backup, cgt, own_database, monkeypatch, tmp_path, full_at
):
    def with_no_room(path, connect=replacing.connect):
        connection = connect(path)
        if path.name.endswith(full_at):
            connection.execute("PRAGMA max_page_count = 1")  # SQLite raises it to the present size
        return connection

    larger = shutil.copy(backup, tmp_path / "larger.sqlite3")
    cgt("new", "Large", "--count", 300, "--prevalence", "5%", "--family", "dorfman", "--db", larger)
    before = (beside(own_database), own_database.read_bytes())
    monkeypatch.setattr(replacing, "connect", with_no_room)
    assert "too full to restore" in cgt("restore", larger).err
    assert (beside(own_database), own_database.read_bytes()) == before


def test_a_fresh_start_that_fails_puts_the_backups_back(backup, cgt, own_database, monkeypatch):
    def fill_half(file, data, fill=replacing._fill):
        fill(file, data[:5000])
        if data.startswith(b"SQLite"):
            raise OSError(errno.ENOSPC, "No space left on device")

    own_database.write_bytes(b"spoiled" * 99)
    before = (beside(own_database), own_database.read_bytes())
    monkeypatch.setattr(replacing, "_fill", fill_half)
    assert "disk is full" in cgt("restore", "--afresh").err
    assert (beside(own_database), own_database.read_bytes()) == before


@contextmanager
def other_program(script, database):
    """Runs until it says that it is in the middle of its transaction, which ends with its input."""
    command = [sys.executable, "-c", script, database]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as other:
        assert other.stdout.readline().strip() == b"begun"
        yield other
    assert other.returncode == 0


def test_a_step_that_another_program_is_storing_is_not_lost_in_silence(
    backup, cgt, own_database, monkeypatch
):
    def hold_as_the_other_commits(connection, hold=replacing.hold):
        other.stdin.close()
        hold(connection)

    monkeypatch.setattr(replacing, "hold", hold_as_the_other_commits)
    with other_program(WITHDRAWING_S6, own_database) as other:
        kept = cgt("restore", backup, "--json").json["kept"]
    assert checks(cgt("status", "B", "--json").json) == {"lost-in-restore": ["S5", "S6"]}
    assert ids_in(cgt("status", "B", "--json", "--db", kept).json, "withdrawn") == ["S5", "S6"]


@pytest.mark.parametrize("is_spoiled", [False, True])
def test_no_other_program_gets_in_during_a_restore(
    backup, cgt, own_database, monkeypatch, is_spoiled
):
    def and_try_the_door(*arguments, note_losses=restoring._note_losses):
        note_losses(*arguments)
        tries.append(
            subprocess.run([sys.executable, "-c", LOOKING, own_database], capture_output=True)
        )

    tries = []
    if is_spoiled:
        own_database.write_bytes(b"spoiled" * 999)
    monkeypatch.setattr(restoring, "_note_losses", and_try_the_door)
    assert cgt("restore", backup).code == 0
    assert b"database is locked" in tries[0].stderr


@pytest.mark.parametrize("lock", ["DEFERRED", "IMMEDIATE"], ids=["a reader", "a writer"])
@pytest.mark.parametrize("damage_at", [None, 0, 4096], ids=["sound", "no header", "a bad page"])
def test_a_restore_gives_up_on_a_file_that_is_held_and_changes_nothing(
    backup, cgt, own_database, monkeypatch, lock, damage_at
):
    monkeypatch.setattr(connections, "LOCK_WAIT_SECONDS", 0.05)
    with other_program(HOLDING.format(lock), own_database):
        if damage_at is not None:
            with own_database.open("rb+") as file:
                file.seek(damage_at)
                file.write(b"spoiled" * 9)
        before = (beside(own_database), own_database.read_bytes())
        for choice in (backup, "--afresh"):
            assert "is holding the file" in cgt("restore", choice).err
            assert (beside(own_database), own_database.read_bytes()) == before


def test_a_window_that_missed_a_restore_cannot_go_on_from_before_it(backup, cgt, own_database):
    store = Store(own_database)
    stale = store.load("B")
    cgt("restore", backup)
    assert len(store.load("B").history) == len(stale.history)
    with pytest.raises(BadInput, match="changed in another window"):
        accept(store, propose_withdrawal(stale, 0), "leaked")


def test_a_damaged_step_that_no_backup_has_puts_every_result_in_doubt(lab, cgt, own_database):
    lab.retest_wells()
    assert ids_in(lab.run(ct_rows(RETESTS), command="confirm").json, "positive") == ["S2"]
    store = Store(own_database)
    batch = store.load("B")
    with store.step(back_up=False):
        store.append(batch, [SampleWithdrawn(4, "leaked")], batch.plan.stamp)
    own_database.write_bytes(own_database.read_bytes().replace(b"leaked", b"leakec"))
    assert cgt("restore", list_backups(own_database)[0].path, "--json").json["set_back"] == ["B"]
    doubted = checks(cgt("status", "B", "--json").json)["lost-in-restore"]
    assert doubted == [f"S{number}" for number in range(1, 13)]


def test_a_file_that_cannot_say_what_it_had_is_warned_of(backup, cgt, own_database):
    own_database.write_bytes(b"")
    (warning,) = cgt("restore", list_backups(own_database)[0].path, "--json").json["warnings"]
    assert "could not be read" in warning


def test_a_backup_that_has_lost_a_step_is_not_restored(backup, cgt, tmp_path):
    with closing(sqlite3.connect(copy := shutil.copy(backup, tmp_path))) as connection, connection:
        connection.execute("DELETE FROM events")
    assert "is damaged" in cgt("restore", copy).err


def set_format(database, version):
    with closing(sqlite3.connect(database)) as connection:
        connection.execute(f"PRAGMA user_version = {version}")


def test_a_newer_version_s_file_is_replaced_only_once_it_is_renamed(backup, cgt, own_database):
    set_format(own_database, FORMAT_VERSION + 1)
    before = (beside(own_database), own_database.read_bytes())
    for choice in (backup, "--afresh"):
        assert "newer version" in cgt("restore", choice).err
        assert (beside(own_database), own_database.read_bytes()) == before
    own_database.rename(own_database.with_name("newer.sqlite3"))
    assert cgt("restore", backup).code == 0


def test_a_flipped_bit_in_the_format_can_be_restored(backup, cgt, own_database):
    for bit in range(8):
        set_format(own_database, FORMAT_VERSION ^ 1 << bit)
        assert cgt("restore", backup).code == 0


def test_a_step_on_a_batch_that_a_restore_took_says_that_it_is_gone(backup, lab, own_database):
    lab.new("Later")
    stale = (store := Store(own_database)).load("Later")
    lab.cgt("restore", backup)
    with pytest.raises(BadInput, match="Later is gone"):
        accept(store, propose_withdrawal(stale, 0), "leaked")


def test_the_list_says_that_there_is_no_file(cgt, own_database):
    assert f"no file of batches at {own_database}" in cgt("list").out
    assert cgt("list", "--json").json == {"batches": []}
