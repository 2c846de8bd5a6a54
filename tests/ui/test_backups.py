"""Backups in the window: a second folder, a failure, and a file that is gone."""

import shutil

from PySide6.QtWidgets import QMessageBox

from cgt_gui.ui.backups import BackupFindings, BackupFoldersDialog
from cgt_gui.ui.restore_dialog import RestoreDialog
from cgt_gui.workflow.proposal import accept, propose_withdrawal
from tests.ui.technician import agree, click, dialog, menu, pick_file, remedy, scripted, until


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
