"""Samples, then prevalence and assay, perhaps the list's columns, the design, and the plates."""

from PySide6.QtWidgets import QPushButton, QWidget, QWizard

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_FORMATS
from cgt_gui.lab.samples import numbered_samples
from cgt_gui.store.store import Store
from cgt_gui.ui.settings import recall
from cgt_gui.ui.widgets.basics import set_primary
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.ui.wizard.assay_page import AssayPage
from cgt_gui.ui.wizard.columns_page import ColumnsPage
from cgt_gui.ui.wizard.design_page import DesignPage
from cgt_gui.ui.wizard.page import Draft
from cgt_gui.ui.wizard.plates_page import PlatesPage
from cgt_gui.ui.wizard.samples_page import SamplesPage
from cgt_gui.workflow.planning import BatchRequest, free_name

_A_RACK_LESS_CONTROLS = 94


def usual_order(store: Store) -> BatchRequest:
    """The defaults that carry the wizard through on Enter."""
    try:
        prevalence = float(recall("prevalence"))
    except ValueError:
        prevalence = 0.02
    plate = PLATE_FORMATS.get(recall("plate"), PLATE_96)
    samples = numbered_samples(_A_RACK_LESS_CONTROLS)
    return BatchRequest(free_name(store), samples, Assay(), prevalence, plate)


class BatchWizard(QWizard):
    def __init__(self, parent: QWidget, store: Store, order: BatchRequest) -> None:
        super().__init__(parent)
        self.setWindowTitle("Practice batch (made-up data)" if order.is_practice else "New batch")
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        self.setOption(QWizard.WizardOption.NoBackButtonOnStartPage)
        draft = Draft(store, order)
        self.samples, self.assay = SamplesPage(draft), AssayPage(draft)
        self.design, self.plates = DesignPage(draft), PlatesPage(draft)
        self.columns = ColumnsPage(draft)
        for page in (self.samples, self.assay, self.columns, self.design, self.plates):
            self.addPage(page)
        which = QWizard.WizardButton
        self.setButtonText(which.FinishButton, "Create the batch")
        for role in (which.BackButton, which.NextButton, which.FinishButton, which.CancelButton):
            if isinstance(widget := self.button(role), QPushButton):
                set_primary(widget, role in (which.NextButton, which.FinishButton))
        fit_screen(self, 1060, 600)

    def nextId(self) -> int:
        skips_columns = self.currentPage() is self.assay and not self.assay.uses_columns.isChecked()
        return super().nextId() + skips_columns
