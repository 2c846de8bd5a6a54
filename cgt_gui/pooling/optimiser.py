"""The search for the cheapest design for samples that are all alike.

Shapes are tried in the order of a hopeful estimate. Each is dealt and scored exactly, until none is
left that could hope to beat the best score.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from math import inf

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.estimates import allowed_pool_counts, low_overlap_retests
from cgt_gui.pooling.expectation import expectation_of_equals
from cgt_gui.pooling.incidence import Incidence
from cgt_gui.pooling.low_overlap import low_overlap_design
from cgt_gui.pooling.overlaps import count_overlaps, steps_to_count
from cgt_gui.pooling.request import Request

_WORTHWHILE_GAIN = 1e-4
_SHAPES_OF_A_KIND = 40
_MOST_STEPS = 1e8
"""The search is limited by work and not by time, so that it ends alike on every computer."""
_DIGITS = 7
"""Scores are rounded, so that the last bits of a platform's arithmetic decide nothing."""


@dataclass(frozen=True)
class _Shape:
    estimate: float
    splits: int
    pool_count: int
    copies: int
    """How often each pool is made. Where several must be negative, copies can be cheapest."""
    left_out: int
    """Samples that go straight to a test of their own, rather than spoil the pools' sizes."""

    @property
    def kind(self) -> tuple[int, int]:
        return self.splits, self.copies


def cheapest_even_design(
    request: Request, most_pools: float = inf, effort: float = 1
) -> Design | None:
    """The best design that has pools, whether or not it pays. None if the limits allow none."""
    request, costs = request.without_false_negatives(), request.costs
    shapes = sorted(_shapes(request, most_pools), key=lambda shape: shape.estimate)
    best, best_cost, steps = None, inf, 0.0
    shortfalls: dict[tuple[int, int], float] = {}
    for shape in shapes:
        if steps > effort * _MOST_STEPS:
            break
        if shape.estimate + shortfalls.get(shape.kind, 0) >= best_cost * (1 - _WORTHWHILE_GAIN):
            continue
        incidence = _build(shape, request)
        steps += steps_to_count(incidence) + _steps_to_build(shape, request)
        cost = shape.estimate
        if overlaps := count_overlaps(incidence):
            retests = expectation_of_equals(overlaps, 0, request).tests
            pooling = costs.pool * incidence.pool_count + costs.transfer * len(incidence.pools)
            cost = round(pooling + retests, _DIGITS)
        # Others of its kind will fall short of their estimates too, if perhaps by less.
        shortfall = (cost - shape.estimate) / 3
        shortfalls[shape.kind] = min(shortfall, shortfalls.get(shape.kind, inf))
        if cost < best_cost:
            best, best_cost = incidence, cost
    return best.design() if best else None


def hoped_cost(request: Request) -> float:
    """What the search could hope to find, in a fraction of its time."""
    return min((shape.estimate for shape in _shapes(request, inf, of_a_kind=1)), default=inf)


def _shapes(
    request: Request, most_pools: float, of_a_kind: int = _SHAPES_OF_A_KIND
) -> Iterator[_Shape]:
    free = not request.fixes_parameters
    for copies in sorted({1, request.negatives if free else 1}):
        for total_splits in request.split_choices:
            splits, remainder = divmod(total_splits, copies)
            if remainder:
                continue
            most_left_out = 2 if splits == 1 and free else 0
            for left_out in range(min(most_left_out + 1, request.sample_count)):
                shapes = _best_of_kind(request, most_pools, splits, copies, left_out)
                yield from islice(shapes, of_a_kind)


def _best_of_kind(
    request: Request, most_pools: float, splits: int, copies: int, left_out: int
) -> Iterator[_Shape]:
    pooled = request.sample_count - left_out
    counts = allowed_pool_counts(replace(request, sample_count=pooled, rack_places=None), splits)
    counts = counts[counts * copies <= most_pools]
    needed, passes = request.negatives // copies, request.accuracy.specificity**copies
    retests = low_overlap_retests(pooled, splits, counts, request.prevalence, needed, passes)
    pooling = copies * (request.costs.pool * counts + request.costs.transfer * pooled * splits)
    estimates = np.round(pooling + left_out + retests, _DIGITS)
    for index in np.argsort(estimates, kind="stable"):
        yield _Shape(float(estimates[index]), splits, int(counts[index]), copies, left_out)


def _steps_to_build(shape: _Shape, request: Request) -> float:
    """Large batches are dealt in blocks, and cost little more than middling ones."""
    return 150.0 * min(request.sample_count + 200, 2000) * shape.splits**3


def _build(shape: _Shape, request: Request) -> Incidence:
    pooled = request.sample_count - shape.left_out
    once = low_overlap_design(pooled, shape.splits, shape.pool_count, request.seed)
    return Incidence(
        request.sample_count,
        shape.pool_count * shape.copies,
        np.repeat(once.samples, shape.copies),
        (once.pools[:, None] * shape.copies + np.arange(shape.copies)).ravel(),
    )
