"""The design to recommend, once the test's errors and the lab's limit on misses are weighed."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.estimates import impossible
from cgt_gui.pooling.outlook import cost_if_none_missed, outlook
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.search import cheapest_design

_EFFORT_OF_A_SECOND_LOOK = 0.3


def recommended_design(request: Request, effort: float = 1) -> Design:
    """The cheapest, the follow-up included, among the designs that miss few enough.

    If none does, the one that misses least.
    """
    # Where dilution and a limit on misses decide, a long search for the cheapest would be wasted.
    is_limited = request.dilution and request.max_missed is not None and request.risks
    best = cheapest_design(request, 0 if is_limited else effort)
    if best is None:
        raise impossible(request)
    contenders = [best]
    if not request.fixes_parameters:
        if cost_if_none_missed(best, request) >= request.sample_count:
            return Design(request.sample_count, ())
        contenders.append(Design(request.sample_count, ()))
    if request.is_test_perfect:
        return best

    # Errors favour fewer pools per sample than a perfect test does.
    for splits in range(request.negatives, 0 if request.splits else best.most_splits):
        simpler = replace(request, max_splits=splits)
        if design := cheapest_design(simpler, 0 if request.risks else effort):
            contenders.append(design)
    rank = partial(_rank, request)
    cheapest = min(contenders, key=partial(_fair_cost, request))
    if rank(cheapest)[0] and not (request.pool_size or request.pool_count):
        for shape in _shapes_to_shrink(request, best.most_splits):
            excess, cost = min(map(rank, contenders))
            if safer := _with_smaller_pools(shape, request, inf if excess else cost):
                contenders.append(safer)
    if is_limited:
        contenders += _second_looks(request, min(contenders, key=rank), effort)
    return min(contenders, key=rank)


def _rank(request: Request, design: Design) -> tuple[float, float]:
    """What a design misses, if that is too much, and then its cost."""
    expected = outlook(design, request)
    excess = 0 if expected.is_within(request.max_missed) else expected.missed
    return excess, _fair_cost(request, design)


def _fair_cost(request: Request, design: Design) -> float:
    """With the follow-up. A positive that dilution hides saves tests, and earns no credit."""
    expected = outlook(design, request)
    if request.dilution:
        return cost_if_none_missed(design, request) + round(expected.simulation.follow_up_tests, 7)
    return round(request.costs.of(design, expected.tests), 7)


def _shapes_to_shrink(request: Request, most_splits: int) -> Iterator[Request]:
    """More pools per sample guard against a pool's error, and hardly against dilution."""
    if request.dilution and not request.splits:
        for splits in range(request.negatives, most_splits + 1):
            yield replace(request, max_splits=splits)
    if request.splits or not request.accuracy.is_perfect:
        for splits in request.split_choices[: max(4, most_splits - request.negatives + 1)]:
            yield replace(request, splits=splits)


def _with_smaller_pools(shape: Request, request: Request, to_beat: float) -> Design | None:
    """The design of this shape with the largest pools that miss few enough, found by halving.

    A small pool dilutes less. And it seldom holds a second positive to explain it, so the follow-up
    finds more.
    """
    found, safe_limit, unsafe_limit = None, 1, request.pool_limit + 1
    limit = request.pool_limit
    while limit > safe_limit:
        design = cheapest_design(replace(shape, max_pool=limit), effort=0)
        if design is None:
            break
        if request.dilution and cost_if_none_missed(design, request) >= to_beat:
            safe_limit = limit  # smaller pools would cost still more, so need no simulation
        elif outlook(design, request).is_within(request.max_missed):
            found, safe_limit = design, limit
        else:
            unsafe_limit = design.largest_pool
        limit = (safe_limit + unsafe_limit) // 2
    return found


def _second_looks(request: Request, quick: Design, effort: float) -> Iterator[Design]:
    """A longer search with the pool size that the quick one chose, and then with less."""
    limit = quick.largest_pool
    for _ in range(2 if quick.pools else 0):
        shape = replace(request, max_pool=limit)
        if design := cheapest_design(shape, _EFFORT_OF_A_SECOND_LOOK * effort):
            yield design
            if outlook(design, request).is_within(request.max_missed):
                return
        limit = max(2, limit * 4 // 5)
