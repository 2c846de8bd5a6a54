"""The wizard's second page: the estimated prevalence, and the assay."""

from dataclasses import replace

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.columns import headings
from cgt_gui.lab.words.facts import assay_facts
from cgt_gui.ui.assays.assay_dialog import AssayDialog
from cgt_gui.ui.assays.pools_form import WHY_A_LIMIT
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row, shrinkable
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.ui.widgets.facts import FactsView
from cgt_gui.ui.widgets.number_field import NumberField, PercentField
from cgt_gui.ui.widgets.waiting import wait_for
from cgt_gui.ui.wizard.columns_page import usual_risk_column
from cgt_gui.ui.wizard.page import Draft, WizardPage
from cgt_gui.wording import listed, percent
from cgt_gui.workflow.assays import all_assays, recent_prevalence
from cgt_gui.workflow.planning import plate_for

_HINT = "The share of samples that you expect to be positive. A rough figure is enough."


class AssayPage(WizardPage):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft, 2, "How many positives do you expect, and in which assay?")
        self._assays: list[Assay] = []
        self.prevalence = PercentField("prevalence")
        self.prevalence.setValue(draft.order.prevalence)
        self.hint = label(_HINT, muted=True)
        self.assay = combo(28)
        self.edit = button("&Edit…", self._edit)
        self.add = button("&Set up a test…", self._set_up)
        self.max_pool = NumberField("largest validated pool")
        self._asking_the_limit = (
            caption_for("Largest &validated pool", self.max_pool),
            self.max_pool,
            QLabel("samples"),
            label(f"{WHY_A_LIMIT} It is asked once for each assay.", muted=True),
        )
        self.uses_columns = QCheckBox()
        self._columns_caption = caption_for("The &list's columns", self.uses_columns)
        self._facts = FactsView()

        form = QGridLayout()
        form.setVerticalSpacing(10)
        form.addWidget(caption_for("Estimated &prevalence", self.prevalence), 0, 0)
        form.addLayout(row(self.prevalence, QLabel("%"), None), 0, 1)
        form.addWidget(self.hint, 1, 1)
        form.addWidget(self._columns_caption, 2, 0)
        form.addWidget(self.uses_columns, 2, 1)
        form.setRowMinimumHeight(3, 6)
        form.addWidget(caption_for("&Assay", self.assay), 4, 0)
        form.addLayout(row(self.assay, self.edit, self.add, None), 4, 1)
        caption, field, unit, why = self._asking_the_limit
        form.addWidget(caption, 5, 0)
        form.addLayout(row(field, unit, None), 5, 1)
        form.addWidget(why, 6, 1)
        form.addWidget(shrinkable(self._facts, 4), 7, 1)
        form.setRowStretch(7, 1)
        self.body.addLayout(form, stretch=1)

        for widget in (self.assay, self.edit, self.add):
            widget.setEnabled(not draft.order.is_practice)
        self.assay.activated.connect(self._show_assay)
        self.prevalence.setModified(draft.replaces is not None)
        self._list_assays(draft.order.assay.name)

    def initializePage(self) -> None:
        self.prevalence.selectAll()

    def showEvent(self, event: QShowEvent) -> None:
        """The next page may have added rules to the saved assay."""
        self._list_assays(self.assay.currentText())

    def commit(self) -> None:
        prevalence = self.prevalence.required()
        self._chosen().request(1, prevalence)  # which refuses one outside 0–100%
        assay = self._with_pool_limit()
        before = self.draft.order
        is_same_assay = assay.name == before.assay.name
        plate = plate_for(assay, before.plate, keeps_last=is_same_assay)
        order = replace(
            self.draft.order, assay=assay, plate=plate, prevalence=prevalence, risk_column=None
        )
        self.draft.order = order

    def _with_pool_limit(self) -> Assay:
        """The chosen assay, which keeps the pool limit that it was asked for."""
        assay = self._chosen()
        if assay.is_max_pool_given:
            return assay
        if (size := self.max_pool.whole()) is None:
            self.max_pool.setFocus()
            raise BadInput(
                "The largest pool that your lab has validated for this assay is missing.",
                f"{WHY_A_LIMIT} Type its size, or 1 to test each sample alone.",
            )
        assay = replace(assay, max_pool=size, is_max_pool_given=True)
        wait_for(self, "Saving…", lambda: self.draft.store.save_assay(assay), False)
        return assay

    def _offer_columns(self) -> None:
        order, assay = self.draft.order, self._chosen()
        columns = [] if order.is_practice else headings(order.samples)
        has_rules = bool(assay.apart or assay.alone)
        names = f": {listed(columns, 3)[:40]}".replace("&", "&&") * bool(columns)
        self.uses_columns.setText(f"Keep apart, test alone or group by risk{names}")
        for widget in (self._columns_caption, self.uses_columns):
            widget.setVisible(bool(columns) or has_rules)
        self.uses_columns.setEnabled(not has_rules)
        self.uses_columns.setChecked(has_rules or usual_risk_column(assay) in columns)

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
        is_asked = not self._chosen().is_max_pool_given
        for widget in self._asking_the_limit:
            widget.setVisible(is_asked)
        facts = dict(assay_facts(self._chosen()))
        if is_asked:
            del facts["Largest pool"]
        self._facts.show_facts(list(facts.items()))
        self._offer_columns()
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

    def _edit(self) -> None:
        with errors_shown(self):
            dialog = AssayDialog(self, self.draft.store, self._chosen())
            if ask(dialog) and dialog.saved:
                self._list_assays(dialog.saved.name)

    def _set_up(self) -> None:
        from cgt_gui.ui.assays.setup.wizard import set_up_test  # with the readers

        with errors_shown(self):
            if saved := set_up_test(self, self.draft.store):
                self._list_assays(saved.name)
