"""A light and a dark theme, which look the same on every system."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from cgt_gui.ui.settings import recall

THEMES = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}

_Role = QPalette.ColorRole
# Fusion outlines nothing in the dark, so there a field is lighter than its ground.
_LIGHT_AND_DARK = {
    (_Role.Window,): ("#f3f4f6", "#1c1e22"),
    (_Role.Button,): ("#f7f8fa", "#23262b"),
    (_Role.Base, _Role.ToolTipBase): ("#ffffff", "#33373e"),
    (_Role.AlternateBase,): ("#f5f7f9", "#2e3238"),
    (_Role.Text, _Role.WindowText, _Role.ButtonText, _Role.ToolTipText): ("#16191d", "#e8eaed"),
    (_Role.PlaceholderText,): ("#5f6670", "#a4abb5"),
    (_Role.Mid,): ("#b4bac2", "#5a606a"),
    (_Role.Highlight, _Role.Accent): ("#0b62b0", "#2f7fd0"),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (_Role.Link,): ("#0b62b0", "#7fc0ff"),
}
_IN_THE_DARK = """
QCheckBox::indicator:unchecked, QListView::indicator:unchecked, QRadioButton::indicator:unchecked {
    width: 12px; height: 12px; border: 1px solid #8a9099; background: #33373e; }
QRadioButton::indicator:unchecked { border-radius: 7px; }
QDialogButtonBox { dialogbuttonbox-buttons-have-icons: 0; }
"""


def apply_theme() -> None:
    theme = recall("theme", "system")
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    is_dark = theme == "dark" or (theme == "system" and system_is_dark)
    palette = QPalette(QColor(_LIGHT_AND_DARK[(_Role.Button,)][is_dark]))
    for roles, colours in _LIGHT_AND_DARK.items():
        for role in roles:
            palette.setColor(role, QColor(colours[is_dark]))
    for role in (_Role.Text, _Role.WindowText, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#8a9099"))
    QApplication.setStyle("Fusion")
    QApplication.setPalette(palette)
    app = QApplication.instance()
    assert isinstance(app, QApplication)
    app.setStyleSheet(_IN_THE_DARK * is_dark)
    for widget in QApplication.allWidgets():
        if sheet := widget.styleSheet():  # such a widget keeps the colours that it was styled with
            widget.setStyleSheet("")
            widget.setStyleSheet(sheet)
