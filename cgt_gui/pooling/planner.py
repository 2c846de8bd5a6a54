"""From a request to a plan: a design, its expected tests, and the bound beside them."""

from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.pooling.batch_bound import batch_bound
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.dorfman import dorfman_design
from cgt_gui.pooling.grid import grid_design
from cgt_gui.pooling.outlook import outlook, tests_before_follow_up
from cgt_gui.pooling.parts import part_by_part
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
    """For this batch, its rules and its pool limit, with a perfect test."""
    pool_names: tuple[str, ...]
    strips: tuple[int, ...]
    """Lengths of the runs of pools that must stand together in one column of a plate."""
    missed: float | None = None
    """The share of positives, once it has been worked out for an imperfect test."""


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
            design = part_by_part(request, _drawn)
    if request.max_missed is not None:
        _check_missed(design, request, request.max_missed)
    return assess(design, request, request.family, strips)


def assess(
    design: Design,
    request: Request,
    family: Family | None = None,
    strips: tuple[int, ...] | None = None,
) -> Plan:
    """The figures of any design for the request's samples."""
    pools, bound = len(design.pools), batch_bound(design, request)
    tests, is_exact = tests_before_follow_up(design, request)
    if request.accuracy.sensitivity == 1 and not request.dilution:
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


def unmet_limit(recommended: Plan, request: Request) -> BadInput | None:
    """Why no pools are recommended, if the limit on missed positives is to blame."""
    if recommended.design.pools or request.family is not Family.OPTIMISED or not request.poolable:
        return None
    unlimited = replace(request, max_missed=None)
    if request.max_missed is None or not recommended_design(unlimited, effort=0).pools:
        return None
    pairs = dorfman_design(replace(unlimited, pool_size=min(2, request.pool_limit)))
    return BadInput(
        f"No pooled design that pays misses at most {percent(request.max_missed)} of positives: "
        f"simple pools of two would miss {percent(outlook(pairs, request).missed)}.",
        "Raise the limit on missed positives, or test each sample alone.",
    )


def _drawn(request: Request) -> Design:
    return best_recipe(request).draw(StableRng(request.seed)).design()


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
    missed = "up to " * bool(expected.doubt) + percent(expected.missed + expected.doubt)
    helps = "smaller pools" if request.dilution else "more negative pools"
    raise BadInput(
        f"This design would miss {missed} {limit}",
        f"Choose another design, ask for {helps}, or raise the limit.",
    )
