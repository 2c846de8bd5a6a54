"""Samples, then prevalence and assay, perhaps the list's columns, the design, and the plates."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget, QWizard

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.samples import numbered_samples
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.ui.messages import confirm
from cgt_gui.ui.step_page import dress_wizard
from cgt_gui.ui.widgets.basics import button
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.ui.wizard.assay_page import AssayPage
from cgt_gui.ui.wizard.columns_page import ColumnsPage
from cgt_gui.ui.wizard.design_page import DesignPage
from cgt_gui.ui.wizard.page import Draft
from cgt_gui.ui.wizard.plates_page import PlatesPage
from cgt_gui.ui.wizard.samples_page import SamplesPage
from cgt_gui.wording import counted
from cgt_gui.workflow.amending import has_papers, samples_to_plan
from cgt_gui.workflow.planning import BatchRequest, free_name, last_batch
from cgt_gui.workflow.practice import practice_order

_A_RACK_LESS_CONTROLS = 94
_FIRST_GUESS = 0.02


def new_draft(store: Store, like: Batch | None = None) -> Draft:
    """The defaults that carry the wizard through on Enter: those of a batch, or of the last."""
    samples = numbered_samples(_A_RACK_LESS_CONTROLS)
    awaited = store.catalogue.awaited_plates()
    order = BatchRequest(free_name(store), samples, Assay(), _FIRST_GUESS, awaited=awaited)
    if (like := like or last_batch(store)) is None:
        return Draft(store, order)
    plan = like.plan
    prevalence = _FIRST_GUESS if plan.prevalence is None else float(f"{plan.prevalence:.3g}")
    order = replace(
        order,
        assay=plan.assay,
        prevalence=prevalence,
        plate=plan.plate,
        has_controls=plan.has_controls,
    )
    return Draft(store, order, family=plan.family)


def draft_to_plan_again(store: Store, batch: Batch) -> Draft:
    draft, plan = new_draft(store, batch), batch.plan
    samples = samples_to_plan(batch)
    order = replace(draft.order, name=plan.name, samples=samples, is_practice=plan.is_practice)
    # Someone may have pooled by the old plan's papers, and that plate's file must fail too.
    if not has_papers(batch):
        order = replace(order, awaited=store.catalogue.awaited_plates(besides=plan.name))
    return replace(draft, order=order, replaces=batch)


def practice_draft(store: Store) -> Draft:
    return Draft(store, practice_order(store))


class BatchWizard(QWizard):
    def __init__(self, parent: QWidget, draft: Draft) -> None:
        super().__init__(parent)
        title = "Practice batch (made-up data)" if draft.order.is_practice else "New batch"
        self.setWindowTitle("Plan again" if draft.replaces else title)
        self.samples, self.assay = SamplesPage(draft), AssayPage(draft)
        self.design, self.plates = DesignPage(draft), PlatesPage(draft)
        self.columns = ColumnsPage(draft)
        for page in (self.samples, self.assay, self.columns, self.design, self.plates):
            self.addPage(page)
        dress_wizard(self, "Use this plan" if draft.replaces else "Create the batch")
        self.as_before = button("Create it, on the &same kind of plate", self._finish_early)
        self.setButton(QWizard.WizardButton.CustomButton1, self.as_before)
        self.setOption(QWizard.WizardOption.HaveCustomButton1)
        self._can_finish_early = draft.family is not None and draft.order.has_controls
        self.currentIdChanged.connect(self._offer_to_finish)
        self.design.completeChanged.connect(self._offer_to_finish)
        fit_screen(self, 1100, 640)

    def _offer_to_finish(self) -> None:
        is_offered = self._can_finish_early and self.currentPage() is self.design
        self.as_before.setVisible(is_offered)
        self.as_before.setEnabled(self.design.isComplete())

    def _finish_early(self) -> None:
        """Past the last page, unless that has something to say."""
        self.next()
        if self.currentPage() is self.plates and not self.plates.warnings.messages:
            self.accept()

    def reject(self) -> None:
        lines = len([line for line in self.samples.text.toPlainText().splitlines() if line.strip()])
        question = f"Throw away the {counted(lines, 'tube')} that you entered?"
        if not lines or confirm(
            self, question, "They are not stored yet.", "Throw them away", "Go on"
        ):
            super().reject()

    def nextId(self) -> int:
        skips_columns = self.currentPage() is self.assay and not self.assay.uses_columns.isChecked()
        return super().nextId() + skips_columns
