"""What results say about the prevalence."""

from dataclasses import replace
from functools import lru_cache
from math import sqrt

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.incidence import Bits, Floats, incidence_of
from cgt_gui.pooling.request import Accuracy, Request
from cgt_gui.pooling.stable_rng import StableRng
from cgt_gui.pooling.trials import trials_in_parts

_Z_95 = 1.959964
_Z_999 = 3.090232
_FALSE_ALARMS = 0.001
_MANY_POSITIVES = 200


def interval(positives: int, samples: int) -> tuple[float, float]:
    """Wilson's 95% confidence interval."""
    if samples == 0:
        return 0.0, 1.0
    centre = positives + _Z_95**2 / 2
    reach = _Z_95 * sqrt(positives * (samples - positives) / samples + _Z_95**2 / 4)
    scale = samples + _Z_95**2
    return (
        (centre - reach) / scale if positives else 0.0,
        (centre + reach) / scale if positives < samples else 1.0,
    )


def expected_positive_pools(
    design: Design, prevalence: float, accuracy: Accuracy, tested: Bits
) -> float:
    return float(_chances_positive(design, prevalence, accuracy, tested).sum())


def too_many_positive_pools(
    design: Design, prevalence: float, accuracy: Accuracy, tested: Bits, positive_count: int
) -> bool:
    """Whether chance gives so many positives among the tested pools about once in 1,000 or less."""
    chances = _chances_positive(design, prevalence, accuracy, tested)
    # Overlap only widens the spread, so most batches are settled as if pools were independent.
    if positive_count <= chances.sum() + 2 * sqrt((chances * (1 - chances)).sum()):
        return False
    pools = tuple(design.pools[pool] for pool in np.flatnonzero(tested))
    request = Request(design.sample_count, prevalence, accuracy=accuracy)
    return positive_count > _most_by_chance(replace(design, pools=pools), request)


def _chances_positive(
    design: Design, prevalence: float, accuracy: Accuracy, tested: Bits
) -> Floats:
    clean = (1 - prevalence) ** incidence_of(design).pool_sizes[np.flatnonzero(tested)]
    chances: Floats = (1 - clean) * accuracy.sensitivity + clean * (1 - accuracy.specificity)
    return chances


@lru_cache(maxsize=32)
def _most_by_chance(design: Design, request: Request) -> float:
    """Simulated, since one positive sample lights several pools at once."""
    is_bell_shaped = request.sample_count * request.prevalence >= _MANY_POSITIVES
    incidence = incidence_of(design)
    counts = np.concatenate(
        [
            trials.count(trials.test_pools(incidence.pools_holding(trials.positives())))
            for trials in trials_in_parts(request, 512 if is_bell_shaped else 6000, StableRng(0))
        ]
    )
    if is_bell_shaped:
        return float(counts.mean() + _Z_999 * counts.std())
    return float(np.quantile(counts, 1 - _FALSE_ALARMS, method="higher"))
