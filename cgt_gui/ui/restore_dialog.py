"""Going back to a backup of the file of batches."""

from datetime import datetime
from pathlib import Path

from PySide6.QtWidgets import QDialog, QListWidget, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.store.backups import list_backups, restore
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.waiting import wait_for
from cgt_gui.ui.widgets.banner import Banner
from cgt_gui.ui.widgets.basics import button, label
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen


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
        problem = Banner()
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
        backup = self._backups[self.choices.currentRow()].path
        with errors_shown(self):
            wait_for(
                self, "Restoring…", lambda: restore(self._database, backup, datetime.now()), False
            )
            self.accept()
