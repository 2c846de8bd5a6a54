"""Findings as cards, gravest first, each whole and with its remedies."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QSizePolicy, QVBoxLayout, QWidget

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Finding, Severity
from cgt_gui.lab.words.findings import doubted, finding_text
from cgt_gui.ui.widgets.basics import button, label, row
from cgt_gui.wording import counted

Remedy = tuple[str, Callable[[], object]]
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
    remedies: Sequence[Remedy] = ()


def message_of(batch: Batch, finding: Finding, remedies: Sequence[Remedy] = ()) -> Message:
    severity = Severity.NOTE if finding.confirmed else finding.severity
    tag = "Checked" if finding.confirmed else finding.severity.capitalize()
    text, samples = finding_text(batch, finding), doubted(batch, finding)
    return Message(severity, text, tag, samples, len(finding.samples), remedies)


class _Card(QFrame):
    def __init__(self, message: Message, on_growth: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("card")
        colour = _COLOURS[message.severity]
        self.setStyleSheet(
            f"#card {{ background: rgba({colour}, 45); border-left: 5px solid rgb({colour}); }}"
        )
        tag, text = label(message.tag, bold=True, wraps=False), label(message.text)
        tag.setFixedWidth(tag.fontMetrics().horizontalAdvance("Checked") + 4)
        samples = label(message.samples, muted=True)
        words = QVBoxLayout()
        words.setSpacing(2)
        for line in (text, samples):
            line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            words.addWidget(line)
        self.buttons = [button(*remedy) for remedy in message.remedies]
        is_long = bool(message.samples) and message.sample_count > _MOST_IDS_UNASKED

        def list_samples() -> None:
            samples.show()
            self.buttons[0].hide()
            on_growth()

        if is_long:
            self.buttons.insert(
                0, button(f"List {counted(message.sample_count, 'sample')}", list_samples)
            )
        self.setLayout(layout := row(tag, words, *self.buttons))
        layout.setContentsMargins(12, 5, 6, 5)
        layout.setStretch(1, 1)
        for widget in (tag, *self.buttons):
            layout.setAlignment(widget, Qt.AlignmentFlag.AlignTop)
        tag.setVisible(bool(message.tag))
        samples.setVisible(bool(message.samples) and not is_long)


class FindingsView(QWidget):
    """As tall as its cards, up to a share of its window. Beyond that it scrolls, and says so."""

    def __init__(self, share_of_window: float = 0.36) -> None:
        super().__init__()
        self._share = share_of_window
        self.messages: Sequence[Message] = ()
        self.cards: list[_Card] = []
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setAccessibleName("Findings")
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._more = label(bold=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self._scroll)
        layout.addWidget(self._more)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        self.hide()

    @property
    def text(self) -> str:
        return "\n".join(f"{each.text} {each.samples}".strip() for each in self.messages)

    def show_messages(self, messages: Sequence[Message]) -> None:
        self.messages, content = messages, QWidget()
        self.cards = [_Card(message, self._fit) for message in messages]
        column = QVBoxLayout(content)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(3)
        for card in self.cards:
            column.addWidget(card)
        column.addStretch()
        if old := self._scroll.takeWidget():
            old.deleteLater()  # one of its buttons may be the caller
        self._scroll.setWidget(content)
        content.setAutoFillBackground(False)
        self._scroll.viewport().setAutoFillBackground(False)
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
        content = self._scroll.widget()
        return max(content.heightForWidth(self.width()), 0) if content else 0

    def _fit(self) -> None:
        is_cut = self._full_height() > self.height()
        self._more.setText(f"{counted(len(self.messages), 'finding')}: scroll to read it all")
        self._more.setVisible(is_cut)
        policy = Qt.ScrollBarPolicy
        self._scroll.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if is_cut else policy.ScrollBarAlwaysOff
        )
        self.updateGeometry()
