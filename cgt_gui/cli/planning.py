"""`cgt plan`, `theory` and `simulate`. They store nothing, and load numpy only when run."""

import argparse
from collections.abc import Iterable

from cgt_gui.cli.command import Answer, Commands, add_command
from cgt_gui.cli.design_options import (
    PREVALENCE_HELP,
    add_design_options,
    design_request,
    parse_pool_limit,
)
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.request import Request, check_at_least_one, parse_prevalence
from cgt_gui.wording import counted, percent

_HYPERCUBE = "hypercube"


def add_commands(commands: Commands) -> None:
    plan = add_command(commands, "plan", _plan, "find a design, without storing a batch")
    plan.add_argument("--count", metavar="N", type=int, required=True, help="number of samples")
    add_design_options(plan)

    theory = add_command(commands, "theory", _theory, "tests per sample by family, and the bounds")
    theory.add_argument("--prevalence", metavar="P", required=True, help=PREVALENCE_HELP)
    theory.add_argument(
        "--max-pool", metavar="S", default="none", help="largest pool allowed (default: none)"
    )

    simulate = add_command(commands, "simulate", _simulate, "run a design on imagined batches")
    simulate.add_argument("--count", metavar="N", type=int, required=True, help="number of samples")
    simulate.add_argument(
        "--runs", metavar="K", type=int, default=1000, help="batches to imagine (default: 1000)"
    )
    simulate.add_argument(
        "--no-follow-up", action="store_true", help="leave unexplained positive pools alone"
    )
    add_design_options(simulate, more_families=[_HYPERCUBE])


def _plan(arguments: argparse.Namespace) -> Answer:
    request = design_request(arguments, arguments.count)

    from cgt_gui.pooling.expectation import exact_expectation
    from cgt_gui.pooling.options import describe
    from cgt_gui.pooling.planner import plan

    planned = plan(request)
    design, option = planned.design, describe("", planned, request)
    exact = exact_expectation(design, request)
    pools = [[sample + 1 for sample in pool] for pool in design.pools]
    basis = "exact" if planned.is_exact else "simulated: too many terms for the exact sum"
    figures = [
        ("Design", _shape(design)),
        ("Expected tests", f"{planned.expected_tests:,.1f} ({basis})"),
        ("Lower bound", f"{planned.lower_bound:,.1f} (for this pool limit, with a perfect test)"),
        ("8 batches in 10", f"{option.p10:,} to {option.p90:,} tests (simulated)"),
    ]
    if request.accuracy.is_perfect:
        figures.append(("Positives missed", "none, if the test is perfect, as all this assumes"))
    else:
        figures += [
            ("With follow-up", f"{option.tests_with_follow_up:,.1f} tests"),
            ("Positives missed", f"{percent(option.missed)} with the follow-up"),
            ("", f"{percent(option.missed_without_follow_up)} without it"),
        ]
    if planned.expected_tests < planned.lower_bound:
        figures.append(("Note", "only false negatives bring the expected tests under the bound"))
    members = [" ".join(map(str, pool)) for pool in pools]
    return Answer(
        {
            "pools": pools,
            "expected_tests": planned.expected_tests,
            "lower_bound": planned.lower_bound,
            "exact": planned.is_exact,
            "sensitivity": 1 - option.missed_without_follow_up,
            "specificity": exact.specificity if exact else None,
            "follow_up": {"tests": option.tests_with_follow_up, "sensitivity": 1 - option.missed},
        },
        "\n\n".join(
            part
            for part in (
                _batch(request),
                _aligned(figures),
                _aligned(zip(planned.pool_names, members, strict=True)),
            )
            if part
        ),
    )


def _theory(arguments: argparse.Namespace) -> Answer:
    prevalence, limit = parse_prevalence(arguments.prevalence), parse_pool_limit(arguments.max_pool)
    check_at_least_one(limit, "pool limit")

    from cgt_gui.pooling import theory

    tests = theory.tests_per_sample(prevalence, limit)
    remarks = {
        key: f"{optimum.splits:.3g} per sample, pools of {round(optimum.pool_size, 1):g}"
        if optimum.splits
        else "pooling does not pay"
        for key, optimum in theory.optima(prevalence, limit).items()
    } | {"mutesa": "for comparison: holds at low prevalence, and ignores the pool limit"}
    rows = [
        (theory.NAMES[key], f"{value:.6f}  {remarks.get(key, '')}") for key, value in tests.items()
    ]
    pools = f"pools of at most {limit}" if limit else "no pool limit"
    heading = f"Tests per sample in a very large batch at {percent(prevalence)}, with {pools}"
    return Answer(tests, f"{heading}\n\n{_aligned(rows)}")


def _simulate(arguments: argparse.Namespace) -> Answer:
    is_hypercube = arguments.family == _HYPERCUBE
    if is_hypercube:
        arguments.family = None
    request = design_request(arguments, arguments.count)
    runs, follow_up = arguments.runs, not arguments.no_follow_up

    from cgt_gui.pooling import hypercube, simulation
    from cgt_gui.pooling.planner import plan
    from cgt_gui.pooling.random_designs import best_recipe

    simulation.check_runs(runs)
    if is_hypercube:
        dimensions = hypercube.best_dimensions(request)
        result = hypercube.simulate_hypercube(request, dimensions, runs)
        scheme = f"hypercubes of {hypercube.SIDE**dimensions}; calls positives from pools alone"
    elif request.family.is_random:
        pools = len(plan(request).design.pools)
        result = simulation.simulate_fresh_designs(best_recipe(request), runs, follow_up)
        scheme = f"{request.family}, {counted(pools, 'pool')}, drawn afresh in each run"
    else:
        design = plan(request).design
        result = simulation.simulate(design, request, runs, follow_up)
        scheme = _shape(design)

    data = {
        "mean": result.mean,
        "p10": result.percentile(10),
        "p90": result.percentile(90),
        "missed": result.missed,
        "standard_error": result.standard_error,
        "unconfirmed_saving": result.unconfirmed_saving,
    }
    figures = [
        ("Design", scheme),
        ("Mean tests", f"{result.mean:,.1f} (standard error {result.standard_error:.2f})"),
        ("10% to 90%", f"{data['p10']:,} to {data['p90']:,}"),
        ("Positives left cleared", f"{percent(result.missed)} of {result.positives:,}"),
    ]
    if not is_hypercube:
        saving = f"{result.unconfirmed_saving:,.1f} tests would be saved by not confirming them"
        figures += [("Follow-up", "on" if follow_up else "off"), ("Definite defectives", saving)]
    return Answer(data, f"{_batch(request)}, {counted(runs, 'run')}\n\n{_aligned(figures)}")


def _batch(request: Request) -> str:
    return f"{counted(request.sample_count, 'sample')} at {percent(request.prevalence)}"


def _shape(design: Design) -> str:
    if not design.pools:
        return "no pooling: test each sample alone"
    return (
        f"{counted(len(design.pools), 'pool')} of up to {counted(design.largest_pool, 'sample')}; "
        f"at most {counted(design.most_splits, 'pool')} per sample"
    )


def _aligned(rows: Iterable[tuple[str, str]]) -> str:
    listed = list(rows)
    width = max((len(label) for label, _ in listed), default=0)
    return "\n".join(f"{label:{width}}  {text}".rstrip() for label, text in listed)
