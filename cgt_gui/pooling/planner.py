"""From a request to a plan: a design, its expected tests, and the bound beside them."""

from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.pooling.bounds import lower_bound
from cgt_gui.pooling.chance import Chance
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.dorfman import dorfman_design
from cgt_gui.pooling.estimates import impossible
from cgt_gui.pooling.expectation import exact_expectation
from cgt_gui.pooling.grid import grid_design
from cgt_gui.pooling.optimiser import fewest_tests
from cgt_gui.pooling.outlook import outlook
from cgt_gui.pooling.random_designs import best_recipe
from cgt_gui.pooling.request import Family, Request
from cgt_gui.pooling.simulation import enough_runs, simulate
from cgt_gui.wording import percent


@dataclass(frozen=True)
class Plan:
    family: Family | None
    """None for a lab's own design."""
    design: Design
    expected_tests: float
    """Pools and retests together, before any follow-up."""
    is_exact: bool
    """False where `expected_tests` had to be simulated."""
    lower_bound: float
    """For this batch and pool limit, with a perfect test."""
    pool_names: tuple[str, ...]
    strips: tuple[int, ...]
    """Lengths of the runs of pools that must stand together in one column of a plate."""


def plan(request: Request) -> Plan:
    strips = None
    match request.family:
        case Family.OPTIMISED:
            design = _optimised(request)
        case Family.INDIVIDUAL:
            design = Design(request.sample_count, ())
        case Family.DORFMAN:
            design = dorfman_design(request)
        case Family.GRID:
            design, strips = grid_design(request)
        case _:
            design = best_recipe(request).draw(Chance(request.seed)).design()
    if request.max_missed is not None:
        _check_missed(design, request, request.max_missed)
    return assess(design, request, request.family, strips)


def assess(
    design: Design,
    request: Request,
    family: Family | None = None,
    strips: tuple[int, ...] | None = None,
) -> Plan:
    """The figures of any design. One that breaks the pool limit gets the bound of its own pools."""
    samples, pools = design.sample_count, len(design.pools)
    if samples != request.sample_count:
        request = replace(request, sample_count=samples, rack_places=None)
    bound = samples * lower_bound(request.prevalence, max(request.pool_limit, design.largest_pool))
    exact = exact_expectation(design, request)
    tests = (
        exact.tests if exact else simulate(design, request, 4 * enough_runs(samples), False).mean
    )
    if request.accuracy.sensitivity == 1:
        tests = max(tests, bound)  # rounding and sampling error must not seem to beat a theorem
    return Plan(
        family=family,
        design=design,
        expected_tests=tests,
        is_exact=exact is not None,
        lower_bound=bound,
        pool_names=tuple(f"Pool {number}" for number in range(1, pools + 1)),
        strips=strips or (1,) * pools,
    )


def _optimised(request: Request) -> Design:
    """The fewest tests, counting the follow-up's, among the designs that miss few enough."""
    best = fewest_tests(request)
    if best is None:
        raise impossible(request)
    contenders = [best] if request.fixes_parameters else [Design(request.sample_count, ()), best]
    if request.accuracy.is_perfect:
        return min(contenders, key=lambda design: round(assess(design, request).expected_tests, 7))

    # Errors favour fewer pools per sample than a perfect test does.
    for splits in range(request.negatives, 0 if request.splits else best.most_splits):
        if simpler := fewest_tests(replace(request, max_splits=splits)):
            contenders.append(simpler)
    outlooks = {design: outlook(design, request) for design in contenders}
    if safe := [design for design in outlooks if outlooks[design].is_within(request.max_missed)]:
        return min(safe, key=lambda design: round(outlooks[design].tests, 7))
    return min(outlooks, key=lambda design: outlooks[design].missed)


def _check_missed(design: Design, request: Request, max_missed: float) -> None:
    expected = outlook(design, request)
    if expected.is_within(max_missed):
        return
    raise BadInput(
        f"{'This design' if design.pools else 'Even testing each sample alone'} would miss "
        f"{percent(expected.missed)} of positives, and the limit is {percent(max_missed)}.",
        "Choose another design, ask for more negative pools, or raise the limit."
        if design.pools
        else "Raise the limit on missed positives, or retest with a more sensitive assay.",
    )
