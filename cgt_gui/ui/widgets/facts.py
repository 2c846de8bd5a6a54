"""A list of labelled facts."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from cgt_gui.ui.widgets.basics import label


class FactsView(QScrollArea):
    def __init__(self, spacing: int = 9) -> None:
        super().__init__(widgetResizable=True)
        self._spacing = spacing
        self.facts: Sequence[tuple[str, str]] = ()
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def show_facts(self, facts: Sequence[tuple[str, str]]) -> None:
        self.facts, content = facts, QWidget()
        grid = QGridLayout(content)
        grid.setContentsMargins(0, 4, 8, 0)
        grid.setHorizontalSpacing(14)
        grid.setVerticalSpacing(self._spacing)
        for at, (name, text) in enumerate(facts):
            heading, value = label(name, muted=True, wraps=False), label(text)
            value.setAlignment(Qt.AlignmentFlag.AlignTop)
            grid.addWidget(heading, at, 0, Qt.AlignmentFlag.AlignTop)
            grid.addWidget(value, at, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(len(facts), 1)
        self.setWidget(content)
        content.setAutoFillBackground(False)
        self.viewport().setAutoFillBackground(False)
