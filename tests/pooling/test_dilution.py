from dataclasses import replace
from math import exp

import pytest

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.dilution import Dilution
from cgt_gui.pooling.outlook import outlook
from cgt_gui.pooling.planner import plan, unmet_limit
from cgt_gui.pooling.pool_sizes import by_pool_size
from cgt_gui.pooling.request import Accuracy, Request
from cgt_gui.pooling.simulation import simulate

HALF_WEAK = Dilution((20, 37), 37)


@pytest.fixture
def hospital(shared):
    cts = (shared / "cohorts" / "chop-positive-cts.csv").read_text().split()[1:]
    return Request(376, 0.027, dilution=Dilution(tuple(map(float, cts)), 37.5))


@pytest.mark.parametrize(
    ("splits", "size", "tests", "missed"),
    [
        (1, 4, 126.9, 0.155),
        (1, 6, 109.5, 0.175),
        (2, 11, 95.5, 0.195),
        (2, 14, 88.2, 0.210),
        (3, 20, 84.6, 0.241),
    ],
)
def test_reproduces_the_table_for_a_hospital_s_positives(hospital, splits, size, tests, missed):
    """The table is of 4,000 runs, and its designs may have a pool more or less."""
    request = replace(hospital, splits=splits, pool_size=size)
    expected = outlook(plan(request).design, request)
    assert expected.tests == pytest.approx(tests, abs=1.2)
    assert expected.missed == pytest.approx(missed, abs=0.005)


@pytest.mark.parametrize(("limit", "most_tests"), [(0.18, 112), (0.22, 90)])
def test_a_limit_on_misses_holds_in_fresh_batches(hospital, limit, most_tests):
    design = plan(replace(hospital, max_missed=limit)).design
    fresh = simulate(design, replace(hospital, seed=7), 30_000)
    assert fresh.missed <= limit and fresh.mean <= most_tests


def test_the_limit_holds_with_risk_groups_too():
    request = Request(1, 0, dilution=HALF_WEAK, max_missed=0.15)
    request = request.with_risks([0.012] * 150 + [0.11] * 30 + [0.7] * 8)
    design = plan(request).design
    fresh = simulate(design, replace(request, seed=7), 20_000)
    assert fresh.missed <= 0.15 and fresh.mean < 94
    assert outlook(plan(replace(request, max_missed=None)).design, request).missed > 0.16


@pytest.mark.parametrize("prevalence", [0, 1e-6, 0.001])
def test_a_lone_weak_positive_is_missed_when_no_molecule_reaches_the_reaction(prevalence):
    design = Design(600, tuple(tuple(range(at, at + 6)) for at in range(0, 600, 6)))
    request = Request(600, prevalence, dilution=HALF_WEAK, accuracy=Accuracy(0.9))
    found = 0.9 * (1 - exp(-3 / 6) / 2)
    assert outlook(design, request).missed == pytest.approx(1 - found, abs=0.025)


def test_two_weak_positives_in_a_pool_add_their_molecules():
    simulated = simulate(Design(2, ((0, 1),)), Request(2, 1, dilution=Dilution((38,), 37)), 20_000)
    assert simulated.missed == pytest.approx(exp(-1.5), abs=0.01)


def test_a_sample_is_equally_weak_in_all_its_pools():
    design = Design(1, ((0,),)).repeated(3)
    simulated = simulate(design, Request(1, 1, dilution=Dilution((20, 55), 37)), 20_000)
    assert simulated.missed == pytest.approx(0.5, abs=0.015)


def test_hidden_positives_do_not_make_pooling_pay():
    assert plan(Request(96, 0.35, dilution=Dilution((45,), 37))).design.pools == ()


def test_says_why_a_limit_rules_out_pooling():
    request = Request(94, 0.02, dilution=HALF_WEAK, max_missed=0.05)
    problem = unmet_limit(plan(request), request)
    assert "at most 5%" in problem.headline and "two would miss 1" in problem.headline
    too_common = replace(request, prevalence=0.5)
    assert unmet_limit(plan(too_common), too_common) is None


def test_larger_simple_pools_miss_more_and_need_fewer_tests():
    sizes = list(by_pool_size(Request(240, 0.01, 4, dilution=HALF_WEAK), simple=True))
    assert [each.pool_size for each in sizes[:5]] == [2, 3, 4, 5, 6]
    for each in sizes:
        assert each.missed == pytest.approx(exp(-3 / each.pool_size) / 2, abs=0.03)
    assert sizes[0].tests > sizes[2].tests > sizes[-1].tests
