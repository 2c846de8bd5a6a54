"""The lower bound that stands beside a design: for its batch's risks, rules and pool limit."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain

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
    return _bound(replace(request.left_to_the_planner(), parts=parts, max_pool=limit))


@lru_cache(maxsize=8)
def _bound(request: Request) -> float:
    """Parts share no pool, so their bounds add up.

    Those of mixed risk are bounded together with others of like size, which is far quicker.
    """
    bound = float(request.sample_count - sum(map(len, request.poolable)))
    mixed: dict[int, list[Sequence[int]]] = defaultdict(list)
    for samples in request.poolable:
        part = request.of_samples(samples)
        if part.risks:
            mixed[(part.pool_limit - 1).bit_length()].append(samples)
        else:
            bound += len(samples) * lower_bound(part.prevalence, part.pool_limit)
    for parts in mixed.values():
        limit = min(request.pool_limit, max(map(len, parts)))
        bound += risk_bound(risks_of(request)[[*chain(*parts)]], limit)
    return bound
