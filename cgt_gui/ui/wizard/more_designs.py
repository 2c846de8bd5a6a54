"""The paper's families and their parameters, for those who want them."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from cgt_gui.pooling.request import Family, Request
from cgt_gui.ui.widgets.basics import button, caption_for, combo
from cgt_gui.ui.widgets.number_field import NumberField


class MoreDesigns(QWidget):
    addRequested = Signal()
    fileRequested = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.family = combo(26)
        for family in Family:
            if family is not Family.INDIVIDUAL:
                self.family.addItem(family.label, family)
        self.splits = NumberField("number of pools per sample", "best")
        self.max_splits = NumberField("limit on pools per sample", "any")
        self.pool_size = NumberField("pool size", "best")
        self.pool_count = NumberField("number of pools", "best")
        self.add = button("&Add to the table", self.addRequested.emit)
        self.own = button("Your own design &file…", self.fileRequested.emit)

        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        fields = {
            "Famil&y": self.family,
            "Per sample (r)": self.splits,
            "r at most": self.max_splits,
            "Pool size (s, σ)": self.pool_size,
            "Pools (T₁)": self.pool_count,
        }
        for column, (words, field) in enumerate(fields.items()):
            grid.addWidget(caption_for(words, field), 0, column)
            grid.addWidget(field, 1, column)
        grid.addWidget(self.add, 1, len(fields))
        grid.setColumnStretch(len(fields) + 1, 1)
        grid.addWidget(self.own, 1, len(fields) + 2)

    def request(self, base: Request) -> Request:
        return replace(
            base,
            family=Family(self.family.currentData()),
            splits=self.splits.whole(),
            max_splits=base.max_splits or self.max_splits.whole(),
            pool_size=self.pool_size.value(),
            pool_count=self.pool_count.whole(),
        )
