"""Improves a design by letting two samples trade one pool each, which keeps all sizes as they are.

A *clash* is two samples that share two pools: if one is positive, the other is likelier to need a
retest. Two that share three pools are worse than their three clashes alone, and cost extra.
"""

from collections import Counter
from itertools import combinations

import numpy as np

from cgt_gui.pooling.incidence import Indexes
from cgt_gui.pooling.stable_rng import StableRng

NEVER = 1 << 40
_TRIO_COST = 3
_MOST_SPLITS_FOR_TRIOS = 6
_PARTNERS_WEIGHED = 6
_PATIENCE = 150
"""Tries in a row without a gain, before the design is taken as it is."""
_MOST_TRANSFERS_SCANNED = 10_000_000


def swap_out_clashes(pools_of: Indexes, meetings: Indexes, chance: StableRng) -> None:
    """Improve `pools_of`, a row of pools for each sample, in place.

    `meetings[a, b]` is the number of samples that are in both pool a and pool b.
    """
    layout, idle = _Layout(pools_of, meetings), 0
    for _ in range(_MOST_TRANSFERS_SCANNED // pools_of.size):
        if idle == _PATIENCE or not (layout.avoidable_clashes or layout.shared_trios):
            return
        idle = 0 if layout.try_swap(*chance.uniform(2).tolist()) else idle + 1


class _Layout:
    def __init__(self, pools_of: Indexes, meetings: Indexes) -> None:
        self._pools_of, self._meetings = pools_of, meetings
        self._splits = pools_of.shape[1]
        self._blame = self._clashes_of(pools_of)
        self.avoidable_clashes = int(self._blame.sum()) // 4 - _fewest_clashes(meetings)
        self._minds_trios = self._splits <= _MOST_SPLITS_FOR_TRIOS
        self._trios = Counter(trio for pools in pools_of.tolist() for trio in self._trios_in(pools))
        self.shared_trios = sum(count * (count - 1) // 2 for count in self._trios.values())

    def try_swap(self, pick: float, tie_break: float) -> bool:
        """Make a troubled transfer's best swap, unless that does harm. True if it gained."""
        sample, place = self._troubled_transfer(pick, for_trios=int(pick * 2**20) % 2 == 0)
        changes = self._clash_changes(sample, place).ravel()
        own = self._pools_of[sample].tolist()
        affordable = _TRIO_COST * (self._sharers(own, place) - len(self._trios_at(own, place)))
        hopeful = np.flatnonzero(changes <= min(affordable, int(changes.min()) + 2))
        hopeful = np.roll(hopeful, int(tie_break * len(hopeful)))
        best, best_cost = None, 1
        for transfer in hopeful[np.argsort(changes[hopeful], kind="stable")][:_PARTNERS_WEIGHED]:
            partner, partner_place = divmod(int(transfer), self._splits)
            trio_change = self._trio_change(sample, place, partner, partner_place)
            cost = int(changes[transfer]) + _TRIO_COST * trio_change
            if cost < best_cost:
                best, best_cost = (partner, partner_place, int(changes[transfer])), cost
            if trio_change == 0 == affordable:
                break
        if best:
            self._swap(sample, place, *best)
        return best_cost < 0

    def _troubled_transfer(self, pick: float, for_trios: bool) -> tuple[int, int]:
        count = len(self._pools_of)
        if self.shared_trios and (for_trios or not self.avoidable_clashes):
            for sample in range(int(pick * count) - count, int(pick * count)):
                pools = self._pools_of[sample].tolist()
                for trio in self._trios_in(pools):
                    if self._trios[trio] > 1:
                        return sample % count, pools.index(trio[int(pick * 2**30) % 3])
        above_mean = int(self._blame.sum()) // self._blame.size + 1
        guilty = np.flatnonzero(self._blame >= min(above_mean, int(self._blame.max())))
        sample, place = divmod(int(guilty[int(pick * len(guilty))]), self._splits)
        return sample, place

    def _clash_changes(self, sample: int, place: int) -> Indexes:
        """The change in clashes if this transfer traded pools with each other transfer."""
        pools_of, meetings = self._pools_of, self._meetings
        given = pools_of[sample, place]
        kept = pools_of[sample][pools_of[sample] != given]
        # Whom the sample would meet in each pool, and whom a partner would meet in this one.
        on_arrival = meetings[kept].sum(axis=0) - meetings[given]
        on_arrival[pools_of[sample]] = NEVER
        for_partner = meetings[given].copy()
        for_partner[kept] -= 2  # a pool that holds both samples sees no change
        for_partner[given] = NEVER
        changes: Indexes = on_arrival[pools_of] + for_partner[pools_of].sum(axis=1, keepdims=True)
        changes -= self._blame + self._blame[sample, place]
        return changes

    def _trio_change(self, sample: int, place: int, partner: int, partner_place: int) -> int:
        """The change in shared trios, leaving aside any that the two share with each other."""
        one, other = self._pools_of[sample].tolist(), self._pools_of[partner].tolist()
        before = self._sharers(one, place) + self._sharers(other, partner_place)
        one[place], other[partner_place] = other[partner_place], one[place]
        after = self._sharers(one, place) + self._sharers(other, partner_place)
        return after - before + 2 * len(self._trios_at(one, place))

    def _swap(self, sample: int, place: int, partner: int, partner_place: int, change: int) -> None:
        pools_of = self._pools_of
        given, taken = int(pools_of[sample, place]), int(pools_of[partner, partner_place])
        for row, column, pool in ((sample, place, taken), (partner, partner_place, given)):
            self._count(pools_of[row].tolist(), column, -1)
            pools_of[row, column] = pool
            self._count(pools_of[row].tolist(), column, 1)
        touched = np.flatnonzero((pools_of == given) | (pools_of == taken)) // self._splits
        self._blame[touched] = self._clashes_of(pools_of[touched])
        self.avoidable_clashes += change

    def _count(self, pools: list[int], place: int, change: int) -> None:
        """Enter one transfer into the counts of meetings and trios, or with −1 take it out."""
        pool = pools[place]
        for other in pools:
            if other != pool:
                self._meetings[pool, other] += change
                self._meetings[other, pool] += change
        for trio in self._trios_at(pools, place):
            self.shared_trios += change * min(self._trios[trio], self._trios[trio] + change)
            self._trios[trio] += change

    def _clashes_of(self, pools_of: Indexes) -> Indexes:
        """The clashes that each transfer takes part in."""
        met: Indexes = self._meetings[pools_of[:, :, None], pools_of[:, None, :]].sum(axis=2)
        met -= self._splits - 1
        return met

    def _sharers(self, pools: list[int], place: int) -> int:
        return sum(self._trios[trio] for trio in self._trios_at(pools, place))

    def _trios_at(self, pools: list[int], place: int) -> list[tuple[int, ...]]:
        return [trio for trio in self._trios_in(pools) if pools[place] in trio]

    def _trios_in(self, pools: list[int]) -> list[tuple[int, ...]]:
        return list(combinations(sorted(pools), 3)) if self._minds_trios else []


def _fewest_clashes(meetings: Indexes) -> int:
    """The clashes that are left when all pairs of pools meet equally often."""
    pairs = len(meetings) * (len(meetings) - 1) // 2
    each, once_more = divmod(int(meetings.sum()) // 2, pairs)
    return pairs * each * (each - 1) // 2 + once_more * each
