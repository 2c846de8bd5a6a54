"""Every setting of one assay."""

import re

from PySide6.QtWidgets import (
    QFormLayout,
    QLabel,
    QLineEdit,
    QPlainTextEdit,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay, Volumes
from cgt_gui.lab.results.measurements import Kind
from cgt_gui.pooling.request import Accuracy
from cgt_gui.typed_numbers import parse_number
from cgt_gui.ui.assays.rule_form import RuleForm
from cgt_gui.ui.widgets.basics import caption_for, combo, label, row, select
from cgt_gui.ui.widgets.number_field import NumberField, PercentField


class AssayForm(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._assay = Assay()
        self.name = QLineEdit()
        self.max_pool = NumberField("largest pool", "no limit")
        self.negatives = NumberField("number of negative pools")
        self.sensitivity = PercentField("pool sensitivity", "100")
        self.specificity = PercentField("pool specificity", "100")
        self.retest_sensitivity = PercentField("retest sensitivity", "100")
        self.retest_specificity = PercentField("retest specificity", "100")
        self.max_missed = PercentField("limit on missed positives", "no limit")
        self.positive_cts = QPlainTextEdit(tabChangesFocus=True)
        self.positive_cts.setPlaceholderText("Paste them, to see what dilution would lose")
        self.kind = combo()
        self.kind.addItem("Ct values (qPCR)", Kind.CT)
        self.kind.addItem("Signals (plate reader)", Kind.SIGNAL)
        self.targets = QLineEdit(placeholderText="chosen at the first import; or type E; RdRp")
        self.rule = RuleForm()
        self.rule.offer_reads(None)
        self.aliquot, self.retest = NumberField("aliquot"), NumberField("retest volume")
        self.tube, self.well = NumberField("tube volume"), NumberField("well volume", "deep well")

        self.tabs = QTabWidget()
        self.tabs.addTab(self._pooling_tab(), "Pooling")
        self.tabs.addTab(self._calling_tab(), "Reading results")
        self.tabs.addTab(self._volumes_tab(), "Volumes")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row(caption_for("&Name", self.name), self.name))
        layout.addWidget(self.tabs)

        self.kind.activated.connect(self._change_kind)

    def value(self) -> Assay:
        shares = (
            field.value()
            for field in (
                self.sensitivity,
                self.specificity,
                self.retest_sensitivity,
                self.retest_specificity,
            )
        )
        targets = tuple(name.strip() for name in self.targets.text().split(";") if name.strip())
        self.negatives.required()
        return Assay(
            name=self.name.text().strip(),
            test=self.rule.value().with_targets(targets),
            pool_test=self._assay.pool_test,
            max_pool=self.max_pool.whole(),
            negatives=self.negatives.whole() or 0,
            accuracy=Accuracy(*(1 if share is None else share for share in shares)),
            max_missed=self.max_missed.value(),
            positive_cts=self._positive_cts(),
            volumes=Volumes(
                self.aliquot.required(),
                self.retest.required(),
                self.tube.required(),
                self.well.value(),
            ),
        )

    def setValue(self, assay: Assay) -> None:
        self._assay = assay
        accuracy, volumes = assay.accuracy, assay.volumes
        self.name.setText(assay.name)
        self.max_pool.setValue(assay.max_pool)
        self.negatives.setValue(assay.negatives)
        for field, share in (
            (self.sensitivity, accuracy.sensitivity),
            (self.specificity, accuracy.specificity),
            (self.retest_sensitivity, accuracy.individual_sensitivity),
            (self.retest_specificity, accuracy.individual_specificity),
        ):
            field.setValue(None if share == 1 else share)
        self.max_missed.setValue(assay.max_missed)
        self.positive_cts.setPlainText("  ".join(f"{ct:g}" for ct in assay.positive_cts))
        select(self.kind, assay.test.kind)
        self.targets.setText("; ".join(assay.test.target_names))
        self._change_kind()
        self.aliquot.setValue(volumes.aliquot_ul)
        self.retest.setValue(volumes.retest_ul)
        self.tube.setValue(volumes.tube_ul)
        self.well.setValue(volumes.well_ul)

    def _change_kind(self) -> None:
        self.rule.setValue(self._assay.test.for_kind(Kind(self.kind.currentData())))

    def _positive_cts(self) -> tuple[float, ...]:
        words = [word.strip(",") for word in re.split(r"[\s;]+", self.positive_cts.toPlainText())]
        cts = tuple(parse_number(word, "Ct value") for word in words if word)
        if wrong := [ct for ct in cts if not 0 < ct <= 60]:
            raise BadInput(f"{wrong[0]:g} is not a positive's Ct value.", "Take it off the list.")
        return cts

    def _pooling_tab(self) -> QWidget:
        tab, form = _tab()
        form.addRow("Largest validated pool", row(self.max_pool, QLabel("samples"), None))
        form.addRow("Negative pools to clear a sample", self.negatives)
        for test, sensitivity, specificity in (
            ("A pool's test", self.sensitivity, self.specificity),
            ("A retest", self.retest_sensitivity, self.retest_specificity),
        ):
            fields = (sensitivity, QLabel("% sensitive,"), specificity, QLabel("% specific"))
            form.addRow(test, row(*fields, None))
        form.addRow("Miss at most", row(self.max_missed, QLabel("% of positives"), None))
        form.addRow("Ct values of your own positives", self.positive_cts)
        return tab

    def _calling_tab(self) -> QWidget:
        tab, form = _tab()
        form.addRow("Values", self.kind)
        form.addRow("Targets or reads", self.targets)
        form.addRow(self.rule)
        return tab

    def _volumes_tab(self) -> QWidget:
        tab, form = _tab()
        for words, field in (
            ("From a tube into each pool", self.aliquot),
            ("For a retest", self.retest),
            ("A tube can give", self.tube),
            ("A well holds", self.well),
        ):
            form.addRow(words, row(field, QLabel("µL"), None))
        form.addRow(
            label(
                "A deep well is taken to hold 2,000 µL, or 240 µL on a 384-well plate.", muted=True
            )
        )
        return tab


def _tab() -> tuple[QWidget, QFormLayout]:
    tab = QWidget()
    return tab, QFormLayout(tab)
