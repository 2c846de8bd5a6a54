"""How grave a finding is. The first window shows this, and opens without the checks."""

from enum import StrEnum


class Severity(StrEnum):
    """From the gravest down."""

    STOP = "stop"
    """The evidence contradicts itself or the plan, so it clears no one."""
    CHECK = "check"
    """A result may be wrong, and a person must look."""
    NOTE = "note"
