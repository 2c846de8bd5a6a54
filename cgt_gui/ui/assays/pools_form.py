"""What differs for pools: how large they may be, and how they are called."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QRadioButton, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Cutoffs
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.words.planning import study_words
from cgt_gui.ui.assays.fields import blaming
from cgt_gui.ui.assays.method_form import MethodForm
from cgt_gui.ui.widgets.basics import button, hint, row
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.ui.widgets.number_field import NumberField
from cgt_gui.ui.widgets.threshold_field import ThresholdField

WHY_A_LIMIT = (
    "A pool dilutes each sample, so a weak positive can be lost. "
    "Only the lab's own validation can say how large a pool may be."
)


class PoolsForm(QWidget):
    valueChanged = Signal()

    def __init__(self, test: MethodForm) -> None:
        super().__init__()
        self._test, self._assay = test, Assay()
        self.max_pool = NumberField("largest pool")
        self.validate = button("&Validate…", self._validate)
        self.study = hint()
        self.negatives = NumberField("number of negative pools")
        self.as_one = QRadioButton("as one &sample is")
        self.own_cutoffs = QRadioButton("with &cutoffs of their own")
        self.own_method = QRadioButton("by another rule or &method, on the two further tabs")
        self.positive = ThresholdField("pools' cutoff")
        self.negative = ThresholdField("pools' cutoff for negative", "all else")
        self.allows_for_dilution = QCheckBox("Its cutoffs are for one sample: allow for dilution")
        self.method = MethodForm()

        self._form = form = QFormLayout(self)
        form.addRow(
            "Largest validated pool", row(self.max_pool, QLabel("samples"), self.validate, None)
        )
        form.addRow("", self.study)
        form.addRow("To clear a sample", row(self.negatives, QLabel("negative pools"), None))
        form.addRow("Pools are called", self.as_one)
        form.addRow("", self.own_cutoffs)
        form.addRow("Positive", self.positive)
        form.addRow("Negative", self.negative)
        form.addRow("", self.own_method)
        form.addRow("", self.allows_for_dilution)

        self.own_cutoffs.clicked.connect(self._follow_signs)
        self.own_method.clicked.connect(self._start_from_the_test)
        for choice in (self.as_one, self.own_cutoffs, self.own_method, self.allows_for_dilution):
            choice.toggled.connect(self._changed)
        for part in (self.positive, self.negative, self.method):
            part.valueChanged.connect(self.valueChanged)
        for line in (self.max_pool, self.negatives):
            line.textEdited.connect(self.valueChanged)

    def laid_over(self, assay: Assay) -> Assay:
        assay = replace(assay, validation=self._assay.validation)
        with blaming("Largest validated pool", self.max_pool):
            if (size := self.max_pool.whole()) is not None:
                assay = replace(assay, max_pool=size, is_max_pool_given=True)
            elif self._assay.max_pool is not None:
                assay = replace(assay, max_pool=Assay().max_pool, is_max_pool_given=False)
        with blaming("To clear a sample", self.negatives):
            self.negatives.required()
            assay = replace(assay, negatives=self.negatives.whole() or 0)
        with blaming("Pools", self.own_method if self.own_method.isChecked() else self.positive):
            assay = replace(assay, pool_test=self._rule(assay.test))
            assay.check_complete()
        return assay

    def setValue(self, assay: Assay) -> None:
        self._assay, pools = assay, assay.pool_test
        self._show_limit()
        self.negatives.setValue(assay.negatives)
        rule = pools or Rule()
        self.method.setValue(rule)
        self.allows_for_dilution.setChecked(rule.allows_for_dilution)
        self.positive.setValue(rule.cutoffs.positive, "<=")
        self.negative.setValue(rule.cutoffs.negative, ">")
        other = self.own_cutoffs if _differs_in_cutoffs_alone(assay.test, rule) else self.own_method
        (other if pools else self.as_one).setChecked(True)
        self._changed()

    def _show_limit(self) -> None:
        assay = self._assay
        self.max_pool.setValue(assay.max_pool if assay.is_max_pool_given else None)
        self.max_pool.setPlaceholderText("" if assay.max_pool else "no limit")
        self.study.setText(f"{study_words(assay.validation)}." if assay.validation else WHY_A_LIMIT)

    def _validate(self) -> None:
        from cgt_gui.ui.assays.validation_dialog import ValidationDialog  # with pyqtgraph

        dialog = ValidationDialog(self, self._assay.name, self._assay.validation)
        if ask(dialog) and dialog.study:
            self._assay = self._assay.validated_by(dialog.study)
            self._show_limit()
            self.valueChanged.emit()

    def _rule(self, test: Rule) -> Rule | None:
        if self.own_cutoffs.isChecked():
            return test.with_cutoffs(Cutoffs(self.positive.value(), self.negative.value()))
        if self.own_method.isChecked():
            allows = self.allows_for_dilution.isChecked()
            return replace(self.method.value(), allows_for_dilution=allows)
        return None

    def _follow_signs(self) -> None:
        """Pools turn positive in the same direction as a sample does."""
        for own, kit_s in (
            (self.positive, self._test.rule.positive),
            (self.negative, self._test.rule.negative),
        ):
            if not own.number.text():
                own.setValue(None, kit_s.chosen_sign)
        self.valueChanged.emit()

    def _start_from_the_test(self) -> None:
        with suppress(BadInput):
            if self.method.value().is_blank:
                self.method.setValue(self._test.value())
                self.allows_for_dilution.setChecked(True)

    def _changed(self) -> None:
        for field in (self.positive, self.negative):
            self._form.setRowVisible(field, self.own_cutoffs.isChecked())
        self._form.setRowVisible(self.allows_for_dilution, self.own_method.isChecked())
        self.valueChanged.emit()


def _differs_in_cutoffs_alone(test: Rule, pools: Rule) -> bool:
    return test.with_cutoffs(Cutoffs()) == replace(pools, cutoffs=Cutoffs())
