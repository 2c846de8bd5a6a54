"""The chosen sample's whole story, under the table."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame, QLabel, QToolButton, QVBoxLayout

from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.sample_story import sample_story
from cgt_gui.ui.widgets.basics import label, row
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.looks import STATE_LOOKS, badge


class StoryCard(QFrame):
    def __init__(self, on_close: Callable[[], object]) -> None:
        super().__init__()
        self.setObjectName("story")
        self.setStyleSheet("#story { background: rgba(47, 127, 208, 28); border-radius: 6px; }")
        self._badge, self.title = QLabel(), label(bold=True, scale=1.15)
        self.facts = FactsView(spacing=3)
        self.facts.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        close = QToolButton(autoRaise=True)
        close.setText("✕")
        close.setAccessibleName("Close the story")
        close.clicked.connect(lambda: on_close())

        layout = QVBoxLayout(self)
        layout.setContentsMargins(10, 4, 4, 4)
        layout.setSpacing(0)
        layout.addLayout(heading := row(self._badge, self.title, close))
        heading.setStretch(1, 1)
        layout.addWidget(self.facts)
        self.hide()

    def show_sample(self, batch: Batch, sample: int) -> None:
        state = batch.verdicts[sample].state
        self._badge.setPixmap(badge(STATE_LOOKS[state], 18))
        self.title.setText(f"{batch.plan.sample_ids[sample]}: {state}")
        self.facts.show_facts(sample_story(batch, sample))
