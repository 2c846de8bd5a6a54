"""Going back to a backup of the file of batches."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QListWidget, QMessageBox, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.store.backups import Backup, backup_folder, list_backups
from cgt_gui.store.failures import AwayDatabase
from cgt_gui.store.location import is_away
from cgt_gui.ui.file_dialogs import ask_open_path
from cgt_gui.ui.messages import confirm, errors_shown, message_box
from cgt_gui.ui.widgets.basics import button, label
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.waiting import wait_for


class RestoreDialog(QDialog):
    """The backups to choose from. With a `cause`, the file cannot be used as it is."""

    def __init__(
        self, parent: QWidget | None, database: Path, cause: BadInput | None = None
    ) -> None:
        super().__init__(parent)
        self._database, self._backups = database, list_backups(database)
        self.setWindowTitle("Restore a backup")
        self.choices = QListWidget()
        self.choices.setAccessibleName("Backups")
        self.choices.addItems([self._title(backup) for backup in self._backups])
        self.choices.setCurrentRow(0)
        self.restore = button("Restore", self._restore_chosen, primary=True)
        self.restore.setEnabled(bool(self._backups))
        self.other = button("&Another file…", self._restore_other)
        self.afresh = button("Start a&fresh…", self._start_afresh)
        problem = FindingsView()
        advice = (
            "All batches go back to how they stood at the time that you choose. "
            "The present file is kept beside the restored one."
        )

        layout = QVBoxLayout(self)
        layout.addWidget(problem)
        layout.addWidget(label(advice if self._backups else "There are no backups here."))
        layout.addWidget(self.choices)
        layout.addLayout(answer_row(self, self.restore, self.other, self.afresh))
        self.afresh.setVisible(cause is not None)
        if trouble := cause or (AwayDatabase(database) if is_away(database) else None):
            problem.say([str(trouble)], is_grave=True)
        fit_screen(self, 620, 440)

    def _title(self, backup: Backup) -> str:
        is_beside = backup.path.parent == backup_folder(self._database)
        where = "" if is_beside else f"    in {backup.path.parent.parent}"
        return f"{backup.time:%A %Y-%m-%d, %H:%M:%S}{where}    {backup.remark}".rstrip()

    def _restore_chosen(self) -> None:
        self._restore(self._backups[self.choices.currentRow()].path)

    def _restore_other(self) -> None:
        types = ["Backups (*.sqlite3)", "All files (*)"]
        if path := ask_open_path(self, "Choose a backup to restore", types):
            self._restore(path)

    def _restore(self, backup: Path) -> None:
        from cgt_gui.workflow.restoring import restore_backup

        with errors_shown(self):
            done = wait_for(
                self, "Restoring…", lambda: restore_backup(self._database, backup), False
            )
            if done.warnings:
                is_known = done.set_back or done.lost
                headline = f"Restored. Later work {'was' if is_known else 'may have been'} undone."
                said = "\n\n".join(done.sentences)
                message_box(self, QMessageBox.Icon.Warning, headline, said).exec()
            self.accept()

    def _start_afresh(self) -> None:
        from cgt_gui.workflow.restoring import start_afresh

        detail = (
            "The program will show no batches, assays or settings. The present file and its "
            f"backups are kept under other names, in {self._database.parent}."
        )
        if confirm(self, "Start again with no batches?", detail, "Start afresh"):
            with errors_shown(self):
                wait_for(self, "Starting afresh…", lambda: start_afresh(self._database), False)
                self.accept()
