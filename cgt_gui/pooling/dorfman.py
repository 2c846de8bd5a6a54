"""Simple pools: each sample is in one, with its neighbours in the list or in order of risk."""

from math import ceil

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.estimates import allowed_pool_counts, impossible, low_overlap_retests
from cgt_gui.pooling.low_overlap import low_overlap_design
from cgt_gui.pooling.parts import in_order_of_risk, part_by_part
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risks import loads, risks_of

_LAST_SIZE_TO_PAY = 3
_LARGEST_BY_RISK = 1000


def dorfman_design(request: Request) -> Design:
    """Where several negative pools are needed, each pool is made that many times."""
    return part_by_part(request, _one_part).repeated(request.negatives)


def _one_part(request: Request) -> Design:
    if not request.risks:
        return _of_even_size(request)
    is_size_fixed = request.pool_size or request.pool_count
    return in_order_of_risk(request, _of_even_size if is_size_fixed else _sized_by_risk)


def _of_even_size(request: Request) -> Design:
    samples, copies, costs = request.sample_count, request.negatives, request.costs
    counts = allowed_pool_counts(request, splits=1)
    if not len(counts):
        raise impossible(request)
    passes = request.accuracy.specificity**copies
    retests = low_overlap_retests(samples, 1, counts, request.prevalence, 1, passes)
    cost = copies * (costs.pool * counts + costs.transfer * samples) + retests
    pool_count = int(counts[np.round(cost, 7).argmin()])
    if cost.min() > samples and not request.fixes_parameters:
        # The least loss would come from huge pools that are all positive, which help no one.
        pool_count = ceil(samples / min(_LAST_SIZE_TO_PAY, request.pool_limit))
    return low_overlap_design(samples, 1, pool_count, request.seed).design()


def _sized_by_risk(request: Request) -> Design:
    """The cheapest cut of samples in order of risk into pools, and samples tested alone."""
    count, copies, costs = request.sample_count, request.negatives, request.costs
    passes = request.accuracy.specificity**copies
    load_before = np.concatenate([[0], np.cumsum(loads(risks_of(request)))])
    sizes = np.arange(1, min(request.pool_limit, _LARGEST_BY_RISK) + 1)
    if_positive = copies * (costs.pool + costs.transfer * sizes) + sizes
    least, last_pool = np.zeros(count + 1), [0] * (count + 1)
    for end in range(1, count + 1):
        size = sizes[:end]
        negative = passes * np.exp(load_before[end - size] - load_before[end])
        cost = np.round(least[end - size] + if_positive[:end] - size * negative, 9)
        least[end] = min(cost.min(), least[end - 1] + 1)
        last_pool[end] = int(cost.argmin()) + 1 if least[end] < least[end - 1] + 1 else 0
    pools, end = [], count
    while end:
        if last_pool[end]:
            pools.append(tuple(range(end - last_pool[end], end)))
        end -= last_pool[end] or 1
    return Design(count, tuple(pools))
