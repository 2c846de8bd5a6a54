"""The choice of a column that tells the samples' risks, and each group's prevalence."""

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.columns import RiskColumn, groups, headings, is_share
from cgt_gui.lab.names import folded
from cgt_gui.store.store import Store
from cgt_gui.ui.background import Worker
from cgt_gui.ui.widgets.basics import caption_for, combo, label, row, select
from cgt_gui.ui.widgets.number_field import PercentField
from cgt_gui.wording import percent
from cgt_gui.workflow.assays import RecentPrevalence
from cgt_gui.workflow.lab_history import group_prevalences
from cgt_gui.workflow.planning import BatchRequest

MOST_GROUPS = 12
_WHY = "Samples at low risk then go into larger pools, and those at high risk into none."


class RiskGroups(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self._worker = store, Worker(self)
        self._order: BatchRequest | None = None
        self.column = combo(18)
        self.about = label(muted=True)
        self.fields: dict[str, PercentField] = {}
        self.histories: dict[str, QLabel] = {}
        self._table = QWidget()

        caption = caption_for("&Risk groups by", self.column)
        caption.setFont(label(bold=True).font())
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addLayout(row(caption, self.column, None))
        self._layout.addWidget(self.about)
        self._layout.addWidget(self._table)
        self._layout.addStretch()

        self.column.activated.connect(self._list_groups)

    def offer(self, order: BatchRequest, column: str) -> None:
        """The columns that hold shares, or few enough different values to be groups."""
        self._order = order
        self.column.clear()
        self.column.addItem("no column", "")
        for heading in headings(order.samples):
            values = groups(order.samples, heading)
            if len(values) <= MOST_GROUPS or any(map(is_share, values)):
                self.column.addItem(heading, heading)
        select(self.column, column)
        self._list_groups()

    def value(self) -> RiskColumn | None:
        """A group whose field is empty has the batch's estimated prevalence."""
        if not (self._order and self.column.currentData()):
            return None
        typed = {name: field.value() for name, field in self.fields.items()}
        for name, risk in typed.items():
            if risk is not None and not 0 <= risk <= 1:
                raise BadInput(
                    f"The group “{name}” cannot have a prevalence of {percent(risk)}.",
                    "Give one from 0% to 100%.",
                )
        usual = self._order.prevalence or 0
        risks = {name: usual if risk is None else risk for name, risk in typed.items()}
        return RiskColumn(self.column.currentData(), risks)

    def _list_groups(self) -> None:
        assert self._order
        order, column = self._order, self.column.currentData()
        found = groups(order.samples, column) if column else {}
        has_shares = any(map(is_share, found))
        self.about.setText("Each sample has its own risk in this column." if has_shares else _WHY)
        self._fill({} if has_shares else {name: len(each) for name, each in found.items()})
        self._worker.cancel()
        if self.fields:
            self._worker.run(
                lambda: group_prevalences(self._store, order.assay.name, column),
                self._suggest,
                lambda error: self.about.setText(error.one_line),
            )

    def _fill(self, sizes: Mapping[str, int]) -> None:
        old, self._table = self._table, QWidget()
        self._layout.replaceWidget(old, self._table)
        old.hide()
        old.deleteLater()
        grid = QGridLayout(self._table)
        grid.setContentsMargins(0, 6, 0, 0)
        grid.setHorizontalSpacing(16)
        titles = ("Group", "Samples", "Prevalence (%)", "Positive so far") if sizes else ()
        for column, title in enumerate(titles):
            grid.addWidget(label(title, muted=True, wraps=False), 0, column)
        usual = percent(self._order.prevalence or 0).rstrip("%") if self._order else ""
        self.fields = {name: PercentField(f"prevalence of “{name}”", usual) for name in sizes}
        self.histories = {name: label("no batches yet", muted=True, wraps=False) for name in sizes}
        for line, (name, size) in enumerate(sizes.items(), start=1):
            shown = self.fontMetrics().elidedText(
                name or "(blank)", Qt.TextElideMode.ElideRight, 160
            )
            words = label(shown, wraps=False), label(f"{size:,}", wraps=False)
            for column, widget in enumerate((*words, self.fields[name], self.histories[name])):
                grid.addWidget(widget, line, column)
        grid.setColumnStretch(len(titles), 1)

    def _suggest(self, history: Mapping[str, RecentPrevalence]) -> None:
        for name, field in self.fields.items():
            if seen := history.get(folded(name)):
                self.histories[name].setText(f"{seen.positives:,} of {seen.samples:,}")
                if not field.isModified():
                    field.setValue(float(f"{seen.estimate:.3g}"))
