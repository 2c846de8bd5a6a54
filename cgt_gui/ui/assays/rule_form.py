"""The cutoffs of a rule, as kits state them. Only the fields that apply are shown."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QHBoxLayout, QLabel, QLineEdit, QWidget

from cgt_gui.lab.assays.rule import Basis, Limits, Rule
from cgt_gui.lab.results.measurements import Kind
from cgt_gui.ui.widgets.basics import caption_for, combo, row, select
from cgt_gui.ui.widgets.number_field import NumberField

_BASES = {
    Basis.FIXED: "a fixed value",
    Basis.NEGATIVE_CONTROL: "from the negative control",
    Basis.RATIO: "a sample-to-positive ratio",
}
_NONE = "none"


class _LimitsFields:
    def __init__(self, control: str) -> None:
        self.lowest = NumberField(f"{control} control's lower limit", "any")
        self.highest = NumberField(f"{control} control's upper limit", "any")
        self.row = row(self.lowest, QLabel("to"), self.highest, None)

    def value(self) -> Limits:
        return Limits(self.lowest.value(), self.highest.value())

    def setValue(self, limits: Limits) -> None:
        self.lowest.setValue(limits.lowest)
        self.highest.setValue(limits.highest)


class RuleForm(QWidget):
    valueChanged = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._rule = Rule()
        self.direction, self.basis = combo(), combo()
        self.direction.addItem("a high signal", False)
        self.direction.addItem("a low signal (competitive)", True)
        for basis, words in _BASES.items():
            self.basis.addItem(words, basis)
        self.cutoff = NumberField("cutoff")
        self.factor, self.offset = NumberField("factor"), NumberField("offset")
        self.grey_zone = NumberField("grey zone", "none")
        self.grey_zone.setToolTip("The width of the inconclusive band beyond the cutoff")
        self.internal_control, self.reference = combo(), combo()
        self.control_limit = NumberField("internal control's Ct limit", "any Ct")
        self.negative, self.positive = _LimitsFields("negative"), _LimitsFields("positive")
        self._formula = row(self.factor, QLabel("× control +"), self.offset, None)
        self._cutoff_caption = caption_for("", self.cutoff)

        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow("Positive is", self.direction)
        self._form.addRow("Cutoff is", self.basis)
        self._form.addRow(self._cutoff_caption, self.cutoff)
        self._form.addRow("Cutoff", self._formula)
        self._form.addRow("&Grey zone", self.grey_zone)
        self._form.addRow("&Internal control", self.internal_control)
        self._form.addRow("Its latest Ct", self.control_limit)
        self._form.addRow("Subtract", self.reference)
        self._form.addRow("Negative control", self.negative.row)
        self._form.addRow("Positive control", self.positive.row)

        for field in self.findChildren(NumberField):
            field.textEdited.connect(self._changed)
        for choice in self.findChildren(QComboBox):
            choice.currentTextChanged.connect(self._changed)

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
        rule = replace(Rule(self._rule.kind), pointer=self._rule.pointer)
        if rule.kind is Kind.CALL:
            return replace(rule, internal_control=_read_in(self.internal_control))
        basis = self._basis()
        cutoff = None if basis is Basis.NEGATIVE_CONTROL else self.cutoff.value()
        rule = replace(rule, cutoff=cutoff, grey_zone=self.grey_zone.value() or 0)
        if rule.kind is Kind.CT:
            control = _read_in(self.internal_control)
            limit = self.control_limit.value() if control else None
            return replace(rule, internal_control=control, internal_control_limit=limit)
        if basis is Basis.NEGATIVE_CONTROL:
            rule = replace(rule, factor=self.factor.required(), offset=self.offset.value() or 0)
        return replace(
            rule,
            basis=basis,
            is_competitive=bool(self.direction.currentData()),
            reference=_read_in(self.reference),
            negative_limits=self.negative.value(),
            positive_limits=self.positive.value(),
        )

    def setValue(self, rule: Rule) -> None:
        self._rule = rule
        with QSignalBlocker(self):
            select(self.direction, rule.is_competitive)
            select(self.basis, rule.basis)
            self.cutoff.setValue(rule.cutoff)
            self.factor.setValue(rule.factor)
            self.offset.setValue(rule.offset)
            self.grey_zone.setValue(rule.grey_zone or None)
            self.control_limit.setValue(rule.internal_control_limit)
            _show_read(self.internal_control, rule.internal_control)
            _show_read(self.reference, rule.reference)
            self.negative.setValue(rule.negative_limits)
            self.positive.setValue(rule.positive_limits)
            self._changed()

    @property
    def kind(self) -> Kind:
        return self._rule.kind

    def _basis(self) -> Basis:
        return Basis(self.basis.currentData()) if self.kind is Kind.SIGNAL else Basis.FIXED

    def _changed(self) -> None:
        is_ct, is_signal, basis = self.kind is Kind.CT, self.kind is Kind.SIGNAL, self._basis()
        has_choice = self.internal_control.isEditable() or self.internal_control.count() > 2
        has_control = _read_in(self.internal_control) is not None
        shown: dict[QWidget | QHBoxLayout, bool] = {
            self.direction: is_signal,
            self.basis: is_signal,
            self.cutoff: is_ct or (is_signal and basis is not Basis.NEGATIVE_CONTROL),
            self._formula: basis is Basis.NEGATIVE_CONTROL,
            self.grey_zone: is_ct or is_signal,
            self.internal_control: not is_signal and (has_choice or has_control),
            self.control_limit: is_ct and has_control,
            self.reference: is_signal and (has_choice or _read_in(self.reference) is not None),
            self.negative.row: is_signal,
            self.positive.row: is_signal,
        }
        for field, is_shown in shown.items():
            self._form.setRowVisible(field, is_shown)
        caption = "Ct cut&off" if is_ct else "Rati&o" if basis is Basis.RATIO else "Cut&off"
        self._cutoff_caption.setText(caption)
        self.cutoff.setPlaceholderText("any Ct" if is_ct else "needed")
        self.valueChanged.emit()


def _read_in(choice: QComboBox) -> str | None:
    name: str | None = choice.currentText().strip() if choice.isEditable() else choice.currentData()
    return name or None


def _show_read(choice: QComboBox, name: str | None) -> None:
    if choice.isEditable():
        choice.setEditText(name or "")
        return
    if name and choice.findData(name) < 0:
        # It stays chosen, so that an import is refused until someone decides to do without it.
        choice.addItem(f"{name} (not in this file)", name)
    select(choice, name)
