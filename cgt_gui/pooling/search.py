"""The cheapest design for a real batch, whose samples differ in risk or must be kept apart."""

from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from math import ceil

from cgt_gui.pooling.annealing import MOST_SPLITS, annealed
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.dorfman import dorfman_design
from cgt_gui.pooling.estimates import impossible
from cgt_gui.pooling.optimiser import cheapest_even_design, hoped_cost
from cgt_gui.pooling.outlook import cost_if_none_missed
from cgt_gui.pooling.parts import in_order_of_risk, joined, part_by_part
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risks import level_starts, risks_of

_MOST_LEVELS = 6
_LARGEST_BLOCK = 500
_LEAST_EFFORT_TO_ANNEAL = 0.08


def cheapest_design(request: Request, effort: float = 1) -> Design | None:
    """The best design that the search finds. None if the limits allow none.

    Among unequal samples, those whose pooling would not pay are left out.
    """
    request = request.without_false_negatives()
    if request.parts is None and not request.risks:
        return cheapest_even_design(request, effort=effort)

    def for_part(part: Request) -> Design:
        share = effort * part.sample_count / request.sample_count
        return _for_risks(part, share) if part.risks else _even_or_unpooled(part, share)

    return part_by_part(request, for_part)


def _even_or_unpooled(request: Request, effort: float) -> Design:
    """The best design for the mean risk, if it pays or its number of pools was asked for."""
    request = _as_one_level(request)
    design = cheapest_even_design(request, effort=effort)
    if request.pool_count:
        if design is None:
            raise impossible(request)
        return design
    pays = design and cost_if_none_missed(design, request) < design.sample_count
    return design if design and pays else Design(request.sample_count, ())


def _as_one_level(request: Request) -> Request:
    """The samples at their mean risk. Few samples cannot use many pools each, so none are tried."""
    useful = request.splits or request.negatives * max(1, request.sample_count.bit_length() - 2)
    return replace(request, risks=(), max_splits=min(useful, request.max_splits or useful))


def _for_risks(request: Request, effort: float) -> Design:
    def in_order(ordered: Request) -> Design:
        contenders = [_level_by_level(ordered)]
        if not request.fixes_parameters:
            contenders.append(dorfman_design(ordered))
            overlaps = request.negatives == 1 and request.max_splits != 1
            if overlaps and effort >= _LEAST_EFFORT_TO_ANNEAL:
                contenders.append(_annealed_in_blocks(ordered, effort))
        return min(contenders, key=lambda design: cost_if_none_missed(design, ordered))

    return in_order_of_risk(request, in_order)


@lru_cache(maxsize=8)
def _level_by_level(request: Request) -> Design:
    """The best cut of samples in order of risk into runs, each planned for its own mean risk."""
    count = request.sample_count
    most = 1 if request.pool_count else min(_MOST_LEVELS, 1 + count // 8)
    edges = [*level_starts(risks_of(request), most).tolist(), count]
    best: dict[int, tuple[float, list[int]]] = {0: (0, [0])}
    for end in edges[1:]:
        best[end] = min(
            (cost + _hoped_cost(request.of_samples(range(start, end))), [*cuts, end])
            for start, (cost, cuts) in best.items()
        )
    runs = [range(*ends) for ends in pairwise(best[count][1])]
    return joined(count, ((run, _even_or_unpooled(request.of_samples(run), 0)) for run in runs))


def _hoped_cost(request: Request) -> float:
    return min(request.sample_count, hoped_cost(_as_one_level(request)))


def _annealed_in_blocks(request: Request, effort: float) -> Design:
    """Samples in order of risk are dealt into blocks that are alike, and so can share a design."""
    count = request.sample_count
    blocks = ceil(count / _LARGEST_BLOCK)
    hands = [range(count - 1 - block, -1, -blocks) for block in range(blocks)]
    size = len(hands[0])
    block = request.of_samples(hands[0][::-1])
    design = _level_by_level(block)
    if 0 < design.most_splits <= MOST_SPLITS:
        design = annealed(design, block, effort)
    # From the highest risk down, so that a block that is one short lacks its lowest.
    design = joined(size, [(range(size)[::-1], design)])
    return joined(count, ((hand, design) for hand in hands))
