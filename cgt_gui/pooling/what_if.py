"""What a design costs when the prevalence is not the one that it was planned for."""

from dataclasses import replace

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.outlook import can_need_follow_up, outlook
from cgt_gui.pooling.planner import assess, plan
from cgt_gui.pooling.request import Request

LARGEST_REPLANNED = 2000
"""The best design of a larger batch is scaled up from this size, where the search is quick."""


def tests_at(prevalence: float, design: Design, request: Request) -> float:
    """Expected tests, the follow-up's included, if this is the true prevalence."""
    request = replace(request, prevalence=prevalence)
    if can_need_follow_up(design, request):
        return outlook(design, request).tests
    return assess(design, request).expected_tests


def best_tests_at(prevalence: float, request: Request) -> float:
    """Expected tests of the design that would have been recommended for this prevalence."""
    count = min(request.sample_count, LARGEST_REPLANNED)
    wiser = replace(
        request.left_to_the_planner(),
        prevalence=prevalence,
        sample_count=count,
        rack_places=None,
        max_missed=None,
    )
    return (
        tests_at(prevalence, plan(wiser, effort=0.1).design, wiser) * request.sample_count / count
    )


def break_even(design: Design, request: Request) -> float | None:
    """The prevalence from which testing everyone alone is cheaper. None if there is none."""

    def pays(prevalence: float) -> bool:
        return tests_at(prevalence, design, request) < design.sample_count

    low, high = 0.0, 1.0
    if not pays(low) or pays(high):
        return None
    while high - low > 0.001 * high:
        middle = (low + high) / 2
        low, high = (middle, high) if pays(middle) else (low, middle)
    return (low + high) / 2
