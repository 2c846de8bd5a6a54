"""The exact expected result of a real design, without the follow-up rule."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from math import comb

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.incidence import incidence_of
from cgt_gui.pooling.overlaps import Exposure, Overlaps, count_overlaps, weigh_overlaps
from cgt_gui.pooling.request import Accuracy, Request
from cgt_gui.pooling.risks import risks_of


@dataclass(frozen=True)
class Expectation:
    tests: float
    sensitivity: float
    """The share of positive samples that end up reported positive."""
    specificity: float


@lru_cache(maxsize=64)
def exact_expectation(design: Design, request: Request) -> Expectation | None:
    """None where it must be simulated: with dilution, or if the design has too many terms."""
    if request.dilution and design.pools:
        return None
    if request.risks:
        exposures = weigh_overlaps(incidence_of(design), risks_of(request))
        return _expectation(exposures, len(design.pools), request) if exposures else None
    overlaps = _overlaps_of(design)
    return expectation_of_equals(overlaps, len(design.pools), request) if overlaps else None


def expectation_of_equals(
    overlaps: Sequence[Overlaps], pool_count: int, request: Request
) -> Expectation:
    """For samples that all have the same risk."""
    exposures = [each.exposure(request.prevalence) for each in overlaps]
    return _expectation(exposures, pool_count, request)


def _expectation(exposures: Sequence[Exposure], pool_count: int, request: Request) -> Expectation:
    accuracy, prevalence, samples = request.accuracy, request.prevalence, request.sample_count
    # How many would be retested, taking each sample in turn as positive, then as negative.
    if_positive = if_negative = 0.0
    for group in exposures:
        splits = len(group.if_negative) - 1
        retested = [
            _chance_of_retest(clean, splits - clean, request.negatives, accuracy)
            for clean in range(splits + 1)
        ]
        if_positive += group.if_positive * retested[0]
        if_negative += float(group.if_negative @ retested)
    return Expectation(
        tests=pool_count + prevalence * if_positive + (1 - prevalence) * if_negative,
        sensitivity=min(1.0, round(if_positive / samples, 14)) * accuracy.individual_sensitivity,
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
