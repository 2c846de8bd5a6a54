"""What the test is, one example run, what is in that, and the kit's cutoffs."""

from PySide6.QtWidgets import QWidget, QWizard

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.store.store import Store
from cgt_gui.ui.assays.setup.cutoffs_page import CutoffsPage
from cgt_gui.ui.assays.setup.draft import Draft
from cgt_gui.ui.assays.setup.example_page import ExamplePage
from cgt_gui.ui.assays.setup.facts_page import FactsPage
from cgt_gui.ui.assays.setup.reads_page import ReadsPage
from cgt_gui.ui.step_page import dress_wizard
from cgt_gui.ui.widgets.dialogs import ask, fit_screen


def set_up_test(parent: QWidget, store: Store, assay: Assay | None = None) -> Assay | None:
    """The assay that a person set up, or showed another run. None if they cancelled."""
    wizard = SetUpWizard(parent, store, assay)
    return wizard.cutoffs.saved if ask(wizard) else None


class SetUpWizard(QWizard):
    """With a saved assay, it starts at the example."""

    def __init__(self, parent: QWidget, store: Store, assay: Assay | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Show the assay a run" if assay else "Set up a test")
        self._draft = draft = Draft(store, assay or Assay(), assay)
        self.facts, self.example = FactsPage(draft), ExamplePage(draft)
        self.reads, self.cutoffs = ReadsPage(draft), CutoffsPage(draft)
        pages = (self.facts, self.example, self.reads, self.cutoffs)
        ids = [self.addPage(page) for page in pages]
        self.setStartId(ids[0] if draft.is_new else ids[1])
        dress_wizard(self, "&Finish")
        fit_screen(self, 1280, 700)

    def nextId(self) -> int:
        skips_reads = self.currentPage() is self.example and self._draft.file is None
        return super().nextId() + skips_reads
