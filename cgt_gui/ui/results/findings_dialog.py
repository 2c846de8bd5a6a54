"""The findings that a person must answer before a report leaves."""

from functools import partial

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from cgt_gui.lab.checks.findings import findings_of, unconfirmed
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.ui.results.remedies import Remedies, messages_of
from cgt_gui.ui.widgets.basics import button, label
from cgt_gui.ui.widgets.dialogs import answer_row, fit_screen
from cgt_gui.ui.widgets.findings_view import FindingsView


class FindingsDialog(QDialog):
    """Each answer is stored at once. `batch` is the batch as it now stands."""

    def __init__(self, parent: QWidget, store: Store, batch: Batch) -> None:
        super().__init__(parent)
        self.setWindowTitle("Before the report")
        self._remedies = Remedies(self, store, self._show)
        self.heading = label(bold=True, scale=1.2)
        self.findings = FindingsView(share_of_window=0.8)
        self.go_on = button("&Go on to the report", self.accept, primary=True)
        layout = QVBoxLayout(self)
        layout.addWidget(self.heading)
        layout.addWidget(self.findings)
        layout.addStretch()
        layout.addLayout(answer_row(self, self.go_on))
        fit_screen(self, 1000, 460)
        self._show(batch)

    def _show(self, batch: Batch) -> None:
        self.batch = batch
        self.findings.show_messages(
            messages_of(batch, findings_of(batch), partial(self._remedies.of, batch))
        )
        self.heading.setText(_heading(batch))
        self.go_on.setEnabled(not unconfirmed(batch))


def _heading(batch: Batch) -> str:
    if unconfirmed(batch):
        return "A result may be wrong. Answer each finding that is marked Check."
    if batch.is_decided:
        return "All is answered."
    return "All is answered. Some results are still out, so the report will be provisional."
