import csv
from collections import Counter
from dataclasses import replace
from hashlib import sha256
from itertools import accumulate, combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cgt_gui.errors import BadInput
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.expectation import exact_expectation
from cgt_gui.pooling.planner import assess, plan
from cgt_gui.pooling.request import Accuracy, Family, Request


def sometimes(strategy):
    return st.one_of(st.none(), st.none(), strategy)


def test_matches_the_best_designs_known(shared):
    with (shared / "reference" / "best-designs.csv").open() as file:
        for row in csv.DictReader(file):
            found = plan(
                Request(int(row["samples"]), float(row["prevalence"]), int(row["max_pool"]))
            )
            assert found.expected_tests <= 1.001 * float(row["expected_tests"]), row
            assert found.lower_bound == pytest.approx(float(row["lower_bound"]), abs=1e-3), row


@pytest.mark.parametrize(
    ("count", "most"), [(96, 24.8), (384, 93.2), (1000, 239.4), (10_000, 2394)]
)
def test_reaches_the_targets(count, most):
    found = plan(Request(count, 0.027))
    assert found.is_exact
    assert found.expected_tests <= most


@settings(max_examples=400)
@given(
    st.fixed_dictionaries(
        {
            "sample_count": st.integers(1, 12) | st.integers(1, 110),
            "prevalence": st.sampled_from([0, 1e-12, 0.004, 0.03, 0.1, 0.3, 0.5, 1]),
            "max_pool": st.none() | st.integers(1, 32),
            "max_splits": st.integers(1, 4),
            "negatives": st.sampled_from([1, 1, 2]),
            "family": st.sampled_from(Family),
            "splits": sometimes(st.integers(1, 4)),
            "pool_size": sometimes(st.integers(1, 12)),
            "pool_count": sometimes(st.integers(1, 40)),
        }
    )
)
def test_no_plan_beats_the_bound_or_breaks_a_limit(wishes):
    try:
        request = Request(**wishes)
        found = plan(request)
    except BadInput:
        has_own_splits = wishes["family"] in (Family.DORFMAN, Family.GRID)
        fixed = wishes["splits"] or wishes["pool_size"] or wishes["pool_count"]
        assert fixed or has_own_splits or wishes["negatives"] > wishes["max_splits"]
        return
    design = found.design
    assert exact_expectation(design, request).tests >= found.lower_bound - 1e-9
    assert design.largest_pool <= request.pool_limit
    assert design.most_splits <= request.max_splits
    assert all(pool and list(pool) == sorted(set(pool)) for pool in design.pools)
    assert sum(found.strips) == len(found.pool_names) == len(design.pools)
    if not request.family.has_random_pool_sizes:
        assert request.pool_count in (None, len(design.pools))
    if request.family is Family.OPTIMISED and request.splits:
        assert set(map(len, design.pools_of)) == {request.splits}


@settings(max_examples=60)
@given(st.integers(1, 300), st.floats(0, 0.4), st.integers(1, 32))
def test_the_optimised_plan_is_never_beaten_by_a_simple_one(count, prevalence, limit):
    request = Request(count, prevalence, limit)
    best = plan(request).expected_tests
    for family in (Family.DORFMAN, Family.GRID, Family.INDIVIDUAL):
        assert best <= 1.0002 * plan(replace(request, family=family)).expected_tests


@pytest.mark.parametrize(("count", "prevalence"), [(1, 0), (1, 0.02), (94, 0.5), (94, 1)])
def test_does_not_pool_where_it_does_not_pay(count, prevalence):
    found = plan(Request(count, prevalence))
    assert (found.design.pools, found.expected_tests) == ((), count)


@pytest.mark.parametrize(("count", "limit", "pools"), [(94, 32, 3), (33, 32, 2), (5000, None, 1)])
def test_with_no_positives_takes_the_fewest_pools(count, limit, pools):
    found = plan(Request(count, 0, limit))
    assert (len(found.design.pools), found.design.transfers) == (pools, count)


def test_does_not_pool_where_only_missed_positives_would_make_it_pay():
    request = Request(96, 0.35, accuracy=Accuracy(sensitivity=0.8))
    assert plan(replace(request, family=Family.DORFMAN)).expected_tests < 96
    assert plan(request).design.pools == ()


def test_leaves_an_odd_sample_out_when_that_is_cheaper():
    found = plan(Request(4, 0.3))
    assert found.design.pools == ((0, 1, 2),)
    assert found.expected_tests == pytest.approx(1 + 3 * (1 - 0.7**3) + 1)


