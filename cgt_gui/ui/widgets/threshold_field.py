"""A sign and a number, as an insert gives a cutoff."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QWidget

from cgt_gui.lab.assays.cutoffs import SIGNS, Sign, Threshold
from cgt_gui.lab.words.rules import PRINTED_SIGNS, SIGN_WORDS
from cgt_gui.ui.widgets.basics import label, row, select
from cgt_gui.ui.widgets.number_field import NumberField


class ThresholdField(QWidget):
    valueChanged = Signal()

    def __init__(self, what: str, if_empty: str = "", is_short: bool = False) -> None:
        super().__init__()
        # Tab comes in at the number, and would pass over a sign that was made before it.
        self.number = NumberField(what, if_empty)
        self.number.setParent(self)
        self.sign = QComboBox(self)
        self.sign.setAccessibleName(f"sign of the {what}")
        for sign in SIGNS:
            self.sign.addItem((PRINTED_SIGNS if is_short else SIGN_WORDS)[sign], sign)
        self.unit = label(wraps=False)
        self.setLayout(layout := row(self.sign, self.number, self.unit, None))
        layout.setContentsMargins(0, 0, 0, 0)
        self.setFocusProxy(self.number)
        self.sign.activated.connect(self.valueChanged)
        self.number.textEdited.connect(self.valueChanged)

    @property
    def chosen_sign(self) -> Sign:
        return SIGNS[self.sign.currentIndex()]

    def value(self) -> Threshold | None:
        number = self.number.value()
        return None if number is None else Threshold(self.chosen_sign, number)

    def setValue(self, threshold: Threshold | None, sign_if_none: Sign) -> None:
        select(self.sign, threshold.sign if threshold else sign_if_none)
        self.number.setValue(threshold.number if threshold else None)
