"""What results say about the prevalence."""

from dataclasses import replace
from functools import lru_cache
from math import sqrt

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.incidence import Bits, Floats, incidence_of
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risks import loads, risks_of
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


def expected_positive_pools(design: Design, request: Request, tested: Bits) -> float:
    return float(_chances_positive(design, request, tested).sum())


def too_many_positive_pools(
    design: Design, request: Request, tested: Bits, positive_count: int
) -> bool:
    """Whether chance gives so many positives among the tested pools about once in 1,000 or less.

    Dilution is left out: this batch's positives may be stronger than the lab's earlier ones.
    """
    chances = _chances_positive(design, request, tested)
    # Overlap only widens the spread, so most batches are settled as if pools were independent.
    if positive_count <= chances.sum() + 2 * sqrt((chances * (1 - chances)).sum()):
        return False
    design = replace(design, pools=tuple(design.pools[pool] for pool in np.flatnonzero(tested)))
    return positive_count > _most_by_chance(design, replace(request, dilution=None))


def _chances_positive(design: Design, request: Request, tested: Bits) -> Floats:
    incidence, accuracy = incidence_of(design), request.accuracy
    load = loads(risks_of(request))[incidence.samples]
    clean = np.exp(-np.bincount(incidence.pools, load, incidence.pool_count))[
        np.flatnonzero(tested)
    ]
    chances: Floats = (1 - clean) * accuracy.sensitivity + clean * (1 - accuracy.specificity)
    return chances


@lru_cache(maxsize=32)
def _most_by_chance(design: Design, request: Request) -> float:
    """Simulated, since one positive sample lights several pools at once."""
    incidence = incidence_of(design)
    is_bell_shaped = risks_of(request)[incidence.splits > 0].sum() >= _MANY_POSITIVES
    parts = trials_in_parts(request, 512 if is_bell_shaped else 6000, StableRng(0))
    counts = np.concatenate([trials.count(trials.test_pools(incidence)) for trials in parts])
    if is_bell_shaped:
        return float(counts.mean() + _Z_999 * counts.std())
    return float(np.quantile(counts, 1 - _FALSE_ALARMS, method="higher"))
