"""The open batch: its cost at other prevalences, and the spread of its total."""

from dataclasses import replace
from math import ceil
from threading import Event

import numpy as np

from cgt_gui.pooling import what_if
from cgt_gui.pooling.batch_bound import batch_bound
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.planner import plan
from cgt_gui.pooling.request import Family, Request
from cgt_gui.pooling.risks import at_prevalence
from cgt_gui.pooling.simulation import enough_runs, simulate
from cgt_gui.ui.plots.figure import (
    Axis,
    Blank,
    Curve,
    Figure,
    Form,
    Ink,
    Mark,
    Stroke,
    Style,
    prevalence_axis,
)
from cgt_gui.ui.plots.subject import PlottedBatch
from cgt_gui.ui.plots.theory_figures import ALONE_STYLE, BOUND_STYLE
from cgt_gui.wording import counted, percent

NO_BATCH = Blank("No batch is open", "Choose a batch in the list, or plan a new one, to see this.")
_EXAMPLE = Request(94, 0.02)
_STOPS = 40
_MOST_BARS = 45


def overview_figure(batch: PlottedBatch | None) -> Figure:
    """The batch's design beside simple pools and the bound, around its prevalence."""
    is_example = batch is None
    batch = batch or PlottedBatch("", plan(_EXAMPLE).design, _EXAMPLE)
    design, request = batch.design, batch.request
    count, estimate = design.sample_count, round(100 * request.prevalence, 9)
    highest = min(max(3 * estimate, 1), 100)
    xs = sorted({estimate, *(float(f"{x:.2g}") for x in np.linspace(0, highest, 21)[1:])})
    plain = replace(
        request.left_to_the_planner(), family=Family.DORFMAN, negatives=1, max_missed=None
    )

    def tests_of(design: Design, request: Request) -> list[float]:
        return [what_if.tests_at(x / 100, design, request) for x in xs]

    own, simple = tests_of(design, request), tests_of(plan(plain).design, plain)
    bounds = [batch_bound(design, at_prevalence(request, x / 100)) for x in xs]
    here = xs.index(estimate)
    who = "No batch is open, so this is an example. It" if is_example else f"“{batch.name}”"
    caption = (
        f"{who} should take {own[here]:,.1f} tests for {counted(count, 'sample')} at "
        f"{percent(request.prevalence)}. Simple pools would take {simple[here]:,.1f}, and with a "
        f"perfect test no design can average under {bounds[here]:,.1f}."
    )
    if request.dilution:
        caption += " Dilution is left out: the positives that it hides would pass for a saving."
    return Figure(
        "How many tests does it take?",
        caption,
        prevalence_axis("True prevalence (%)", xs, False),
        Axis("Expected tests", 0, 1.08 * max(*own, *simple)),
        xs,
        [f"At a true prevalence of {x:.3g}%" for x in xs],
        here,
        [
            Curve("This batch's design", Style(Ink.BLUE, width=3.5), own),
            Curve("Simple pools", Style(Ink.ORANGE, Stroke.DASHED, 2.5), simple),
            Curve("Lower bound", BOUND_STYLE, bounds),
        ],
        [Mark("At your estimate", Style(Ink.RED, form=Form.POINTS), estimate, own[here])],
    )


