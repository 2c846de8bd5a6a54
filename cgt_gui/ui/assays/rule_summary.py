"""An assay's rules as sentences, and as coloured scales."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.rules import rule_words, zones
from cgt_gui.ui.widgets.basics import label
from cgt_gui.ui.widgets.looks import CALL_LOOKS
from cgt_gui.wording import in_full

_EXAMPLE_POOL = 4


class RuleSummary(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._content = QWidget()
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addWidget(self._content)

    @property
    def text(self) -> str:
        return "\n".join(each.text() for each in self._content.findChildren(QLabel))

    def show_assay(self, assay: Assay) -> None:
        size = assay.max_pool if assay.is_max_pool_given and assay.max_pool else _EXAMPLE_POOL
        column = self._start_afresh()
        for title, rule, pool_size in (
            ("One sample", assay.test, 1),
            (
                f"A pool of {size}" + ", for example" * (size != assay.max_pool),
                assay.rule(Stage.POOLS),
                size,
            ),
        ):
            column.addWidget(label(title, bold=True))
            if rule.is_blank:
                column.addWidget(label("How it is called is chosen at the first import."))
            else:
                _add_scales(column, rule, pool_size)
                is_inherited = pool_size > 1 and assay.pool_test is None
                column.addWidget(label(_as_one_sample(rule) if is_inherited else _sentence(rule)))
            column.addSpacing(14)

    def show_problem(self, error: BadInput) -> None:
        column = self._start_afresh()
        column.addWidget(label("Not finished yet", bold=True))
        column.addWidget(label(error.one_line))

    def _start_afresh(self) -> QVBoxLayout:
        old, self._content = self._content, QWidget()
        self._layout.replaceWidget(old, self._content)
        old.hide()
        old.deleteLater()
        column = QVBoxLayout(self._content)
        column.setContentsMargins(0, 0, 0, 0)
        return column


def _add_scales(column: QVBoxLayout, rule: Rule, pool_size: int) -> None:
    for cutoffs in rule.all_cutoffs:
        if len(rule.all_cutoffs) > 1:
            names = (each.name for each in rule.targets if rule.cutoffs_of(each) == cutoffs)
            column.addWidget(label(in_full(names), muted=True))
        column.addLayout(_scale(zones(rule, cutoffs, pool_size)))


def _sentence(rule: Rule) -> str:
    words = rule_words(rule)
    return f"{words[:1].upper()}{words[1:]}."


def _as_one_sample(rule: Rule) -> str:
    if rule.kind is Kind.CT and any(cutoffs.positive for cutoffs in rule.all_cutoffs):
        return (
            "As one sample, but a Ct that dilution may have pushed past the cutoff clears no one."
        )
    return "As one sample."


def _scale(zones: Sequence[tuple[Call, str]]) -> QHBoxLayout:
    scale = QHBoxLayout()
    scale.setSpacing(2)
    for call, values in zones:
        zone, look = label(f"{call}\n{values}"), CALL_LOOKS[call]
        zone.setAlignment(Qt.AlignmentFlag.AlignCenter)
        zone.setStyleSheet(
            f"background: {look.fill}; color: {look.ink}; padding: 5px 2px; border-radius: 3px"
        )
        scale.addWidget(zone, stretch=1)
    return scale
