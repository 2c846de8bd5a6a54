"""Starting the window: its look, its file of batches and its log."""

import argparse
import sys
from pathlib import Path

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from cgt_gui import __version__
from cgt_gui.errors import BadInput
from cgt_gui.resource_files import resource
from cgt_gui.store.failures import AwayDatabase, NewerFormat, UnusableFile
from cgt_gui.store.location import database_path, is_away, note_whether_there
from cgt_gui.store.store import Store
from cgt_gui.ui.background import shorten_collections
from cgt_gui.ui.faults import FaultReporter
from cgt_gui.ui.main_window import MainWindow
from cgt_gui.ui.messages import message_box, yes_or_no
from cgt_gui.ui.restore_dialog import RestoreDialog
from cgt_gui.ui.theme import apply_theme
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.workflow.opening import needs_upgrade, open_store

APP_NAME = "Pooled Testing Assistant"


def dress(app: QApplication) -> None:
    app.setApplicationName("cgt-gui")
    app.setApplicationDisplayName(APP_NAME)
    # We use Qt's own icons. On Linux, searching the system's would take as long as starting Qt.
    QIcon.setThemeSearchPaths([":/icons"])
    app.setWindowIcon(QIcon(str(resource("icon.svg"))))
    font = app.font()
    font.setPointSizeF(max(font.pointSizeF(), 10))  # a bench PC is read from further off
    app.setFont(font)
    apply_theme()
    shorten_collections()


def _opened(database: Path) -> Store:
    if not needs_upgrade(database):
        return Store(database)
    text = "Upgrading the file of batches, once. A backup is made first…"
    return wait_for(None, text, lambda: open_store(database), can_cancel=False)


def is_at_hand(database: Path) -> bool:
    """Whether the file is there, or is meant to be new. False if the technician gives up."""
    while is_away(database):
        away = AwayDatabase(database)
        detail = f"{away.remedy} A new file would have none of your batches."
        tries_again = yes_or_no(None, away.headline, detail, "Try again", "Start a new file")
        if tries_again is None:
            return False
        if not tries_again:
            break
    note_whether_there(database)
    return True


def open_window(database: Path) -> MainWindow | None:
    """None if the file of batches cannot be used, which the technician has then been told."""
    while True:
        try:
            return MainWindow(_opened(database))
        except BadInput as error:
            can_be_replaced = isinstance(error, UnusableFile) and not isinstance(error, NewerFormat)
            if not can_be_replaced:
                message_box(None, QMessageBox.Icon.Critical, error.headline, error.remedy).exec()
                return None
            if not ask(RestoreDialog(None, database, error)):
                return None


def main() -> int:
    parser = argparse.ArgumentParser(prog="cgt-gui", description=f"Open the {APP_NAME}.")
    parser.add_argument("--version", action="version", version=f"cgt-gui {__version__}")
    parser.add_argument("--db", type=Path, metavar="FILE", help="the file of batches")
    arguments, for_qt = parser.parse_known_args()
    app = QApplication([sys.argv[0], *for_qt])
    dress(app)
    app.styleHints().colorSchemeChanged.connect(apply_theme)
    database = database_path(arguments.db)
    if not is_at_hand(database):  # first, since the log would make the missing folder
        return 1
    FaultReporter(database_path().with_name("log.txt")).install()
    window = open_window(database)
    if window is None:
        return 1
    window.show()
    code = app.exec()
    if database.exists():  # the first step may have made it
        note_whether_there(database)
    return code
