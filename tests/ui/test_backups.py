"""Backups in the window: a second folder, a failure, and a file that is gone."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from PySide6.QtWidgets import QMessageBox

from cgt_gui.store import location
from cgt_gui.store.schema import FORMAT_VERSION
from cgt_gui.ui.app import is_at_hand, open_window
from cgt_gui.ui.backups import BackupFindings, BackupFoldersDialog
from cgt_gui.ui.restore_dialog import RestoreDialog
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from tests.ui.technician import (
    agree,
    click,
    dialog,
    dismiss_message,
    menu,
    pick_file,
    remedy,
    scripted,
    until,
)


def new_batch(cgt):
    assert cgt("new", "B", "--count", 12, "--prevalence", "5%").code == 0


@scripted
def test_a_stick_that_is_out_shows_until_it_is_given_up(start, cgt, tmp_path):
    new_batch(cgt)
    (stick := tmp_path / "stick").mkdir()
    window = start()
    findings = window.findChild(BackupFindings)
    yield menu(window, "Backup folders")
    yield click((folders := dialog(BackupFoldersDialog)).choose)
    yield pick_file(stick)
    assert folders.second.text() == str(stick) and len(list(stick.glob("*/*.sqlite3"))) == 1
    yield folders.accept
    assert not findings.isVisible()

    shutil.rmtree(stick)
    accept(window.store, propose_withdrawal(window.store.load("B"), 0), "leaked")
    yield from until(findings.isVisible)
    assert f"no backup was made in {stick}" in findings.text
    yield click(remedy(findings, "Backup folders"))
    yield click(dialog(BackupFoldersDialog).stop)
    yield from until(findings.isHidden)


@scripted
def test_a_backup_is_restored_from_any_folder(start, cgt, own_database, tmp_path):
    new_batch(cgt)
    copy = shutil.copy(own_database, tmp_path / "from the stick.sqlite3")
    shutil.rmtree(own_database.parent)
    yield menu(window := start(), "Restore")
    yield click(dialog(RestoreDialog).other)
    yield pick_file(copy)
    yield click(dialog(QMessageBox).buttons()[0])
    assert window.batch_view.title.text() == "B"


@scripted
def test_an_empty_file_offers_its_backups_or_a_fresh_start(start, cgt, own_database):
    new_batch(cgt)
    own_database.write_bytes(b"")
    opened = []
    yield lambda: opened.append(start())
    assert dialog(RestoreDialog).choices.count() == 1
    yield click(dialog(RestoreDialog).afresh)
    yield agree()
    assert opened[0].welcome.isVisible()


@pytest.mark.parametrize("mount_point_stays", [False, True])
@scripted
def test_a_file_on_a_stick_that_is_away_is_not_taken_for_a_new_lab(
    start, cgt, own_database, tmp_path, monkeypatch, mount_point_stays
):
    def answer(text):
        (button,) = (each for each in dialog(QMessageBox).buttons() if text in each.text())
        return click(button)

    monkeypatch.setattr(location, "data_folder", lambda: tmp_path / "this PC")
    own_database.parent.mkdir()
    assert is_at_hand(own_database), "a first start asks nothing"
    new_batch(cgt)
    assert is_at_hand(own_database)
    stick, goes_on = own_database.parent.rename(tmp_path / "pocket"), []
    if mount_point_stays:
        own_database.parent.mkdir()
    for choice in ("Cancel", "Try again"):
        yield lambda: goes_on.append(is_at_hand(own_database))
        assert f"is not there: {own_database}" in dialog(QMessageBox).text()
        yield answer(choice)
    assert goes_on == [False] and own_database.parent.exists() == mount_point_stays
    shutil.copytree(stick, own_database.parent, dirs_exist_ok=True)
    yield answer("Try again")
    shutil.rmtree(own_database.parent)
    yield lambda: goes_on.append(is_at_hand(own_database))
    yield answer("Start a new file")
    assert goes_on == [False, True, True]


@scripted
def test_a_batch_that_cannot_be_read_is_named_and_the_others_open(start, cgt, own_database):
    new_batch(cgt)
    cgt("new", "Spoilt", "--count", 12, "--prevalence", "5%")
    cgt("withdraw", "Spoilt", "S1", "--reason", "leaked")
    own_database.write_bytes(own_database.read_bytes().replace(b"leaked", b"leakec"))
    window = start()
    yield
    assert "The batch Spoilt cannot be read" in (yield from dismiss_message())
    assert window.batches.items.count() == 2
    yield lambda: window.batches.items.setCurrentRow(1)
    assert window.batch_view.title.text() == "B"
    accept(window.store, propose_withdrawal(window.store.load("B"), 0), "spilt")
    yield from until((findings := window.findChild(BackupFindings)).isVisible)
    assert "Spoilt cannot be read" in findings.text and "`" not in findings.text
    yield lambda: window.batches.items.setCurrentRow(0)
    yield from dismiss_message()
    assert window.batches.items.currentItem().text().startswith("B\n")
    yield click(remedy(findings, "Restore a backup"))
    assert "damaged batches: 1" in dialog(RestoreDialog).choices.currentItem().text()
    yield click(dialog(RestoreDialog).restore)
    yield from until(findings.isHidden)


@scripted
def test_a_batch_that_a_command_restored_away_leaves_the_window(start, cgt):
    new_batch(cgt)
    (backup,) = cgt("restore", "--json").json["backups"]
    cgt("new", "Later", "--count", 12, "--prevalence", "5%")
    window = start()
    yield from until(lambda: window.windowTitle() == "Later")
    cgt("restore", backup)
    yield from until(lambda: window.windowTitle() != "Later")
    assert "Later is gone" in (yield from dismiss_message())
    assert (window.batches.items.count(), window.windowTitle()) == (1, "B")


@scripted
def test_a_newer_version_s_file_is_offered_no_fresh_start(start, cgt, own_database):
    new_batch(cgt)
    with closing(sqlite3.connect(own_database)) as connection:
        connection.execute(f"PRAGMA user_version = {FORMAT_VERSION + 1}")
    opened = []
    yield lambda: opened.append(open_window(own_database))
    assert "newer version" in (yield from dismiss_message())
    assert opened == [None]


@scripted
def test_restoring_says_that_the_stick_is_away(start, cgt, own_database, tmp_path, monkeypatch):
    monkeypatch.setattr(location, "data_folder", lambda: tmp_path / "this PC")
    new_batch(cgt)
    window = start()
    yield
    own_database.parent.rename(tmp_path / "pocket")
    yield menu(window, "Restore")
    assert f"is not there: {own_database}" in dialog(RestoreDialog).findChild(FindingsView).text
    yield dialog(RestoreDialog).reject
