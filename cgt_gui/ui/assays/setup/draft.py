"""What the pages of a set-up share."""

from dataclasses import dataclass, field

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.teaching import Teaching
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.store import Store
from cgt_gui.ui.step_page import StepPage

_PAGES = 4


@dataclass
class Draft:
    """A test so far. Nothing of it is saved until the last page is finished."""

    store: Store
    assay: Assay
    """As it is before the example: from the first page, or as it was saved."""
    saved: Assay | None
    """The assay that is shown another run; None for a new test."""
    source: SourceFile | None = None
    file: ResultsFile | None = None
    """The example's reads; None if the example is left for the first import."""
    said: Teaching = field(default_factory=Teaching)

    @property
    def is_new(self) -> bool:
        return self.saved is None


class SetUpPage(StepPage):
    def __init__(self, draft: Draft, number: int, question: str) -> None:
        super().__init__(
            f"Step {number} of {_PAGES}" if draft.is_new else draft.assay.name, question
        )
        self.draft = draft
