"""The lab itself: how it heads its reports, and how it hands them on."""

from dataclasses import dataclass

from cgt_gui.lab.lims import LimsFormat


@dataclass(frozen=True)
class Laboratory:
    """What holds for all of a lab's batches."""

    name: str = ""
    logo: bytes = b""
    """A PNG picture."""
    requires_review: bool = False
    """Whether a report is provisional until a named person has released it."""
    lims: LimsFormat | None = None
