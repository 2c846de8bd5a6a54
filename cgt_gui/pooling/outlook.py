"""What a lab can expect from a design: exact figures where there are any, else simulated ones."""

from dataclasses import dataclass
from functools import lru_cache
from math import sqrt

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.expectation import exact_expectation
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risks import at_prevalence
from cgt_gui.pooling.simulation import Simulation, enough_runs, simulate

_FEWEST_POSITIVES = 200
"""A share of fewer simulated positives than this is too rough to show."""
_DILUTED_POSITIVES = 4000


@dataclass(frozen=True)
class Outlook:
    """With the follow-up rule, as the lab works, unless the name says otherwise."""

    tests: float
    missed: float
    """The share of positives not reported positive, through dilution or a test's error."""
    missed_without_follow_up: float
    simulation: Simulation
    doubt: float = 0
    """By how much sampling error may have lowered `missed`."""

    def is_within(self, max_missed: float | None) -> bool:
        return max_missed is None or self.missed + self.doubt <= max_missed + 1e-9


@lru_cache(maxsize=64)
def outlook(design: Design, request: Request) -> Outlook:
    runs = enough_runs(design.sample_count)
    simulation = simulate(design, request, runs)
    if request.dilution and design.pools:
        return _diluted(design, request, simulation)
    exact = exact_expectation(design, request)
    if exact:
        without = 1 - exact.sensitivity
    elif request.accuracy.sensitivity == 1:
        without = 1 - request.accuracy.individual_sensitivity
    else:
        without = _share_missed(simulation, follow_up=False)
    if exact and not can_need_follow_up(design, request):
        return Outlook(exact.tests, without, without, simulation)
    # The follow-up only adds retests, so what is missed without it is a safe upper limit.
    missed = _share_missed(simulation) if simulation.positives >= _FEWEST_POSITIVES else without
    at_best = 1 - request.accuracy.individual_sensitivity
    tests = max(simulation.mean, exact.tests if exact else 0)
    return Outlook(tests, max(at_best, min(missed, without)), without, simulation)


def _diluted(design: Design, request: Request, simulation: Simulation) -> Outlook:
    """Where positives are too rare to count their misses, a few more are imagined."""
    runs, counted = len(simulation.totals), simulation
    if request.prevalence < (enough := _DILUTED_POSITIVES / (runs * design.sample_count)):
        counted = simulate(design, at_prevalence(request, enough), runs)
    missed, without = _share_missed(counted), _share_missed(counted, follow_up=False)
    doubt = 2 * sqrt(missed * (1 - missed) / (counted.positives + 1))
    return Outlook(simulation.mean, missed, without, simulation, doubt)


def tests_before_follow_up(design: Design, request: Request) -> tuple[float, bool]:
    """The expected tests, and whether that figure is exact."""
    if exact := exact_expectation(design, request):
        return exact.tests, True
    if request.dilution:
        simulation = outlook(design, request).simulation
        return simulation.mean - simulation.follow_up_tests, False
    runs = 4 * enough_runs(design.sample_count)
    return simulate(design, request, runs, follow_up=False).mean, False


def tests_if_none_missed(design: Design, request: Request) -> float:
    return tests_before_follow_up(design, request.without_false_negatives())[0]


def cost_if_none_missed(design: Design, request: Request) -> float:
    """What designs are compared by. It is rounded, so that no platform's last bits decide."""
    return round(request.costs.of(design, tests_if_none_missed(design, request)), 7)


def can_need_follow_up(design: Design, request: Request) -> bool:
    """A cleared sample is in a positive pool only if it has more pools than it needs to clear."""
    return not request.is_test_perfect and design.most_splits > request.negatives


def _share_missed(simulation: Simulation, follow_up: bool = True) -> float:
    """Counts one miss more than was seen: seeing none does not show that there are none."""
    reported = simulation.reported - (0 if follow_up else simulation.found_by_follow_up)
    return 1 - reported / (simulation.positives + 1)
