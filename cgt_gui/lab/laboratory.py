"""The lab itself: how it heads its reports, and how it hands them on."""

from dataclasses import dataclass
from enum import Enum, auto

from cgt_gui.lab.lims import LimsFormat
from cgt_gui.lab.state.batch import Batch


class Finality(Enum):
    """Whether a report is final, or else what it waits for."""

    FINAL = auto()
    AWAITS_RESULTS = auto()
    AWAITS_RELEASE = auto()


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

    def finality_of(self, batch: Batch) -> Finality:
        """Whether the batch's report is final in this lab."""
        if not batch.is_decided:
            return Finality.AWAITS_RESULTS
        if self.has_yet_to_release(batch):
            return Finality.AWAITS_RELEASE
        return Finality.FINAL
