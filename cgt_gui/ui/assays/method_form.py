"""One whole test, on two pages: how its results are called, and how its plate is laid out."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QLineEdit, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.measurements import Kind
from cgt_gui.ui.assays.fields import BadField, blaming, names_in
from cgt_gui.ui.assays.plate_form import PlateForm
from cgt_gui.ui.assays.rule_form import RuleForm
from cgt_gui.ui.assays.targets_form import TargetsForm
from cgt_gui.ui.widgets.basics import combo, select

_KINDS = {
    Kind.CT: "Ct values (qPCR)",
    Kind.SIGNAL: "Signals (plate reader)",
    Kind.CALL: "Calls (an analyser says positive or negative)",
}


class MethodForm(QWidget):
    """This is the page on results. `plate` is the other, for its owner to show.

    Where the kind of test and the roles are chosen elsewhere, it `has_roles`, and asks for neither.
    """

    valueChanged = Signal()

    def __init__(self, has_roles: bool = False) -> None:
        super().__init__()
        self._has_roles = has_roles
        self._rule = Rule()
        self.kind = combo()
        for kind, words in _KINDS.items():
            self.kind.addItem(words, kind)
        self.targets = TargetsForm(has_roles)
        self.rule = RuleForm(is_editor=not has_roles)
        self.ignore = QLineEdit(placeholderText="none; or such as ROX; Cy5")
        self.plate = PlateForm()

        self.rule.form.insertRow(0, "&Values", self.kind)
        self.rule.form.insertRow(1, "Targets", self.targets)
        self.rule.form.addRow("Reads to ignore", self.ignore)
        layout = QVBoxLayout(self)
        layout.addWidget(self.rule)
        if has_roles:
            layout.setContentsMargins(0, 0, 0, 0)
            for field in (self.kind, self.ignore):
                self.rule.form.setRowVisible(field, False)
        else:
            layout.addStretch()

        self.kind.activated.connect(self._change_kind)
        self.targets.valueChanged.connect(self._changed)
        self.rule.valueChanged.connect(self._follow_internal_control)
        self.plate.valueChanged.connect(self._follow_controls)
        self.ignore.textEdited.connect(self.valueChanged)

    def value(self) -> Rule:
        """Raises `BadField` for a rule that cannot work."""
        layout = self.plate.value()
        with blaming("Targets", self.targets):
            targets, own_cutoffs = self.targets.targets(), self.targets.own_cutoffs()
        try:
            rule = replace(
                layout,
                kind=self.rule.kind,
                targets=targets,
                needed=self.targets.needed_counts(),
                ignore=self._rule.ignore if self._has_roles else names_in(self.ignore.text()),
                awaited=self._rule.awaited,
                pointer=self._rule.pointer,
            )
            rule = self.rule.laid_over(rule)
            rule = rule.with_target_cutoffs(own_cutoffs) if own_cutoffs else rule
            rule.check_can_work()
        except BadSetting as error:
            raise BadField(*self._field_for(error.key), error) from error
        return rule

    def setValue(self, rule: Rule) -> None:
        self._rule = rule
        select(self.kind, rule.kind)
        self.targets.setValue(rule)
        self.rule.form.setRowVisible(self.targets, not self._has_roles or len(rule.targets) > 1)
        self.plate.setValue(rule)
        self.ignore.setText("; ".join(rule.ignore))
        self.rule.setValue(rule)
        self._follow_internal_control()

    def _field_for(self, key: str) -> tuple[str, QWidget]:
        """The caption and the field of a setting, from its key in an assay file."""
        rule = self.rule
        field = {
            "values": self.kind,
            "ignore": self.ignore,
            "reference": rule.reference,
            "formula": rule.formula,
            "positive": rule.positive,
            "negative": rule.negative,
            "internal_control": rule.internal_control,
            "internal_control_valid": rule.control_limit,
            "valid": rule.valid,
        }.get(key, self.targets)
        field = self.targets if field.isHidden() else field
        caption = rule.form.labelForField(field)
        assert isinstance(caption, QLabel)
        return caption.text().replace("&", ""), field

    def _change_kind(self) -> None:
        """Cutoffs do not carry over from one kind of value to another."""
        kind = Kind(self.kind.currentData())
        if kind is not self.rule.kind:
            self._rule = self._rule.for_kind(kind)
            self.targets.drop_cutoffs(kind)
            self.rule.setValue(self._rule)
            self._follow_controls()

    def _follow_controls(self) -> None:
        with suppress(BadInput):  # they are being typed
            self.rule.offer_controls(self.plate.value().controls)
        self._changed()

    def _changed(self) -> None:
        self.rule.ask_for_cutoffs(not self.targets.has_own_cutoffs.isChecked())

    def _follow_internal_control(self) -> None:
        self.plate.ask_about_internal_control(self.rule.has_internal_control)
        self.valueChanged.emit()
