import pytest

from cgt_gui.pooling.options import options
from cgt_gui.pooling.request import Accuracy, Request

SIMPLE = "Simple pools"


def table(request, pools_per_plate=94):
    return {option.title: option for option in options(request, pools_per_plate)}


def test_the_recommended_design_comes_first_and_needs_the_fewest_tests():
    rows = table(Request(1000, 0.027))
    assert list(rows) == ["Recommended", "Less pipetting", "Rows and columns", SIMPLE, "No pooling"]
    tests = [row.tests_with_follow_up for row in rows.values()]
    assert tests == sorted(tests)
    assert rows["Less pipetting"].plan.design.most_splits == 3
    assert (rows[SIMPLE].p10, rows[SIMPLE].p90) == pytest.approx((276, 360), abs=7)
    assert {row.missed for row in rows.values()} == {0}


def test_offers_a_nearly_equal_design_that_saves_a_plate():
    rows = table(Request(620, 0.027))
    assert len(rows["Fewer plates"].plan.design.pools) <= 94
    assert len(rows["Recommended"].plan.design.pools) > 94
    assert rows["Fewer plates"].plan.expected_tests < 1.01 * rows["Recommended"].plan.expected_tests


@pytest.mark.parametrize(
    ("count", "prevalence", "first", "last"),
    [
        (94, 0.5, "Recommended: no pooling", SIMPLE),
        (1, 0.02, "Recommended: no pooling", SIMPLE),
        (94, 0, "Recommended: simple pools", "No pooling"),
        (96, 0.2, "Recommended: simple pools", "No pooling"),
    ],
)
def test_says_so_when_a_plain_design_wins(count, prevalence, first, last):
    titles = list(table(Request(count, prevalence)))
    assert (titles[0], titles[-1]) == (first, last)


def test_every_row_meets_the_limits():
    rows = table(Request(200, 0.01, max_pool=5, max_splits=1))
    assert "Rows and columns" not in rows
    assert max(row.plan.design.largest_pool for row in rows.values()) == 5


def test_simple_pools_are_made_twice_where_two_negatives_are_needed():
    simple = table(Request(94, 0.027, negatives=2))[f"{SIMPLE}, each made 2 times"].plan.design
    assert simple.pools[::2] == simple.pools[1::2]


def test_shows_what_an_imperfect_test_misses_with_and_without_the_follow_up():
    rows = table(Request(384, 0.027, accuracy=Accuracy(0.95, individual_sensitivity=0.99)))
    assert rows["No pooling"].missed == pytest.approx(0.01)
    assert rows[SIMPLE].missed == pytest.approx(1 - 0.95 * 0.99)
    grid = rows["Rows and columns"]
    assert grid.missed_without_follow_up == pytest.approx(1 - 0.95**2 * 0.99)
    assert 0.01 < grid.missed < grid.missed_without_follow_up / 2
    assert grid.tests_with_follow_up > grid.plan.expected_tests
    assert min(rows.values(), key=lambda row: row.tests_with_follow_up).title == "Recommended"


def test_a_limit_on_misses_is_met_with_smaller_pools_before_pooling_is_given_up():
    rows = table(Request(1000, 0.027, accuracy=Accuracy(0.95), max_missed=0.015))
    assert rows["Recommended"].missed <= 0.015
    assert rows["Recommended"].tests_with_follow_up < rows[SIMPLE].tests_with_follow_up
    assert [title for title, row in rows.items() if row.misses_too_many] == [SIMPLE]
