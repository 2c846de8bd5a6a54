from math import e, log

import numpy as np
import pytest

from cgt_gui.pooling import bounds, theory, what_if
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.request import Request

PREVALENCES = np.geomspace(2e-4, 0.6, 40).tolist()


@pytest.mark.parametrize("limit", [2, 7, 32, None])
def test_the_shortcuts_find_what_trying_every_pool_size_finds(limit):
    sizes, splits = np.arange(2, (limit or 12_000) + 1), np.arange(1, 16)[:, None]
    for p in PREVALENCES:
        q = 1 - p
        every = splits / sizes + p + q * (1 - q ** (sizes - 1)) ** splits
        assert theory.doubly_constant(p, limit).tests == pytest.approx(min(1, every.min()))
        f = (-sizes * np.log(1 - q ** (sizes - 1))).max()
        assert bounds.two_stage_bound(p, limit) == pytest.approx((log(f) + 1) / f if f > 1 else 1)


@pytest.mark.parametrize("limit", [1, 3, 32, None])
def test_no_family_beats_the_bound(limit):
    for prevalence in [0, 1e-320, 1e-20, *PREVALENCES, 1]:
        bound = bounds.lower_bound(prevalence, limit)
        for optimum in theory.optima(prevalence, limit).values():
            assert bound - 1e-12 <= optimum.tests <= 1


def test_the_papers_thresholds_and_parameters():
    assert theory.bernoulli(0.05).tests == pytest.approx(0.05 * (e * log(0.95 / 0.05) + 1))
    assert theory.mutesa(0.01) == pytest.approx(e * 0.01 * log(100))
    assert [theory.doubly_constant(p).splits for p in (0.12, 0.122, 0.306, 0.308)] == [2, 1, 1, 0]
    assert theory.doubly_constant(0.027).pool_size == 25
    assert bounds.lower_bound(0.382) == 1


def test_a_pool_of_ten_stops_paying_where_the_formula_says():
    pool, request = Design(10, (tuple(range(10)),)), Request(10, 0.01)
    assert what_if.break_even(pool, request) == pytest.approx(1 - 0.1**0.1, rel=1e-3)
    assert what_if.break_even(Design(10, ()), request) is None
