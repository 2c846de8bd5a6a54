"""`cgt plan`, `theory` and `simulate`. They store nothing, and load numpy only when run."""

import argparse
import re

from cgt_gui.cli.command import Answer, Commands, add_command, aligned
from cgt_gui.cli.design_options import (
    PREVALENCE_HELP,
    add_design_options,
    parse_pool_limit,
    plan_with_notes,
    with_choices,
    with_limits,
)
from cgt_gui.errors import BadInput
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.dilution import unvalidated_note
from cgt_gui.pooling.request import (
    Costs,
    Request,
    check_at_least_one,
    check_sample_count,
    parse_prevalence,
    parse_share,
)
from cgt_gui.wording import counted, percent

_HYPERCUBE = "hypercube"


def add_commands(commands: Commands) -> None:
    plan = add_command(commands, "plan", _plan, "find a design, without storing a batch")
    _add_samples(plan)
    add_design_options(plan)

    theory = add_command(commands, "theory", _theory, "tests per sample by family, and the bounds")
    theory.add_argument("--prevalence", metavar="P", required=True, help=PREVALENCE_HELP)
    theory.add_argument(
        "--max-pool", metavar="S", default="none", help="largest pool allowed (default: none)"
    )

    simulate = add_command(commands, "simulate", _simulate, "run a design on imagined batches")
    _add_samples(simulate)
    simulate.add_argument(
        "--runs", metavar="K", type=int, default=1000, help="batches to imagine (default: 1000)"
    )
    simulate.add_argument(
        "--no-follow-up", action="store_true", help="leave unexplained positive pools alone"
    )
    add_design_options(simulate, more_families=[_HYPERCUBE])


def _add_samples(parser: argparse.ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group(required=True).add_argument
    add("--count", metavar="N", type=int, help="number of samples; it needs --prevalence")
    add("--group", metavar="N:P", action="append", help="N samples with the risk P; repeatable")
    parser.set_defaults(usage_error=parser.error)


def _request(arguments: argparse.Namespace) -> Request:
    if (arguments.prevalence is None) == (arguments.group is None):
        arguments.usage_error("give --prevalence with --count, and not with --group")
    if arguments.group is None:
        batch = Request(arguments.count, parse_prevalence(arguments.prevalence))
    else:
        groups = [_parse_group(text) for text in arguments.group]
        check_sample_count(sum(count for count, _ in groups))
        batch = Request(1, 0).with_risks([risk for count, risk in groups for _ in range(count)])
    return with_choices(arguments, with_limits(arguments, batch))


def _parse_group(text: str) -> tuple[int, float]:
    count, colon, risk = text.partition(":")
    if not colon or not re.fullmatch(r"0*[1-9][0-9]{0,8}", count.strip()):
        raise BadInput(
            f"The group “{text}” is not a number of samples and their risk.",
            "Write it as in --group 305:1.2%.",
        )
    return int(count), parse_share(risk, "risk")


def _plan(arguments: argparse.Namespace) -> Answer:
    request = _request(arguments)

    from cgt_gui.pooling.expectation import exact_expectation
    from cgt_gui.pooling.options import describe

    planned, notes = plan_with_notes(request)
    design, option = planned.design, describe("", planned, request)
    exact = exact_expectation(design, request)
    pools = [[sample + 1 for sample in pool] for pool in design.pools]
    why = "with dilution" if request.dilution else "too many terms for the exact sum"
    basis = "exact" if planned.is_exact else f"simulated: {why}"
    cost = request.costs.of(design, planned.expected_tests)
    figures = [
        ("Design", _shape(design)),
        ("Expected tests", f"{planned.expected_tests:,.1f} ({basis})"),
        ("Lower bound", f"{planned.lower_bound:,.1f} (for this pool limit, with a perfect test)"),
        ("8 batches in 10", f"{option.p10:,} to {option.p90:,} tests (simulated)"),
    ]
    if request.costs != Costs():
        figures.append(("Expected cost", f"{cost:,.1f} retests' worth, with the pipetting"))
    if dilution := request.dilution:
        positives = counted(len(dilution.positive_cts), "positive")
        figures.append(
            ("Dilution", f"from {positives}, detected to Ct {dilution.detection_limit:g}")
        )
    if request.is_test_perfect:
        figures.append(("Positives missed", "none, if the test is perfect, as all this assumes"))
    else:
        figures += [
            ("With follow-up", f"{option.tests_with_follow_up:,.1f} tests"),
            ("Positives missed", f"{percent(option.missed)} with the follow-up"),
            ("", f"{percent(option.missed_without_follow_up)} without it"),
        ]
    if planned.expected_tests < planned.lower_bound:
        notes.append(
            "Only missed positives bring the expected tests under the bound. "
            f"If none were missed, the design would take {option.tests_if_none_missed:,.1f}."
        )
    if design.pools and arguments.max_pool is None:
        notes.append(f"{unvalidated_note(design.largest_pool)} The option is --max-pool.")
    figures += (("Note", note) for note in notes)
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
            "missed": option.missed,
            "tests_if_none_missed": option.tests_if_none_missed,
            "expected_cost": cost,
            "warnings": notes,
        },
        "\n\n".join(
            part
            for part in (
                _batch(request),
                aligned(figures),
                aligned(zip(planned.pool_names, members, strict=True)),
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
    return Answer(tests, f"{heading}\n\n{aligned(rows)}")


def _simulate(arguments: argparse.Namespace) -> Answer:
    is_hypercube = arguments.family == _HYPERCUBE
    if is_hypercube:
        arguments.family = None
    request = _request(arguments)
    runs, follow_up = arguments.runs, not arguments.no_follow_up

    from cgt_gui.pooling import hypercube, simulation
    from cgt_gui.pooling.random_designs import best_recipe

    simulation.check_runs(runs)
    if is_hypercube:
        dimensions = hypercube.best_dimensions(request)
        result = hypercube.simulate_hypercube(request, dimensions, runs)
        scheme = f"hypercubes of {hypercube.SIDE**dimensions}; calls positives from pools alone"
    elif request.family.is_random:
        pools = len(plan_with_notes(request)[0].design.pools)
        result = simulation.simulate_fresh_designs(best_recipe(request), runs, follow_up)
        scheme = f"{request.family}, {counted(pools, 'pool')}, drawn afresh in each run"
    else:
        design = plan_with_notes(request)[0].design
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
    return Answer(data, f"{_batch(request)}, {counted(runs, 'run')}\n\n{aligned(figures)}")


def _batch(request: Request) -> str:
    words = f"{counted(request.sample_count, 'sample')} at {percent(request.prevalence)}"
    return f"{words} on average" if request.risks else words


def _shape(design: Design) -> str:
    if not design.pools:
        return "no pooling: test each sample alone"
    alone = design.pools_of.count(())
    return (
        f"{counted(len(design.pools), 'pool')} of up to {counted(design.largest_pool, 'sample')}; "
        f"at most {counted(design.most_splits, 'pool')} per sample"
    ) + f"; {counted(alone, 'sample')} tested alone" * bool(alone)
