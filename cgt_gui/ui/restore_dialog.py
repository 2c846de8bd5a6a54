"""Going back to a backup of the file of batches."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QListWidget, QMessageBox, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.store.backups import list_backups
from cgt_gui.ui.messages import errors_shown, message_box
from cgt_gui.ui.waiting import wait_for
from cgt_gui.ui.widgets.basics import button, label
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.findings_view import FindingsView


class RestoreDialog(QDialog):
    def __init__(
        self, parent: QWidget | None, database: Path, cause: BadInput | None = None
    ) -> None:
        super().__init__(parent)
        self._database, self._backups = database, list_backups(database)
        self.setWindowTitle("Restore a backup")
        self.choices = QListWidget()
        self.choices.setAccessibleName("Backups")
        self.choices.addItems([f"{backup.time:%A %Y-%m-%d, %H:%M:%S}" for backup in self._backups])
        self.choices.setCurrentRow(0)
        self.restore = button("Restore", self._restore, primary=True)
        self.restore.setEnabled(bool(self._backups))
        problem = FindingsView()
        advice = (
            "All batches go back to how they stood at the time that you choose. "
            "The present file is kept beside the restored one."
        )

        layout = QVBoxLayout(self)
        layout.addWidget(problem)
        layout.addWidget(label(advice if self._backups else "There are no backups yet."))
        layout.addWidget(self.choices)
        layout.addLayout(answer_row(self, self.restore))
        problem.say([cause.one_line] if cause else [], is_grave=True)
        fit_screen(self, 560, 400)

    def _restore(self) -> None:
        from cgt_gui.workflow.restoring import restore_backup

        backup = self._backups[self.choices.currentRow()].path
        with errors_shown(self):
            done = wait_for(
                self, "Restoring…", lambda: restore_backup(self._database, backup), False
            )
            if done.set_back or done.lost:
                icon, said = QMessageBox.Icon.Warning, "\n\n".join(done.sentences)
                message_box(self, icon, "Restored. Later work was undone.", said).exec()
            self.accept()
