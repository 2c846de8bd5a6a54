"""Simple pools: each sample is in one, with its neighbours in the list."""

from math import ceil

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.estimates import allowed_pool_counts, impossible, low_overlap_retests
from cgt_gui.pooling.low_overlap import low_overlap_design
from cgt_gui.pooling.request import Request

_LAST_SIZE_TO_PAY = 3


def dorfman_design(request: Request) -> Design:
    """Where several negative pools are needed, each pool is made that many times."""
    samples, copies = request.sample_count, request.negatives
    counts = allowed_pool_counts(request, splits=1)
    if not len(counts):
        raise impossible(request)
    passes = request.accuracy.specificity**copies
    tests = counts * copies + low_overlap_retests(samples, 1, counts, request.prevalence, 1, passes)
    pool_count = int(counts[np.round(tests, 7).argmin()])
    if tests.min() > samples and not request.fixes_parameters:
        # The least loss would come from huge pools that are all positive, which help no one.
        pool_count = ceil(samples / min(_LAST_SIZE_TO_PAY, request.pool_limit))
    return low_overlap_design(samples, 1, pool_count, request.seed).design().repeated(copies)
