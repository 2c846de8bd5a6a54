import csv
from dataclasses import replace
from itertools import combinations, combinations_with_replacement
from math import prod
from statistics import fmean

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cgt_gui.pooling import what_if
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.expectation import exact_expectation
from cgt_gui.pooling.planner import assess, plan
from cgt_gui.pooling.prevalence import expected_positive_pools, too_many_positive_pools
from cgt_gui.pooling.request import Accuracy, Family, Request
from cgt_gui.pooling.risk_bound import _pool_yields, risk_bound
from cgt_gui.pooling.risks import at_prevalence, loads
from cgt_gui.pooling.seat_prices import Seats, exact_prices, pairwise_prices
from cgt_gui.pooling.simulation import simulate
from tests.pooling.strategies import RISKS, designs
from tests.pooling.test_expectation import enumerated, outcomes


def for_risks(risks, **wishes):
    return Request(1, 0, **wishes).with_risks(risks)


def test_matches_the_best_designs_known_and_their_bounds(shared):
    gaps = []
    with (shared / "reference" / "risk-designs.csv").open() as file:
        for row in csv.DictReader(file):
            groups = [group.split(":") for group in row["groups"].split()]
            risks = [float(risk) for count, risk in groups for _ in range(int(count))]
            request = for_risks(risks, max_pool=int(row["max_pool"]))
            found, simple = plan(request), plan(replace(request, family=Family.DORFMAN))
            gaps.append(found.expected_tests / float(row["best_known"]) - 1)
            assert found.design.largest_pool <= request.max_pool
            assert found.lower_bound == pytest.approx(float(row["lower_bound"]), rel=0.005), row
            assert simple.expected_tests == pytest.approx(
                float(row["informative_dorfman"]), abs=0.006
            )
    assert len(gaps) == 16 and max(gaps) <= 0.02 and fmean(gaps) <= 0.0075


@pytest.mark.parametrize(("needed", "errors"), [(1, (1, 1)), (2, (0.9, 0.97))])
@given(design=designs(6, 4), risks=st.lists(RISKS, min_size=6, max_size=6))
def test_the_expectation_agrees_with_enumeration(design, risks, needed, errors):
    risks = risks[: design.sample_count]
    tests, found = enumerated(design, risks, needed, *errors)
    request = for_risks(risks, negatives=needed, accuracy=Accuracy(*errors))
    exact = exact_expectation(design, request)
    assert exact.tests == pytest.approx(tests)
    assert exact.sensitivity * sum(risks) == pytest.approx(found, abs=1e-9)


@settings(max_examples=40)
@given(st.lists(RISKS, min_size=4, max_size=4), st.integers(2, 4))
def test_no_design_of_four_samples_beats_the_bound(risks, limit):
    possible = [pool for size in range(1, limit + 1) for pool in combinations(range(4), size)]
    truths = list(outcomes(risks))

    def tests(pools):
        def cleared(truth):
            return len({s for pool in pools if not any(truth[s] for s in pool) for s in pool})

        return len(pools) + sum(weight * (4 - cleared(truth)) for truth, weight in truths)

    # Four pools or more cost as much as testing everyone.
    fewest = min(tests(pools) for count in range(4) for pools in combinations(possible, count))
    assert risk_bound(np.array(risks, float), limit) <= fewest + 1e-9


@settings(max_examples=40)
@given(st.data(), st.sets(st.floats(1e-4, 0.95), min_size=1, max_size=4), st.integers(2, 9))
def test_the_bound_allows_for_every_possible_pool(data, risks, limit):
    risks = sorted(risks)
    prices = np.array([data.draw(st.floats(0, 1)) for _ in risks])

    def pool_yield(members):
        negative = prod(1 - risks[level] for level in members)
        return sum(prices[level] * -np.log(1 - negative / (1 - risks[level])) for level in members)

    sizes, levels = range(2, limit + 1), range(len(risks))
    most = max(pool_yield(m) for s in sizes for m in combinations_with_replacement(levels, s))
    assert (_pool_yields(loads(np.array(risks)), limit) @ prices).max() >= most * (1 - 1e-9)


