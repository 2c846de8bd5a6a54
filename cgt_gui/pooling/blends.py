"""Designs in which every pool holds the same blend of risks, for a search to start from."""

from collections.abc import Iterator
from itertools import combinations_with_replacement

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.incidence import Incidence, Indexes
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risks import level_starts, loads, risks_of
from cgt_gui.pooling.stable_rng import StableRng

_MOST_LEVELS = 5


def blended_designs(request: Request, most_splits: int, chance: StableRng) -> Iterator[Design]:
    """For samples in order of risk: the best for each number of pools that the safest go into.

    They come in the order of their cost if no two pools overlapped.
    """
    risks, costs = risks_of(request), request.costs
    starts = level_starts(risks, _MOST_LEVELS)
    sizes = np.diff(starts, append=len(risks))
    load = np.add.reduceat(loads(risks), starts) / sizes
    # A row for each way to give the levels their pools per sample: fewer as the risk rises.
    splits = np.array([*combinations_with_replacement(range(most_splits, -1, -1), len(starts))])
    pools, transfers = np.arange(1, len(risks) // 2 + 2), splits @ sizes
    pool_load = (splits @ (sizes * load))[:, None] / pools
    others = np.maximum(pool_load[..., None] - load, 0)
    positive = 1 - request.accuracy.specificity * np.exp(-others)
    cleared = (1 - positive ** splits[:, None]) @ (sizes * np.exp(-load))
    cost = np.round(costs.pool * pools + costs.transfer * transfers[:, None] - cleared, 7)
    cost[(pools * request.pool_limit < transfers[:, None]) | (pools < splits[:, :1])] = np.inf
    done = {0}
    for way in np.argsort(cost.min(axis=1), kind="stable"):
        if splits[way, 0] not in done and cost[way].min() < 0:
            done.add(splits[way, 0])
            yield _dealt(np.repeat(splits[way], sizes), int(pools[cost[way].argmin()]), chance)


def _dealt(splits: Indexes, pool_count: int, chance: StableRng) -> Design:
    """Each sample goes into the emptiest pools, and among those into the ones that met least."""
    filled, meetings = np.zeros(pool_count), np.zeros((pool_count, pool_count))
    samples, pools = np.repeat(np.arange(len(splits)), splits), []
    for count in splits.tolist():
        cost, chosen = filled * len(splits) * count + chance.uniform(pool_count), []
        for _ in range(count):
            chosen.append(pool := int(cost.argmin()))
            cost += meetings[pool]
            cost[pool] = np.inf
        filled[chosen] += 1
        meetings[np.array(chosen, np.intp)[:, None], chosen] += 1
        pools += chosen
    return Incidence(len(splits), pool_count, samples, np.array(pools, np.intp)).design()
