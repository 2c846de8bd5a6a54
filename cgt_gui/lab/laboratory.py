"""The lab itself: how it heads its reports, and how it hands them on."""

from dataclasses import dataclass

from cgt_gui.lab.lims import LimsFormat
from cgt_gui.lab.state.batch import Batch


@dataclass(frozen=True)
class Laboratory:
    """What holds for all of a lab's batches."""

    name: str = ""
    logo: bytes = b""
    """A PNG picture."""
    requires_review: bool = False
    """Whether a report is provisional until a named person has released it."""
    lims: LimsFormat | None = None

    def has_yet_to_release(self, batch: Batch) -> bool:
        """Whether the batch's report still needs the review that this lab asks for."""
        return self.requires_review and not batch.ledger.release
