"""Which numbers of pools a request allows, and a quick guess at the tests that each would need."""

from math import ceil, comb

import numpy as np

from cgt_gui.errors import BadInput
from cgt_gui.pooling.incidence import Floats, Indexes
from cgt_gui.pooling.request import Request
from cgt_gui.wording import counted, listed


def allowed_pool_counts(request: Request, splits: int, in_rounds: bool = False) -> Indexes:
    """With `in_rounds`, the pools fall into `splits` rounds that each hold every sample."""
    samples = request.sample_count

    def pools_for(size: float) -> int:
        if in_rounds:
            return splits * ceil(samples / size)
        return max(splits, ceil(samples * splits / size))

    fewest, most = pools_for(request.pool_limit), samples * splits
    if pools := request.pool_count:
        size = request.pool_size
        fits = not size or abs(most / pools - size) < 1 or pools == pools_for(size)
        return np.array([pools] if fits and fewest <= pools <= most else [], np.intp)
    if request.pool_size:
        return np.array([pools_for(request.pool_size)], np.intp)
    # More pools than samples never pay.
    return np.arange(fewest, max(fewest, samples) + 1, splits if in_rounds else 1, dtype=np.intp)


def impossible(request: Request) -> BadInput:
    """The refusal for fixed parameters that no design can meet together."""
    terms = (
        (request.pool_count, "{:,} pools"),
        (request.pool_size, "a pool size of {:g}"),
        (request.splits, "{} pools per sample (splits)"),
        (request.max_pool, "a pool limit of {}"),
        (request.max_splits, "at most {} pools per sample"),
    )
    wanted = listed(words.format(value) for value, words in terms if value)
    return BadInput(
        f"No {request.family} design for {counted(request.sample_count, 'sample')} has {wanted}.",
        "Fix fewer of these, and the planner will choose the rest.",
    )


def chance_of_fewer(needed: int, trials: int, chance: Floats) -> Floats:
    """The chance of fewer than `needed` successes."""
    total = np.zeros_like(chance)
    for count in range(min(needed, trials + 1)):
        total += comb(trials, count) * chance**count * (1 - chance) ** (trials - count)
    return total


def chance_pool_is_clean(prevalence: float, transfers: int, pool_counts: Indexes) -> Floats:
    """The chance that a sample's pool holds no other positive, with pools of even size."""
    size, larger = np.divmod(transfers, pool_counts)
    in_larger = larger * (size + 1) / transfers
    clean: Floats = (1 - prevalence) ** (size - 1) * (1 - prevalence * in_larger)
    return clean


def low_overlap_retests(
    samples: int, splits: int, pool_counts: Indexes, prevalence: float, needed: int, passes: float
) -> Floats:
    """The retests of an ideal design, in which every set of pools is shared as evenly as can be.

    A clean pool tests negative with chance `passes`. Real designs come close to this figure, and
    meet it where no two samples need share two pools.
    """
    healthy = max(1 - prevalence, 1e-9)
    # exactly[k]: the other samples that are in k given pools of a sample, and in no more of them.
    exactly: dict[int, Floats] = {}
    for k in range(splits, 0, -1):
        in_more = sum(comb(splits - k, more - k) * count for more, count in exactly.items())
        exactly[k] = np.maximum(0, _companions(samples, splits, pool_counts, k) - in_more)
    # Pools of two sizes are clean a little more often than pools of the mean size.
    in_larger = _companions(samples, splits, pool_counts, 1) % 1
    per_pool = passes * (1 - prevalence * in_larger) / healthy**in_larger

    cleared = np.zeros(len(pool_counts))
    for j in range(needed, splits + 1):
        others = sum((comb(splits, k) - comb(splits - j, k)) * exactly[k] for k in exactly)
        ways = (-1) ** (j - needed) * comb(j - 1, needed - 1) * comb(splits, j)
        cleared += ways * (per_pool * healthy ** (others / j)) ** j
    retests: Floats = samples * (1 - (1 - prevalence) * np.clip(cleared, 0, 1))
    return retests


def _companions(samples: int, splits: int, pool_counts: Indexes, sharing: int) -> Floats:
    """How many others must, on average, be in `sharing` given pools of a sample."""
    crowd = np.full(len(pool_counts), float(samples))
    for taken in range(sharing):
        crowd *= (splits - taken) / (pool_counts - taken)
    whole = np.floor(crowd)
    companions: Floats = whole * (2 * crowd - whole - 1) / crowd
    return companions
