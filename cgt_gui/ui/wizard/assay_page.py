"""The wizard's second page: the estimated prevalence, and the assay."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout, QLabel

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.plates.laying_out import fitting_plate
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.facts import assay_facts
from cgt_gui.ui.assays.assay_dialog import AssayDialog
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.settings import recall, remember
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.number_field import PercentField
from cgt_gui.ui.wizard.page import Draft, WizardPage
from cgt_gui.wording import percent
from cgt_gui.workflow.assays import all_assays, recent_prevalence

_HINT = "The share of samples that you expect to be positive. A rough figure is enough."


class AssayPage(WizardPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 2, "How many positives do you expect, and in which assay?")
        self._assays: list[Assay] = []
        self.prevalence = PercentField("prevalence")
        self.prevalence.setValue(draft.order.prevalence)
        self.hint = label(_HINT, muted=True)
        self.assay = combo(28)
        self.edit = button("&Edit…", lambda: self._edit(self._chosen()))
        self.add = button("Ne&w…", lambda: self._edit(None))
        self._facts = FactsView()

        form = QGridLayout()
        form.setVerticalSpacing(10)
        form.addWidget(caption_for("Estimated &prevalence", self.prevalence), 0, 0)
        form.addLayout(row(self.prevalence, QLabel("%"), None), 0, 1)
        form.addWidget(self.hint, 1, 1)
        form.setRowMinimumHeight(2, 10)
        form.addWidget(caption_for("&Assay", self.assay), 3, 0)
        form.addLayout(row(self.assay, self.edit, self.add, None), 3, 1)
        form.addWidget(self._facts, 4, 1)
        form.setRowStretch(4, 1)
        self.body.addLayout(form, stretch=1)

        for widget in (self.assay, self.edit, self.add):
            widget.setEnabled(not draft.order.is_practice)
        self.assay.activated.connect(self._show_assay)
        self._list_assays(recall("assay"))

    def initializePage(self) -> None:
        self.prevalence.selectAll()

    def commit(self) -> None:
        assay = self._chosen()
        plate = fitting_plate([*map(assay.rule, Stage)], self.draft.order.plate)
        order = replace(
            self.draft.order, assay=assay, plate=plate, prevalence=self.prevalence.required()
        )
        prevalence = order.request.prevalence  # the request refuses one outside 0–100%
        self.draft.order = order
        if not order.is_practice:
            remember("assay", order.assay.name)
            remember("prevalence", str(prevalence))

    def _chosen(self) -> Assay:
        return self._assays[self.assay.currentIndex()]

    def _list_assays(self, chosen: str) -> None:
        order = self.draft.order
        self._assays = [order.assay] if order.is_practice else all_assays(self.draft.store)
        self.assay.clear()
        self.assay.addItems([assay.name for assay in self._assays])
        self.assay.setCurrentText(chosen)
        self._show_assay()

    def _show_assay(self) -> None:
        self._facts.show_facts(assay_facts(self._chosen()))
        self.hint.setText(_HINT)
        with errors_shown(self):
            recent = recent_prevalence(self.draft.store, self._chosen().name)
            if recent is None or self.draft.order.is_practice:
                return
            low, high = recent.interval
            last = "batch" if recent.batches == 1 else f"{recent.batches} batches"
            self.hint.setText(
                f"In your last {last} with this assay, {recent.positives:,} of "
                f"{recent.samples:,} samples were positive (95% interval: {percent(low)} to "
                f"{percent(high)}). That suggests {percent(recent.estimate)}."
            )
            if not self.prevalence.isModified():
                self.prevalence.setValue(float(f"{recent.estimate:.3g}"))

    def _edit(self, assay: Assay | None) -> None:
        with errors_shown(self):
            dialog = AssayDialog(self, self.draft.store, assay)
            if ask(dialog):
                self._list_assays(dialog.saved.name if dialog.saved else "")
