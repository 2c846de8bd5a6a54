"""Adding or editing one saved assay."""

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.slips import likely_slips
from cgt_gui.lab.assays.templates import TEMPLATES
from cgt_gui.store.store import Store
from cgt_gui.ui.assays.assay_form import AssayForm
from cgt_gui.ui.assays.fields import BadField
from cgt_gui.ui.assays.rule_summary import RuleSummary
from cgt_gui.ui.assays.trial_dialog import try_on_a_file
from cgt_gui.ui.messages import confirm, errors_shown
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row, scrolling
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.wording import listed
from cgt_gui.workflow.assays import batches_left_behind, save_assay

_KEPT = "Batches keep the settings that they were planned with."
_EXAMPLES = "A template's figures are examples. Replace each with your kit's."


def may_save(parent: QWidget, store: Store, old: Assay | None, assay: Assay) -> bool:
    """Whether to go on, once a person has heard of new slips and of batches that stay behind."""
    known = likely_slips(old) if old else []
    slips = " ".join(each for each in likely_slips(assay) if each not in known)
    if slips and not confirm(parent, "Is a cutoff mistyped?", slips, "Save it as typed"):
        return False
    names = batches_left_behind(store, old, assay) if old else []
    detail = (
        f"{listed(names)}: if the old rule was wrong, plan again, or import their results "
        "again with the right reads and cutoffs."
    )
    return not names or confirm(parent, "Open batches keep the old rule.", detail, "Save")


class AssayDialog(QDialog):
    """With no assay, it starts from a template. `saved` is what it stored."""

    def __init__(
        self, parent: QWidget, store: Store, assay: Assay | None, is_copy: bool = False
    ) -> None:
        super().__init__(parent)
        self._store, self._former = store, None if is_copy or not assay else assay.name
        self.setWindowTitle("Edit assay" if self._former else "New assay")
        self.saved: Assay | None = None
        self.template = combo(24)
        self.template.addItems([each.name for each in TEMPLATES])
        self.form, self.summary = AssayForm(store), RuleSummary()
        self.try_it = button("&Try it on a file…", self._try_it)
        self.save = button("Save", self._save, primary=True)

        left, right = QVBoxLayout(), QWidget()
        if assay is None:
            left.addLayout(row(caption_for("Start &from", self.template), self.template, None))
        left.addWidget(self.form)
        column = QVBoxLayout(right)
        column.addWidget(self.summary)
        column.addStretch()
        sides = row(left, scrolling(right))
        sides.setStretch(0, 9)
        sides.setStretch(1, 4)
        note = label(_KEPT if assay else _EXAMPLES, muted=True, wraps=False)
        note.setMinimumWidth(1)
        layout = QVBoxLayout(self)
        layout.addLayout(sides)
        layout.addLayout(answer_row(self, self.save, self.try_it, note))
        fit_screen(self, 1120, 660)

        self.template.activated.connect(self._take_template)
        self.form.valueChanged.connect(self._sum_up)
        self._opened = assay or TEMPLATES[0]
        self.form.setValue(self._opened)
        self.form.name.setFocus()
        self.form.name.selectAll()

    def reject(self) -> None:
        question = ("Discard the changes to this assay?", "They have not been saved.", "Discard")
        if not self._is_changed() or confirm(self, *question):
            super().reject()

    def _is_changed(self) -> bool:
        try:
            return self.form.value() != self._opened
        except BadInput:
            return True

    def _take_template(self, at: int) -> None:
        name, is_named = self.form.name.text(), self.form.name.text() != self._opened.name
        self._opened = TEMPLATES[at]
        self.form.setValue(self._opened)
        if is_named:
            self.form.name.setText(name)

    def _sum_up(self) -> None:
        try:
            self.summary.show_assay(self.form.value())
        except BadInput as error:
            self.summary.show_problem(error)

    def _assay(self) -> Assay:
        try:
            return self.form.value()
        except BadField as error:
            self.form.go_to(error.field)
            raise

    def _try_it(self) -> None:
        with errors_shown(self):
            try_on_a_file(self, self._assay(), self.form.test.plate.plate)

    def _save(self) -> None:
        with errors_shown(self):
            assay = self._assay()
            if not may_save(self, self._store, self._opened if self._former else None, assay):
                return
            wait_for(self, "Saving…", lambda: save_assay(self._store, assay, self._former), False)
            self.saved = assay
            self.accept()
