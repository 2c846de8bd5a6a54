"""How a test's values are called, as kits state it. Only the fields that apply are shown."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.assays.cutoffs import Cutoffs, with_grey_zone
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.usual_formulas import USUAL_FORMULAS, usual_formula
from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.assays.fields import names_in
from cgt_gui.ui.widgets.basics import combo, select
from cgt_gui.ui.widgets.threshold_field import ThresholdField

_NONE, _TYPED = "none", ""


class RuleForm(QWidget):
    """Edits the cutoffs, formula, helper reads and validity rules of a rule, and keeps the rest."""

    valueChanged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._rule, self._asks_for_cutoffs = Rule(), True
        self._controls: Sequence[Control] = USUAL_CONTROLS
        self.usual_formula = combo()
        self.formula = QLineEdit()
        self.formula.setToolTip("S is the well's own value. A control's name is its wells' mean.")
        self.positive = ThresholdField("cutoff")
        self.negative = ThresholdField("cutoff for negative", "all else")
        self.negative.setToolTip("Between positive and negative, a value is inconclusive")
        self.internal_control, self.reference = combo(), combo()
        self.control_limit = ThresholdField("internal control's Ct limit", "any Ct")
        self.valid = QLineEdit()

        self.form = QFormLayout(self)
        self.form.setContentsMargins(0, 0, 0, 0)
        self.form.addRow("Compare", self.usual_formula)
        self.form.addRow("Formula", self.formula)
        self.form.addRow("P&ositive", self.positive)
        self.form.addRow("Ne&gative", self.negative)
        self.form.addRow("&Internal control", self.internal_control)
        self.form.addRow("Its Ct must be", self.control_limit)
        self.form.addRow("Subtract", self.reference)
        self.form.addRow("A plate needs", self.valid)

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
            _show_read(self.internal_control, rule.internal_control)
            _show_read(self.reference, rule.reference)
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
        is_editor = self.internal_control.isEditable()
        has_choice = is_editor or self.internal_control.count() > 2
        has_control = _read_in(self.internal_control) is not None
        has_formula = self.usual_formula.currentData() != OWN_VALUE
        has_cutoffs = (is_ct or is_signal) and self._asks_for_cutoffs
        shown: dict[QWidget, bool] = {
            self.usual_formula: is_signal or has_formula or (is_ct and is_editor),
            self.formula: has_formula,
            self.positive: has_cutoffs,
            self.negative: has_cutoffs,
            self.internal_control: not is_signal and (has_choice or has_control),
            self.control_limit: is_ct and has_control,
            self.reference: is_signal and (has_choice or _read_in(self.reference) is not None),
            self.valid: is_signal or bool(self._rule.valid) or (is_ct and is_editor),
        }
        for field, is_shown in shown.items():
            self.form.setRowVisible(field, is_shown)
        usual = usual_formula(self.formula.text(), self._controls)
        unit = usual.unit if usual else "Ct" if is_ct and not has_formula else ""
        for field in (self.positive, self.negative):
            field.unit.setText(unit)
        example = "PC <= 33" if is_ct else "PC > 0.35; PC / NC > 3"
        self.valid.setPlaceholderText(f"such as {example}")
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
