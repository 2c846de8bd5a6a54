"""The exact expected result of a real design, without the follow-up rule."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import comb

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.incidence import incidence_of
from cgt_gui.pooling.overlaps import Overlaps, count_overlaps
from cgt_gui.pooling.request import Accuracy, Request


@dataclass(frozen=True)
class Expectation:
    tests: float
    sensitivity: float
    """The share of positive samples that end up reported positive."""
    specificity: float


def exact_expectation(design: Design, request: Request) -> Expectation | None:
    """None where the design has too many terms, and must be simulated."""
    overlaps = _overlaps_of(design)
    return expectation_from(overlaps, len(design.pools), request) if overlaps else None


def expectation_from(
    overlaps: Sequence[Overlaps], pool_count: int, request: Request
) -> Expectation:
    accuracy, prevalence = request.accuracy, request.prevalence
    # How many would be retested, taking each sample in turn as positive, then as negative.
    if_positive = if_negative = 0.0
    for group in overlaps:
        retested = [
            _chance_of_retest(clean, group.splits - clean, request.negatives, accuracy)
            for clean in range(group.splits + 1)
        ]
        if_positive += group.sample_count * retested[0]
        if_negative += float(group.by_clean_pools(prevalence) @ retested)
    samples = sum(group.sample_count for group in overlaps)
    return Expectation(
        tests=pool_count + prevalence * if_positive + (1 - prevalence) * if_negative,
        sensitivity=if_positive / samples * accuracy.individual_sensitivity,
        specificity=1 - if_negative / samples * (1 - accuracy.individual_specificity),
    )


@lru_cache(maxsize=16)
def _overlaps_of(design: Design) -> tuple[Overlaps, ...] | None:
    return count_overlaps(incidence_of(design))


def _chance_of_retest(clean: int, infected: int, needed: int, accuracy: Accuracy) -> float:
    """The chance that fewer than `needed` of a sample's pools test negative."""
    return sum(
        _binomial(clean, rightly, accuracy.specificity)
        * _binomial(infected, wrongly, 1 - accuracy.sensitivity)
        for rightly in range(min(needed, clean + 1))
        for wrongly in range(min(needed - rightly, infected + 1))
    )


def _binomial(trials: int, successes: int, chance: float) -> float:
    return comb(trials, successes) * chance**successes * (1 - chance) ** (trials - successes)
