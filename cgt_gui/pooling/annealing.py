"""The search among designs in which samples of unequal risk share pools.

Trading seats seldom changes how many pools a whole level of risk goes into, so the search starts
from several designs. It tries them with fewer pools and with more, and goes on with the best.
"""

from dataclasses import replace
from itertools import islice
from math import ceil

from cgt_gui.pooling.blends import blended_designs
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.outlook import cost_if_none_missed
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.seating import Seating
from cgt_gui.pooling.stable_rng import StableRng

MOST_SPLITS = 5
_LARGEST_EXACT = 130
"""Samples. In a batch so small, pools overlap too much for the quick prices."""
_BLENDS, _OTHER_POOL_COUNTS = 3, 2
_ROUNDS_OF_A_TRY, _LAST_ROUNDS = 130, 400
_NOISE = 0.015


def annealed(start: Design, request: Request, effort: float) -> Design:
    """A design no worse than `start`, for samples in order of risk and one negative pool."""
    chance = StableRng(request.seed, request.sample_count)
    splits = min(start.most_splits + 2, MOST_SPLITS, request.max_splits or MOST_SPLITS)
    is_exact = request.sample_count <= _LARGEST_EXACT

    def cost(design: Design) -> float:
        return cost_if_none_missed(design, request)

    def traded(design: Design, more_pools: int = 0, rounds: int = _ROUNDS_OF_A_TRY) -> Design:
        pool_count = max(1, len(design.pools) + more_pools)
        kept = tuple(design.pools[pool] for pool in chance.permutation(len(design.pools)))
        seating = Seating(replace(design, pools=kept[:pool_count]), pool_count, splits, request)
        seating.anneal(ceil(effort * rounds * (0.6 if is_exact else 1)), _NOISE, chance, is_exact)
        return seating.design()

    def with_better_pool_count(design: Design, direction: int) -> Design:
        step = direction * max(1, round(len(design.pools) / 16))
        for _ in range(_OTHER_POOL_COUNTS):
            other = traded(design, step)
            design, step = (other, step) if cost(other) < cost(design) else (design, -step)
        return design

    # Mixing the levels mostly spares pools, and a blend's overlap mostly calls for more.
    found = [with_better_pool_count(traded(start), -1)]
    if blends := list(islice(blended_designs(request, splits, chance), _BLENDS)):
        found.append(with_better_pool_count(min(map(traded, blends), key=cost), +1))
    return min(start, *found, traded(min(found, key=cost), rounds=_LAST_ROUNDS), key=cost)
