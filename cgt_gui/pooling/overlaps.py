"""How a design's pools overlap: all that its exact expectation needs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cgt_gui.pooling.incidence import Floats, Incidence, Indexes
from cgt_gui.pooling.request import MAX_SPLITS
from cgt_gui.pooling.risks import loads

_MOST_STEPS = 3e8
"""A few seconds' work. A design that needs more is simulated instead."""
_CELLS_AT_ONCE = 1 << 20


@dataclass(frozen=True, eq=False)
class Overlaps:
    """Over all the samples that are in `splits` pools, and all subsets of each one's pools:
    `subsets[j, u]` is how many subsets of j pools hold exactly u other samples.

    For samples of equal risk, these counts serve at any prevalence.
    """

    splits: int
    subsets: Indexes

    def exposure(self, prevalence: float) -> "Exposure":
        all_clean = self.subsets @ (1 - prevalence) ** np.arange(self.subsets.shape[1])
        return Exposure(float(self.subsets[0, 0]), _exactly(all_clean))


@dataclass(frozen=True, eq=False)
class Exposure:
    """The samples that are in equally many pools, as if each were positive, and then negative.

    Where risks differ, a sample counts by how likely it is to be so, beside the batch's mean.
    """

    if_positive: float
    if_negative: Floats
    """Entry m: how many are expected to have m pools that hold no positive."""


def steps_to_count(incidence: Incidence) -> float:
    """Roughly how much work `count_overlaps` has."""
    splits = incidence.splits
    if splits.max() > MAX_SPLITS:
        return float("inf")
    neighbours = incidence.pool_sizes[incidence.pools[splits[incidence.samples] > 1]]
    return float(2 * neighbours.sum() + ((splits + 8) * 2.0**splits).sum() / 2)


def count_overlaps(incidence: Incidence) -> tuple[Overlaps, ...] | None:
    """One entry for each number of pools per sample. None if there are too many terms."""
    if steps_to_count(incidence) > _MOST_STEPS:
        return None
    found = []
    for _, pools in _by_splits(incidence):
        splits, width = pools.shape[1], _most_neighbours(incidence, pools) + 1
        subsets = np.zeros((splits + 1, width), np.intp)
        for _, others in _others_in_subsets(incidence, pools):
            cells = (others + width * _subset_sizes(splits)[:, None]).ravel()
            subsets += np.bincount(cells, minlength=subsets.size).reshape(subsets.shape)
        found.append(Overlaps(splits, subsets))
    return tuple(found)


def weigh_overlaps(incidence: Incidence, risks: Floats) -> tuple[Exposure, ...] | None:
    """The same for samples of unequal risk, each of which counts by its load."""
    if steps_to_count(incidence) > _MOST_STEPS:
        return None
    found, load, mean = [], loads(risks), float(risks.mean())
    for samples, pools in _by_splits(incidence):
        all_clean = np.zeros(1 << pools.shape[1])
        for rows, others in _others_in_subsets(incidence, pools, (load, load[samples])):
            all_clean += np.exp(-others) @ (1 - risks[samples[rows]])
        by_size = np.bincount(_subset_sizes(pools.shape[1]), all_clean)
        found.append(Exposure(float(risks[samples].sum()) / mean, _exactly(by_size / (1 - mean))))
    return tuple(found)


def _exactly(all_clean: Floats) -> Floats:
    """From sums over the subsets of j pools that are all clean, to exactly m clean pools."""
    counts = range(len(all_clean))
    inclusion_exclusion = [[(-1) ** (j + m) * comb(j, m) for j in counts] for m in counts]
    exactly: Floats = np.array(inclusion_exclusion, np.float64) @ all_clean
    return np.maximum(exactly, 0)


def _by_splits(incidence: Incidence) -> Iterator[tuple[Indexes, Indexes]]:
    """The samples that are in equally many pools, and a row of pools for each."""
    splits = incidence.splits
    pools_by_sample = incidence.pools[np.argsort(incidence.samples, kind="stable")]
    first_pool = np.cumsum(splits) - splits
    for count in np.flatnonzero(np.bincount(splits)).tolist():
        samples = np.flatnonzero(splits == count)
        yield samples, pools_by_sample[first_pool[samples][:, None] + np.arange(count)]


def _most_neighbours(incidence: Incidence, pools: Indexes) -> int:
    return min(incidence.sample_count, int(incidence.pool_sizes[pools].sum(axis=1).max()))


@cache
def _subset_sizes(splits: int) -> Indexes:
    return np.array([subset.bit_count() for subset in range(1 << splits)])


def _others_in_subsets(
    incidence: Incidence, pools: Indexes, weights: tuple[Floats, Floats] | None = None
) -> Iterator[tuple[slice, NDArray[Any]]]:
    """For some rows of `pools` at a time, entry [S, i]: the others in the subset S of row i.

    Subset S is the bits of the number S. The others are counted, or else summed by `weights`, which
    are those of all samples, and those of the rows' own.
    """
    splits, (every, own) = pools.shape[1], weights or (None, np.ones(len(pools), np.intp))
    if splits < 2:
        weight = None if every is None else every[incidence.samples]
        in_pool = np.bincount(incidence.pools, weight, incidence.pool_count)[pools.T] - own
        yield slice(None), np.vstack([0 * own, in_pool])
        return
    width = max(1 << splits, _most_neighbours(incidence, pools), incidence.sample_count // 8)
    at_once = max(1, _CELLS_AT_ONCE // width)
    members = incidence.samples[np.argsort(incidence.pools, kind="stable")]
    scratch = np.zeros(min(at_once, len(pools)) * incidence.sample_count, np.uint16)
    for start in range(0, len(pools), at_once):
        rows = slice(start, start + at_once)
        within = _neighbours(incidence, members, pools[rows], scratch, every)
        # Sum over subsets, so that row S counts those who share no pool outside S.
        for bit in range(splits):
            halves = within.reshape(-1, 2, within.shape[1] << bit)
            halves[:, 1] += halves[:, 0]
        others = within[-1] - within[::-1] - own[rows]
        others[0] = 0
        yield rows, others


def _neighbours(
    incidence: Incidence,
    members: Indexes,
    pools: Indexes,
    scratch: NDArray[np.uint16],
    weights: Floats | None,
) -> NDArray[Any]:
    """Entry [S, i]: how many samples share exactly the subset S of its pools with sample i."""
    count, splits = pools.shape
    sizes = incidence.pool_sizes
    ends = np.cumsum(sizes)
    visits = []
    for bit, pool in enumerate(pools.T):
        rows = np.repeat(np.arange(count), sizes[pool])
        places = np.arange(len(rows)) + (ends[pool] - np.cumsum(sizes[pool]))[rows]
        cells = rows * incidence.sample_count + members[places]
        scratch[cells] |= np.uint16(1 << bit)
        visits.append((rows, cells))
    shared = []
    for rows, cells in visits:
        shared.append(scratch[cells].astype(np.intp) * count + rows)
        scratch[cells] = 0  # so that a neighbour met again lands in the empty subset
    if weights is not None:
        weights = weights[np.concatenate([cells for _, cells in visits]) % incidence.sample_count]
    neighbours = np.bincount(np.concatenate(shared), weights, count << splits).reshape(-1, count)
    neighbours[0] = 0
    return neighbours
