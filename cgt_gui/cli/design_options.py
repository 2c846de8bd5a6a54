"""The options that describe a design, shared by every command that plans one."""

import argparse
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

from cgt_gui.errors import BadInput
from cgt_gui.pooling.request import Accuracy, Family, Request, parse_prevalence, parse_share

PREVALENCE_HELP = "the estimated share of positive samples: 2.7%% or 0.027"
_TAKEN_AS_GIVEN = ("max_splits", "splits", "pool_size", "pool_count", "negatives", "seed")


def add_design_options(
    parser: argparse.ArgumentParser,
    prevalence_required: bool = True,
    more_families: Sequence[str] = (),
) -> None:
    """Add the options. Each is None in the namespace unless it is given."""
    add = parser.add_argument_group("design options").add_argument
    families = [*(family.value for family in Family), *more_families]
    add("--prevalence", metavar="P", required=prevalence_required, help=PREVALENCE_HELP)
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
    add("--seed", metavar="N", type=int, help="the same inputs and seed give the same design")


def design_request(
    arguments: argparse.Namespace, sample_count: int, base: Request | None = None
) -> Request:
    """What the options ask for. Those not given fall back to `base`, else to the defaults."""
    given = {name: value for name, value in vars(arguments).items() if value is not None}
    changes: dict[str, Any] = {name: given[name] for name in _TAKEN_AS_GIVEN if name in given}
    if "prevalence" in given:
        changes["prevalence"] = parse_prevalence(given["prevalence"])
    elif base is None:
        raise BadInput("The prevalence is missing.", "Give your estimate, as in --prevalence 2.7%.")
    if "max_pool" in given:
        changes["max_pool"] = parse_pool_limit(given["max_pool"])
    if "family" in given:
        changes["family"] = Family(given["family"])
    if "max_missed" in given:
        changes["max_missed"] = parse_share(given["max_missed"], "limit on missed positives")
    accuracy = {
        field.name: parse_share(given[field.name], field.name.replace("individual_", "retest "))
        for field in fields(Accuracy)
        if field.name in given
    }
    base = base or Request(sample_count, changes["prevalence"])
    return replace(
        base, sample_count=sample_count, accuracy=replace(base.accuracy, **accuracy), **changes
    )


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
