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
    """The retests of the best design imaginable; a clean pool tests negative with chance `passes`.

    Exact where no two samples need share two pools. Overlap that cannot be avoided enters to
    first order, which errs on the hopeful side.
    """
    healthy = 1 - prevalence
    clean = chance_pool_is_clean(prevalence, samples * splits, pool_counts)
    negative = passes * clean
    retested = chance_of_fewer(needed, splits, negative)
    if splits > 1:
        in_both = 1 - healthy ** _companions(samples, splits, pool_counts, sharing=2)
        covariance = negative**2 * in_both / np.maximum(1 - in_both, 1e-9)
        fewer = [chance_of_fewer(needed - back, splits - 2, negative) for back in range(3)]
        retested += np.maximum(
            0, comb(splits, 2) * covariance * (fewer[0] - 2 * fewer[1] + fewer[2])
        )
    if splits > 2:
        twins = _companions(samples, splits, pool_counts, sharing=splits)
        retested += (1 - retested) * (1 - healthy**twins)
    return samples * (prevalence + healthy * np.minimum(retested, 1))


def _companions(samples: int, splits: int, pool_counts: Indexes, sharing: int) -> Floats:
    """How many others must, on average, be in `sharing` given pools of a sample."""
    crowd = np.full(len(pool_counts), float(samples))
    for taken in range(sharing):
        crowd *= (splits - taken) / (pool_counts - taken)
    whole = np.floor(crowd)
    companions: Floats = whole * (2 * crowd - whole - 1) / crowd
    return companions
