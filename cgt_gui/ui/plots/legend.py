"""The legend: a switch for each curve, and its value at the cursor."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QWidget

from cgt_gui.ui.plots.figure import Curve, Figure, Mark
from cgt_gui.ui.plots.pens import SWATCH_SIZE, swatch
from cgt_gui.ui.widgets.basics import label

_MOST_ENTRIES = 13


class Legend(QWidget):
    switched = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._figure: Figure | None = None
        self._choices: dict[str, bool] = {}
        """What the user switched, by name, so that it lasts from one view to the next."""
        self.position = label(bold=True)
        # The rows are made once, which keeps their place in the order of the Tab key.
        self._rows = [(QCheckBox(), QLabel()) for _ in range(_MOST_ENTRIES)]
        hint = label("To read off values, point at the plot, or click it and use ← and →.")

        layout = QGridLayout(self)
        layout.setContentsMargins(6, 0, 0, 0)
        layout.addWidget(self.position, 0, 0, 1, 2)
        for row, (switch, value) in enumerate(self._rows, start=1):
            switch.setIconSize(SWATCH_SIZE)
            value.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            layout.addWidget(switch, row, 0)
            layout.addWidget(value, row, 1)
            switch.clicked.connect(self._remember_choices)
        layout.setRowStretch(_MOST_ENTRIES + 1, 1)
        layout.addWidget(hint, _MOST_ENTRIES + 2, 0, 1, 2)
        layout.setColumnStretch(0, 1)
        longest = self.fontMetrics().horizontalAdvance("Constant tests per sample 0.0000")
        self.setFixedWidth(longest + SWATCH_SIZE.width() + 44)

    def show_figure(self, figure: Figure) -> None:
        self._figure = figure
        for row, (switch, value) in enumerate(self._rows):
            switch.setVisible(row < len(figure.entries))
            value.setVisible(row < len(figure.entries))
        for entry, switch, _ in self._entries():
            switch.setText(entry.name)
            switch.setToolTip(entry.explanation)
            switch.setIcon(swatch(entry.style, self.palette(), self.devicePixelRatioF()))
            switch.setChecked(self._choices.get(entry.name, not entry.starts_hidden))

    def show_readings(self, index: int) -> None:
        if self._figure:
            self.position.setText(self._figure.cursor_texts[index])
            for entry, _, value in self._entries():
                value.setText(self._figure.reading(entry, index))

    def shown(self) -> set[str]:
        return {entry.name for entry, switch, _ in self._entries() if switch.isChecked()}

    def readings(self) -> dict[str, str]:
        return {entry.name: value.text() for entry, _, value in self._entries()}

    def _entries(self) -> list[tuple[Curve | Mark, QCheckBox, QLabel]]:
        entries = self._figure.entries if self._figure else ()
        return [(entry, *self._rows[row]) for row, entry in enumerate(entries)]

    def _remember_choices(self) -> None:
        self._choices |= {entry.name: switch.isChecked() for entry, switch, _ in self._entries()}
        self.switched.emit()
