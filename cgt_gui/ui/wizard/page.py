"""What the wizard's pages share."""

from dataclasses import dataclass

from PySide6.QtWidgets import QVBoxLayout, QWidget, QWizardPage

from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.planner import Plan
from cgt_gui.pooling.request import Family
from cgt_gui.store.store import Store
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import label, scrolling
from cgt_gui.workflow.planning import BatchRequest

_PAGES = 4


@dataclass
class Draft:
    """The batch so far. Each page adds its part when the technician goes on."""

    store: Store
    order: BatchRequest
    pooling: Plan | None = None
    family: Family | None = None
    """The kind of design that the batch which this one starts from had."""
    replaces: Batch | None = None
    """The batch that is being planned again."""


class WizardPage(QWizardPage):
    def __init__(self, draft: Draft, number: int, question: str) -> None:
        super().__init__()
        self.draft = draft
        content = QWidget()
        self.body = QVBoxLayout(content)
        frame = QVBoxLayout(self)
        frame.setContentsMargins(0, 0, 0, 0)
        frame.addWidget(scrolling(content))
        self.body.addWidget(label(f"Step {number} of {_PAGES}", muted=True))
        self.body.addWidget(label(question, bold=True, scale=1.4))
        self.body.addSpacing(6)

    def commit(self) -> None:
        """Put this page's answers into the draft, or raise `BadInput`."""
        raise NotImplementedError

    def validatePage(self) -> bool:
        with errors_shown(self):
            self.commit()
            return True
        return False
