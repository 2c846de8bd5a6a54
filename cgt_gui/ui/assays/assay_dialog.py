"""Adding or editing one saved assay."""

from dataclasses import replace

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.store.store import Store
from cgt_gui.ui.assays.assay_form import AssayForm
from cgt_gui.ui.messages import confirm, errors_shown
from cgt_gui.ui.waiting import wait_for
from cgt_gui.ui.widgets.basics import button, label
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.workflow.assays import save_assay


class AssayDialog(QDialog):
    def __init__(self, parent: QWidget, store: Store, assay: Assay | None) -> None:
        super().__init__(parent)
        self._store, self._former = store, assay
        self.setWindowTitle("Edit assay" if assay else "New assay")
        self.form = AssayForm()
        self.form.setValue(assay or replace(Assay(), name="New assay"))
        self.saved: Assay | None = None
        self.save = button("Save", self._save, primary=True)
        self.save.setDefault(True)
        delete = button("Delete…", self._delete)

        layout = QVBoxLayout(self)
        layout.addWidget(self.form)
        layout.addWidget(
            label("Batches keep the settings that they were planned with.", muted=True)
        )
        layout.addLayout(answer_row(self, self.save, delete))
        delete.setVisible(assay in store.assays())
        fit_screen(self, 660, 480)
        self.form.name.selectAll()

    def _save(self) -> None:
        with errors_shown(self):
            assay, former = self.form.value(), self._former.name if self._former else None
            wait_for(self, "Saving…", lambda: save_assay(self._store, assay, former), False)
            self.saved = assay
            self.accept()

    def _delete(self) -> None:
        assert self._former
        name = self._former.name
        if confirm(self, f"Delete the assay {name}?", "Its batches are not affected.", "Delete"):
            with errors_shown(self):
                wait_for(self, "Deleting…", lambda: self._store.delete_assay(name), False)
                self.accept()
