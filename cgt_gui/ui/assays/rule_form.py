"""How a test's values are called, as kits state it. Only the fields that apply are shown."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QFormLayout, QLineEdit, QWidget

from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.assays.cutoffs import Cutoffs, with_grey_zone
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.usual_formulas import USUAL_FORMULAS, usual_formula
from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.assays.fields import names_in
from cgt_gui.ui.widgets.basics import combo, select
from cgt_gui.ui.widgets.threshold_field import ThresholdField

_TYPED = ""


class RuleForm(QWidget):
    """Edits the cutoffs, formula and validity rules of a rule, and keeps the rest.

    In the assay's editor, its internal control and reference are typed here too.
    """

    valueChanged = Signal()

    def __init__(self, is_editor: bool = False) -> None:
        super().__init__()
        self._is_editor = is_editor
        self._rule, self._asks_for_cutoffs = Rule(), True
        self._controls: Sequence[Control] = USUAL_CONTROLS
        self.usual_formula = combo()
        self.formula = QLineEdit()
        self.formula.setToolTip("S is the well's own value. A control's name is its wells' mean.")
        self.positive = ThresholdField("cutoff")
        self.negative = ThresholdField("cutoff for negative", "all else")
        self.negative.setToolTip("Between positive and negative, a value is inconclusive")
        self.internal_control = QLineEdit(placeholderText="none")
        self.reference = QLineEdit(placeholderText="none")
        self.control_limit = ThresholdField("internal control's Ct limit", "any Ct")
        self.valid = QLineEdit()

        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.addRow("Compare", self.usual_formula)
        self.form.addRow("Formula", self.formula)
        self.form.addRow("P&ositive", self.positive)
        self.form.addRow("Ne&gative", self.negative)
        self.form.addRow("&Internal control", self.internal_control)
        self.form.addRow("Its Ct must be" if is_editor else "Internal control", self.control_limit)
        self.form.addRow("Subtract", self.reference)
        self.form.addRow("A plate needs", self.valid)

        self.usual_formula.activated.connect(self._take_usual_formula)
        self.positive.sign.activated.connect(self._turn_negative)
        for field in (self.positive, self.negative, self.control_limit):
            field.valueChanged.connect(self._changed)
        for line in (self.formula, self.valid):
            line.textEdited.connect(self._changed)
        for line in (self.internal_control, self.reference):
            line.textChanged.connect(self._changed)

    @property
    def kind(self) -> Kind:
        return self._rule.kind

    @property
    def has_internal_control(self) -> bool:
        return self.kind is not Kind.SIGNAL and _read_in(self.internal_control) is not None

    def ask_for_cutoffs(self, is_asked: bool) -> None:
        """They are not asked for where each target has its own."""
        self._asks_for_cutoffs = is_asked
        self._changed()

    def offer_controls(self, controls: Sequence[Control]) -> None:
        """Write the usual formulas, and the chosen one of them, with these controls' names."""
        chosen = usual_formula(self.formula.text(), self._controls)
        self._controls = controls
        if chosen:
            self.formula.setText(chosen.written_for(controls))
        self._offer_formulas()

    def take_helpers(self, rule: Rule) -> None:
        """Take this rule's internal control and reference."""
        self.internal_control.setText(rule.internal_control or "")
        self.reference.setText(rule.reference or "")

    def value(self) -> Rule:
        return self.laid_over(self._rule)

    def laid_over(self, rule: Rule) -> Rule:
        """The rule, with what the fields say in place of its own."""
        control = _read_in(self.internal_control) if self.kind is not Kind.SIGNAL else None
        if self.kind is Kind.CALL:
            return replace(rule, internal_control=control)
        rule = replace(
            rule,
            formula=self.formula.text().strip() or OWN_VALUE,
            valid=names_in(self.valid.text()),
            internal_control=control,
            internal_control_valid=self.control_limit.value() if control else None,
            reference=_read_in(self.reference) if self.kind is Kind.SIGNAL else None,
        )
        if not self._asks_for_cutoffs:
            return rule
        positive, negative = self.positive.value(), self.negative.value()
        cutoffs = Cutoffs(positive, negative)
        if rule.awaited and positive and not negative:
            cutoffs = with_grey_zone(positive, rule.awaited.grey_zone)
        return rule if cutoffs == rule.cutoffs else rule.with_cutoffs(cutoffs)

    def setValue(self, rule: Rule) -> None:
        self._rule, self._controls = rule, rule.controls
        self._asks_for_cutoffs = not any(target.cutoffs for target in rule.targets)
        is_low = rule.kind is Kind.CT or bool(rule.awaited and rule.awaited.is_competitive)
        with QSignalBlocker(self):
            self.formula.setText(rule.formula)
            self._offer_formulas()
            self.positive.setValue(rule.cutoffs.positive, "<=" if is_low else ">=")
            is_low = self.positive.chosen_sign.startswith("<")
            self.negative.setValue(rule.cutoffs.negative, ">" if is_low else "<")
            self.control_limit.setValue(rule.internal_control_valid, "<=")
            self.take_helpers(rule)
            self.valid.setText("; ".join(rule.valid))
            self._changed()

    def _offer_formulas(self) -> None:
        formula, controls = self.formula.text(), self._controls
        self.usual_formula.clear()
        self.usual_formula.addItem("the Ct" if self.kind is Kind.CT else "the signal", OWN_VALUE)
        for usual in USUAL_FORMULAS if self.kind is Kind.SIGNAL else ():
            self.usual_formula.addItem(usual.title, usual.written_for(controls))
        self.usual_formula.addItem("another formula", _TYPED)
        known = usual_formula(formula, controls)
        at = self.usual_formula.findData(known.written_for(controls) if known else formula)
        self.usual_formula.setCurrentIndex(at if at >= 0 else self.usual_formula.findData(_TYPED))

    def _take_usual_formula(self) -> None:
        chosen = self.usual_formula.currentData() or self.formula.text()
        if chosen != self.formula.text():  # the old cutoffs are on another scale
            self.positive.number.clear()
            self.negative.number.clear()
        self.formula.setText(chosen)
        self._changed()

    def _turn_negative(self) -> None:
        is_low = self.positive.chosen_sign.startswith("<")
        if self.negative.chosen_sign.startswith("<") == is_low:
            select(self.negative.sign, ">" if is_low else "<")
        self._changed()

    def _changed(self) -> None:
        is_ct, is_signal = self.kind is Kind.CT, self.kind is Kind.SIGNAL
        is_editor = self._is_editor
        has_control = _read_in(self.internal_control) is not None
        has_formula = self.usual_formula.currentData() != OWN_VALUE
        has_cutoffs = (is_ct or is_signal) and self._asks_for_cutoffs
        shown: dict[QWidget, bool] = {
            self.usual_formula: is_signal or has_formula or (is_ct and is_editor),
            self.formula: has_formula,
            self.positive: has_cutoffs,
            self.negative: has_cutoffs,
            self.internal_control: is_editor and not is_signal,
            self.control_limit: is_ct and has_control,
            self.reference: is_editor and is_signal,
            self.valid: is_signal or bool(self._rule.valid) or (is_ct and is_editor),
        }
        for field, is_shown in shown.items():
            self.form.setRowVisible(field, is_shown)
        usual = usual_formula(self.formula.text(), self._controls)
        unit = usual.unit if usual else "Ct" if is_ct and not has_formula else ""
        for field in (self.positive, self.negative):
            field.unit.setText(unit)
        self.control_limit.unit.setText("Ct")
        example = "PC <= 33" if is_ct else "PC > 0.35; PC / NC > 3"
        self.valid.setPlaceholderText(f"such as {example}")
        self.positive.number.setPlaceholderText("any Ct" if is_ct else "needed")
        self.valueChanged.emit()


def _read_in(field: QLineEdit) -> str | None:
    return field.text().strip() or None
