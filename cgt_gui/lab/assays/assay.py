"""An assay: how its results are called, how far it may be pooled, and its volumes."""

import math
from dataclasses import dataclass, field, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.names import check_name
from cgt_gui.pooling.request import Accuracy, Request


@dataclass(frozen=True)
class Volumes:
    aliquot_ul: float = 10
    """From one tube into one pool."""
    retest_ul: float = 100
    tube_ul: float = 1000
    """What can be drawn from a sample's tube."""
    well_ul: float | None = None
    """What a well holds; None for a deep-well plate of the batch's format."""

    def __post_init__(self) -> None:
        for volume in (self.aliquot_ul, self.retest_ul, self.tube_ul, self.well_ul):
            if volume is not None and not 0 < volume < math.inf:
                raise BadInput(f"A volume of {volume:g} µL is not possible.", "Give one above 0.")


@dataclass(frozen=True)
class Assay:
    name: str = "Standard"
    rule: Rule = field(default_factory=Rule)
    max_pool: int | None = 32
    """The largest pool that the lab has validated."""
    negatives: int = 1
    """How many negative pools it takes to clear a sample."""
    accuracy: Accuracy = field(default_factory=Accuracy)
    max_missed: float | None = None
    """The largest share of positives that the lab accepts to miss."""
    positive_cts: tuple[float, ...] = ()
    """Ct values of the lab's own positives, which show what dilution would lose."""
    volumes: Volumes = Volumes()

    def __post_init__(self) -> None:
        check_name(self.name, "assay")
        self.request(1, 0)  # the planner knows which limits make sense

    def request(self, sample_count: int, prevalence: float) -> Request:
        return Request(
            sample_count,
            prevalence,
            max_pool=self.max_pool,
            negatives=self.negatives,
            accuracy=self.accuracy,
            max_missed=self.max_missed,
        )

    def with_limits_of(self, request: Request) -> "Assay":
        return replace(
            self,
            max_pool=request.max_pool,
            negatives=request.negatives,
            accuracy=request.accuracy,
            max_missed=request.max_missed,
        )
