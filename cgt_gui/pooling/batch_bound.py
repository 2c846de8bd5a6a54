"""The lower bound that stands beside a design: for its batch's risks, rules and pool limit."""

from dataclasses import replace
from functools import lru_cache

from cgt_gui.pooling.bounds import lower_bound
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.parts import misplaced
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risk_bound import risk_bound
from cgt_gui.pooling.risks import risks_of


def batch_bound(design: Design, request: Request) -> float:
    """A design that breaks the pool limit or a rule gets the bound of the liberty that it takes."""
    parts = None if misplaced(design, request) else request.parts
    limit = max(request.pool_limit, design.largest_pool)
    return _bound(replace(request, parts=parts, max_pool=limit))


@lru_cache(maxsize=8)
def _bound(request: Request) -> float:
    """Parts share no pool, so their bounds add up. Those of mixed risk are bounded as one."""
    bound, mixed, mixed_limit = 0.0, list[int](), 1
    for samples in request.poolable:
        part = request.of_samples(samples)
        if part.risks:
            mixed += samples
            mixed_limit = max(mixed_limit, part.pool_limit)
        else:
            bound += len(samples) * lower_bound(part.prevalence, part.pool_limit)
    if mixed:
        bound += risk_bound(risks_of(request)[mixed], mixed_limit)
    return bound + (request.sample_count - sum(map(len, request.poolable)))
