"""What the program cannot account for in a file, as cards with the answers to choose from."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QRadioButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.lab.questions import Meaning, Question
from cgt_gui.lab.words.questions import meaning_text, question_text
from cgt_gui.ui.widgets.basics import label, row, tab_through

# Translucent, so that they suit a light theme and a dark one.
_OPEN, _ANSWERED = "230, 159, 0", "120, 134, 150"


class QuestionCard(QFrame):
    """One question. No answer is chosen beforehand, not even the suggested one."""

    answered = Signal()

    def __init__(self, question: Question) -> None:
        super().__init__()
        self.setObjectName("question")
        self.question = question
        self.text = label(question_text(question))
        self.choices: dict[Meaning, QRadioButton] = {}
        for meaning in question.answers:
            words = meaning_text(question.subject, meaning)
            is_suggested = meaning is question.suggested
            choice = QRadioButton(f"{words} (suggested)" if is_suggested else words)
            choice.setAccessibleDescription(self.text.text())
            choice.toggled.connect(self._take_answer)
            self.choices[meaning] = choice
        self.for_good = QCheckBox("Never ask again")
        self.for_good.setToolTip("The assay keeps this answer. Untick it for this run only.")
        self.for_good.setChecked(True)
        self.for_good.hide()

        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 6, 8, 6)
        layout.setSpacing(4)
        layout.addWidget(self.text)
        layout.addLayout(row(*self.choices.values(), None, self.for_good))
        self._paint(_OPEN)

    @property
    def meaning(self) -> Meaning | None:
        return next((each for each, choice in self.choices.items() if choice.isChecked()), None)

    def _take_answer(self, is_chosen: bool) -> None:
        if is_chosen:
            self._paint(_ANSWERED)
            self.answered.emit()

    def _paint(self, colour: str) -> None:
        self.setStyleSheet(
            f"#question {{ background: rgba({colour}, 45); border-left: 5px solid rgb({colour}); }}"
        )


class QuestionsView(QScrollArea):
    """As tall as its cards, up to a share of its window. An answered card stays, to be changed."""

    answersChanged = Signal()

    def __init__(self, share_of_window: float = 0.36) -> None:
        super().__init__(widgetResizable=True)
        self._share = share_of_window
        self.cards: dict[str, QuestionCard] = {}
        self._content = QWidget()
        self._column = QVBoxLayout(self._content)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(3)
        self._column.addStretch()
        self.setWidget(self._content)
        self._content.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)
        self.setAccessibleName("Questions")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Maximum)
        self.hide()

    @property
    def answers(self) -> dict[str, Meaning]:
        return {key: card.meaning for key, card in self.cards.items() if card.meaning}

    @property
    def for_good(self) -> set[str]:
        """The ids of the answers that the assay is to keep."""
        offered = (card for card in self.cards.values() if not card.for_good.isHidden())
        return {card.question.id for card in offered if card.meaning and card.for_good.isChecked()}

    def show_open(self, questions: Sequence[Question], offers_for_good: bool = False) -> None:
        """Show these beside the answered ones. One that is no longer open or answered goes."""
        still_open = {question.id for question in questions}
        self.forget([key for key, card in self.cards.items() if not card.meaning], still_open)
        for question in questions:
            if question.id not in self.cards:
                self._add(QuestionCard(question))
        for card in self.cards.values():
            card.for_good.setVisible(offers_for_good and not card.question.subject.is_of_one_run)
        self._fit()

    def forget(self, ids: Collection[str], but: Collection[str] = ()) -> None:
        for key in ids:
            if key in self.cards and key not in but:
                card = self.cards.pop(key)
                card.hide()
                card.deleteLater()
        self._fit()

    def sizeHint(self) -> QSize:
        width = self.viewport().width()
        heights = [card.heightForWidth(width) + 3 for card in self.cards.values()]
        return QSize(0, min(sum(heights), int(self.window().height() * self._share)))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.updateGeometry()

    def _add(self, card: QuestionCard) -> None:
        self.cards[card.question.id] = card
        self._column.insertWidget(self._column.count() - 1, card)
        fields: list[QWidget] = []
        for each in self.cards.values():
            fields += [*each.choices.values(), each.for_good]
        tab_through(self, fields)
        card.answered.connect(self.answersChanged)

    def _fit(self) -> None:
        self.setVisible(bool(self.cards))
        self.updateGeometry()
