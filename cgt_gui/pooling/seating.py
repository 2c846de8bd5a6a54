"""Improves a design for samples of unequal risk, by rounds of musical chairs.

In each round most pools offer one seat: a member's, or an empty one. A few more seats stand outside
the pools. The occupants then trade seats in pairs, which adds, drops, moves and swaps memberships.
"""

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.incidence import Floats, Incidence, Indexes
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risks import loads, risks_of
from cgt_gui.pooling.seat_prices import Seats, exact_prices, pairwise_prices
from cgt_gui.pooling.stable_rng import StableRng

_FORBIDDEN = -1e6
_LEAST_NOISE = 0.0005
_TRADES_IN_A_ROUND = 2


class Seating:
    """A design with a fixed number of pools, which is changed in place. See `Seats`."""

    def __init__(self, design: Design, pool_count: int, most_splits: int, request: Request) -> None:
        self._request = request
        self._none, self._nobody = pool_count, design.sample_count
        self._loads = np.append(loads(risks_of(request)), 0)
        self._slots = np.full(
            (max(most_splits, design.most_splits), design.sample_count + 1), pool_count, np.intp
        )
        for sample, pools in enumerate(design.pools_of):
            self._slots[: len(pools), sample] = pools

    def design(self) -> Design:
        slots, samples = np.nonzero(self._slots < self._none)
        return Incidence(self._nobody, self._none, samples, self._slots[slots, samples]).design()

    def anneal(self, rounds: int, noise: float, chance: StableRng, is_exact: bool) -> None:
        """`noise`, in tests, lets early rounds make bad trades, and so escape a poor design."""
        for level in np.geomspace(noise, _LEAST_NOISE, rounds):
            seats = self._offer_seats(chance)
            pools = np.minimum(np.arange(len(seats.occupants)), self._none)
            prices = exact_prices(seats) if is_exact else pairwise_prices(seats)
            gains = self._within_limits(prices, seats)[:, pools]
            gains += level * chance.uniform(gains.size).reshape(gains.shape)
            self._slots[seats.occupied_slots, seats.occupants] = pools[_traded(gains)]
            self._slots[:, self._nobody] = self._none

    def _offer_seats(self, chance: StableRng) -> Seats:
        """Some samples are drawn. The first few stand outside, and the others offer a seat each."""
        none, outside = self._none, self._none // 3 + 4
        drawn = chance.permutation(self._nobody)[: outside + 3 * none // 2]
        outside = min(outside, len(drawn) // 3 + 1)
        own = self._slots[:, drawn]
        is_wanted = (own == none) == (np.arange(len(drawn)) < outside)
        picked = (is_wanted * (1 + chance.uniform(own.size).reshape(own.shape))).argmax(axis=0)
        seats = own[picked, np.arange(len(drawn))]
        seats[:outside] += (seats[:outside] == none) * np.arange(1, outside + 1)
        # Some seats outside stay empty, for those who leave a pool for good.
        occupants = np.full(none + outside + outside // 3 + 2, self._nobody)
        slots = np.zeros_like(occupants)
        seats, first = np.unique(seats, return_index=True)
        occupants[seats], slots[seats] = drawn[first], picked[first]
        passes = self._request.accuracy.specificity
        return Seats(self._slots, self._loads, passes, none, occupants, slots)

    def _within_limits(self, prices: Floats, seats: Seats) -> Floats:
        """The prices less the pipetting. No one is twice in a pool, and none grows too large."""
        gains = prices - self._request.costs.transfer
        sizes = np.bincount(self._slots.ravel(), minlength=self._none + 1)
        gains[:, (sizes >= self._request.pool_limit) & (seats.leaving == self._nobody)] = _FORBIDDEN
        gains[np.arange(len(gains)), seats.other_pools] = _FORBIDDEN
        gains[:, self._none] = gains[seats.occupants == self._nobody] = 0
        return gains


def _traded(gains: Floats) -> Indexes:
    """Each occupant's new seat. Two trade if each is the other's best partner, and they gain."""
    everyone = np.arange(len(gains))
    seats = everyone
    for _ in range(_TRADES_IN_A_ROUND):
        change = gains[:, seats] - gains[everyone, seats][:, None]
        partners = (change + change.T).argmax(axis=1)
        seats = seats[np.where(partners[partners] == everyone, partners, everyone)]
    return seats
