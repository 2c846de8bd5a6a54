import numpy as np
import pytest

from cgt_gui.pooling.planner import plan
from cgt_gui.pooling.prevalence import expected_positive_pools, interval, too_many_positive_pools
from cgt_gui.pooling.request import Accuracy, Family, Request


@pytest.mark.parametrize(
    ("positives", "samples", "low", "high"),
    [(81, 263, 0.2553, 0.3662), (15, 148, 0.0624, 0.1605), (0, 20, 0, 0.1611), (0, 0, 0, 1)],
)
def test_wilson_intervals(positives, samples, low, high):
    assert interval(positives, samples) == pytest.approx((low, high), abs=5e-5)


def test_expected_positive_pools_count_only_those_tested():
    design = plan(Request(50, 0.02, family=Family.DORFMAN, pool_size=5)).design
    expected = expected_positive_pools(
        design, Request(50, 0.02, accuracy=Accuracy(0.9, 0.99)), np.arange(10) < 4
    )
    assert expected == pytest.approx(4 * (0.9 * (1 - 0.98**5) + 0.01 * 0.98**5))


@pytest.mark.parametrize(("count", "prevalence"), [(384, 0.01), (384, 0.027), (2500, 0.08)])
def test_the_alarm_is_rare_at_the_planned_prevalence_and_usual_far_above_it(count, prevalence):
    design = plan(Request(count, prevalence)).design
    tested, random = np.ones(len(design.pools), bool), np.random.default_rng(5)

    def alarms(true_prevalence):
        truth = random.random((count, 4000), np.float32) < true_prevalence
        batches = np.bincount(sum(truth[list(pool)].any(axis=0) for pool in design.pools))
        return sum(
            batches[positives] / 4000
            for positives in np.flatnonzero(batches)
            if too_many_positive_pools(design, Request(count, prevalence), tested, positives)
        )

    assert alarms(prevalence) <= 0.003
    assert alarms(5 * prevalence) > 0.9


def test_any_positive_pool_is_too_many_where_none_was_expected():
    design = plan(Request(94, 0)).design
    tested = np.ones(3, bool)
    assert [too_many_positive_pools(design, Request(94, 0), tested, n) for n in (0, 1)] == [0, 1]
