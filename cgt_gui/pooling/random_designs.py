"""The paper's random first stages: doubly constant, constant tests per item, and Bernoulli.

Drawing is as in the paper, except that no pool and no sample may go over the lab's limits.
"""

from dataclasses import dataclass
from math import factorial, inf

import numpy as np

from cgt_gui.pooling.estimates import (
    allowed_pool_counts,
    chance_of_fewer,
    chance_pool_is_clean,
    impossible,
)
from cgt_gui.pooling.incidence import Floats, Incidence, Indexes, occurrence_numbers
from cgt_gui.pooling.request import MAX_SPLITS, Family, Request
from cgt_gui.pooling.stable_rng import StableRng


@dataclass(frozen=True)
class Recipe:
    """A random family's parameters. With no pools, it stands for no pooling."""

    request: Request
    pool_count: int = 0
    splits: float = 0
    """Pools per sample; for Bernoulli, their mean."""

    def draw(self, chance: StableRng) -> Incidence:
        samples = pools = np.empty(0, np.intp)
        if self.pool_count and self.request.family is Family.BERNOULLI:
            samples, pools = self._by_coin(chance)
        elif self.pool_count:
            samples, pools = self._in_rounds(chance)
        return Incidence(self.request.sample_count, self.pool_count, samples, pools)

    def _in_rounds(self, chance: StableRng) -> tuple[Indexes, Indexes]:
        count, splits = self.request.sample_count, int(self.splits)
        rounds = []
        for pools in np.array_split(np.arange(self.pool_count, dtype=np.intp), splits):
            if self.request.family is Family.DOUBLY_CONSTANT:
                rounds.append(pools[chance.permutation(count) % len(pools)])
            else:
                rounds.append(pools[self._free_choices(len(pools), chance)])
        return np.tile(np.arange(count, dtype=np.intp), splits), np.concatenate(rounds)

    def _free_choices(self, pool_count: int, chance: StableRng) -> Indexes:
        """Each sample picks a pool. One that finds it full takes a free place elsewhere."""
        limit = self.request.pool_limit
        choices = chance.below(pool_count, self.request.sample_count)
        room = limit - np.bincount(choices, minlength=pool_count)
        if room.min() < 0:
            turned_away = occurrence_numbers(choices) >= limit
            places = np.repeat(np.arange(pool_count), np.maximum(room, 0))
            choices[turned_away] = places[chance.permutation(len(places))[: turned_away.sum()]]
        return choices

    def _by_coin(self, chance: StableRng) -> tuple[Indexes, Indexes]:
        request = self.request
        cells = request.sample_count * self.pool_count
        hits = chance.successes(cells, min(1, self.splits / self.pool_count))
        if request.max_pool or request.max_splits:
            hits = hits[chance.permutation(len(hits))]  # so that chance picks who is turned away
        samples, pools = np.divmod(hits, self.pool_count)
        kept = np.ones(len(hits), bool)
        for owners, limit in ((pools, request.max_pool), (samples, request.max_splits)):
            if limit:
                kept[kept] = occurrence_numbers(owners[kept]) < limit
        return samples[kept], pools[kept]


def best_recipe(request: Request) -> Recipe:
    """Choose the parameters that were left out, by the paper's formulas for large batches."""
    choose = _bernoulli_choices if request.family is Family.BERNOULLI else _round_choices
    best, best_cost = Recipe(request), inf if request.fixes_parameters else request.sample_count
    prevalence, costs = request.prevalence, request.costs
    for counts, splits, retested in choose(request):
        each = costs.transfer * splits + prevalence + (1 - prevalence) * retested
        cost = np.round(costs.pool * counts + request.sample_count * each, 7)
        if len(cost) and cost.min() < best_cost:
            at = cost.argmin()
            best, best_cost = Recipe(request, int(counts[at]), float(splits[at])), cost[at]
    if best_cost == inf:
        raise impossible(request)
    return best


def _round_choices(request: Request) -> list[tuple[Indexes, Floats, Floats]]:
    """Numbers of pools, with the pools per sample and a negative sample's chance of a retest."""
    choices = []
    for splits in request.split_choices:
        counts = allowed_pool_counts(request, splits, in_rounds=True)
        transfers = request.sample_count * splits
        if request.family is Family.DOUBLY_CONSTANT:
            clean = chance_pool_is_clean(request.prevalence, transfers, counts)
        else:
            clean = np.exp(-request.prevalence * transfers / counts)
        retested = chance_of_fewer(request.negatives, splits, clean * request.accuracy.specificity)
        choices.append((counts, np.full(len(counts), float(splits)), retested))
    return choices


def _bernoulli_choices(request: Request) -> list[tuple[Indexes, Floats, Floats]]:
    samples, prevalence = request.sample_count, request.prevalence
    size = min(request.pool_size or 1 / max(prevalence, 1e-9), request.pool_limit)
    counts = np.arange(1, samples + 1, dtype=np.intp)
    if request.splits:
        counts = allowed_pool_counts(request, request.splits)
        size_of = samples * request.splits / counts
    else:
        counts = np.array([request.pool_count], np.intp) if request.pool_count else counts
        size_of = np.full(len(counts), size)
        if request.max_splits and not request.pool_size:
            size_of = np.minimum(size_of, request.max_splits * samples / counts)
    splits = counts * size_of / samples
    allowed = splits - 1e-9 <= (request.max_splits or 4 * MAX_SPLITS)
    negative_pools = splits * np.exp(-prevalence * size_of) * request.accuracy.specificity
    poisson = [negative_pools**count / factorial(count) for count in range(request.negatives)]
    retested = np.exp(-negative_pools) * np.sum(poisson, axis=0)
    return [(counts[allowed], splits[allowed], retested[allowed])]
