"""The self-check's record."""

from pathlib import Path

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from cgt_gui.ui.file_dialogs import ask_save_path
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, label, row
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.self_check import SelfCheck, run_self_check


class SelfCheckDialog(QDialog):
    def __init__(self, parent: QWidget, check: SelfCheck, saved: Path) -> None:
        super().__init__(parent)
        self._check, self._saved = check, saved
        self.setWindowTitle("Self-check")
        self.verdict = label(check.verdict, bold=True, scale=1.3)
        record = QPlainTextEdit(check.record, readOnly=True, tabChangesFocus=True)
        record.setAccessibleName("Record")
        record.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.copy = button("&Save a copy…", self._save_copy)
        close = button("Close", self.accept, primary=True)
        close.setDefault(True)

        layout = QVBoxLayout(self)
        layout.addWidget(self.verdict)
        layout.addWidget(record)
        layout.addWidget(label(f"The record is saved as {saved}", muted=True))
        layout.addLayout(row(self.copy, None, close))
        fit_screen(self, 800, 600)

    def _save_copy(self) -> None:
        if path := ask_save_path(self, "Save the record", self._saved.name, (".txt",)):
            with errors_shown(self):
                self._check.save(path)


def show_self_check(parent: QWidget, database: Path) -> None:
    with errors_shown(parent):
        check = wait_for(parent, "Running the known cases…", run_self_check)
        ask(SelfCheckDialog(parent, check, check.save_beside(database)))
