"""Message boxes: a headline, then what to do. All of it is plain text."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.ui.widgets.waiting import Cancelled

# A width set on the headline would stop it from wrapping.
_STYLE = """
#qt_msgbox_label { font-weight: bold }
#qt_msgbox_informativelabel { min-width: 380px }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0 }
QPushButton { padding: 6px 11px }
"""


def message_box(
    parent: QWidget | None, icon: QMessageBox.Icon, headline: str, detail: str
) -> QMessageBox:
    box = QMessageBox(parent)
    box.setIcon(icon)
    box.setWindowTitle(QApplication.applicationDisplayName())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(headline)
    box.setInformativeText(detail)
    box.setStyleSheet(_STYLE)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def show_error(parent: QWidget | None, error: BadInput) -> None:
    message_box(parent, QMessageBox.Icon.Warning, error.headline, error.remedy).open()


def show_notice(parent: QWidget, headline: str, detail: str) -> None:
    message_box(parent, QMessageBox.Icon.Information, headline, detail).open()


@contextmanager
def errors_shown(parent: QWidget) -> Iterator[None]:
    """End the block with a message if its input is bad, and quietly if it is cancelled."""
    try:
        yield
    except BadInput as error:
        show_error(parent, error)
    except Cancelled:
        pass


def confirm(parent: QWidget, headline: str, detail: str, verb: str, no: str = "Cancel") -> bool:
    box = message_box(parent, QMessageBox.Icon.Question, headline, detail)
    box.setStandardButtons(QMessageBox.StandardButton.Ok | QMessageBox.StandardButton.Cancel)
    box.button(QMessageBox.StandardButton.Ok).setText(verb)
    box.button(QMessageBox.StandardButton.Cancel).setText(no)
    box.setDefaultButton(QMessageBox.StandardButton.Cancel)
    return box.exec() == QMessageBox.StandardButton.Ok


def yes_or_no(parent: QWidget | None, question: str, detail: str, yes: str, no: str) -> bool | None:
    """None if it is cancelled, which is also what Enter does."""
    box, buttons = (
        message_box(parent, QMessageBox.Icon.Question, question, detail),
        QMessageBox.StandardButton,
    )
    box.setStandardButtons(buttons.Yes | buttons.No | buttons.Cancel)
    box.button(buttons.Yes).setText(yes)
    box.button(buttons.No).setText(no)
    box.setDefaultButton(buttons.Cancel)
    answer = box.exec()
    return None if answer == buttons.Cancel else answer == buttons.Yes
