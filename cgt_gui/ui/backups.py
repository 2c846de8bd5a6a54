"""The second folder for backups, and the finding that a backup has failed."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog, QFileDialog, QVBoxLayout, QWidget

from cgt_gui.lab.checks.severity import Severity
from cgt_gui.store.backups import SECOND_FOLDER, NeedsRestore, backup_folder
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, label, row
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.ui.widgets.findings_view import FindingsView, Message, Offer
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.backup_folder import choose_second_folder

_WATCH_MILLISECONDS = 300


def show_backup_folders(parent: QWidget, store: Store) -> None:
    with errors_shown(parent):
        ask(BackupFoldersDialog(parent, store))


class BackupFindings(FindingsView):
    """Hidden while backups work. Steps are stored from any thread, so it looks for itself."""

    def __init__(self, store: Store, restore: Callable[[], object]) -> None:
        super().__init__()
        self._store, self._restore, self._checker = store, restore, Worker(self)
        watch = QTimer(self, interval=_WATCH_MILLISECONDS)
        watch.timeout.connect(self._refresh)
        watch.start()

    def drop_mended(self) -> None:
        """Stop asking for a restore if one, made here or elsewhere, has mended the file."""
        failures = self._store.backup_failures

        def is_whole() -> bool:
            self._store.check_file()
            return not self._store.unreadable_batches()

        def drop(is_mended: bool) -> None:
            if is_mended:  # a step that was stored meanwhile has a list of its own
                failures[:] = [each for each in failures if not isinstance(each, NeedsRestore)]

        if any(isinstance(each, NeedsRestore) for each in failures):
            self._checker.run(is_whole, drop, lambda _: None)

    def _refresh(self) -> None:
        failures = self._store.backup_failures
        if failures != [message.text for message in self.messages]:
            self.show_messages([self._message(text) for text in failures])

    def _message(self, failure: str) -> Message:
        remedy: Offer = "Backup folders…", partial(show_backup_folders, self.window(), self._store)
        if isinstance(failure, NeedsRestore):
            remedy = "Restore a backup…", self._restore
        return Message(Severity.CHECK, failure, "Backup", remedies=[remedy])


class BackupFoldersDialog(QDialog):
    """Where backups go. A choice is stored, and tried, at once."""

    def __init__(self, parent: QWidget, store: Store) -> None:
        super().__init__(parent)
        self._store = store
        self.setWindowTitle("Backup folders")
        self.second, self.failures = label(), FindingsView()
        self.choose = button("&Choose a second folder…", self._choose)
        self.stop = button("&Stop using it", partial(self._use, None))

        layout = QVBoxLayout(self)
        layout.addWidget(label("Beside the file of batches", bold=True))
        layout.addWidget(label(str(backup_folder(store.path))))
        layout.addSpacing(10)
        layout.addWidget(label("Second folder", bold=True))
        layout.addWidget(self.second)
        layout.addWidget(self.failures)
        layout.addStretch()
        layout.addLayout(row(self.choose, self.stop, None, button("Close", self.accept)))
        self._show_folder()
        fit_screen(self, 620, 280)

    def _choose(self) -> None:
        dialog = QFileDialog(self, "Choose a second folder for backups")
        dialog.setFileMode(QFileDialog.FileMode.Directory)
        dialog.setOption(QFileDialog.Option.ShowDirsOnly)
        if ask(dialog):
            self._use(Path(dialog.selectedFiles()[0]))

    def _use(self, folder: Path | None) -> None:
        with errors_shown(self):
            wait_for(self, "Backing up…", lambda: choose_second_folder(self._store, folder), False)
            self._show_folder()

    def _show_folder(self) -> None:
        folder = self._store.setting(SECOND_FOLDER)
        advice = "None. If this disk fails, its backups go with it: choose a share or a stick."
        self.second.setText(folder or advice)
        self.stop.setVisible(bool(folder))
        self.failures.say(self._store.backup_failures)
