"""How few tests any design could use for samples of unequal risk, with perfect tests.

This carries the paper's bound 3 over. Pool t is negative with chance Q, and holds sample i, which
is healthy with chance q. Let c(t, i) = −ln(1 − Q/q). For any prices λ that keep each possible
pool's sum of λ·c(t, i) within 1, the expected tests are at least the sum of p + λ·(1 + ln(q/λ)).
"""

from math import ceil, log

import numpy as np

from cgt_gui.pooling.incidence import Floats
from cgt_gui.pooling.risks import level_starts, loads

_MOST_LEVELS = 12
_LOAD_STEP = 1.005
_MOST_RANGES = 4000
_HOPELESS_LOAD = 8
"""Pools with more are all but surely positive, and one range does for them all."""
_NEGLIGIBLE = 1 / 50
"""Of the mean risk."""


def risk_bound(risks: Floats, pool_limit: int) -> float:
    """Leaving samples out keeps a bound true, and a few with next to no risk would weaken it."""
    risks = np.sort(risks)
    if pool_limit < 2:
        return len(risks)
    firsts = np.searchsorted(risks, [1e-9, max(1e-9, _NEGLIGIBLE * risks.mean())])
    priced = (_priced(risks[first:], pool_limit) for first in set(firsts) if first < len(risks))
    return max([len(risks) / pool_limit, _entropy(risks), *priced])


def _entropy(risks: Floats) -> float:
    shares = np.concatenate([risks, 1 - risks])
    return float(-shares @ np.log2(np.maximum(shares, 1e-300)))


def _priced(risks: Floats, pool_limit: int) -> float:
    """Risks are rounded down into a few levels, which can only raise c."""
    starts = level_starts(risks, _MOST_LEVELS)
    sizes, load = np.diff(starts, append=len(risks)), loads(risks[starts])
    prices = _best_prices(_pool_yields(load, pool_limit), sizes, np.exp(-load))
    healthy = np.maximum(1 - risks, 1e-300)
    price = np.minimum(np.repeat(prices, sizes), healthy)
    return float((risks + price * (1 + np.log(healthy / price))).sum())


def _pool_yields(load: Floats, pool_limit: int) -> Floats:
    """Rows of each level's sum of c. At any prices, no pool yields more than the best row.

    A pool is its riskiest sample, and the rest. For a narrow range of the rest's load, they are a
    knapsack with two limits: load and size. With fractions of samples allowed, the best filling has
    one level, or two that reach both limits.
    """
    levels, room, rows = np.eye(len(load)), pool_limit - 1, []
    for top, top_load in enumerate(load):
        most = min(room * top_load, _HOPELESS_LOAD + log(pool_limit))
        steps = min(ceil(log(most / load[0]) / log(_LOAD_STEP)) + 1, _MOST_RANGES // len(load))
        edges = np.append(np.geomspace(min(load[0], most), most, max(steps, 1)), room * top_load)
        low, high = edges[:-1, None], edges[1:, None] * (1 + 1e-12)
        others = np.maximum(top_load + low - load, load[0])
        each = -np.log(-np.expm1(-others))
        for heavy in range(top + 1):
            fits = (load[heavy] <= high).ravel()
            counts = np.minimum(high[fits] / load[heavy], room) * levels[heavy]
            rows.append(each[fits] * (levels[top] + counts))
            for light in range(heavy):
                heavies = (high - room * load[light]) / max(load[heavy] - load[light], 1e-300)
                both = fits & ((heavies > 0) & (heavies < room)).ravel()
                counts = heavies[both] * levels[heavy] + (room - heavies[both]) * levels[light]
                rows.append(each[both] * (levels[top] + counts))
    return np.concatenate(rows)


def _best_prices(yields: Floats, sizes: Floats, healthy: Floats) -> Floats:
    """Newton's method behind a barrier, so that every step's prices are valid."""
    highest = 1 / np.maximum(yields.max(axis=0), 1 / healthy)
    yields = yields[yields @ highest > 1] * highest
    yields = np.vstack([yields, np.eye(len(sizes))])
    shares, worth = np.full(len(sizes), 0.4), sizes * highest
    for barrier in worth.sum() * np.geomspace(1e-2 / len(yields) ** 0.5, 1e-7, 30):
        slack = 1 - yields @ shares
        pushes = yields / slack[:, None]
        slope = worth * np.log(healthy / (highest * shares)) - barrier * pushes.sum(axis=0)
        step = np.linalg.solve(np.diag(worth / shares) + barrier * pushes.T @ pushes, slope)
        shares += step / max(1, (pushes @ step).max() / 0.7, (-step / shares).max() / 0.7)
    prices: Floats = highest * shares
    return prices
