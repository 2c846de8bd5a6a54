"""A small table of fields, to which rows are added and from which they are removed."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Generic, Protocol, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QLineEdit, QToolButton, QVBoxLayout, QWidget

from cgt_gui.ui.widgets.basics import button, label, row


class Row(Protocol):
    @property
    def fields(self) -> Sequence[QWidget]: ...


R = TypeVar("R", bound=Row)


class Rows(QWidget, Generic[R]):
    rowsChanged = Signal()

    def __init__(
        self, headings: Sequence[str], noun: str, new_row: Callable[[], R], is_fixed: bool = False
    ) -> None:
        super().__init__()
        self.rows: list[R] = []
        self.removers: list[QToolButton] = []
        self._is_fixed = is_fixed
        self._noun, self._hidden = noun, set[int]()
        self._headings = [label(text, muted=True, wraps=False) for text in headings]
        self.add = button(f"Add a {noun}", lambda: self._add_by_hand(new_row()))
        self.setFocusProxy(self.add)

        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(4)
        for column, heading in enumerate(self._headings):
            self._grid.addWidget(heading, 0, column)
        self.footer = row(self.add, None)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._grid)
        layout.addLayout(self.footer)
        self.add.setHidden(is_fixed)

    def show_rows(self, rows: Sequence[R]) -> None:
        while self.rows:
            self._remove(self.rows[0])
        for each in rows:
            self._append(each)
        self._show_columns()

    def hide_columns(self, columns: set[int]) -> None:
        self._hidden = columns
        self._show_columns()

    def _add_by_hand(self, new: R) -> None:
        self._append(new)
        self._show_columns()
        next(field for field in new.fields if isinstance(field, QLineEdit)).setFocus()
        self.rowsChanged.emit()

    def _remove_by_hand(self, old: R) -> None:
        self._remove(old)
        self._show_columns()
        self.rowsChanged.emit()

    def _append(self, new: R) -> None:
        remover = QToolButton(autoRaise=True)
        remover.setText("✕")
        remover.setToolTip(f"Remove this {self._noun}")
        remover.setAccessibleName(remover.toolTip())
        remover.clicked.connect(lambda: self._remove_by_hand(new))
        at, widgets = self._grid.rowCount(), [*new.fields, remover]
        for column, widget in enumerate(widgets):
            self._grid.addWidget(widget, at, column)
        remover.setHidden(self._is_fixed)
        for first, second in pairwise([self.add.previousInFocusChain() or self, *widgets]):
            QWidget.setTabOrder(first, second)
        self.rows.append(new)
        self.removers.append(remover)

    def _remove(self, old: R) -> None:
        at = self.rows.index(old)
        for widget in (*self.rows.pop(at).fields, self.removers.pop(at)):
            widget.hide()
            widget.deleteLater()

    def _show_columns(self) -> None:
        for column, heading in enumerate(self._headings):
            is_shown = bool(self.rows) and column not in self._hidden
            for widget in (heading, *(each.fields[column] for each in self.rows)):
                widget.setVisible(is_shown)
