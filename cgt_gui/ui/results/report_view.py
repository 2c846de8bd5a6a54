"""The Report step at a glance: what was found, what pooling saved, and what has left."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.facts import Facts, usage_facts
from cgt_gui.lab.words.report import positive_words, run_facts
from cgt_gui.lab.words.story import sent_facts
from cgt_gui.ui.widgets.basics import label, row
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.looks import STATE_LOOKS
from cgt_gui.wording import listed

_MOST_NAMED = 40


class _Tile(QFrame):
    """A large number over a few words."""

    def __init__(self, colour: str) -> None:
        super().__init__()
        self.setObjectName("tile")
        self.setStyleSheet(
            f"#tile {{ background: rgba(128, 128, 128, 26); border-top: 4px solid {colour}; }}"
        )
        self.number = label(bold=True, scale=2.1, wraps=False)
        self.words = label(muted=True, wraps=False)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 8, 4, 6)
        layout.setSpacing(0)
        for line in (self.number, self.words):
            line.setAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignTop)
            layout.addWidget(line)
        layout.addStretch()

    def show_figure(self, number: str, words: str) -> None:
        self.number.setText(number)
        self.words.setText(words)


class ReportView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.positive = _Tile(STATE_LOOKS[State.POSITIVE].fill)
        self.negative = _Tile(STATE_LOOKS[State.CLEARED].fill)
        self.other = _Tile(STATE_LOOKS[State.RETEST].fill)
        self.saved = _Tile("#00806a")
        self.facts = FactsView(spacing=6)
        tiles = row()
        for tile in (self.positive, self.negative, self.other, self.saved):
            tiles.addWidget(tile, stretch=1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(tiles)
        layout.addWidget(self.facts, stretch=1)

    def show_batch(self, batch: Batch) -> None:
        counts, total = batch.counts, len(batch.plan.samples)
        positives = [s for s, verdict in enumerate(batch.verdicts) if verdict.has(State.POSITIVE)]
        negative = counts[State.CLEARED] + counts[State.NEGATIVE]
        other, saved = total - negative - len(positives), total - batch.tests_used
        self.positive.show_figure(f"{len(positives):,}", "positive")
        self.negative.show_figure(f"{negative:,}", "negative")
        self.other.show_figure(f"{other:,}", "no result" if batch.is_decided else "still open")
        self.other.setVisible(other > 0)
        self.saved.show_figure(
            f"{abs(saved) / total:.0%}", f"{'more' if saved < 0 else 'fewer'} tests"
        )
        self.saved.setVisible(batch.is_decided)
        self.facts.show_facts(_facts(batch, positives))


def _facts(batch: Batch, positives: list[int]) -> Facts:
    named = listed((positive_words(batch, sample) for sample in positives), _MOST_NAMED)
    facts = [("Positive", named or ("none" if batch.is_decided else "none so far"))]
    for state in (State.INCONCLUSIVE, State.WITHDRAWN):
        if samples := batch.samples_in(state):
            ids = (batch.plan.sample_ids[sample] for sample in samples)
            facts.append((state.capitalize(), listed(ids, _MOST_NAMED)))
    if release := batch.ledger.release:
        facts.append(("Released", f"{release[1].when} by {release[0]}"))
    return [*facts, *sent_facts(batch), *usage_facts(batch), *run_facts(batch)]
