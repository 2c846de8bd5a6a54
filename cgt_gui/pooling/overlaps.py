"""How a design's pools overlap: all that its exact expectation needs, at any prevalence."""

from dataclasses import dataclass
from math import comb

import numpy as np
from numpy.typing import NDArray

from cgt_gui.pooling.incidence import Floats, Incidence, Indexes
from cgt_gui.pooling.request import MAX_SPLITS

_MOST_STEPS = 3e8
"""A few seconds' work. A design that needs more is simulated instead."""
_CELLS_AT_ONCE = 1 << 20


@dataclass(frozen=True, eq=False)
class Overlaps:
    """Over all the samples that are in `splits` pools, and all subsets of each one's pools:
    `subsets[j, u]` is how many subsets of j pools hold exactly u other samples."""

    splits: int
    subsets: Indexes

    @property
    def sample_count(self) -> int:
        return int(self.subsets[0, 0])

    def by_clean_pools(self, prevalence: float) -> Floats:
        """Entry m: the expected number of these samples with m pools free of other positives."""
        all_clean = self.subsets @ (1 - prevalence) ** np.arange(self.subsets.shape[1])
        counts = range(self.splits + 1)
        inclusion_exclusion = [[(-1) ** (j + m) * comb(j, m) for j in counts] for m in counts]
        exactly: Floats = np.array(inclusion_exclusion, np.float64) @ all_clean
        return np.maximum(exactly, 0)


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
    splits, sizes = incidence.splits, incidence.pool_sizes
    pools_by_sample = incidence.pools[np.argsort(incidence.samples, kind="stable")]
    first_pool = np.cumsum(splits) - splits
    found = []
    for count in np.flatnonzero(np.bincount(splits)).tolist():
        pools = pools_by_sample[first_pool[splits == count][:, None] + np.arange(count)]
        width = min(incidence.sample_count, int(sizes[pools].sum(axis=1).max())) + 1
        found.append(Overlaps(count, _count_subsets(incidence, pools, width)))
    return tuple(found)


def _count_subsets(incidence: Incidence, pools: Indexes, width: int) -> Indexes:
    """`pools` has a row of pools for each sample. Subset S is the bits of the number S."""
    splits = pools.shape[1]
    subsets = np.zeros((splits + 1, width), np.intp)
    if splits < 2:
        subsets[0, 0] = len(pools)
        subsets[splits] += np.bincount(incidence.pool_sizes[pools.ravel()] - 1, minlength=width)
        return subsets

    subset_sizes = np.array([subset.bit_count() for subset in range(1 << splits)])
    at_once = max(1, _CELLS_AT_ONCE // max(1 << splits, width, incidence.sample_count // 8))
    members = incidence.samples[np.argsort(incidence.pools, kind="stable")]
    scratch = np.zeros(min(at_once, len(pools)) * incidence.sample_count, np.uint16)
    for start in range(0, len(pools), at_once):
        within = _neighbours(incidence, members, pools[start : start + at_once], scratch)
        # Sum over subsets, so that row S counts those who share no pool outside S.
        for bit in range(splits):
            halves = within.reshape(-1, 2, within.shape[1] << bit)
            halves[:, 1] += halves[:, 0]
        others = within[-1] - within[::-1] - 1
        others[0] = 0
        cells = (others + width * subset_sizes[:, None]).ravel()
        subsets += np.bincount(cells, minlength=subsets.size).reshape(subsets.shape)
    return subsets


def _neighbours(
    incidence: Incidence, members: Indexes, pools: Indexes, scratch: NDArray[np.uint16]
) -> Indexes:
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
    neighbours = np.bincount(np.concatenate(shared), minlength=count << splits).reshape(-1, count)
    neighbours[0] = 0
    return neighbours
