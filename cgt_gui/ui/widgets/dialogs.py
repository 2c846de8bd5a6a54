"""What the dialogs share."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QWidget

from cgt_gui.ui.widgets.basics import button, row

_ROOM_FOR_FRAME = QSize(20, 60)


def ask(dialog: QDialog) -> bool:
    """Show a dialog until it is answered. It can be read until events next run."""
    is_accepted = bool(dialog.exec())
    dialog.deleteLater()
    return is_accepted


def fit_screen(window: QWidget, width: int, height: int) -> None:
    room = window.screen().availableSize() - _ROOM_FOR_FRAME
    window.resize(QSize(width, height).boundedTo(room))


def answer_row(dialog: QDialog, accept: QPushButton, *on_the_left: QWidget) -> QHBoxLayout:
    return row(*on_the_left, None, button("Cancel", dialog.reject), accept)
