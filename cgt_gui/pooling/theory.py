"""Expected tests per sample in a very large batch, for each family at its best parameters."""

from collections.abc import Callable
from dataclasses import dataclass
from math import e, exp, inf, log, log2

import numpy as np

from cgt_gui.pooling import bounds
from cgt_gui.pooling.incidence import Floats

NAMES = {
    "individual": "Individual testing",
    "dorfman": "Dorfman",
    "bernoulli": "Bernoulli",
    "constant_tests": "Constant tests per sample",
    "doubly_constant": "Doubly constant",
    "mutesa": "Hypercube (Mutesa et al.)",
    "counting_bound": "Counting bound",
    "two_stage_bound": "Two-stage bound",
    "bound_1": "Conservative bound 1",
    "bound_2": "Conservative bound 2",
    "bound_3": "Conservative bound 3",
    "lower_bound": "Lower bound",
}
_RAREST = 1e-15
"""Formulas that divide by the prevalence take a lower one as this."""


@dataclass(frozen=True)
class Optimum:
    """A family's tests per sample, and its parameters there. The default is no pooling."""

    tests: float = 1.0
    splits: float = 0
    pool_size: float = 1


def dorfman(prevalence: float, max_pool: int | None = None) -> Optimum:
    return doubly_constant(prevalence, max_pool, max_splits=1)


def doubly_constant(
    prevalence: float, max_pool: int | None = None, max_splits: int | None = None
) -> Optimum:
    def pool_positive(size: Floats) -> Floats:
        return 1 - (1 - prevalence) ** (size - 1)

    return _best_rounds(prevalence, max_pool, max_splits, pool_positive, whole_sizes=True)


def constant_tests(prevalence: float, max_pool: int | None = None) -> Optimum:
    """The limit applies to the mean pool size."""

    def pool_positive(size: Floats) -> Floats:
        return 1 - np.exp(-prevalence * size)

    return _best_rounds(prevalence, max_pool, None, pool_positive, whole_sizes=False)


def bernoulli(prevalence: float, max_pool: int | None = None) -> Optimum:
    """The limit applies to the mean pool size."""
    size = min(1 / max(prevalence, _RAREST), max_pool or inf)
    cleared_by_pool = size * exp(-size * prevalence)
    if (1 - prevalence) * cleared_by_pool <= 1:
        return Optimum()
    pools = log((1 - prevalence) * cleared_by_pool) / cleared_by_pool
    return Optimum(pools + prevalence + 1 / cleared_by_pool, pools * size, size)


def mutesa(prevalence: float) -> float:
    """The hypercube scheme of Mutesa et al. Valid at low prevalence, and with no pool limit."""
    return abs(e * prevalence * log(prevalence)) if prevalence else 0.0


def optima(prevalence: float, max_pool: int | None = None) -> dict[str, Optimum]:
    return {
        "dorfman": dorfman(prevalence, max_pool),
        "bernoulli": bernoulli(prevalence, max_pool),
        "constant_tests": constant_tests(prevalence, max_pool),
        "doubly_constant": doubly_constant(prevalence, max_pool),
    }


def tests_per_sample(prevalence: float, max_pool: int | None = None) -> dict[str, float]:
    """Every family and every bound, under the keys of `NAMES`."""
    bound_1, bound_2, bound_3 = bounds.conservative_bounds(prevalence, max_pool)
    return {
        "individual": 1.0,
        **{family: optimum.tests for family, optimum in optima(prevalence, max_pool).items()},
        "mutesa": mutesa(prevalence),
        "counting_bound": float(bounds.counting_bound(prevalence)),
        "two_stage_bound": bounds.two_stage_bound(prevalence, max_pool),
        "bound_1": bound_1,
        "bound_2": bound_2,
        "bound_3": bound_3,
        "lower_bound": max(bound_1, bound_2, bound_3),
    }


def _best_rounds(
    prevalence: float,
    max_pool: int | None,
    max_splits: int | None,
    pool_positive: Callable[[Floats], Floats],
    whole_sizes: bool,
) -> Optimum:
    """Minimise r/s + p + q·pool_positive(s)^r: for every r at once, zooming in on its best s."""
    one_in = 1 / max(prevalence, _RAREST)
    splits = np.arange(1, (max_splits or int(log2(one_in)) + 2) + 1)
    rows, steps = np.arange(len(splits)), 64
    low, high = np.ones(len(splits)), np.full(len(splits), int(min(10 * one_in, max_pool or inf)))
    for _ in range(4):
        sizes = np.geomspace(low, high, steps, axis=1)
        if whole_sizes:
            sizes = np.round(sizes)
        retested = prevalence + (1 - prevalence) * pool_positive(sizes) ** splits[:, None]
        tests = splits[:, None] / sizes + retested
        best = tests.argmin(axis=1)
        low = sizes[rows, np.maximum(best - 1, 0)]
        high = sizes[rows, np.minimum(best + 1, steps - 1)]
    row, column = divmod(int(tests.argmin()), steps)
    if tests[row, column] >= 1:
        return Optimum()
    return Optimum(float(tests[row, column]), int(splits[row]), float(sizes[row, column]))
