"""Draws a figure on a pyqtgraph plot, for the screen and for exported pictures alike."""

from collections.abc import Iterator
from dataclasses import replace
from math import floor, inf, isnan, log10

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGraphicsItem

from cgt_gui.ui.plots.figure import Axis, Curve, Figure, Form, Mark, Style
from cgt_gui.ui.plots.pens import colour_of, fill_of, pen_of

_CROWDED = 60
"""From so many points on, they are drawn small."""


class _RoomyAxis(pg.AxisItem):  # type: ignore[misc]  # pyqtgraph has no types
    """With a grid, pyqtgraph's own axis drops the labels at both its ends."""

    def boundingRect(self) -> QRectF:
        box: QRectF = super().boundingRect()
        return box.adjusted(-40, -10, 40, 10)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        """Plain numbers: `scale` is for SI prefixes, and outlives the figure that set it."""
        decimals = max(0, -floor(log10(spacing)))
        return [f"{abs(value):,.{decimals}f}" for value in values]


def new_plot() -> pg.PlotItem:
    """A plot that cannot be dragged or zoomed out of sight by accident."""
    plot = pg.PlotItem(
        enableMenu=False, axisItems={side: _RoomyAxis(side) for side in ("left", "bottom")}
    )
    plot.setMouseEnabled(x=False, y=False)
    plot.hideButtons()
    plot.showGrid(x=True, y=True, alpha=0.13)
    plot.setContentsMargins(6, 14, 22, 6)
    return plot


def draw(
    plot: pg.PlotItem, figure: Figure, palette: QPalette, pixel_ratio: float
) -> dict[str, list[QGraphicsItem]]:
    """Replace what the plot shows. Gives the items of each curve and mark, by its name."""
    plot.clear()
    x, y = figure.x_axis, figure.y_axis
    _set_axis(plot.getAxis("bottom"), x, palette)
    _set_axis(plot.getAxis("left"), y, palette)
    plot.getAxis("left").setWidth(64)
    plot.setRange(xRange=(x.position(x.low), x.position(x.high)), yRange=(y.low, y.high), padding=0)
    items = {}
    for entry in figure.entries:
        # A plot's lines are measured in the device's own pixels, however small those are.
        entry = replace(entry, style=replace(entry.style, width=entry.style.width * pixel_ratio))
        items[entry.name] = (
            _curve_items(entry, figure, palette)
            if isinstance(entry, Curve)
            else [_mark_item(entry, x, palette)]
        )
        for item in items[entry.name]:
            plot.addItem(item)
    return items


def _set_axis(item: pg.AxisItem, axis: Axis, palette: QPalette) -> None:
    colour = palette.text().color()
    item.enableAutoSIPrefix(False)
    item.setPen(colour)
    item.setTextPen(colour)
    item.setStyle(maxTickLevel=0)
    item.setTickDensity(2)
    item.setLabel(axis.label, color=colour.name())
    ticks = [(axis.position(value), text) for value, text in axis.ticks]
    item.setTicks([ticks] if ticks else None)


def _curve_items(curve: Curve, figure: Figure, palette: QPalette) -> list[QGraphicsItem]:
    xs = np.array([figure.x_axis.position(x) for x in figure.xs], float)
    ys, style = np.array(curve.ys, float), curve.style
    if style.form is Form.LINE:
        line = pg.PlotCurveItem(
            xs, ys, pen=pen_of(style, palette), connect="finite", antialias=True
        )
        line.setZValue(-style.width)  # where curves coincide, the thinner shows on the thicker
        return [line]
    if style.form is Form.BARS:
        width = 0.9 * (xs[1] - xs[0] if len(xs) > 1 else 1)
        fill = fill_of(style.ink, palette)
        return [pg.BarGraphItem(x=xs, height=ys, width=width, brush=fill, pen=pg.mkPen(None))]
    size, shown = 9 if len(xs) < _CROWDED else 4, np.isfinite(ys)
    items = [_points(xs[shown].tolist(), ys[shown].tolist(), size, style, palette)]
    if curve.intervals:
        (lows, highs), pen = np.array(curve.intervals).T, pen_of(style, palette)
        items.insert(0, pg.ErrorBarItem(x=xs, y=ys, top=highs - ys, bottom=ys - lows, pen=pen))
    return [*items, *_labels(curve, figure, palette)]


def _labels(curve: Curve, figure: Figure, palette: QPalette) -> Iterator[QGraphicsItem]:
    width, height = (axis.high - axis.low for axis in (figure.x_axis, figure.y_axis))
    last_x = last_y = -inf
    # Where two curves run together, their labels stand on opposite sides.
    corner = (0, 1) if curve.name == figure.curves[0].name else (1, 0)
    for x, y, text in zip(figure.xs, curve.ys, curve.labels, strict=False):
        if not isnan(y) and max(abs(x - last_x) / width, abs(y - last_y) / height) > 0.04:
            item = pg.TextItem(text, colour_of(curve.style.ink, palette), anchor=corner)
            item.setPos(x, y)
            last_x, last_y = x, y
            yield item


def _mark_item(mark: Mark, x_axis: Axis, palette: QPalette) -> QGraphicsItem:
    x = x_axis.position(mark.x)
    if mark.y is not None:
        return _points([x], [mark.y], 12, mark.style, palette)
    line: QGraphicsItem = pg.InfiniteLine(x, pen=pen_of(mark.style, palette))
    return line


def _points(
    xs: list[float], ys: list[float], size: int, style: Style, palette: QPalette
) -> QGraphicsItem:
    fill, rim = colour_of(style.ink, palette), palette.text().color()
    points: QGraphicsItem = pg.ScatterPlotItem(
        xs, ys, size=size, brush=fill, pen=pg.mkPen(rim), antialias=True
    )
    return points
