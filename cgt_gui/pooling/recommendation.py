"""The design to recommend, once the test's errors and the lab's limit on misses are weighed."""

from dataclasses import replace

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.estimates import impossible
from cgt_gui.pooling.optimiser import fewest_tests
from cgt_gui.pooling.outlook import outlook, tests_before_follow_up
from cgt_gui.pooling.request import Request


def recommended_design(request: Request, effort: float = 1) -> Design:
    """The fewest tests, the follow-up's included, among the designs that miss few enough.

    If none does, the one that misses least.
    """
    best = fewest_tests(request, effort=effort)
    if best is None:
        raise impossible(request)
    contenders = [best]
    if not request.fixes_parameters:
        alone = Design(request.sample_count, ())
        tests, _ = tests_before_follow_up(best, request.without_false_negatives())
        if round(tests, 7) >= request.sample_count:
            return alone
        contenders.append(alone)
    if request.accuracy.is_perfect:
        return best

    def cost(design: Design) -> tuple[float, float]:
        expected = outlook(design, request)
        excess = 0 if expected.is_within(request.max_missed) else expected.missed
        return excess, round(expected.tests, 7)

    # Errors favour fewer pools per sample than a perfect test does.
    for splits in range(request.negatives, 0 if request.splits else best.most_splits):
        if simpler := fewest_tests(replace(request, max_splits=splits), effort=effort):
            contenders.append(simpler)
    cheapest = min(contenders, key=lambda design: cost(design)[1])
    if cost(cheapest)[0] and not (request.pool_size or request.pool_count):
        for splits in request.split_choices[: max(4, best.most_splits - request.negatives + 1)]:
            if safer := _with_smaller_pools(replace(request, splits=splits)):
                contenders.append(safer)
    return min(contenders, key=cost)


def _with_smaller_pools(request: Request) -> Design | None:
    """The design with the largest pools that miss few enough, found by halving the range.

    A small pool seldom holds a second positive to explain it, so the follow-up finds more.
    """
    found, safe_limit, unsafe_limit = None, 1, request.pool_limit + 1
    limit = request.pool_limit
    while limit > safe_limit:
        design = fewest_tests(replace(request, max_pool=limit), effort=0)
        if design is None:
            break
        if outlook(design, request).is_within(request.max_missed):
            found, safe_limit = design, limit
        else:
            unsafe_limit = design.largest_pool
        limit = (safe_limit + unsafe_limit) // 2
    return found
