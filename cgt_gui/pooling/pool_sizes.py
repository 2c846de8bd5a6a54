"""What each pool size would cost in tests, and miss in positives, so that a lab can choose."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from cgt_gui.pooling.outlook import outlook
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.search import cheapest_design

_SIZES = (*range(2, 17), 18, 20, 22, 24, 28, 32, 40, 48, 64, 96, 128)
_USUAL_LARGEST = 32


@dataclass(frozen=True)
class SizeOutlook:
    """A design's largest pool, and its tests and misses with the follow-up."""

    pool_size: int
    tests: float
    missed: float


def by_pool_size(request: Request, simple: bool) -> Iterator[SizeOutlook]:
    """The cheapest simple or overlapping design for each pool limit, as far as pools still grow.

    The sizes go past the lab's limit, to show what validating a larger one would bring.
    """
    request = replace(request.left_to_the_planner(), max_missed=None)
    if simple:
        request = replace(request, max_splits=request.negatives)
    seen = {0}
    for size in _SIZES:
        if size > min(request.sample_count, max(request.pool_limit, _USUAL_LARGEST)):
            return
        design = cheapest_design(replace(request, max_pool=size), effort=0)
        if design and design.largest_pool not in seen:
            seen.add(design.largest_pool)
            if simple or design.most_splits > request.negatives:
                expected = outlook(design, request)
                yield SizeOutlook(design.largest_pool, expected.tests, expected.missed)
