"""Each sample's own chance of being positive, as arrays."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from cgt_gui.pooling.incidence import Floats, Indexes
from cgt_gui.pooling.request import Request

_TINY = 1e-12


@lru_cache(maxsize=8)
def risks_of(request: Request) -> Floats:
    if request.risks:
        return np.array(request.risks, np.float64)
    return np.full(request.sample_count, float(request.prevalence))


def loads(risks: Floats) -> Floats:
    """−ln(1 − risk). Loads add up: a pool holds no positive with chance exp(−its load)."""
    added: Floats = -np.log1p(-np.minimum(risks, 1 - _TINY))
    return added


def at_prevalence(request: Request, prevalence: float) -> Request:
    """The same batch with another mean risk: all samples' odds change by one factor."""
    if prevalence == request.prevalence:
        return request
    if not request.risks or prevalence in (0, 1):
        return replace(request, prevalence=prevalence, risks=())
    risks = np.clip(risks_of(request), _TINY, 1 - _TINY)
    low, high = -80.0, 80.0
    for _ in range(45):
        middle = (low + high) / 2
        scaled = risks / (risks + (1 - risks) * np.exp(-middle))
        low, high = (middle, high) if scaled.mean() < prevalence else (low, middle)
    return request.with_risks(scaled.tolist())


def level_starts(ascending: Floats, most: int) -> Indexes:
    """Where to cut sorted risks into at most so many levels, each of much the same risk."""
    starts = np.flatnonzero(np.diff(ascending, prepend=-1))
    if len(starts) <= most:
        return starts
    # A sample's tests grow about as the root of its risk. Halve the level that spreads most.
    roots, cuts = np.sqrt(ascending), [0]
    for _ in range(most - 1):
        level = np.searchsorted(cuts, starts, side="right") - 1
        first, end = np.array(cuts)[level], np.array([*cuts[1:], len(roots)])[level]
        gains = np.round((roots[starts] - roots[first]) * (end - starts), 9)
        cuts = sorted({*cuts, int(starts[gains.argmax()])})
    return np.array(cuts, np.intp)