def what_if_figure(batch: PlottedBatch, logarithmic: bool, abandoned: Event) -> Figure | Blank:
    """Plans afresh at each prevalence, which can take seconds, unless it is `abandoned`."""
    design, request = batch.design, batch.request
    count, estimate = design.sample_count, round(100 * request.prevalence, 9)
    turning_point = what_if.break_even(design, request)
    highest = min(100, max(130 * (turning_point or 0.3), 1.5 * estimate))
    xs = _stops(estimate, highest, logarithmic)
    own, best, bounds = [], [], []
    for x in xs:
        if abandoned.is_set():
            return NO_BATCH
        own.append(what_if.tests_at(x / 100, design, request))
        best.append(what_if.best_tests_at(x / 100, request))
        bounds.append(batch_bound(design, at_prevalence(request, x / 100)))
    if design.largest_pool <= request.pool_limit:
        best = list(map(min, own, best))  # the batch's own design had the longer search
    curves = [
        Curve("This batch's design", Style(Ink.BLUE, width=3.5), own),
        Curve(
            "Best design for each",
            Style(Ink.GREEN, Stroke.DASHED, 2.5),
            best,
            "The fewest tests to be had, if the true prevalence had been known. "
            f"Above {what_if.LARGEST_REPLANNED:,} samples it is scaled up from that size.",
        ),
        Curve("Lower bound", BOUND_STYLE, bounds),
        Curve("No pooling", ALONE_STYLE, [count] * len(xs)),
    ]
    marks = []
    if estimate or not logarithmic:
        marks.append(Mark("Your estimate", Style(Ink.ORANGE, Stroke.DASH_DOT), estimate))
    if turning_point:
        marks.append(
            Mark("Pooling stops paying", Style(Ink.RED, Stroke.DOTTED), 100 * turning_point)
        )
        verdict = f"saves tests as long as the true prevalence is under {percent(turning_point)}."
    else:
        verdict = "saves no tests." if own[0] >= count else "saves tests at any prevalence."
    caption = f"The design of “{batch.name}” {verdict if design.pools else 'has no pools.'}"
    if request.risks:
        caption += " All samples' risks are taken to rise and fall together."
    if request.dilution:
        caption += " Dilution is left out: the positives that it hides would pass for a saving."
    if request.accuracy.is_perfect:
        caption += " With a perfect test, a wrong estimate costs tests and never a wrong result."
    else:
        caption += (
            " The follow-up's tests are counted, by simulation. The bound is for a perfect test: "
            "a design gets under it only by missing positives."
        )
    return Figure(
        "What if my estimate is wrong?",
        caption,
        prevalence_axis("True prevalence (%)", xs, logarithmic),
        Axis("Expected tests", 0, 1.05 * max(*own, count)),
        xs,
        [f"At a true prevalence of {x:.3g}%" for x in xs],
        xs.index(estimate) if estimate in xs else 0,
        curves,
        marks,
    )


def spread_figure(batch: PlottedBatch) -> Figure:
    runs = 5 * enough_runs(batch.design.sample_count)
    result = simulate(batch.design, batch.request, runs)
    totals, p10, p90 = result.totals, result.percentile(10), result.percentile(90)
    # The rarest totals would stretch the axis far beyond anything visible.
    fewest, most = int(totals.min()), int(np.quantile(totals, 0.999, method="higher"))
    width = ceil((most - fewest + 1) / _MOST_BARS)
    bars = np.bincount((totals[totals <= most] - fewest) // width)
    starts = [fewest + width * bar for bar in range(len(bars))]
    xs = [start + (width - 1) / 2 for start in starts]
    spans = [f"{start:,}" + (f" to {start + width - 1:,}" * (width > 1)) for start in starts]
    shares = (100 * bars / runs).tolist()
    margin = max(width, 5 - len(bars))
    caption = (
        f"Of {runs:,} simulated batches like “{batch.name}”, at "
        f"{percent(batch.request.prevalence)}, eight in ten needed from {p10:,} to {p90:,} tests. "
        "Controls are not counted."
    )
    if result.unconfirmed_saving:
        caption += (
            f" Confirming the samples that the pools already single out as positive takes "
            f"{result.unconfirmed_saving:,.1f} of them, on average."
        )
    return Figure(
        "How many tests will this batch need?",
        caption,
        Axis("Total tests: pools and retests", xs[0] - margin, xs[-1] + margin, "{:,g}"),
        Axis("Share of batches (%)", 0, 1.08 * max(shares), "{:.1f}%"),
        xs,
        [f"A total of {span}" for span in spans],
        int(bars.argmax()),
        [Curve("Share of batches", Style(Ink.BLUE, form=Form.BARS), shares)],
        [
            Mark("10% point", Style(Ink.ORANGE, Stroke.DASHED, 2.5), p10),
            Mark("Mean", Style(Ink.PLAIN, width=2), round(result.mean, 1)),
            Mark("90% point", Style(Ink.RED, Stroke.DASH_DOT, 2.5), p90),
        ],
    )


def _stops(estimate: float, highest: float, logarithmic: bool) -> list[float]:
    """Round prevalences in per cent, closest together at the low end, where the curves bend."""
    if logarithmic:
        spaced = np.geomspace(min(estimate or highest, highest / 10) / 10, highest, _STOPS)
    else:
        spaced = highest * np.linspace(0, 1, _STOPS) ** 1.5
    stops = {float(f"{stop:.2g}") for stop in spaced} | {estimate}
    return sorted(stop for stop in stops if stop or not logarithmic)
