"""Runs imagined batches through both stages, by the decoding rule that the lab uses."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import sqrt

import numpy as np

from cgt_gui.errors import BadInput
from cgt_gui.pooling import decoding
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.incidence import Incidence, Indexes, incidence_of
from cgt_gui.pooling.random_designs import Recipe
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.stable_rng import StableRng
from cgt_gui.pooling.trials import Trials, trials_in_parts

MAX_RUNS = 1_000_000
_STREAM = 1
"""Keeps the batches' random numbers apart from those that drew the design."""


@dataclass(frozen=True, eq=False)
class Simulation:
    totals: Indexes
    """The tests that each run used. The other fields are sums over all runs."""
    positives: int
    left_cleared: int
    """Positive samples that were cleared by mistake."""
    reported: int
    """Positive samples that were reported positive."""
    definite_defectives: int
    followed_up: int = 0
    """Retests that the follow-up added."""
    found_by_follow_up: int = 0

    @property
    def mean(self) -> float:
        return float(self.totals.mean())

    @property
    def standard_error(self) -> float:
        return float(self.totals.std()) / sqrt(len(self.totals))

    @property
    def missed(self) -> float:
        return self.left_cleared / self.positives if self.positives else 0.0

    @property
    def unconfirmed_saving(self) -> float:
        """Tests saved in a mean run, were definite defectives not given a test of their own."""
        return self.definite_defectives / len(self.totals)

    @property
    def follow_up_tests(self) -> float:
        """In a mean run."""
        return self.followed_up / len(self.totals)

    def percentile(self, percent: int) -> int:
        return int(np.percentile(self.totals, percent, method="inverted_cdf"))


def enough_runs(sample_count: int) -> int:
    """Runs for figures good to about a per cent, in a few hundredths of a second."""
    return min(20_000, max(256, 4_000_000 // sample_count))


def check_runs(runs: int) -> None:
    if not 1 <= runs <= MAX_RUNS:
        raise BadInput(f"{runs:,} runs cannot be simulated.", f"Give from 1 to {MAX_RUNS:,} runs.")


def simulate(design: Design, request: Request, runs: int, follow_up: bool = True) -> Simulation:
    """The same design in every run."""
    check_runs(runs)
    incidence = incidence_of(design)
    parts = trials_in_parts(request, runs, StableRng(request.seed, _STREAM))
    return combined(_run(incidence, len(design.pools), trials, follow_up) for trials in parts)


def simulate_fresh_designs(recipe: Recipe, runs: int, follow_up: bool = True) -> Simulation:
    """A new random design in each run, as in the paper."""
    check_runs(runs)
    chance = StableRng(recipe.request.seed, _STREAM)

    def run(design: Incidence) -> Simulation:
        pool_tests = int(np.count_nonzero(design.pool_sizes))
        return _run(design, pool_tests, Trials(recipe.request, 1, chance), follow_up)

    return combined(run(recipe.draw(chance)) for _ in range(runs))


def combined(simulations: Iterable[Simulation]) -> Simulation:
    parts = list(simulations)
    return Simulation(
        totals=np.concatenate([part.totals for part in parts]),
        positives=sum(part.positives for part in parts),
        left_cleared=sum(part.left_cleared for part in parts),
        reported=sum(part.reported for part in parts),
        definite_defectives=sum(part.definite_defectives for part in parts),
        followed_up=sum(part.followed_up for part in parts),
        found_by_follow_up=sum(part.found_by_follow_up for part in parts),
    )


def _run(design: Incidence, pool_tests: int, trials: Trials, follow_up: bool) -> Simulation:
    truth = trials.positives
    positive = trials.test_pools(design)
    positive_alone = trials.test_alone()
    cleared = decoding.cleared(design, ~positive, trials.request.negatives)
    definite = decoding.definite_defectives(design, positive, cleared)
    at_first = cleared.copy()
    if follow_up:
        no_one = np.zeros_like(cleared)
        cleared &= ~decoding.follow_up(design, ~positive, positive, cleared, no_one).suspects
        negative_alone = ~cleared & ~positive_alone
        cleared &= ~decoding.follow_up(
            design, ~positive, positive, cleared, negative_alone
        ).suspects
    return Simulation(
        totals=pool_tests + trials.count(~cleared),
        positives=trials.total(truth),
        left_cleared=trials.total(truth & cleared),
        reported=trials.total(truth & ~cleared & positive_alone),
        definite_defectives=trials.total(definite),
        followed_up=trials.total(at_first & ~cleared),
        found_by_follow_up=trials.total(at_first & ~cleared & truth & positive_alone),
    )
