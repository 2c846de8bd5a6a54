"""A design as arrays, for passing yes-or-no facts between pools and samples.

Only bitwise operations touch the facts. So the same code serves one real batch, with a bool for
each pool, and thousands of simulated ones, with a row of packed bits for each pool.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cgt_gui.pooling.design import Design

Bits: TypeAlias = NDArray[Any]
Indexes: TypeAlias = NDArray[np.intp]
Floats: TypeAlias = NDArray[np.float64]
_Layer: TypeAlias = tuple[Indexes | slice, Indexes]


@dataclass(frozen=True, eq=False)
class Incidence:
    """Transfer `k` puts sample `samples[k]` into pool `pools[k]`."""

    sample_count: int
    pool_count: int
    samples: Indexes
    pools: Indexes

    @cached_property
    def pool_sizes(self) -> Indexes:
        return np.bincount(self.pools, minlength=self.pool_count)

    @cached_property
    def splits(self) -> Indexes:
        """How many pools each sample is in."""
        return np.bincount(self.samples, minlength=self.sample_count)

    def pools_holding(self, marked_samples: Bits, at_least: int = 1) -> Bits:
        """The pools that hold at least so many of the marked samples."""
        return _tally(self._members, marked_samples, self.pool_count, at_least)

    def samples_in(self, marked_pools: Bits, at_least: int = 1) -> Bits:
        """The samples that are in at least so many of the marked pools."""
        return _tally(self._memberships, marked_pools, self.sample_count, at_least)

    def design(self) -> Design:
        """The same pools as a `Design`, without the empty ones."""
        members = self.samples[np.lexsort((self.samples, self.pools))].tolist()
        edges = [0, *np.cumsum(self.pool_sizes).tolist()]
        pools = (tuple(members[start:end]) for start, end in pairwise(edges) if start < end)
        return Design(self.sample_count, tuple(pools))

    @cached_property
    def _members(self) -> list[_Layer]:
        return _layers(self.pools, self.samples, self.pool_count)

    @cached_property
    def _memberships(self) -> list[_Layer]:
        return _layers(self.samples, self.pools, self.sample_count)


@lru_cache(maxsize=8)
def incidence_of(design: Design) -> Incidence:
    """A design's transfers, in the order of its pools."""
    sizes = np.array([len(pool) for pool in design.pools], np.intp)
    samples = np.fromiter(chain.from_iterable(design.pools), np.intp, design.transfers)
    pools = np.repeat(np.arange(len(sizes), dtype=np.intp), sizes)
    return Incidence(design.sample_count, len(sizes), samples, pools)


def occurrence_numbers(keys: Indexes) -> Indexes:
    """How many equal keys stand before each one: [7, 3, 7, 7] gives [0, 0, 1, 2]."""
    counts = np.bincount(keys)
    # numpy sorts short integers several times faster.
    order = np.argsort(keys.astype(np.min_scalar_type(len(counts))), kind="stable")
    numbers = np.empty_like(keys)
    numbers[order] = np.arange(len(keys)) - np.repeat(np.cumsum(counts) - counts, counts)
    return numbers


def _layers(owners: Indexes, items: Indexes, owner_count: int) -> list[_Layer]:
    """Every owner's first item, then every owner's second, and so on, as (owners, items)."""
    depth = occurrence_numbers(owners)
    order = np.argsort(depth * owner_count + owners)
    owners, items = owners[order], items[order]
    edges = [0, *np.cumsum(np.bincount(depth)).tolist()]
    # A slice updates in place, where an index array would copy.
    return [
        (slice(None) if end - start == owner_count else owners[start:end], items[start:end])
        for start, end in pairwise(edges)
    ]


def _tally(layers: list[_Layer], marked: Bits, owner_count: int, at_least: int) -> Bits:
    more_than = [np.zeros((owner_count, *marked.shape[1:]), marked.dtype) for _ in range(at_least)]
    for owners, items in layers:
        hit = marked[items]
        for count in range(at_least - 1, 0, -1):
            more_than[count][owners] |= more_than[count - 1][owners] & hit
        more_than[0][owners] |= hit
    return more_than[-1]
