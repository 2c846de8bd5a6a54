"""The prevalence that a lab's finished batches have shown."""

from collections.abc import Sequence
from math import ceil

from cgt_gui.pooling.prevalence import interval
from cgt_gui.ui.plots.figure import Axis, Blank, Curve, Figure, Form, Ink, Stroke, Style
from cgt_gui.ui.plots.subject import TrendPoint
from cgt_gui.wording import counted, percent

_MOST_DATES = 7


def trend_figure(assay: str, points: Sequence[TrendPoint]) -> Figure | Blank:
    points = sorted((point for point in points if point.samples), key=lambda point: point.when)
    if not points:
        return Blank(
            "No finished batches yet",
            "Each batch appears here once all its samples have a result, so that you can watch "
            "the prevalence in your own lab. Practice batches do not count.",
        )
    positives = sum(point.positives for point in points)
    samples = sum(point.samples for point in points)
    low, high = interval(positives, samples)
    intervals = [interval(point.positives, point.samples) for point in points]
    highest = 100 * max(top for _, top in intervals)
    dates = [f"{point.when.day} {point.when:%b %Y}" for point in points]
    numbers = range(1, len(points) + 1)
    ticks = list(zip(numbers, dates, strict=True))[:: ceil(len(points) / _MOST_DATES)]
    return Figure(
        f"Prevalence in this lab: {assay}",
        f"{positives:,} of {counted(samples, 'sample')} were positive: "
        f"{percent(positives / samples)}, with a 95% confidence interval of {percent(low)} to "
        f"{percent(high)}. The upright bars are each batch's own 95% interval.",
        Axis("Finished batches, oldest first", 0.4, len(points) + 0.6, ticks=ticks),
        Axis("Positive samples (%)", -0.02 * highest, 1.08 * highest, "{:.3g}%"),
        numbers,
        [
            f"{point.batch}, {date}: {point.positives:,} of {point.samples:,} positive "
            f"({percent(bottom)} to {percent(top)})"
            for point, date, (bottom, top) in zip(points, dates, intervals, strict=True)
        ],
        len(points) - 1,
        [
            Curve(
                "Each batch",
                Style(Ink.BLUE, form=Form.POINTS),
                [100 * point.positives / point.samples for point in points],
                intervals=[(100 * bottom, 100 * top) for bottom, top in intervals],
            ),
            Curve(
                "All batches together",
                Style(Ink.ORANGE, Stroke.DASHED),
                [100 * positives / samples] * len(points),
            ),
        ],
        names_its_xs=True,
    )
