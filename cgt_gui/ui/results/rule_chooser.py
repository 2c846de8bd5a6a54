"""The roles and the cutoffs by which one file is called."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing import read_choice
from cgt_gui.lab.importing.choosing import rule_with_roles
from cgt_gui.lab.importing.roles import Role
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.words.rules import rule_words
from cgt_gui.ui.assays.roles_form import RolesForm
from cgt_gui.ui.assays.rule_form import RuleForm
from cgt_gui.ui.widgets.basics import caption_for, combo, label, row, select
from cgt_gui.workflow.previewing import Opening


class RuleChooser(QWidget):
    valueChanged = Signal()

    def __init__(self, opening: Opening) -> None:
        super().__init__()
        self.roles, self.kind, self.rule = RolesForm(), combo(), RuleForm()
        for words, kind in (("(choose)", None), ("Ct values", Kind.CT), ("signals", Kind.SIGNAL)):
            self.kind.addItem(words, kind)
        self._kind_caption = caption_for("The numbers are", self.kind)
        self._cutoffs_heading = label(bold=True, scale=1.1)
        self.for_pools_only = QCheckBox("These cutoffs are for pools onl&y")
        self.sentence = label(muted=True)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(label("What is in the file?", bold=True, scale=1.1))
        layout.addWidget(self.roles)
        layout.addLayout(row(self._kind_caption, self.kind))
        layout.addSpacing(8)
        for widget in (self._cutoffs_heading, self.rule, self.for_pools_only, self.sentence):
            layout.addWidget(widget)

        self.roles.valueChanged.connect(self._follow_roles)
        self.kind.activated.connect(self._follow_roles)
        self.rule.valueChanged.connect(self._changed)
        self.for_pools_only.toggled.connect(self._changed)
        self.start_from(opening)

    def start_from(self, opening: Opening) -> None:
        self._opening, usual = opening, opening.usual
        self.roles.show_file(opening.file, opening.roles, usual.internal_control)
        targets = [r for r in opening.file.reads if opening.roles.get(r.name) is Role.TARGET]
        select(self.kind, read_choice.known_kind(targets, usual))
        is_kit_s = opening.may_be_for_pools_only
        self._cutoffs_heading.setText(
            "The kit's cutoffs, for one sample" if is_kit_s else "Cutoffs"
        )
        with QSignalBlocker(self.rule):
            self.rule.setValue(usual)
        self._follow_roles()

    def value(self) -> Rule:
        """Raises `BadInput` while a choice is still missing."""
        return self.rule.laid_over(self._with_roles())

    def _with_roles(self) -> Rule:
        told = Kind(self.kind.currentData()) if self.kind.currentData() else None
        return rule_with_roles(self._opening.file, self._opening.usual, self.roles.value(), told)

    def _follow_roles(self) -> None:
        """Show the fields for the kind of value that the targets hold."""
        roles, reads = self.roles.value(), self._opening.file.reads
        is_open = any(not r.kind_is_stated and roles.get(r.name) is Role.TARGET for r in reads)
        for widget in (self._kind_caption, self.kind):
            widget.setVisible(is_open)
        with suppress(BadInput), QSignalBlocker(self.rule):  # `value` will say what is missing
            rule = self._with_roles()
            if rule.kind is not self.rule.kind:
                self.rule.setValue(rule)
            self.rule.take_helpers(rule)
        has_cutoffs = self.rule.kind is not Kind.CALL
        self._cutoffs_heading.setVisible(has_cutoffs)
        self.for_pools_only.setVisible(has_cutoffs and self._opening.may_be_for_pools_only)
        self._changed()

    def _changed(self) -> None:
        self.sentence.clear()
        with suppress(BadInput):
            rule = replace(self.value(), ignore=())  # The rows above say what is not used.
            self.sentence.setText(f"The rule: {rule_words(rule)}.")
        self.valueChanged.emit()