def test_makes_pools_twice_when_two_negatives_are_cheapest_that_way():
    found = plan(Request(100, 0.1, negatives=2))
    assert set(Counter(found.design.pools).values()) == {2}
    assert found.expected_tests <= 100 * (2 / 5 + 1 - 0.9**5) + 1e-9


def test_a_large_batch_has_even_pools_that_never_meet_twice():
    design = plan(Request(7001, 0.027)).design
    meetings = Counter(pair for pools in design.pools_of for pair in combinations(pools, 2))
    assert set(meetings.values()) == {1}
    assert design.largest_pool - min(map(len, design.pools)) <= 1


@pytest.mark.parametrize(
    ("wishes", "fingerprint"),
    [
        ({"sample_count": 1000}, "fa838a27f8"),
        ({"sample_count": 188, "prevalence": 0.01}, "e18878d885"),
        ({"family": Family.DOUBLY_CONSTANT}, "85c1cec51d"),
        ({"family": Family.CONSTANT_TESTS}, "536a42da04"),
        ({"family": Family.BERNOULLI}, "9e8d61c250"),
    ],
)
def test_a_seed_gives_the_same_design_everywhere(wishes, fingerprint):
    """The fingerprints were taken under numpy 1.26. They change only if the search does."""
    request = Request(**{"sample_count": 384, "prevalence": 0.027} | wishes)
    design = plan(request).design
    assert sha256(repr(design.pools).encode()).hexdigest()[:10] == fingerprint
    assert plan(replace(request, seed=1)).design != design


def test_stays_within_the_limit_on_missed_positives_or_refuses():
    request = Request(94, 0.027, accuracy=Accuracy(0.95), max_missed=0.02)
    assert plan(request).design.most_splits > 1
    assert plan(replace(request, max_missed=0)).design.pools == ()
    assert plan(replace(request, family=Family.DORFMAN, max_missed=0.05)).design.most_splits == 1
    with pytest.raises(BadInput, match="would miss 5% of positives, and the limit is 2%"):
        plan(replace(request, family=Family.DORFMAN))
    with pytest.raises(BadInput, match="Even testing each sample alone would miss 10%"):
        plan(replace(request, accuracy=Accuracy(individual_sensitivity=0.9)))


def test_a_labs_design_over_the_limit_is_set_beside_the_bound_of_its_own_pools():
    found = assess(Design(100, (tuple(range(100)),)), Request(100, 0.0001, max_pool=5))
    assert found.family is None
    assert found.lower_bound < found.expected_tests == pytest.approx(101 - 100 * 0.9999**100)


class TestGrid:
    def grid(self, count, **wishes):
        return plan(Request(count, 0.027, family=Family.GRID, **wishes))

    def test_a_full_rack_gives_its_rows_then_its_columns(self):
        found = self.grid(96)
        rows = [tuple(range(row, 96, 8)) for row in range(8)]
        assert found.design.pools == (*rows, *zip(*rows, strict=True))
        assert found.strips == (8, 8, 4)
        assert found.expected_tests == pytest.approx(26.83, abs=0.005)

    def test_a_part_filled_rack_wastes_no_test_on_a_line_of_one_tube(self):
        found = self.grid(96 + 10)
        assert found.design.pools[20:] == ((96, 104), (97, 105), tuple(range(96, 104)), (104, 105))
        assert found.strips == (8, 8, 4, 2, 2)

    def test_two_negatives_keep_every_sample_in_two_pools(self):
        assert set(map(len, self.grid(99, negatives=2).design.pools_of)) == {2}

    def test_rows_over_the_limit_are_cut_in_equal_parts(self):
        assert Counter(map(len, self.grid(96, max_pool=10).design.pools)) == {6: 16, 8: 12}

    def test_follows_scanned_places_and_breaks_a_strip_at_a_gap(self):
        places = tuple((3, row, column) for row in (0, 1, 5) for column in (2, 3))
        found = self.grid(6, rack_places=places)
        assert found.design.pools == ((0, 1), (2, 3), (4, 5), (0, 2, 4), (1, 3, 5))
        assert list(accumulate(found.strips)) == [2, 3, 5]

    def test_a_place_given_many_times_breaks_no_limit(self):
        places = ((0, 0, 0), (0, 0, 1)) * 5
        assert self.grid(10, max_pool=2, rack_places=places).design.largest_pool == 2
