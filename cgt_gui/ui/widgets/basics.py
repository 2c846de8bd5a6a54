"""Short ways to make the plain widgets, with users' text never taken for markup."""

import html
from collections.abc import Callable, Iterable
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from cgt_gui.ui.widgets.icons import icon

_PRIMARY = """
QPushButton { background: #0b62b0; color: white; font-weight: bold; padding: 6px 14px;
              border: 2px solid #0b62b0; border-radius: 4px; }
QPushButton:hover { background: #0a559a; }
QPushButton:focus { border-color: #7fc0ff; }
QPushButton:disabled { background: rgba(128, 128, 128, 60); border-color: transparent;
                       color: gray; }
"""


def scaled_font(font: QFont, scale: float = 1, bold: bool = False) -> QFont:
    scaled = QFont(font)
    scaled.setPointSizeF(font.pointSizeF() * scale)
    scaled.setBold(bold)
    return scaled


def label(
    text: str = "", bold: bool = False, scale: float = 1, muted: bool = False, wraps: bool = True
) -> QLabel:
    widget = QLabel(text, wordWrap=wraps, textFormat=Qt.TextFormat.PlainText)
    widget.setFont(scaled_font(widget.font(), scale, bold))
    if wraps:
        widget.setMinimumWidth(1)  # or one long word, such as an ID, would widen the window
    if muted:
        widget.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    return widget


def hint(text: str = "") -> QLabel:
    """A muted line under a field. A form would make one with no least width very tall."""
    widget = label(text, muted=True)
    widget.setMinimumWidth(widget.fontMetrics().averageCharWidth() * 50)
    return widget


def caption_for(text: str, field: QWidget) -> QLabel:
    """A field's name, whose & marks its Alt key."""
    widget = QLabel(text)
    widget.setBuddy(field)
    return widget


def tooltip(text: str) -> str:
    return f"<p>{html.escape(text)}</p>"


def button(
    text: str, on_click: Callable[[], object], primary: bool = False, icon_name: str = ""
) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    if icon_name:
        widget.setText(f" {text}")
        widget.setIcon(icon(icon_name, "white") if primary else icon(icon_name))
    widget.clicked.connect(lambda: on_click())
    set_primary(widget, primary)
    return widget


def set_primary(widget: QPushButton, primary: bool) -> None:
    widget.setStyleSheet(_PRIMARY if primary else "QPushButton { padding: 6px 11px; }")


def combo(letters: int = 14) -> QComboBox:
    """A drop-down list that a long entry cannot stretch."""
    widget = QComboBox(minimumContentsLength=letters)
    widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return widget


def select(widget: QComboBox, data: object) -> None:
    widget.setCurrentIndex(max(widget.findData(data), 0))


def row(*items: QWidget | QLayout | None) -> QHBoxLayout:
    """None is a stretch."""
    layout = QHBoxLayout()
    layout.setSpacing(8)
    for item in items:
        if item is None:
            layout.addStretch()
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def tab_through(holder: QWidget, fields: Iterable[QWidget]) -> None:
    """Give fields that were made late their holder's place in the Tab order, not the last."""
    policy = holder.focusPolicy()
    holder.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # Qt orders only what can take the focus.
    for first, second in pairwise([holder, *fields]):
        QWidget.setTabOrder(first, second)
    holder.setFocusPolicy(policy)


def shrinkable(widget: QWidget, lines: int) -> QWidget:
    """The widget takes the height that is left. A page scrolls only if that is under `lines`."""
    widget.setMinimumHeight(lines * widget.fontMetrics().lineSpacing())
    widget.setSizePolicy(widget.sizePolicy().horizontalPolicy(), QSizePolicy.Policy.Ignored)
    return widget


def scrolling(page: QWidget) -> QScrollArea:
    """The page, with a scroll bar for a screen that is too low for it."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(page)
    page.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area
