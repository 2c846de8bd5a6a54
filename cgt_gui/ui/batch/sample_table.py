"""The batch's samples, each with its state and reason: sorted, filtered and searched."""

import re
from collections.abc import Callable, Collection
from functools import cache

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.names import folded
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.reasons import ReasonWriter
from cgt_gui.ui.batch.story_card import StoryCard
from cgt_gui.ui.widgets.basics import combo, label, row, select
from cgt_gui.ui.widgets.icons import icon
from cgt_gui.ui.widgets.looks import STATE_LOOKS, badge
from cgt_gui.ui.widgets.text_table import Index, Role, TextModel, fit_columns, table_view

_HEADINGS = ("Tube", "Sample ID", "Rack", "State")
"""A column for each named disease follows them, and last the reason."""
_RACK, _STATE = map(_HEADINGS.index, ("Rack", "State"))
_LIT = QColor(47, 127, 208, 70)
_AMBER = "#d98c00"
_WIDEST_COLUMN = 190
_NUMBER = re.compile(r"(\d+)")


def _natural(text: str) -> list[str]:
    """Sorts S2 before S10."""
    parts = _NUMBER.split(folded(text))
    parts[1::2] = [number.zfill(30) for number in parts[1::2]]
    return parts


class _SampleModel(TextModel):
    """Its rows lack the reason, which is worded when first needed: thousands would be felt."""

    def __init__(self) -> None:
        super().__init__()
        self.samples: list[int] = []
        self.lit: Collection[int] = ()
        self.doubted: Collection[int] = ()
        self.reason: Callable[[int], str] = lambda _: ""

    def text(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else self.reason(self.samples[row])

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        if role == Role.DecorationRole and _STATE <= index.column() < len(self.headings) - 1:
            return badge(STATE_LOOKS[State(self.rows[index.row()][index.column()])])
        if role == Role.DecorationRole and index.column() == len(self.headings) - 1:
            return icon("problem", _AMBER) if self.samples[index.row()] in self.doubted else None
        if role == Role.BackgroundRole and self.samples[index.row()] in self.lit:
            return _LIT
        return super().data(index, role)


class SampleTable(QWidget):
    sampleChosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._batch: Batch | None = None
        self._rows: list[tuple[str, ...]] = []
        self._order: list[int] = []
        self._has_racks = False
        self.search = QLineEdit(placeholderText="Search", clearButtonEnabled=True)
        self.search.setAccessibleName("Search this batch")
        self.filter = combo(13)
        self.filter.setAccessibleName("States shown")
        self.model = _SampleModel()
        self.view = table_view(self.model, "Samples")
        self.view.setMinimumHeight(2 * self.view.verticalHeader().defaultSectionSize())
        self._header = self.view.horizontalHeader()
        self._header.setSortIndicatorShown(True)
        self._header.setSortIndicator(0, Qt.SortOrder.AscendingOrder)
        self.detail = label(muted=True)
        self.story = StoryCard(self.view.clearSelection)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row(self.search, self.filter))
        layout.addWidget(self.view, stretch=1)
        layout.addWidget(self.story, stretch=1)
        layout.addWidget(self.detail)

        self.search.textChanged.connect(self._fill)
        self.filter.currentIndexChanged.connect(self._fill)
        self._header.sortIndicatorChanged.connect(self._sort)
        self.view.selectionModel().selectionChanged.connect(self._describe)

    @property
    def chosen(self) -> int | None:
        rows = self.view.selectionModel().selectedRows()
        return self.model.samples[rows[0].row()] if rows else None

    def show_batch(self, batch: Batch) -> None:
        is_same = self._batch is not None and self._batch.plan.code == batch.plan.code
        self._batch, self.model.lit = batch, ()
        diseases = batch.plan.assay.named_diseases
        self.model.fill((*_HEADINGS, *diseases, "Reason"), [])
        self.model.reason = cache(ReasonWriter(batch).in_brief)
        self.model.doubted = {s for finding in unconfirmed(batch) for s in finding.samples}
        pairs = zip(batch.plan.samples, batch.verdicts, strict=True)
        self._rows = [
            (
                str(number),
                sample.id,
                sample.whereabouts,
                verdict.state,
                *(verdict.rulings[disease].state for disease in diseases),
            )
            for number, (sample, verdict) in enumerate(pairs, start=1)
        ]
        with QSignalBlocker(self.filter), QSignalBlocker(self.search):
            self.filter.clear()
            self.filter.addItem(f"All samples ({len(self._rows):,})", None)
            for state in filter(batch.counts.get, State):
                words = f"{state.capitalize()}: {batch.counts[state]:,}"
                self.filter.addItem(badge(STATE_LOOKS[state]), words, state)
            if not is_same:
                self.search.clear()
        self._sort()
        self._has_racks = any(cells[_RACK] for cells in self._rows)
        for column in (0, _RACK):
            self.view.setColumnHidden(column, False)  # or it would keep its old width
        fit_columns(self.view, self.model, padding=12, widest=_WIDEST_COLUMN)
        self.view.setColumnWidth(0, self.fontMetrics().horizontalAdvance("Tube") + 28)
        longest = max(self.fontMetrics().horizontalAdvance(state) for state in batch.counts)
        for column in range(_STATE, _STATE + 1 + len(diseases)):
            self.view.setColumnWidth(column, max(longest + 36, self.view.columnWidth(column)))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """In a narrow table the tube's place gives way to the reason. Its story has both."""
        is_roomy = self.width() > self.fontMetrics().horizontalAdvance("0" * 58)
        self.view.setColumnHidden(_RACK, not (self._has_racks and is_roomy))
        self.view.setColumnHidden(0, not is_roomy)

    def show_only(self, state: State | None) -> None:
        select(self.filter, state)

    def light(self, samples: Collection[int]) -> None:
        """Tint these samples and bring them to the top, whatever the filter."""
        if samples or self.model.lit:
            self.model.lit = frozenset(samples)
            self._fill()
            self.view.scrollToTop()

    def choose(self, sample: int) -> None:
        if sample not in self.model.samples:
            self.search.clear()
            self.show_only(None)
        self.view.selectRow(self.model.samples.index(sample))

    def _cells(self, sample: int) -> tuple[str, ...]:
        return *self._rows[sample], self.model.reason(sample)

    def _sort(self) -> None:
        last = len(self.model.headings) - 1
        column = min(self._header.sortIndicatorSection(), last)
        cells = self._cells if column == last else self._rows.__getitem__
        self._order = sorted(
            range(len(self._rows)),
            key=(lambda at: _natural(cells(at)[column])) if column else None,
            reverse=self._header.sortIndicatorOrder() == Qt.SortOrder.DescendingOrder,
        )
        self._fill()

    def _fill(self) -> None:
        text, state, lit = (
            self.search.text().strip().casefold(),
            self.filter.currentData(),
            self.model.lit,
        )
        matching = [
            at
            for at in self._order
            if at not in lit
            and state in (None, self._rows[at][_STATE])
            and (not text or text in "\n".join(self._cells(at)[1:]).casefold())
        ]
        self.model.samples = [*(at for at in self._order if at in lit), *matching]
        self.model.fill(self.model.headings, [self._rows[at] for at in self.model.samples])
        self._describe()

    def _describe(self) -> None:
        sample = self.chosen
        if self._batch and sample is not None:
            self.story.show_sample(self._batch, sample)
            QTimer.singleShot(0, self, lambda: self.view.scrollTo(self.view.currentIndex()))
        self.story.setVisible(sample is not None)
        advice = (
            "Click a sample for its whole story." if self.model.samples else "No sample matches."
        )
        self.detail.setText(advice)
        self.detail.setVisible(sample is None)
        self.sampleChosen.emit()
