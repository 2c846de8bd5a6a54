"""How a test's values are called, as kits state it. Only the fields that apply are shown."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from cgt_gui.lab.assays.cutoffs import Cutoffs, with_grey_zone
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.usual_formulas import USUAL_FORMULAS, usual_formula
from cgt_gui.lab.results.measurements import Kind
from cgt_gui.ui.widgets.basics import combo, select
from cgt_gui.ui.widgets.threshold_field import ThresholdField

_NONE, _TYPED = "none", ""


class RuleForm(QWidget):
    """Edits the cutoffs, formula, helper reads and validity rules of a rule, and keeps the rest."""

    valueChanged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._rule = Rule()
        self.usual_formula = combo()
        self.formula = QLineEdit()
        self.formula.setToolTip("S is the well's own value. A control's name is its wells' mean.")
        self.positive = ThresholdField("cutoff")
        self.negative = ThresholdField("cutoff for negative", "all else")
        self.negative.setToolTip("Between positive and negative, a value is inconclusive")
        self.internal_control, self.reference = combo(), combo()
        self.control_limit = ThresholdField("internal control's Ct limit", "any Ct")
        self.valid = QLineEdit(placeholderText="such as PC > 0.35; PC / NC > 3")

        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow("Compare", self.usual_formula)
        self._form.addRow("Formula", self.formula)
        self._form.addRow("P&ositive", self.positive)
        self._form.addRow("Ne&gative", self.negative)
        self._form.addRow("&Internal control", self.internal_control)
        self._form.addRow("Its Ct must be", self.control_limit)
        self._form.addRow("Subtract", self.reference)
        self._form.addRow("A plate needs", self.valid)

        self.usual_formula.activated.connect(self._take_usual_formula)
        self.positive.sign.activated.connect(self._turn_negative)
        for field in (self.positive, self.negative, self.control_limit):
            field.valueChanged.connect(self._changed)
        for line in (self.formula, self.valid):
            line.textEdited.connect(self._changed)
        for choice in (self.internal_control, self.reference):
            choice.currentTextChanged.connect(self._changed)

    @property
    def kind(self) -> Kind:
        return self._rule.kind

    def offer_reads(self, names: Sequence[str] | None) -> None:
        """The reads to choose a control or a reference from; with None, any can be typed."""
        for choice in (self.internal_control, self.reference):
            with QSignalBlocker(choice):
                choice.clear()
                choice.setEditable(names is None)
                if isinstance(editor := choice.lineEdit(), QLineEdit):
                    editor.setPlaceholderText(_NONE)
                else:
                    choice.addItem(_NONE, None)
                for name in names or ():
                    choice.addItem(name, name)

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
            valid=tuple(filter(None, map(str.strip, self.valid.text().split(";")))),
            internal_control=control,
            internal_control_valid=self.control_limit.value() if control else None,
            reference=_read_in(self.reference) if self.kind is Kind.SIGNAL else None,
        )
        positive, negative = self.positive.value(), self.negative.value()
        cutoffs = Cutoffs(positive, negative)
        if rule.awaited and positive and not negative:
            cutoffs = with_grey_zone(positive, rule.awaited.grey_zone)
        return rule if cutoffs == rule.cutoffs else rule.with_cutoffs(cutoffs)

    def setValue(self, rule: Rule) -> None:
        self._rule = rule
        is_low = rule.kind is Kind.CT or bool(rule.awaited and rule.awaited.is_competitive)
        with QSignalBlocker(self):
            self._offer_formulas(rule)
            self.formula.setText(rule.formula)
            self.positive.setValue(rule.cutoffs.positive, "<=" if is_low else ">=")
            is_low = self.positive.chosen_sign.startswith("<")
            self.negative.setValue(rule.cutoffs.negative, ">" if is_low else "<")
            self.control_limit.setValue(rule.internal_control_valid, "<=")
            _show_read(self.internal_control, rule.internal_control)
            _show_read(self.reference, rule.reference)
            self.valid.setText("; ".join(rule.valid))
            self._changed()

    def _offer_formulas(self, rule: Rule) -> None:
        self.usual_formula.clear()
        self.usual_formula.addItem("the Ct" if rule.kind is Kind.CT else "the signal", OWN_VALUE)
        for usual in USUAL_FORMULAS:
            self.usual_formula.addItem(usual.title, usual.written_for(rule.controls))
        self.usual_formula.addItem("another formula", _TYPED)
        usual_one = usual_formula(rule.formula, rule.controls)
        typed = OWN_VALUE if rule.formula == OWN_VALUE else _TYPED
        select(self.usual_formula, usual_one.written_for(rule.controls) if usual_one else typed)

    def _take_usual_formula(self) -> None:
        self.formula.setText(self.usual_formula.currentData() or self.formula.text())
        self._changed()

    def _turn_negative(self) -> None:
        is_low = self.positive.chosen_sign.startswith("<")
        if self.negative.chosen_sign.startswith("<") == is_low:
            select(self.negative.sign, ">" if is_low else "<")
        self._changed()

    def _changed(self) -> None:
        is_ct, is_signal = self.kind is Kind.CT, self.kind is Kind.SIGNAL
        has_choice = self.internal_control.isEditable() or self.internal_control.count() > 2
        has_control = _read_in(self.internal_control) is not None
        has_formula = self.usual_formula.currentData() != OWN_VALUE
        has_cutoffs = (is_ct or is_signal) and not any(t.cutoffs for t in self._rule.targets)
        shown: dict[QWidget, bool] = {
            self.usual_formula: is_signal or has_formula,
            self.formula: has_formula,
            self.positive: has_cutoffs,
            self.negative: has_cutoffs,
            self.internal_control: not is_signal and (has_choice or has_control),
            self.control_limit: is_ct and has_control,
            self.reference: is_signal and (has_choice or _read_in(self.reference) is not None),
            self.valid: is_signal or bool(self._rule.valid) or self.internal_control.isEditable(),
        }
        for field, is_shown in shown.items():
            self._form.setRowVisible(field, is_shown)
        usual = usual_formula(self.formula.text(), self._rule.controls)
        unit = usual.unit if usual else "Ct" if is_ct and not has_formula else ""
        for field in (self.positive, self.negative):
            field.unit.setText(unit)
        self.positive.number.setPlaceholderText("any Ct" if is_ct else "needed")
        self.valueChanged.emit()


def _read_in(choice: QComboBox) -> str | None:
    name: str | None = choice.currentText().strip() if choice.isEditable() else choice.currentData()
    return name or None


def _show_read(choice: QComboBox, name: str | None) -> None:
    if choice.isEditable():
        choice.setEditText(name or "")
        return
    if name and (alike := choice.findText(name, Qt.MatchFlag.MatchFixedString)) > 0:
        name = choice.itemData(alike)
    if name and choice.findData(name) < 0:
        # It stays chosen, so that an import is refused until someone decides to do without it.
        choice.addItem(f"{name} (not in this file)", name)
    select(choice, name)
