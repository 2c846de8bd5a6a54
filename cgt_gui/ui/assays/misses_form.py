"""What an assay's pools miss, and may miss: its accuracy, and the lab's own positives."""

import re
from collections.abc import Sequence
from dataclasses import astuple, replace

from PySide6.QtWidgets import QFormLayout, QLabel, QPlainTextEdit, QSizePolicy, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.pooling.dilution import check_ct
from cgt_gui.pooling.request import Accuracy
from cgt_gui.readers.source import open_file
from cgt_gui.store.store import Store
from cgt_gui.typed_numbers import parse_number
from cgt_gui.ui.assays.fields import blaming
from cgt_gui.ui.file_dialogs import ask_open_path
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, hint, row
from cgt_gui.ui.widgets.number_field import NumberField, PercentField
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.wording import counted
from cgt_gui.workflow.lab_history import positive_cts

_WHY = (
    "Given your own positives and the detection limit, each design shows the share of positives "
    "that it would miss. Without them, dilution is not counted."
)
_READING = "Reading the Ct values…"
_BEST = "Best from samples that were tested alone."
_LACKS_THE_MISSED = (
    "Finished batches lack the positives that pooling missed, so these understate the loss."
)


class MissesForm(QWidget):
    def __init__(self, store: Store) -> None:
        super().__init__()
        self._store, self._assay = store, ""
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
        self.cts = QPlainTextEdit(tabChangesFocus=True)
        self.cts.setPlaceholderText("Paste them, to see what dilution would lose")
        self.cts.setFixedHeight(5 * self.fontMetrics().lineSpacing())
        self.cts.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.from_file = button("From a file…", self._read_file)
        self.from_batches = button("From finished batches", self._read_batches)
        self.origin = hint(_BEST)
        self.limit = NumberField("detection limit")
        self.max_missed = PercentField("limit on missed positives", "no limit")

        form = QFormLayout(self)
        form.addRow(hint(_WHY))
        form.addRow("Your positives' Ct values", self.cts)
        form.addRow("", row(self.from_file, self.from_batches, None))
        form.addRow("", self.origin)
        form.addRow("Detection limit", row(self.limit, None))
        form.addRow("", hint("The Ct at which the assay still detects 95% of samples."))
        for test, sensitivity, specificity in (
            ("A pool's test", self.sensitivity, self.specificity),
            ("A retest", self.retest_sensitivity, self.retest_specificity),
        ):
            fields = (sensitivity, QLabel("% sensitive,"), specificity, QLabel("% specific"))
            form.addRow(test, row(*fields, None))
        form.addRow("Miss at most", row(self.max_missed, QLabel("% of positives"), None))

    def laid_over(self, assay: Assay) -> Assay:
        with blaming("Accuracy", self.sensitivity):
            shares = (field.value() for field in self._shares)
            accuracy = Accuracy(*(1 if share is None else share for share in shares))
            assay = replace(assay, accuracy=accuracy)
        with blaming("Miss at most", self.max_missed):
            assay = replace(assay, max_missed=self.max_missed.value())
        with blaming("Ct values", self.cts):
            words = (word.strip(",") for word in re.split(r"[\s;]+", self.cts.toPlainText()))
            cts = tuple(parse_number(word, "Ct value") for word in words if word)
            for ct in cts:
                check_ct(ct)
        with blaming("Detection limit", self.limit):
            limit = self.limit.required() if cts else self.limit.value()
            return replace(assay, positive_cts=cts, detection_limit=limit)

    def setValue(self, assay: Assay) -> None:
        self._assay = assay.name
        for field, share in zip(self._shares, astuple(assay.accuracy), strict=True):
            field.setValue(None if share == 1 else share)
        self._fill(assay.positive_cts, _BEST)
        self.limit.setValue(assay.detection_limit)
        self.max_missed.setValue(assay.max_missed)

    def _fill(self, cts: Sequence[float], origin: str) -> None:
        self.cts.setPlainText("  ".join(f"{ct:.12g}" for ct in cts))
        self.origin.setText(origin)

    def _read_file(self) -> None:
        from cgt_gui.readers.ct_tables import read_positive_cts

        if path := ask_open_path(self, "Choose a list of your positives' Ct values"):
            with errors_shown(self):
                cts, notes = wait_for(self, _READING, lambda: read_positive_cts(open_file(path)))
                self._take(cts, " ".join([f"From {path.name}.", *notes]))

    def _read_batches(self) -> None:
        with errors_shown(self):
            cts = wait_for(self, _READING, lambda: positive_cts(self._store, self._assay))
            self._take(cts, _LACKS_THE_MISSED)

    def _take(self, cts: Sequence[float], origin: str) -> None:
        if not cts:
            raise BadInput(
                "No finished batch of this assay has a positive with a Ct.",
                "Paste the values, or take them from a file.",
            )
        self._fill([round(ct, 2) for ct in cts], f"{counted(len(cts), 'value')}. {origin}")
