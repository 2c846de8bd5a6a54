"""How few tests per sample any scheme could use, with perfect tests (Aldridge, 2020)."""

from math import expm1, inf, log, log1p, log2, sqrt

POOLING_NEVER_PAYS = (3 - sqrt(5)) / 2
"""From this prevalence on, no scheme beats testing each sample alone: the paper's bound 1."""


def counting_bound(prevalence: float) -> float:
    """The binary entropy: a test yields at most one bit."""
    return sum(-share * log2(share) for share in (prevalence, 1 - prevalence) if 0 < share < 1)


def two_stage_bound(prevalence: float, max_pool: int | None = None) -> float:
    """Holds even for schemes that declare a sample positive without a test of its own."""
    return _least_cost(_best_pool_yield(prevalence, max_pool, known_negative=1))


def conservative_bounds(
    prevalence: float, max_pool: int | None = None
) -> tuple[float, float, float]:
    """The paper's bounds 1, 2 and 3. Bound 1 says nothing, so is 0, where pooling may pay."""
    f = _best_pool_yield(prevalence, max_pool, known_negative=1)
    g = _best_pool_yield(prevalence, max_pool, known_negative=0)
    healthy = 1 - prevalence
    return (
        float(prevalence >= POOLING_NEVER_PAYS),
        _least_cost(g),
        prevalence + healthy * _least_cost(healthy * f),
    )


def lower_bound(prevalence: float, max_pool: int | None = None) -> float:
    return max(conservative_bounds(prevalence, max_pool))


def _least_cost(pool_yield: float) -> float:
    """The least of t + exp(−yield·t), over t ≥ 0 pools per sample."""
    if pool_yield == inf:
        return 0.0
    return (log(pool_yield) + 1) / pool_yield if pool_yield > 1 else 1.0


def _best_pool_yield(prevalence: float, max_pool: int | None, known_negative: int) -> float:
    """The most of −w·ln(1 − q^(w − known_negative)) over pool sizes w: the paper's f and g."""
    if prevalence == 1 or max_pool == 1:
        return 0.0
    if prevalence < 1e-300:
        return inf
    log_healthy = log1p(-prevalence)
    # The peak is at a very small pool, or close to where half of all pools are positive.
    half = round(min(log(0.5) / log_healthy, max_pool or inf))
    sizes: list[int] = [*range(2, 10), *range(max(2, half - 8), half + 9)]
    allowed = [size for size in sizes if max_pool is None or size <= max_pool]
    return max(-size * log(-expm1((size - known_negative) * log_healthy)) for size in allowed)
