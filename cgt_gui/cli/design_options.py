"""The options that describe a design, shared by every command that plans one."""

import argparse
from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from cgt_gui.errors import BadInput
from cgt_gui.pooling.dilution import Dilution
from cgt_gui.pooling.request import Accuracy, Costs, Family, Request, parse_share
from cgt_gui.typed_numbers import parse_number

if TYPE_CHECKING:
    from cgt_gui.pooling.planner import Plan

PREVALENCE_HELP = "the estimated share of positive samples: 2.7%% or 0.027"


def add_design_options(parser: argparse.ArgumentParser, more_families: Sequence[str] = ()) -> None:
    """Add the options. Each is None in the namespace unless it is given."""
    add = parser.add_argument_group("design options").add_argument
    families = [*(family.value for family in Family), *more_families]
    add("--prevalence", metavar="P", help=PREVALENCE_HELP)
    add("--max-pool", metavar="S", help="largest pool allowed, or 'none' (default: 32)")
    add("--max-splits", metavar="R", type=int, help="most pools that one sample may go into")
    add("--family", metavar="F", choices=families, help=", ".join(families) + " (default: first)")
    add("--splits", metavar="R", type=int, help="fix the number of pools per sample")
    add("--pool-size", metavar="S", type=float, help="fix the pool size, or its mean if it varies")
    add("--pools", metavar="T1", type=int, dest="pool_count", help="fix the number of pools")
    add("--negatives", metavar="D", type=int, help="negative pools to clear a sample (default: 1)")
    for prefix, test in (("", "a pool's test"), ("individual-", "a retest")):
        for figure in ("sensitivity", "specificity"):
            add(f"--{prefix}{figure}", metavar="X", help=f"of {test}: 95%% or 0.95 (default: 1)")
    add("--max-missed", metavar="X", help="largest share of positives that may be missed")
    add("--positive-cts", metavar="FILE", type=Path, help="your positives' Ct values, for dilution")
    add("--detection-limit", metavar="CT", help="the Ct at which 95%% of samples are detected")
    add("--pool-cost", metavar="X", help="of a pool's test, in retests (default: 1)")
    add("--transfer-cost", metavar="X", help="of a pipetting step, in retests (default: 0)")
    add("--seed", metavar="N", type=int, help="the same inputs and seed give the same design")


def with_limits(arguments: argparse.Namespace, base: Request) -> Request:
    """The request with the options that an assay could hold. Those not given stay as they are."""
    given = _given(arguments)
    changes: dict[str, Any] = {
        key: given[key] for key in ("max_splits", "negatives") if key in given
    }
    if "max_pool" in given:
        changes["max_pool"] = parse_pool_limit(given["max_pool"])
    if "max_missed" in given:
        changes["max_missed"] = parse_share(given["max_missed"], "limit on missed positives")
    accuracy = {
        field.name: parse_share(given[field.name], field.name.replace("individual_", "retest "))
        for field in fields(Accuracy)
        if field.name in given
    }
    costs = {
        field.name: parse_number(given[key], f"{field.name} cost")
        for field in fields(Costs)
        if (key := f"{field.name}_cost") in given
    }
    return replace(
        base,
        accuracy=replace(base.accuracy, **accuracy),
        costs=replace(base.costs, **costs),
        dilution=_dilution(given, base.dilution),
        **changes,
    )


def with_choices(arguments: argparse.Namespace, base: Request) -> Request:
    """The request with the options that pick one design."""
    given = _given(arguments)
    keys = ("max_splits", "splits", "pool_size", "pool_count", "seed")
    family = Family(given.get("family", base.family))
    return replace(base, family=family, **{key: given[key] for key in keys if key in given})


def plan_with_notes(request: Request) -> "tuple[Plan, list[str]]":
    """A limit on misses that rules out pooling is refused if dilution is the cause.

    If the test's accuracy is, scripts count on a plan without pools, so it is only noted.
    """
    from cgt_gui.pooling.planner import plan, unmet_limit

    planned = plan(request)
    problem = unmet_limit(planned, request)
    if problem and request.dilution:
        raise problem
    return planned, [problem.one_line] if problem else []


def _given(arguments: argparse.Namespace) -> dict[str, Any]:
    return {name: value for name, value in vars(arguments).items() if value is not None}


def _dilution(given: dict[str, Any], base: Dilution | None) -> Dilution | None:
    cts, limit = (base.positive_cts, base.detection_limit) if base else ((), None)
    if "detection_limit" in given:
        limit = parse_number(given["detection_limit"], "detection limit")
    if "positive_cts" in given:
        from cgt_gui.readers.ct_tables import read_positive_cts
        from cgt_gui.readers.source import open_file

        cts, _ = read_positive_cts(open_file(given["positive_cts"]))
    if bool(cts) != (limit is not None):
        raise BadInput(
            "What dilution loses depends on both the positives' Ct values and the detection limit.",
            "Give --positive-cts FILE together with --detection-limit CT.",
        )
    return None if limit is None else Dilution(cts, limit)


def parse_pool_limit(text: str) -> int | None:
    if text.strip().lower() == "none":
        return None
    try:
        return int(text)
    except ValueError:
        raise BadInput(
            f"The pool limit “{text}” is not a whole number.",
            "Give --max-pool the most samples that one pool may hold, or 'none'.",
        ) from None
