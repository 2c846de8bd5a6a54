"""What dilution loses: tests against missed positives, and a paired study's Ct values."""

from collections.abc import Iterable
from itertools import takewhile
from math import ceil, floor, nan
from threading import Event

from cgt_gui.lab.assays.validation import Validation
from cgt_gui.pooling.dilution import ct_delay
from cgt_gui.pooling.outlook import outlook
from cgt_gui.pooling.pool_sizes import SizeOutlook, by_pool_size
from cgt_gui.ui.plots.figure import Axis, Blank, Curve, Figure, Form, Ink, Mark, Stroke, Style
from cgt_gui.ui.plots.subject import PlottedBatch
from cgt_gui.wording import counted, percent

_SIMPLE, _OVERLAPPING = "Simple pools", "Overlapping pools"
_NO_LOSSES = Blank(
    "This assay does not say what its pools miss",
    "Edit the assay, and under Misses give the Ct values of your own positives and its "
    "detection limit. Batches that are planned after that have this plot.",
)
_NO_POOLS = Blank("No pool size pays here", "Test each sample alone.")


def pool_size_figure(batch: PlottedBatch, abandoned: Event) -> Figure | Blank:
    """Plans and simulates each size, which can take seconds, unless it is `abandoned`."""
    design, request = batch.design, batch.request
    if request.is_test_perfect:
        return _NO_LOSSES

    def until_abandoned(simple: bool) -> Iterable[SizeOutlook]:
        return takewhile(lambda _: not abandoned.is_set(), by_pool_size(request, simple))

    points = [(each, _SIMPLE) for each in until_abandoned(simple=True)]
    points += [(each, _OVERLAPPING) for each in until_abandoned(simple=False)]
    if not points:
        return _NO_POOLS
    points.sort(key=lambda point: point[0].missed)
    xs, own = [100 * each.missed for each, _ in points], outlook(design, request)
    curves = [
        Curve(
            name,
            Style(ink, form=Form.POINTS),
            [each.tests if kind == name else nan for each, kind in points],
            labels=[str(each.pool_size) for each, _ in points],
        )
        for name, ink in ((_SIMPLE, Ink.ORANGE), (_OVERLAPPING, Ink.BLUE))
        if any(kind == name for _, kind in points)
    ]
    marks = []
    if design.pools:
        marks.append(
            Mark("This design", Style(Ink.GREEN, form=Form.POINTS), 100 * own.missed, own.tests)
        )
    if request.max_missed is not None:
        marks.append(Mark("Your limit", Style(Ink.RED, Stroke.DASHED), 100 * request.max_missed))
    seen = [*xs, *(mark.x for mark in marks)]
    margin = max(0.06 * (max(seen) - min(seen)), 0.1)
    tests = [*(each.tests for each, _ in points), *(mark.y for mark in marks if mark.y)]
    limit = f" Your limit on the pool size is {request.max_pool}." if request.max_pool else ""
    return Figure(
        "What does each pool size save, and miss?",
        f"Each point is a design for “{batch.name}”, {counted(request.sample_count, 'sample')} at "
        f"{percent(request.prevalence)}, with its largest pool beside it. Lower and further left "
        f"is better. The figures are simulated, and include the follow-up.{limit}",
        Axis("Positives missed (%)", max(min(seen) - margin, 0), max(seen) + margin, "{:.1f}%"),
        Axis("Expected tests", 0.85 * min(tests), 1.08 * max(tests)),
        xs,
        [f"{kind} of up to {each.pool_size} miss {each.missed:.1%}" for each, kind in points],
        min(range(len(xs)), key=lambda at: abs(xs[at] - 100 * own.missed)),
        curves,
        marks,
    )


def study_figure(study: Validation) -> Figure:
    """A pool that did not amplify is drawn above all the others."""
    pairs = sorted(study.positives, key=lambda pair: pair[0])
    xs, delay = [alone for alone, _ in pairs], ct_delay(study.pool_size)
    cts = [*xs, *(pooled for _, pooled in study.detected), xs[-1] + delay]
    low, top = floor(min(cts)) - 1, ceil(max(cts)) + 2
    ticks = [(float(ct), str(ct)) for ct in range(low + low % 2, top - 1, 2)]
    curves = [
        Curve("Found in its pool", Style(Ink.BLUE, form=Form.POINTS), [p or nan for _, p in pairs]),
        Curve("Dilution alone", Style(Ink.GREY, Stroke.DASHED), [x + delay for x in xs]),
    ]
    if len(study.detected) < len(pairs):
        missed = [nan if pooled else top for _, pooled in pairs]
        curves.append(Curve("Missed", Style(Ink.RED, form=Form.POINTS), missed, reads_as="no Ct"))
    return Figure(
        f"Each positive alone, and in a pool of {study.pool_size}",
        "",
        Axis("Ct alone", floor(xs[0]) - 1, ceil(xs[-1]) + 1, "{:.2f}"),
        Axis("Ct in the pool", low, top + 1, "{:.2f}", ticks=[*ticks, (top, "none")]),
        xs,
        [f"At Ct {x:g} alone" for x in xs],
        len(xs) - 1,
        curves,
    )
