"""The paper's three views: tests per sample, the rate, and the rate close to the bound."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import nan

from cgt_gui.pooling import theory
from cgt_gui.pooling.bounds import counting_bound
from cgt_gui.pooling.what_if import tests_at
from cgt_gui.ui.plots.figure import (
    Axis,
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

BOUND_STYLE = Style(Ink.PLAIN, width=1.5)
ALONE_STYLE = Style(Ink.GREY, Stroke.LONG)
_CURVES = {
    "individual": (ALONE_STYLE, "Each sample is tested alone."),
    "dorfman": (Style(Ink.ORANGE, Stroke.DASH_DOT, 2.5), "Simple pools: each sample is in one."),
    "bernoulli": (Style(Ink.GREEN, Stroke.DOTTED, 2.5), "Each sample joins each pool by chance."),
    "constant_tests": (
        Style(Ink.RED, Stroke.DASHED),
        "Each sample is in the same number of pools, whose sizes vary.",
    ),
    "doubly_constant": (
        Style(Ink.BLUE, width=4),
        "Equal pools, and each sample in the same number of them. Recommended designs are these.",
    ),
    "mutesa": (
        Style(Ink.PURPLE, Stroke.DASH_DOT_DOT),
        "For comparison only: may need a third stage, calls positives from pools, "
        "and ignores the pool limit.",
    ),
    "lower_bound": (BOUND_STYLE, "No design that confirms each positive alone can do better."),
    "two_stage_bound": (
        Style(Ink.PLAIN, Stroke.DASHED, 1),
        "No two-stage design can do better, even one that calls positives from pools.",
    ),
    "counting_bound": (Style(Ink.PLAIN, Stroke.DOTTED, 1.5), "No method of any kind does better."),
}
_PARTS_OF_THE_BOUND = {
    "bound_1": Style(Ink.PURPLE, Stroke.LONG, 1.5),
    "bound_2": Style(Ink.GREEN, Stroke.DASH_DOT, 1.5),
    "bound_3": Style(Ink.RED, Stroke.DASH_DOT_DOT, 1.5),
}
_HIGHEST_PER_CENT = 50
_HYPERCUBE_FORMULA_ENDS = 20
"""Per cent. The formula is for low prevalence, and would flatter the scheme further up."""


def tests_figure(batch: PlottedBatch | None, limit: int | None, logarithmic: bool) -> Figure:
    axis = Axis("Expected tests per sample", 0, 1.05, "{:.3f}")
    lesson = "Lower is better. No design that confirms each positive gets under the lower bound."
    return _figure("Tests per sample", lesson, axis, _tests, batch, limit, logarithmic)


def rate_figure(batch: PlottedBatch | None, limit: int | None, logarithmic: bool) -> Figure:
    axis = Axis("Rate (bits per test)", 0, 1.03, "{:.3f}")
    lesson = "Higher is better: a test can tell at most one bit, and the bounds are ceilings here."
    return _figure("What each test tells", lesson, axis, _rate, batch, limit, logarithmic)


def zoomed_rate_figure(batch: PlottedBatch | None, limit: int | None, logarithmic: bool) -> Figure:
    axis = Axis("Rate (bits per test)", 0.68, 0.92, "{:.4f}")
    lesson = "Higher is better. Doubly constant designs all but touch the ceiling of the bound."
    title = "What each test tells, close to the bound"
    return _figure(title, lesson, axis, _rate, batch, limit, logarithmic, highest=30)


def _tests(prevalence: float, tests_per_sample: float) -> float:
    return tests_per_sample


def _rate(prevalence: float, tests_per_sample: float) -> float:
    return counting_bound(prevalence) / tests_per_sample


def _figure(
    title: str,
    lesson: str,
    y_axis: Axis,
    height: Callable[[float, float], float],
    batch: PlottedBatch | None,
    limit: int | None,
    logarithmic: bool,
    highest: int = _HIGHEST_PER_CENT,
) -> Figure:
    own = round(100 * batch.request.prevalence, 9) if batch else 0
    xs = _per_cents(logarithmic, highest, own)

    def heights(key: str) -> list[float]:
        return [height(x / 100, _tests_per_sample(x, limit)[key]) for x in xs]

    curves = [
        Curve(theory.NAMES[key], style, heights(key), explanation)
        for key, (style, explanation) in _CURVES.items()
    ] + [
        Curve(theory.NAMES[key], style, heights(key), "The lower bound is the best of three.", True)
        for key, style in _PARTS_OF_THE_BOUND.items()
    ]
    pools = f"pools of at most {limit}" if limit else "no pool limit"
    caption = f"{lesson} The curves are for a very large batch and a perfect test, with {pools}."
    x_axis, marks = prevalence_axis("Prevalence (%)", xs, logarithmic), []
    if batch:
        design, prevalence = batch.design, batch.request.prevalence
        y = height(prevalence, tests_at(prevalence, design, batch.request) / design.sample_count)
        is_inside = x_axis.low <= own <= x_axis.high and y_axis.low <= y <= y_axis.high
        caption += f" The open batch is “{batch.name}”"
        caption += "." if is_inside else ", which lies outside this view."
        if batch.request.risks:
            caption += " It has risk groups, so it can beat these curves, which are for one risk."
        if own or not logarithmic:
            marks = [Mark(f"This batch, at {own:.3g}%", Style(Ink.RED, form=Form.POINTS), own, y)]
    start = min(range(len(xs)), key=lambda index: abs(xs[index] - (own or 5)))
    texts = [f"At a prevalence of {x:.3g}%" for x in xs]
    return Figure(title, caption, x_axis, y_axis, xs, texts, start, curves, marks)


def _per_cents(logarithmic: bool, highest: int, own: float) -> Sequence[float]:
    """Round prevalences for the cursor to stop at, and the open batch's own."""
    stops = {step / 10 for step in range(1, 10 * highest + 1)}
    if logarithmic:
        scales = (1000, 100, 10, 1) if 0 < own < 0.1 else (100, 10, 1)
        stops = {step / scale for scale in scales for step in range(10, 100)}
    return sorted(stop for stop in stops | {own} if 0 < stop <= highest)


@lru_cache(maxsize=2048)
def _tests_per_sample(per_cent: float, limit: int | None) -> dict[str, float]:
    """The theory's values, with NaN where a formula has nothing to say."""
    tests = theory.tests_per_sample(per_cent / 100, limit)
    if per_cent > _HYPERCUBE_FORMULA_ENDS:
        tests["mutesa"] = nan
    return {key: value or nan for key, value in tests.items()}
