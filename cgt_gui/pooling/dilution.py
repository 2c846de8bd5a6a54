"""What pooling costs a weak sample, which is diluted in all its pools at once."""

from dataclasses import dataclass
from math import log2

from cgt_gui.errors import BadInput

_EARLIEST_LIMIT, _LATEST_CT = 10, 60
_MOLECULES_AT_THE_LIMIT = 3
"""A reaction with three molecules on average holds at least one in 95% of cases."""


@dataclass(frozen=True)
class Dilution:
    """How weak a lab's positives are, and how weak a sample its assay can find."""

    positive_cts: tuple[float, ...]
    detection_limit: float
    """The Ct at which the assay detects 95% of samples."""

    def __post_init__(self) -> None:
        check_detection_limit(self.detection_limit)
        for ct in self.positive_cts:
            check_ct(ct)

    @property
    def molecules(self) -> list[float]:
        """How many a reaction with each of the positives would hold, undiluted."""
        limit = self.detection_limit
        return [_MOLECULES_AT_THE_LIMIT * 2 ** (limit - ct) for ct in self.positive_cts]


def check_ct(ct: float) -> None:
    if not 0 < ct <= _LATEST_CT:
        raise BadInput(f"{ct:g} is not a positive's Ct value.", "Take it off the list.")


def check_detection_limit(ct: float) -> None:
    if not _EARLIEST_LIMIT <= ct <= _LATEST_CT:
        raise BadInput(
            f"A detection limit of Ct {ct:g} is not possible.",
            "Give the Ct at which the assay still detects 95% of samples, such as 37.",
        )


def ct_delay(pool_size: float) -> float:
    """Cycles by which a pool delays its one positive sample, with a doubling in each cycle."""
    return log2(max(pool_size, 1))


def unvalidated_note(largest_pool: int) -> str:
    return (
        f"No one has validated pools of {largest_pool} for this assay: the pool limit is only the "
        "default. Dilution can hide weak positives, so give the largest pool that your lab has "
        "validated."
    )
