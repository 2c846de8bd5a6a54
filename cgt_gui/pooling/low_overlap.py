"""Deals samples into pools of even size, so that as few as possible meet twice.

Every decision rests on whole numbers or on `Chance`, so a seed gives the same design everywhere.
"""

from functools import lru_cache

import numpy as np

from cgt_gui.pooling.chance import Chance
from cgt_gui.pooling.incidence import Incidence, Indexes

_NEVER = 1 << 40
_TIE_BREAKS = 1024
_PATIENCE = 120
"""Swaps tried in a row without a gain, before the design is taken as it is."""


def low_overlap_design(sample_count: int, splits: int, pool_count: int, seed: int) -> Incidence:
    """Each sample goes into `splits` pools, and the pools' sizes differ by at most one."""
    blocks, first_pool = [], 0
    for samples, pools in _blocks(sample_count, splits, pool_count):
        blocks.append(first_pool + _block(samples, splits, pools, seed))
        first_pool += pools
    transferred = np.repeat(np.arange(sample_count, dtype=np.intp), splits)
    return Incidence(sample_count, pool_count, transferred, np.concatenate(blocks).ravel())


def _blocks(samples: int, splits: int, pools: int) -> list[tuple[int, int]]:
    """Cut a large batch into (samples, pools) that are each roomy enough to need no overlap.

    Blocks of the same shape are dealt once, so time and memory hardly grow with the batch.
    """
    blocks = []
    while splits > 1:
        block_pools = splits * max(3 * (samples * splits // pools), 48)
        if pools <= 2 * block_pools:
            break
        block_samples = round(samples * block_pools / pools)
        blocks.append((block_samples, block_pools))
        samples, pools = samples - block_samples, pools - block_pools
    return [*blocks, (samples, pools)]


@lru_cache(maxsize=64)
def _block(sample_count: int, splits: int, pool_count: int, seed: int) -> Indexes:
    """A row of pools for each sample."""
    size, larger = divmod(sample_count * splits, pool_count)
    sizes = size + (np.arange(pool_count) < larger)
    if splits == 1:
        return np.repeat(np.arange(pool_count, dtype=np.intp), sizes)[:, None]
    chance = Chance(seed, sample_count, splits, pool_count)
    pools_of, meetings = _deal(sample_count, splits, sizes, chance)
    _swap_out_clashes(pools_of, meetings, chance)
    # In this order, neighbouring tubes go to neighbouring wells.
    pools_of.sort(axis=1)
    return pools_of[np.lexsort(pools_of.T[::-1])]


def _deal(
    sample_count: int, splits: int, sizes: Indexes, chance: Chance
) -> tuple[Indexes, Indexes]:
    """Put each sample in the emptiest pools that have met least. Also count those meetings."""
    pool_count, room = len(sizes), sizes.astype(np.int64)
    meeting_cost = 4 * _TIE_BREAKS
    # A sample does better in one large pool and one small than two samples do in two of each.
    costs = np.equal.outer(sizes, sizes) * np.int64(meeting_cost // (2 * splits))
    pools_of = np.empty((sample_count, splits), np.intp)
    noise = chance.below(_TIE_BREAKS, pool_count + 4096)
    for sample, offset in enumerate(chance.below(4096, sample_count).tolist()):
        cost = noise[offset : offset + pool_count] - _TIE_BREAKS * room
        cost[room == 0] = _NEVER
        cost[room == sample_count - sample] -= _NEVER  # needs every sample that is left
        chosen: list[int] = []
        for _ in range(splits):
            pool = int(cost.argmin())
            cost += costs[pool]
            cost[pool] = _NEVER
            room[pool] -= 1
            for other in chosen:
                costs[pool, other] = costs[other, pool] = costs[pool, other] + meeting_cost
            chosen.append(pool)
        pools_of[sample] = chosen
    costs //= meeting_cost
    return pools_of, costs


def _swap_out_clashes(pools_of: Indexes, meetings: Indexes, chance: Chance) -> None:
    """Trade places between samples, to lessen the clashes: two samples that share two pools."""
    splits = pools_of.shape[1]
    excess = _clashes(meetings) - _fewest_clashes(meetings)
    # The clashes that each transfer takes part in.
    blame = _blame(pools_of, meetings)
    idle = 0
    while excess > 0 and idle < _PATIENCE:
        pick, tie_break = chance.uniform(2)
        guilty = np.flatnonzero(blame > blame.mean()) if np.ptp(blame) else np.arange(blame.size)
        sample, place = divmod(int(guilty[int(pick * len(guilty))]), splits)
        changes = _changes_by_swap(pools_of, meetings, blame, sample, place)
        change = int(changes.min())
        idle = 0 if change < 0 else idle + 1
        if change > 0:
            continue
        best = np.flatnonzero(changes == change)
        partner, partner_place = divmod(int(best[int(tie_break * len(best))]), splits)
        given, taken = pools_of[sample, place], pools_of[partner, partner_place]
        _move(pools_of[sample], place, taken, meetings)
        _move(pools_of[partner], partner_place, given, meetings)
        touched = np.flatnonzero((pools_of == given) | (pools_of == taken)) // splits
        blame[touched] = _blame(pools_of[touched], meetings)
        excess += change


def _changes_by_swap(
    pools_of: Indexes, meetings: Indexes, blame: Indexes, sample: int, place: int
) -> Indexes:
    """The change in clashes if this transfer traded pools with each other transfer."""
    given = pools_of[sample, place]
    kept = pools_of[sample][pools_of[sample] != given]
    # What the sample meets in the partner's pool, and the partner in the pool that it is given.
    on_arrival = meetings[kept].sum(axis=0) - meetings[given]
    on_arrival[pools_of[sample]] = _NEVER
    for_partner = meetings[given].copy()
    for_partner[kept] -= 2  # a pool that holds both samples sees no change
    for_partner[given] = _NEVER
    changes: Indexes = on_arrival[pools_of] + for_partner[pools_of].sum(axis=1, keepdims=True)
    changes -= blame + blame[sample, place]
    return changes


def _move(pools: Indexes, place: int, target: int, meetings: Indexes) -> None:
    source, pools[place] = pools[place], target
    kept = pools[pools != target]
    for pool, change in ((source, -1), (target, 1)):
        meetings[pool, kept] += change
        meetings[kept, pool] += change


def _blame(pools_of: Indexes, meetings: Indexes) -> Indexes:
    met: Indexes = meetings[pools_of[:, :, None], pools_of[:, None, :]].sum(axis=2)
    met -= pools_of.shape[1] - 1
    return met


def _clashes(meetings: Indexes) -> int:
    return int((meetings * (meetings - 1)).sum()) // 4


def _fewest_clashes(meetings: Indexes) -> int:
    """The clashes that are left when all pairs of pools meet equally often."""
    pairs = len(meetings) * (len(meetings) - 1) // 2
    each, once_more = divmod(int(meetings.sum()) // 2, pairs)
    return pairs * each * (each - 1) // 2 + once_more * each
