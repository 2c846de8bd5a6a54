"""From a request to a plan: a design, its expected tests, and the bound beside them."""

from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.pooling.bounds import lower_bound
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.dorfman import dorfman_design
from cgt_gui.pooling.grid import grid_design
from cgt_gui.pooling.outlook import outlook, tests_before_follow_up
from cgt_gui.pooling.random_designs import best_recipe
from cgt_gui.pooling.recommendation import recommended_design
from cgt_gui.pooling.request import Family, Request
from cgt_gui.pooling.stable_rng import StableRng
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


def plan(request: Request, effort: float = 1) -> Plan:
    """An `effort` below 1 cuts the optimiser's search short, for a quick look."""
    strips = None
    match request.family:
        case Family.OPTIMISED:
            design = recommended_design(request, effort)
        case Family.INDIVIDUAL:
            design = Design(request.sample_count, ())
        case Family.DORFMAN:
            design = dorfman_design(request)
        case Family.GRID:
            design, strips = grid_design(request)
        case _:
            design = best_recipe(request).draw(StableRng(request.seed)).design()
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
    tests, is_exact = tests_before_follow_up(design, request)
    if request.accuracy.sensitivity == 1:
        tests = max(tests, bound)  # rounding and sampling error must not seem to beat a theorem
    return Plan(
        family=family,
        design=design,
        expected_tests=tests,
        is_exact=is_exact,
        lower_bound=bound,
        pool_names=tuple(f"Pool {number}" for number in range(1, pools + 1)),
        strips=strips or (1,) * pools,
    )


def _check_missed(design: Design, request: Request, max_missed: float) -> None:
    expected = outlook(design, request)
    if expected.is_within(max_missed):
        return
    missed_alone = 1 - request.accuracy.individual_sensitivity
    limit = f"of positives, and the limit is {percent(max_missed)}."
    if missed_alone > max_missed + 1e-9:
        raise BadInput(
            f"Even testing each sample alone would miss {percent(missed_alone)} {limit}",
            "Raise the limit on missed positives, or retest with a more sensitive assay.",
        )
    raise BadInput(
        f"This design would miss {percent(expected.missed)} {limit}",
        "Choose another design, ask for more negative pools, or raise the limit.",
    )
