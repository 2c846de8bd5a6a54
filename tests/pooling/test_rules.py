from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cgt_gui.errors import BadInput
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.expectation import exact_expectation
from cgt_gui.pooling.options import options
from cgt_gui.pooling.planner import assess, plan
from cgt_gui.pooling.request import Costs, Family, Request
from tests.pooling.strategies import RISKS

ALONE = None


def parts_of(owners):
    names = [owner for owner in dict.fromkeys(owners) if owner is not ALONE]
    return tuple(tuple(at for at, own in enumerate(owners) if own == name) for name in names)


@settings(max_examples=200)
@given(
    samples=st.integers(1, 60).flatmap(
        lambda count: st.lists(
            st.tuples(st.sampled_from([ALONE, 1, 1, 1, 1, 2, 3]), st.just(0.01) | RISKS),
            min_size=count,
            max_size=count,
        )
    ),
    uses=st.sampled_from(["rules", "risks", "rules and risks"]),
    wishes=st.fixed_dictionaries(
        {
            "max_pool": st.none() | st.integers(1, 20),
            "max_splits": st.integers(1, 4),
            "negatives": st.sampled_from([1, 1, 1, 2]),
            "family": st.just(Family.OPTIMISED) | st.sampled_from(Family),
            "costs": st.sampled_from([Costs(), Costs(0.5), Costs(4, 0.05)]),
        },
        optional={"pool_size": st.sampled_from([None, 3]), "splits": st.sampled_from([None, 2])},
    ),
)
def test_no_plan_breaks_a_rule_or_claims_less_than_its_bound(samples, uses, wishes):
    owners = [owner if "rules" in uses else 1 for owner, _ in samples]
    risks = [risk if "risks" in uses else 0.03 for _, risk in samples]
    try:
        request = Request(len(samples), 0, **wishes).with_risks(risks)
    except BadInput:
        return  # the wishes contradict each other
    request = replace(request, parts=parts_of(owners) if "rules" in uses else None)
    found = plan(request, effort=0.1)
    design = found.design
    for pool in design.pools:
        assert len({owners[sample] for sample in pool}) == 1 and owners[pool[0]] is not ALONE
        assert list(pool) == sorted(set(pool))
    assert design.largest_pool <= request.pool_limit and design.most_splits <= request.max_splits
    assert exact_expectation(design, request).tests >= found.lower_bound - 1e-9
    assert sum(found.strips) == len(design.pools)


def test_two_hundred_owners_each_get_their_own_pool_in_every_row_of_the_table():
    owners = [at % 200 for at in range(800)]
    rows = options(Request(800, 0.02, parts=parts_of(owners)), 94)
    assert rows[0].plan.expected_tests == pytest.approx(200 * (1 + 4 * (1 - 0.98**4)))
    assert rows[0].plan.lower_bound > 0.9 * rows[0].plan.expected_tests
    for row in rows:
        assert all(len({owners[sample] for sample in pool}) == 1 for pool in row.plan.design.pools)


def test_a_design_that_breaks_a_rule_gets_the_bound_without_it():
    request = Request(10, 0.001, parts=parts_of([1] * 5 + [ALONE] * 5))
    assert plan(request).lower_bound > 5
    assert assess(Design(10, (tuple(range(10)),)), request).lower_bound < 1.1


def test_the_number_of_pools_cannot_be_fixed_across_parts():
    with pytest.raises(BadInput, match="kept apart"):
        Request(4, 0.02, pool_count=2, parts=((0, 1), (2, 3)))


def test_too_few_pools_are_refused_for_risk_groups_too():
    with pytest.raises(BadInput, match="No optimised design for 80 samples"):
        plan(Request(80, 0, pool_count=1).with_risks([0.01] * 40 + [0.08] * 40))


def test_pipetting_that_costs_spares_the_fourth_pool_per_sample():
    free, paid = (plan(Request(1000, 0.027, costs=Costs(1, step))) for step in (0, 0.01))
    assert (free.design.transfers, paid.design.transfers) == (4000, 3000)
    assert paid.expected_tests - free.expected_tests == pytest.approx(2.6, abs=0.1)


@pytest.mark.parametrize("family", [Family.OPTIMISED, Family.DORFMAN])
def test_a_dear_pool_is_made_larger(family):
    size = min(range(2, 61), key=lambda s: 12 / s + 1 - 0.995**s)
    found = plan(Request(100 * size, 0.005, 60, family=family, costs=Costs(12)))
    assert found.design.largest_pool == pytest.approx(size, abs=1)
    assert found.design.most_splits == 1


def test_nothing_is_pooled_where_a_pool_costs_more_than_its_retests():
    assert plan(Request(94, 0.01, 10, costs=Costs(12))).design.pools == ()
