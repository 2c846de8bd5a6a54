"""Deals samples into pools of even size, so that as few as possible meet twice.

Every decision rests on whole numbers or on `StableRng`, so a seed gives the same design everywhere.
"""

from functools import lru_cache

import numpy as np

from cgt_gui.pooling.incidence import Incidence, Indexes
from cgt_gui.pooling.stable_rng import StableRng
from cgt_gui.pooling.swaps import NEVER, swap_out_clashes

_TIE_BREAKS = 1024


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
    chance = StableRng(seed, sample_count, splits, pool_count)
    pools_of, meetings = _deal(sample_count, splits, sizes, chance)
    swap_out_clashes(pools_of, meetings, chance)
    # In this order, neighbouring tubes go to neighbouring wells.
    pools_of.sort(axis=1)
    return pools_of[np.lexsort(pools_of.T[::-1])]


def _deal(
    sample_count: int, splits: int, sizes: Indexes, chance: StableRng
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
        cost[room == 0] = NEVER
        cost[room == sample_count - sample] -= NEVER  # needs every sample that is left
        chosen: list[int] = []
        for _ in range(splits):
            pool = int(cost.argmin())
            cost += costs[pool]
            cost[pool] = NEVER
            room[pool] -= 1
            for other in chosen:
                costs[pool, other] = costs[other, pool] = costs[pool, other] + meeting_cost
            chosen.append(pool)
        pools_of[sample] = chosen
    costs //= meeting_cost
    return pools_of, costs
