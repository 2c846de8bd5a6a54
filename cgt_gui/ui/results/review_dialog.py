"""A named person's review of a batch, which releases its report."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.ui.results.remedies import Remedies, messages_of
from cgt_gui.ui.results.report_view import ReportView
from cgt_gui.ui.widgets.basics import caption_for, row
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.ui.widgets.findings_view import FindingsView
from cgt_gui.ui.widgets.form_dialog import FormDialog
from cgt_gui.workflow.reporting import release


class ReviewDialog(FormDialog):
    """Answers to findings are stored at once. `batch` is the batch as it now stands."""

    def __init__(self, parent: QWidget, store: Store, batch: Batch) -> None:
        super().__init__(parent, f"Review {batch.plan.title}", "Release the report")
        self._store, self._remedies = store, Remedies(self, store, self._show)
        self.findings, self._summary = FindingsView(share_of_window=0.5), ReportView()
        self.reviewer = QLineEdit(placeholderText="your own name")
        self.has_read = QCheckBox("I have &read the results and all the findings")
        self.body.addWidget(self.findings)
        self.body.addWidget(self._summary, stretch=1)
        signing = row(self.has_read, None, caption_for("Re&viewer", self.reviewer), self.reviewer)
        self.body.addLayout(signing)
        fit_screen(self, 900, 540)

        self.reviewer.textChanged.connect(self._enable)
        self.has_read.toggled.connect(self._enable)
        self._show(batch)
        self.reviewer.setFocus()

    def storing(self) -> Callable[[], Batch]:
        return partial(release, self._store, self.batch, self.reviewer.text())

    def _show(self, batch: Batch) -> None:
        self.batch = batch
        self._summary.show_batch(batch)
        self.findings.show_messages(
            messages_of(batch, findings_of(batch), partial(self._remedies.of, batch))
        )
        self._enable()

    def _enable(self) -> None:
        self.accept_button.setEnabled(
            bool(self.reviewer.text().strip()) and self.has_read.isChecked()
        )
