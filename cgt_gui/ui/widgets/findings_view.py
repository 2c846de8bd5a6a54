"""Findings as cards, gravest first, each whole and with its remedies."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import (
    QFrame,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.lab.checks.severity import Severity
from cgt_gui.ui.widgets.basics import label, row, set_primary
from cgt_gui.wording import counted

Offer = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""

# Translucent, so that they suit a light theme and a dark one.
_COLOURS = {
    Severity.STOP: "213, 60, 0",
    Severity.CHECK: "230, 159, 0",
    Severity.NOTE: "120, 134, 150",
}
_MOST_IDS_UNASKED = 30


@dataclass(frozen=True)
class Message:
    """What one card says."""

    severity: Severity
    text: str
    tag: str = ""
    samples: str = ""
    sample_count: int = 0
    remedies: Sequence[Offer] = ()
    headline: str = ""


class _RemedyButton(QPushButton):
    def __init__(self, text: str, on_click: Callable[[], object]) -> None:
        super().__init__(text, autoDefault=False)
        set_primary(self, False)
        self.clicked.connect(lambda: on_click())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """No press: after the first click, the next finding may have moved under the mouse."""


class _Card(QFrame):
    """One message. A long list of samples is folded until it is asked for."""

    def __init__(self, message: Message, on_growth: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("card")
        colour = _COLOURS[message.severity]
        self.setStyleSheet(
            f"#card {{ background: rgba({colour}, 45); border-left: 5px solid rgb({colour}); }}"
        )
        tag, text = label(message.tag, bold=True, wraps=False), label(message.text)
        tag.setFixedWidth(tag.fontMetrics().horizontalAdvance("Checked") + 4)
        self.samples = label(message.samples)
        self.unfold = QToolButton(autoRaise=True)
        self.unfold.setCheckable(True)
        self.unfold.setText(f"List its {counted(message.sample_count, 'sample')}")
        self.unfold.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.unfold.setArrowType(Qt.ArrowType.RightArrow)
        self.unfold.setIconSize(QSize(10, 10))
        self.unfold.toggled.connect(self._list_samples)
        self.unfold.toggled.connect(lambda: on_growth())
        self.buttons = [_RemedyButton(*remedy) for remedy in message.remedies]

        words = QVBoxLayout()
        words.setSpacing(2)
        if message.headline:
            words.addWidget(label(message.headline, bold=True))
        words.addWidget(text)
        words.addWidget(self.unfold, alignment=Qt.AlignmentFlag.AlignLeft)
        words.addWidget(self.samples)
        for line in (text, self.samples):
            line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.setLayout(layout := row(tag, words, *self.buttons))
        layout.setContentsMargins(12, 5, 6, 5)
        layout.setStretch(1, 1)
        for widget in (tag, *self.buttons):
            layout.setAlignment(widget, Qt.AlignmentFlag.AlignTop)
        is_long = bool(message.samples) and message.sample_count > _MOST_IDS_UNASKED
        tag.setVisible(bool(message.tag))
        self.unfold.setVisible(is_long)
        self.samples.setVisible(bool(message.samples) and not is_long)

    def _list_samples(self, is_open: bool) -> None:
        self.samples.setVisible(is_open)
        self.unfold.setArrowType(Qt.ArrowType.DownArrow if is_open else Qt.ArrowType.RightArrow)


class FindingsView(QWidget):
    """As tall as its cards, up to a share of its window. Beyond that it scrolls, and says so."""

    def __init__(self, share_of_window: float = 0.4) -> None:
        super().__init__()
        self._share = share_of_window
        self.messages: Sequence[Message] = ()
        self.cards: list[_Card] = []
        # Placed by hand: in a layout, the hint would resize the view that decides to show it.
        self.scroller = QScrollArea(self, widgetResizable=True)
        self.scroller.setAccessibleName("Findings")
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.hint = label(bold=True, wraps=False)
        self.hint.setParent(self)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        self.hide()

    @property
    def text(self) -> str:
        parts = ((each.headline, each.text, each.samples) for each in self.messages)
        return "\n".join(" ".join(filter(None, some)) for some in parts)

    def show_messages(self, messages: Sequence[Message]) -> None:
        self.messages, content = messages, QWidget()
        self.cards = [_Card(message, self._fit) for message in messages]
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        for card in self.cards:
            column.addWidget(card)
        column.addStretch()
        if old := self.scroller.takeWidget():
            old.deleteLater()  # one of its buttons may be the caller
        self.scroller.setWidget(content)
        content.setAutoFillBackground(False)
        self.scroller.viewport().setAutoFillBackground(False)
        self.setVisible(bool(messages))
        self._fit()

    def say(self, texts: Sequence[str], is_grave: bool = False) -> None:
        """Show plain messages, such as a refusal."""
        message = partial(Message, Severity.STOP if is_grave else Severity.CHECK)
        self.show_messages([message(text) for text in texts])

    def minimumSizeHint(self) -> QSize:
        return QSize(0, min(self.sizeHint().height(), 3 * self.fontMetrics().lineSpacing()))

    def sizeHint(self) -> QSize:
        return QSize(0, min(self._full_height(), int(self.window().height() * self._share)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _full_height(self) -> int:
        content = self.scroller.widget()
        return max(content.heightForWidth(self.width()), 0) if content else 0

    def _fit(self) -> None:
        is_cut = self._full_height() > self.height()
        hint_height = (self.fontMetrics().lineSpacing() + 4) * is_cut
        self.hint.setText(f"{counted(len(self.messages), 'finding')}: scroll to read it all")
        self.hint.setVisible(is_cut)
        self.hint.setGeometry(0, self.height() - hint_height, self.width(), hint_height)
        policy = Qt.ScrollBarPolicy
        self.scroller.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if is_cut else policy.ScrollBarAlwaysOff
        )
        self.scroller.setGeometry(0, 0, self.width(), self.height() - hint_height)
        self.updateGeometry()