def test_with_nearly_one_risk_the_bound_is_the_paper_s():
    assert risk_bound(np.array([0.027] * 999 + [0.0271]), 32) == pytest.approx(239.27, rel=0.004)


@pytest.mark.parametrize(
    ("prices_of", "pools"),
    [
        (exact_prices, ((0, 1, 2, 3), (0, 1, 4), (1, 2, 4, 5), (0, 1, 3, 5))),
        (pairwise_prices, ((0, 1, 2), (0, 1, 4), (2, 4, 5), (3, 5))),
    ],
)
def test_a_seat_s_price_is_what_it_spares(prices_of, pools):
    """Sample 6 stands outside the pools, and each pool's first member offers its seat."""
    risks, design = [0.02, 0.1, 0.3, 0.05, 0.2, 0.01, 0.07], Design(7, pools)
    slots = np.array([[*own, 4, 4, 4, 4][:4] for own in (*design.pools_of, ())]).T
    leaving = [2, 0, 4, 3]
    held = [design.pools_of[sample].index(pool) for pool, sample in enumerate(leaving)]
    occupants, held = np.array([*leaving, 7, 6]), np.array([*held, 0, 0])
    prices = prices_of(Seats(slots, loads(np.array([*risks, 0])), 1, 4, occupants, held))

    def tests(pool, occupant):
        members = tuple(sorted({*pools[pool], *occupant} - ({leaving[pool]} - {*occupant})))
        changed = Design(7, (*pools[:pool], members, *pools[pool + 1 :]))
        return enumerated(changed, risks, 1, 1, 1)[0]

    for pool, member in enumerate(leaving):
        assert prices[5, pool] == pytest.approx(tests(pool, []) - tests(pool, [6]))
        assert prices[pool, pool] == pytest.approx(tests(pool, []) - tests(pool, [member]))


@pytest.fixture(scope="module")
def thousands():
    request = for_risks(np.random.default_rng(1).beta(0.5, 12, 5000).tolist())
    return request, plan(request, effort=0.3)


def test_five_thousand_different_risks_beat_one_prevalence_and_simple_pools(thousands):
    request, found = thousands
    simple = plan(replace(request, family=Family.DORFMAN)).expected_tests
    blind = plan(Request(5000, request.prevalence)).expected_tests
    assert found.lower_bound < found.expected_tests < 0.9 * min(simple, blind)
    assert found.design.largest_pool <= 32


def test_the_simulation_draws_each_sample_by_its_own_risk(thousands):
    request, found = thousands
    simulated = simulate(found.design, request, 1500)
    assert simulated.mean == pytest.approx(found.expected_tests, abs=4 * simulated.standard_error)


def test_another_prevalence_moves_all_odds_alike():
    request = for_risks([0.2] * 3 + [0.5])
    doubled = at_prevalence(request, (3 / 3 + 2 / 3) / 4)
    assert doubled.risks == pytest.approx([1 / 3] * 3 + [2 / 3])
    design = Design(4, ((0, 1, 2),))
    assert what_if.tests_at(5 / 12, design, request) == pytest.approx(2 + 3 * (1 - (2 / 3) ** 3))


def test_the_alarm_goes_by_the_risks_of_the_pooled_samples():
    """The mean risk is 10%, but the pools hold only samples at 0.2%."""
    request = for_risks([0.002] * 200 + [0.5] * 50)
    design = Design(250, tuple(tuple(range(at, at + 10)) for at in range(0, 200, 10)))
    tested = np.ones(20, bool)
    assert expected_positive_pools(design, request, tested) == pytest.approx(20 * (1 - 0.998**10))
    assert too_many_positive_pools(design, request, tested, 7)
    assert not too_many_positive_pools(design, request, tested, 2)
    assert assess(design, request).expected_tests == pytest.approx(70 + 200 * (1 - 0.998**10))
