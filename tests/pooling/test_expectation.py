from itertools import product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.expectation import exact_expectation
from cgt_gui.pooling.planner import assess, plan
from cgt_gui.pooling.request import Accuracy, Family, Request
from tests.pooling.strategies import designs


def outcomes(chances):
    for facts in product((True, False), repeat=len(chances)):
        yield facts, prod(c if fact else 1 - c for c, fact in zip(chances, facts, strict=True))


def enumerated(design, risks, needed, sensitivity, specificity):
    """Expected tests and expected positives retested, over every outcome of samples and pools."""
    tests = found = 0
    for truth, weight in outcomes(risks):
        infected = [any(truth[sample] for sample in pool) for pool in design.pools]
        for results, chance in outcomes([sensitivity if i else 1 - specificity for i in infected]):
            negative = [pool for pool, hit in zip(design.pools, results, strict=True) if not hit]
            retested = [
                sample
                for sample in range(design.sample_count)
                if sum(sample in pool for pool in negative) < needed
            ]
            tests += weight * chance * (len(design.pools) + len(retested))
            found += weight * chance * sum(truth[sample] for sample in retested)
    return tests, found


@pytest.mark.parametrize("needed", [1, 2, 3])
@pytest.mark.parametrize("errors", [(1, 1), (0.9, 0.97)])
@given(design=designs(6, 4), prevalence=st.sampled_from([0, 0.03, 0.4, 1]))
def test_agrees_with_enumeration_of_all_outcomes(design, prevalence, needed, errors):
    request = Request(design.sample_count, prevalence, negatives=needed, accuracy=Accuracy(*errors))
    tests, found = enumerated(design, [prevalence] * design.sample_count, needed, *errors)
    exact = exact_expectation(design, request)
    assert exact.tests == pytest.approx(tests)
    assert exact.sensitivity * prevalence * design.sample_count == pytest.approx(found)


def test_a_design_without_overlap_meets_the_doubly_constant_formula():
    side = 40  # enough samples to be counted in several parts
    rows = [tuple(range(row * side, (row + 1) * side)) for row in range(side)]
    grid = Design(side * side, (*rows, *zip(*rows, strict=True)))
    formula = 2 / side + 0.01 + 0.99 * (1 - 0.99 ** (side - 1)) ** 2
    assert exact_expectation(grid, Request(1600, 0.01)).tests == pytest.approx(1600 * formula)


def test_one_dorfman_pool_agrees_with_bingroup2():
    request = Request(10, 0.01, accuracy=Accuracy(0.99, 0.99, 0.99, 0.99))
    exact = exact_expectation(Design(10, (tuple(range(10)),)), request)
    figures = exact.tests, exact.sensitivity, exact.specificity
    assert figures == pytest.approx((2.0371, 0.9801, 0.9991), abs=5e-5)


@pytest.mark.parametrize(("prevalence", "tests"), [(0.01, 87), (0.05, 131), (0.1, 178), (0.2, 252)])
def test_pools_of_four_agree_with_the_cdc(prevalence, tests):
    request = Request(300, prevalence, family=Family.DORFMAN, pool_size=4)
    assert round(plan(request).expected_tests) == tests


def test_a_sample_in_very_many_pools_is_simulated_and_says_so():
    assessed = assess(Design(5, ((0, 1, 2, 3),)).repeated(40), Request(5, 0.1))
    assert not assessed.is_exact
    assert assessed.expected_tests == pytest.approx(40 + 1 + 4 * (1 - 0.9**4), abs=0.03)
