"""What the wizard's pages share."""

from dataclasses import dataclass

from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.planner import Plan
from cgt_gui.pooling.request import Family
from cgt_gui.store.store import Store
from cgt_gui.ui.step_page import StepPage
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


class WizardPage(StepPage):
    def __init__(self, draft: Draft, number: int, question: str) -> None:
        super().__init__(f"Step {number} of {_PAGES}", question)
        self.draft = draft
