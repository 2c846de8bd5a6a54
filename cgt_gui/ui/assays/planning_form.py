"""What the planner needs to know of an assay: how good the test is, and what may be missed."""

import re
from dataclasses import astuple, replace

from PySide6.QtWidgets import QFormLayout, QLabel, QPlainTextEdit, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.pooling.request import Accuracy
from cgt_gui.typed_numbers import parse_number
from cgt_gui.ui.assays.fields import blaming
from cgt_gui.ui.widgets.basics import row
from cgt_gui.ui.widgets.number_field import PercentField


class PlanningForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sensitivity = PercentField("pool sensitivity", "100")
        self.specificity = PercentField("pool specificity", "100")
        self.retest_sensitivity = PercentField("retest sensitivity", "100")
        self.retest_specificity = PercentField("retest specificity", "100")
        self._shares = (
            self.sensitivity,
            self.specificity,
            self.retest_sensitivity,
            self.retest_specificity,
        )
        self.max_missed = PercentField("limit on missed positives", "no limit")
        self.positive_cts = QPlainTextEdit(tabChangesFocus=True)
        self.positive_cts.setPlaceholderText("Paste them, to see what dilution would lose")

        form = QFormLayout(self)
        for test, sensitivity, specificity in (
            ("A pool's test", self.sensitivity, self.specificity),
            ("A retest", self.retest_sensitivity, self.retest_specificity),
        ):
            fields = (sensitivity, QLabel("% sensitive,"), specificity, QLabel("% specific"))
            form.addRow(test, row(*fields, None))
        form.addRow("Miss at most", row(self.max_missed, QLabel("% of positives"), None))
        form.addRow("Ct values of your own positives", self.positive_cts)

    def laid_over(self, assay: Assay) -> Assay:
        with blaming("Accuracy", self.sensitivity):
            shares = (field.value() for field in self._shares)
            accuracy = Accuracy(*(1 if share is None else share for share in shares))
            assay = replace(assay, accuracy=accuracy)
        with blaming("Miss at most", self.max_missed):
            assay = replace(assay, max_missed=self.max_missed.value())
        with blaming("Ct values", self.positive_cts):
            return replace(assay, positive_cts=self._positive_cts())

    def setValue(self, assay: Assay) -> None:
        for field, share in zip(self._shares, astuple(assay.accuracy), strict=True):
            field.setValue(None if share == 1 else share)
        self.max_missed.setValue(assay.max_missed)
        self.positive_cts.setPlainText("  ".join(f"{ct:g}" for ct in assay.positive_cts))

    def _positive_cts(self) -> tuple[float, ...]:
        words = [word.strip(",") for word in re.split(r"[\s;]+", self.positive_cts.toPlainText())]
        cts = tuple(parse_number(word, "Ct value") for word in words if word)
        if wrong := [ct for ct in cts if not 0 < ct <= 60]:
            raise BadInput(f"{wrong[0]:g} is not a positive's Ct value.", "Take it off the list.")
        return cts
