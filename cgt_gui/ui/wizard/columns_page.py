"""The wizard's page for a sample list whose columns matter: its rules, and its risk groups."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.columns import cells, groups, has_column, headings, pooling_parts
from cgt_gui.lab.names import folded
from cgt_gui.ui.settings import recall, remember
from cgt_gui.ui.widgets.basics import caption_for, label, shrinkable
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.ui.wizard.page import Draft, WizardPage
from cgt_gui.ui.wizard.risk_groups import MOST_GROUPS, RiskGroups
from cgt_gui.wording import counted
from cgt_gui.workflow.assays import remember_pooling_rules

T = TypeVar("T")

_MISSING = "not in this list"
_REMEMBERED = "The assay remembers what you tick. To drop a rule for good, edit the assay."


def usual_risk_column(assay: Assay) -> str:
    return recall(_risk_key(assay))


def _risk_key(assay: Assay) -> str:
    return f"risk-columns/{folded(assay.name).encode().hex()}"


class _Ticks(QListWidget, Generic[T]):
    """Rules, each with a box to tick."""

    def offer(self, rules: Mapping[T, str], ticked: tuple[T, ...]) -> None:
        self._rules = list(rules)
        self.clear()
        for rule, words in rules.items():
            item = QListWidgetItem(words)
            item.setCheckState(Qt.CheckState.Checked if rule in ticked else Qt.CheckState.Unchecked)
            self.addItem(item)

    def value(self) -> tuple[T, ...]:
        states = (self.item(at).checkState() for at in range(self.count()))
        pairs = zip(self._rules, states, strict=True)
        return tuple(rule for rule, state in pairs if state is Qt.CheckState.Checked)


class ColumnsPage(WizardPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 2, "Who may share a pool, and who is at risk?")
        self._asked = draft.order
        self.apart: _Ticks[str] = _Ticks()
        self.alone: _Ticks[tuple[str, str]] = _Ticks()
        self.risks = RiskGroups(draft.store)
        self.outcome, self.problem = label(), FindingsView()

        rules, sides = QVBoxLayout(), QHBoxLayout()
        for words, ticks in (
            ("&Keep apart samples that differ in", self.apart),
            ("&Test alone the samples with", self.alone),
        ):
            caption = caption_for(words, ticks)
            caption.setFont(label(bold=True).font())
            rules.addWidget(caption)
            rules.addWidget(shrinkable(ticks, 4), stretch=1)
            ticks.itemChanged.connect(self._sum_up)
        rules.addWidget(self.outcome)
        rules.addWidget(label(_REMEMBERED, muted=True))
        sides.setSpacing(24)
        sides.addLayout(rules, stretch=1)
        sides.addWidget(self.risks, stretch=1)
        rules.setSpacing(6)
        self.body.addWidget(self.problem)
        self.body.addLayout(sides, stretch=1)

    def initializePage(self) -> None:
        order = self._asked = self.draft.order
        samples, assay = order.samples, order.assay
        columns = {folded(column): column for column in (*headings(samples), *assay.apart)}
        values = {
            (folded(column), folded(value)): (column, value)
            for column in headings(samples)
            if len(found := groups(samples, column)) <= MOST_GROUPS
            for value in filter(None, found)
        } | {(folded(column), folded(value)): (column, value) for column, value in assay.alone}

        def kinds(column: str) -> str:
            is_there = has_column(samples, column)
            return f"{len(groups(samples, column)):,} different" if is_there else _MISSING

        def holders(column: str, value: str) -> str:
            if not has_column(samples, column):
                return _MISSING
            return counted([*map(folded, cells(samples, column))].count(folded(value)), "sample")

        self.apart.offer(
            {each: f"{each} ({kinds(each)})" for each in columns.values()}, assay.apart
        )
        self.alone.offer(
            {rule: f"{': '.join(rule)} ({holders(*rule)})" for rule in values.values()}, assay.alone
        )
        self.risks.offer(order, usual_risk_column(assay))
        self._sum_up()

    def commit(self) -> None:
        order = replace(self._asked, assay=self._assay(), risk_column=self.risks.value())
        wait_for(self, "Reading the columns…", lambda: order.request)
        wait_for(
            self, "Saving…", lambda: remember_pooling_rules(self.draft.store, order.assay), False
        )
        remember(_risk_key(order.assay), order.risk_column.heading if order.risk_column else "")
        self.draft.order = order

    def _assay(self) -> Assay:
        return replace(self._asked.assay, apart=self.apart.value(), alone=self.alone.value())

    def _sum_up(self) -> None:
        samples = self._asked.samples
        try:
            parts = pooling_parts(samples, self._assay())
        except BadInput as error:
            self.outcome.clear()
            self.problem.say([error.one_line])
            return
        sizes = [len(part) for part in ([samples] if parts is None else parts) if len(part) > 1]
        within = f" within {len(sizes):,} separate sets" if len(sizes) > 1 else " together"
        alone = len(samples) - sum(sizes)
        self.outcome.setText(
            f"{counted(sum(sizes), 'sample')} may be pooled{within}."
            + f" {alone:,} will be tested alone." * bool(alone)
        )
        self.problem.say([])
