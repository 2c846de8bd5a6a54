"""Message boxes: a headline, then what to do. All of it is plain text."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from cgt_gui.errors import BadInput


def message_box(
    parent: QWidget | None, icon: QMessageBox.Icon, headline: str, detail: str
) -> QMessageBox:
    box = QMessageBox(parent)
    box.setIcon(icon)
    box.setWindowTitle(QApplication.applicationDisplayName())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(headline)
    box.setInformativeText(detail)
    box.setStyleSheet("#qt_msgbox_label { font-weight: bold; min-width: 380px; }")
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def show_error(parent: QWidget | None, error: BadInput) -> None:
    message_box(parent, QMessageBox.Icon.Warning, error.headline, error.remedy).open()
