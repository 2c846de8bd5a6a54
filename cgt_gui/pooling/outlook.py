"""What a lab can expect from a design: exact figures where there are any, else simulated ones."""

from dataclasses import dataclass
from functools import lru_cache

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.expectation import exact_expectation
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.simulation import Simulation, enough_runs, simulate

_FEWEST_POSITIVES = 200
"""A share of fewer simulated positives than this is too rough to show."""


@dataclass(frozen=True)
class Outlook:
    """With the follow-up rule, as the lab works, unless the name says otherwise."""

    tests: float
    missed: float
    """The share of positives not reported positive, through a pool's error or a retest's."""
    missed_without_follow_up: float
    simulation: Simulation

    def is_within(self, max_missed: float | None) -> bool:
        return max_missed is None or self.missed <= max_missed + 1e-9


@lru_cache(maxsize=32)
def outlook(design: Design, request: Request) -> Outlook:
    runs = enough_runs(design.sample_count)
    simulation = simulate(design, request, runs)
    exact = exact_expectation(design, request)
    if exact:
        without = 1 - exact.sensitivity
    elif request.accuracy.sensitivity == 1:
        without = 1 - request.accuracy.individual_sensitivity
    else:
        without = _share_missed(simulate(design, request, runs, follow_up=False))
    if exact and not can_need_follow_up(design, request):
        return Outlook(exact.tests, without, without, simulation)
    # The follow-up only adds retests, so what is missed without it is a safe upper limit.
    missed = _share_missed(simulation) if simulation.positives >= _FEWEST_POSITIVES else without
    at_best = 1 - request.accuracy.individual_sensitivity
    tests = max(simulation.mean, exact.tests if exact else 0)
    return Outlook(tests, max(at_best, min(missed, without)), without, simulation)


def tests_before_follow_up(design: Design, request: Request) -> tuple[float, bool]:
    """The expected tests, and whether that figure is exact."""
    if exact := exact_expectation(design, request):
        return exact.tests, True
    runs = 4 * enough_runs(design.sample_count)
    return simulate(design, request, runs, follow_up=False).mean, False


def can_need_follow_up(design: Design, request: Request) -> bool:
    """A cleared sample is in a positive pool only if it has more pools than it needs to clear."""
    return not request.accuracy.is_perfect and design.most_splits > request.negatives


def _share_missed(simulation: Simulation) -> float:
    """Counts one miss more than was seen: seeing none does not show that there are none."""
    return 1 - simulation.reported / (simulation.positives + 1)
