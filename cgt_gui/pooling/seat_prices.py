"""What a sample would save by taking a seat in a pool, for many samples and all pools at once.

Both functions give, at [a, t], the retests spared if the occupant of seat a gives up that seat and
takes pool t's, as against leaving both empty.
"""

from dataclasses import dataclass

import numpy as np

from cgt_gui.pooling.incidence import Floats, Indexes


@dataclass(frozen=True, eq=False)
class Seats:
    """A design, and the seats that are on offer in it. Seat t is in pool t; the rest are outside.

    The last pool stands for none, and the last sample for nobody, which spares all special cases.
    """

    slots: Indexes
    """At [k, i]: one of sample i's pools."""
    loads: Floats
    passes: float
    """The chance that a pool with no positive tests negative."""
    none: int
    occupants: Indexes
    occupied_slots: Indexes

    @property
    def leaving(self) -> Indexes:
        """Each pool's occupant."""
        return self.occupants[: self.none + 1]

    @property
    def other_pools(self) -> Indexes:
        """The occupants' slots, without their seats."""
        others = self.slots[:, self.occupants]
        others[self.occupied_slots, np.arange(len(self.occupants))] = self.none
        return others


def pairwise_prices(seats: Seats) -> Floats:
    """Quick, and close where the batch is large enough for pools to overlap little.

    A pool spares the retests of those members whose other pools are all positive. Given that it is
    negative, those pools are taken to be independent.
    """
    slots, leaving, size = seats.slots, seats.leaving, seats.none + 1
    every, pairs = np.arange(size), slots[:, None] * size + slots

    def by_pair(of_transfers: Floats) -> Floats:
        weights = np.broadcast_to(of_transfers, pairs.shape).ravel()
        sums = np.bincount(pairs.ravel(), weights, size * size)
        return sums.astype(np.float64, copy=False).reshape(size, size)

    shared = by_pair(seats.loads)
    load = shared.diagonal().copy()
    shared[slots[:, leaving], every] -= seats.loads[leaving]
    # At [u, t]: the chance that pool u is negative, if pool t is.
    negative_too = seats.passes * np.exp(np.minimum(shared - load[:, None], -1e-9))
    negative_too[seats.none] = negative_too[every, every] = 0
    needs_it = (1 - negative_too).take(pairs).prod(axis=0)
    needs_it[seats.occupied_slots[:size], leaving] = 0
    spared = by_pair(needs_it)

    others, healthy = seats.other_pools, np.exp(-seats.loads[seats.occupants])[:, None]
    own = healthy * (1 - negative_too[others] / healthy).prod(axis=0)
    # A positive newcomer spoils the pool; a negative one helps the pools that it comes from.
    through_overlap = (spared * negative_too / (1 - negative_too))[others].sum(axis=0)
    lost = (1 - healthy) * (spared.diagonal() + through_overlap)
    prices: Floats = seats.passes * np.exp(seats.loads[leaving] - load) * (own - lost)
    return prices


def exact_prices(seats: Seats) -> Floats:
    """By inclusion and exclusion, over every subset of every sample's pools. For small batches."""
    leaving, occupants, loads = seats.leaving, seats.occupants, seats.loads
    every = np.arange(seats.none + 1)
    member = np.zeros((len(every), len(loads)))
    member[seats.slots, np.arange(len(loads))] = 1
    member[seats.none] = 0

    def terms(slots: Indexes) -> tuple[Indexes, Floats, Floats, Floats]:
        """For each subset: whose it is, its pools, how often it holds each sample, its term."""
        bits = np.arange(1 << len(slots))[:, None] >> np.arange(len(slots)) & 1
        subset, owner = np.nonzero(bits @ (slots == seats.none) == 0)
        pools = np.zeros((len(owner), len(every)))
        pools[np.arange(len(owner)), slots[:, owner]] = bits[subset].T
        held = pools @ member
        signs = (-seats.passes) ** bits.sum(axis=1)
        return owner, pools, held, signs[subset] * np.exp(-(np.minimum(held, 1) @ loads))

    owner, pools, held, term = terms(seats.slots)
    # A newcomer's risk scales each term that holds the pool, and does not hold the newcomer yet.
    term_of_pool = term[:, None] * pools * (owner[:, None] != leaving)
    term_of_pool *= np.where(held[:, leaving] == 1, np.exp(loads[leaving]), 1)
    is_outside = held[:, occupants] == pools[:, np.minimum(np.arange(len(occupants)), seats.none)]
    lost = np.expm1(-loads[occupants])[:, None] * (is_outside.T @ term_of_pool)

    owner, _, held, term = terms(seats.other_pools)
    member[every, leaving] = 0
    beyond = (held == 0) * loads
    newcomer = beyond[np.arange(len(owner)), occupants[owner]]
    beyond[np.arange(len(owner)), occupants[owner]] = 0
    own_terms = seats.passes * term[:, None] * np.exp(-newcomer[:, None] - beyond @ member.T)
    prices: Floats = (owner == np.arange(len(occupants))[:, None]) @ own_terms - lost
    return prices
