"""The recommended design beside its alternatives, for the wizard's table."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import ceil

from cgt_gui.pooling.dorfman import dorfman_design
from cgt_gui.pooling.optimiser import cheapest_even_design
from cgt_gui.pooling.outlook import can_need_follow_up, outlook, tests_if_none_missed
from cgt_gui.pooling.planner import Plan, assess, plan
from cgt_gui.pooling.request import Costs, Family, Request
from cgt_gui.pooling.search import cheapest_design
from cgt_gui.wording import counted

_NEARLY_EQUAL = 1.05
_NOTICEABLY_FEWER = 0.995


@dataclass(frozen=True)
class Option:
    title: str
    plan: Plan
    p10: int
    p90: int
    """Eight batches in ten need from `p10` to `p90` tests, the follow-up's included."""
    missed: float
    """The share of positives not reported positive, through dilution or a test's error."""
    missed_without_follow_up: float
    tests_with_follow_up: float
    tests_if_none_missed: float
    """What stands beside the lower bound: a missed positive saves tests, and must not seem to."""
    misses_too_many: bool = False
    """Whether `missed` is over the request's `max_missed`."""


def describe(title: str, plan: Plan, request: Request) -> Option:
    expected = outlook(plan.design, request)
    followed_up = can_need_follow_up(plan.design, request)
    tests = expected.tests if followed_up else plan.expected_tests
    return Option(
        title=title,
        plan=plan,
        p10=expected.simulation.percentile(10),
        p90=expected.simulation.percentile(90),
        missed=expected.missed,
        missed_without_follow_up=expected.missed_without_follow_up,
        tests_with_follow_up=tests,
        tests_if_none_missed=tests_if_none_missed(plan.design, request),
        misses_too_many=not expected.is_within(request.max_missed),
    )


def options(request: Request, pools_per_plate: int | None) -> tuple[Option, ...]:
    """The recommended design first. Simple pools and no pooling are always among them."""
    request = request.left_to_the_planner()
    simple = assess(dorfman_design(request), request, Family.DORFMAN)
    alone = plan(replace(request, family=Family.INDIVIDUAL, max_missed=None))
    simple_title = Family.DORFMAN.label
    if request.negatives > 1:
        simple_title += f", each made {counted(request.negatives, 'time')}"
    standing = {
        simple.design: describe(simple_title, simple, request),
        alone.design: describe(Family.INDIVIDUAL.label, alone, request),
    }

    best = plan(request)
    if same := standing.pop(best.design, None):
        first = replace(same, title=f"Recommended: {same.title[0].lower()}{same.title[1:]}")
    else:
        first = describe("Recommended", best, request)
    rows = {best.design: first}
    for title, other in _alternatives(best, request, pools_per_plate):
        if other.design not in rows and other.design not in standing:
            option = describe(title, other, request)
            if not option.misses_too_many:
                rows[other.design] = option
    return (*rows.values(), *standing.values())


def _alternatives(
    best: Plan, request: Request, per_plate: int | None
) -> Iterator[tuple[str, Plan]]:
    splits = best.design.most_splits
    on_fewer_plates = (ceil(len(best.design.pools) / per_plate) - 1) * per_plate if per_plate else 0
    is_even = request.parts is None and not request.risks
    if is_even and on_fewer_plates and (design := cheapest_even_design(request, on_fewer_plates)):
        compact = assess(design, request, Family.OPTIMISED)
        if outlook(design, request).tests <= _NEARLY_EQUAL * outlook(best.design, request).tests:
            yield "Fewer plates", compact
    # One step down from two pools per sample is simple pools, which have their own row.
    if splits > request.negatives + 1:
        design = cheapest_design(replace(request, max_splits=splits - 1), 1 if is_even else 0.3)
        if design and design.most_splits > request.negatives:
            yield "Less pipetting", assess(design, request, Family.OPTIMISED)
    if request.costs != Costs():
        fewest = plan(replace(request, costs=Costs()), 1 if is_even else 0.3)
        is_more_work = request.costs.of(fewest.design, 0) > request.costs.of(best.design, 0)
        if is_more_work and fewest.expected_tests < _NOTICEABLY_FEWER * best.expected_tests:
            yield "Fewest tests", fewest
    if 2 in request.split_choices and request.pool_limit > 1:
        yield Family.GRID.label, plan(replace(request, family=Family.GRID, max_missed=None))
