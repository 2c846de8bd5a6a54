"""What a plot shows, as plain values. The canvas, the legend and the exports all read these."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from math import isnan, log10


class Ink(Enum):
    """Okabe and Ito's palette for colour-blind eyes, as (on a light ground, on a dark one)."""

    PLAIN = ("#1a1a1a", "#f2f2f2")
    GREY = ("#767676", "#a6a6a6")
    BLUE = ("#0072b2", "#56b4e9")
    ORANGE = ("#c98600", "#f0b030")
    GREEN = ("#009e73", "#20c997")
    RED = ("#d55e00", "#ff7a33")
    PURPLE = ("#b8578f", "#e09ac2")


class Stroke(Enum):
    """Lengths of dash and gap in turn, in line widths."""

    SOLID = None  # not (), which the enums of Python 3.11.2 lose
    DASHED = (4, 2.5)
    LONG = (9, 3)
    DOTTED = (1, 2)
    DASH_DOT = (6, 2, 1, 2)
    DASH_DOT_DOT = (6, 2, 1, 2, 1, 2)


class Form(Enum):
    LINE = auto()
    BARS = auto()
    POINTS = auto()


@dataclass(frozen=True)
class Style:
    ink: Ink
    stroke: Stroke = Stroke.SOLID
    width: float = 2
    form: Form = Form.LINE


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    number_format: str = "{:,.1f}"
    is_logarithmic: bool = False
    ticks: Sequence[tuple[float, str]] = ()
    """Left empty, they are placed automatically."""

    def position(self, value: float) -> float:
        return log10(value) if self.is_logarithmic else value

    def text(self, value: float) -> str:
        return "–" if isnan(value) else self.number_format.format(value)


@dataclass(frozen=True)
class Curve:
    """A value, or NaN, at each of the figure's `xs`."""

    name: str
    style: Style
    ys: Sequence[float]
    explanation: str = ""
    starts_hidden: bool = False
    intervals: Sequence[tuple[float, float]] = ()
    labels: Sequence[str] = ()
    """Written beside its points, where there is room."""
    reads_as: str = ""
    """Words for its values, if they are only a place on the plot."""


@dataclass(frozen=True)
class Mark:
    """One point, or without `y` an upright line."""

    name: str
    style: Style
    x: float
    y: float | None = None
    explanation: str = ""
    starts_hidden: bool = False


@dataclass(frozen=True)
class Figure:
    title: str
    caption: str
    x_axis: Axis
    y_axis: Axis
    xs: Sequence[float]
    cursor_texts: Sequence[str]
    """What the cursor says at each of `xs`."""
    cursor_start: int
    curves: Sequence[Curve]
    marks: Sequence[Mark] = ()
    names_its_xs: bool = False
    """Whether `xs` merely count things, which the cursor's texts name."""

    @property
    def entries(self) -> tuple[Curve | Mark, ...]:
        return (*self.curves, *self.marks)

    def reading(self, entry: Curve | Mark, index: int) -> str:
        """An entry's value while the cursor is at `xs[index]`."""
        if isinstance(entry, Curve):
            y = entry.ys[index]
            return entry.reads_as if entry.reads_as and not isnan(y) else self.y_axis.text(y)
        return self.x_axis.text(entry.x) if entry.y is None else self.y_axis.text(entry.y)


@dataclass(frozen=True)
class Blank:
    """Stands in for a figure while there is nothing to plot."""

    title: str
    advice: str


def prevalence_axis(label: str, per_cents: Sequence[float], is_logarithmic: bool) -> Axis:
    low, high = per_cents[0], per_cents[-1]
    round_values = (digit * 10.0**power for power in range(-4, 3) for digit in (1, 2, 5))
    ticks = [(value, f"{value:g}") for value in round_values if low <= value <= high]
    if is_logarithmic:
        return Axis(label, low, high, "{:.3g}%", True, ticks)
    return Axis(label, 0, high, "{:.3g}%")
