"""The two stages of a batch."""

from enum import StrEnum


class Stage(StrEnum):
    """Pools are tested first, and then the samples that they did not clear."""

    POOLS = "pools"
    RETESTS = "retests"

    @property
    def subject(self) -> str:
        """What is tested at this stage."""
        return "pool" if self is Stage.POOLS else "sample"

    @property
    def other(self) -> "Stage":
        return Stage.RETESTS if self is Stage.POOLS else Stage.POOLS

    @property
    def results_title(self) -> str:
        return "Pool results" if self is Stage.POOLS else "Retest results"

    def plate_title(self, number: int) -> str:
        return f"Plate {number}" if self is Stage.POOLS else f"Retest plate {number}"
