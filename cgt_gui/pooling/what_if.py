"""What a design costs when the prevalence is not the one that it was planned for."""

from dataclasses import replace

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.outlook import can_need_follow_up, outlook, tests_before_follow_up
from cgt_gui.pooling.recommendation import recommended_design
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risks import at_prevalence, risks_of

LARGEST_REPLANNED = 2000
"""The best design of a larger batch is scaled up from this size, where the search is quick."""


def tests_at(prevalence: float, design: Design, request: Request) -> float:
    """Expected tests, the follow-up's included, if this is the true prevalence.

    Dilution is left out, since the positives that it hides would pass for a saving.
    """
    request = replace(at_prevalence(request, prevalence), dilution=None)
    if can_need_follow_up(design, request):
        return outlook(design, request).tests
    return tests_before_follow_up(design, request)[0]


def best_tests_at(prevalence: float, request: Request) -> float:
    """Expected tests of the design that a quick search recommends for this prevalence."""
    wiser = at_prevalence(request.left_to_the_planner(), prevalence)
    wiser = replace(wiser, max_missed=None, dilution=None)
    if request.parts is None and request.sample_count > LARGEST_REPLANNED:
        spread = np.linspace(0, request.sample_count - 1, LARGEST_REPLANNED).astype(np.intp)
        wiser = wiser.of_samples(np.argsort(risks_of(wiser), kind="stable")[spread].tolist())
    tests = tests_at(wiser.prevalence, recommended_design(wiser, effort=0.1), wiser)
    return tests * request.sample_count / wiser.sample_count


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
