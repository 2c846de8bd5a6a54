"""A paired study of a pool size: known positives, each tested alone and among negatives."""

from dataclasses import dataclass
from statistics import fmean

from cgt_gui.errors import BadInput
from cgt_gui.lab.stamp import Stamp
from cgt_gui.pooling.dilution import ct_delay

ENOUGH_POSITIVES = 20
ENOUGH_WEAK = 0.25
WEAK_CYCLES = 3
_USUAL_CUTOFF = 37


@dataclass(frozen=True)
class Pair:
    """One sample's Ct values. None is no amplification."""

    sample: str
    alone: float | None
    pooled: float | None


@dataclass(frozen=True)
class Validation:
    """The record of such a study, from which all its figures follow."""

    stamp: Stamp
    file_name: str
    pool_size: int
    pairs: tuple[Pair, ...]
    cutoff: float | None = None
    """The last Ct at which a sample alone is positive. None: any Ct."""

    def __post_init__(self) -> None:
        if self.pool_size < 2:
            raise BadInput(
                f"A pool size of {self.pool_size} cannot be validated.",
                "Give the number of samples in each pool of the study: 2 or more.",
            )
        if not self.positives:
            raise BadInput(
                f"No sample in {self.file_name} is positive alone.",
                "Check the cutoff, and give each known positive's Ct alone and in its pool.",
            )

    @property
    def positives(self) -> list[tuple[float, float | None]]:
        """The Ct alone and in the pool, of each sample that is positive alone."""
        return [
            (pair.alone, pair.pooled)
            for pair in self.pairs
            if pair.alone is not None and (self.cutoff is None or pair.alone <= self.cutoff)
        ]

    @property
    def detected(self) -> list[tuple[float, float]]:
        """The positives whose pool amplified."""
        return [(alone, pooled) for alone, pooled in self.positives if pooled is not None]

    @property
    def agreement(self) -> float:
        return len(self.detected) / len(self.positives)

    @property
    def shift(self) -> float | None:
        """The mean cycles by which a pool came after its positive."""
        return fmean(pooled - alone for alone, pooled in self.detected) if self.detected else None

    @property
    def weak_from(self) -> float:
        return (self.cutoff or _USUAL_CUTOFF) - WEAK_CYCLES

    @property
    def weak(self) -> int:
        return sum(alone >= self.weak_from for alone, _ in self.positives)

    @property
    def too_late(self) -> int:
        """Pools that amplified, but later than even the allowance for dilution."""
        last = self.cutoff and self.cutoff + ct_delay(self.pool_size)
        return sum(pooled > last for _, pooled in self.detected) if last else 0
