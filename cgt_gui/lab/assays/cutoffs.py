"""Where a value turns positive, and where negative."""

import math
import re
from dataclasses import dataclass
from typing import Literal

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.lab.assays.formula import COMPARISONS, plain_signs
from cgt_gui.lab.measurements import Call
from cgt_gui.typed_numbers import parse_number

Sign = Literal["<", "<=", ">", ">="]
SIGNS: tuple[Sign, ...] = ("<=", "<", ">=", ">")

_OPPOSITES: dict[Sign, Sign] = {"<=": ">", "<": ">=", ">=": "<", ">": "<="}
_THRESHOLD = re.compile(r"([<>]=?)\s*(\S+)")


@dataclass(frozen=True)
class Threshold:
    """A sign and a number, such as <= 38."""

    sign: Sign
    number: float

    def __post_init__(self) -> None:
        if not math.isfinite(self.number):
            raise BadInput("A cutoff is not a number.", "Give a number, such as 0.5 or 38.")

    @property
    def takes_low_values(self) -> bool:
        return self.sign.startswith("<")

    @property
    def opposite(self) -> "Threshold":
        """The one that is met by all other values."""
        return Threshold(_OPPOSITES[self.sign], self.number)

    def is_met_by(self, value: float) -> bool:
        return COMPARISONS[self.sign](value, self.number)

    def __str__(self) -> str:
        return f"{self.sign} {self.number:.12g}"


def parse_threshold(text: str) -> Threshold:
    match = _THRESHOLD.fullmatch(plain_signs(text))
    if match is None:
        raise BadInput(
            f"“{text}” is not a comparison.", "Write <, <=, > or >= and a number, as in <= 38."
        )
    sign = next(sign for sign in SIGNS if sign == match[1])
    return Threshold(sign, parse_number(match[2], "cutoff"))


@dataclass(frozen=True)
class Cutoffs:
    """The values that are positive and those that are negative. Between them is inconclusive."""

    positive: Threshold | None = None
    """None for any Ct."""
    negative: Threshold | None = None
    """None for all that is not positive."""

    def __post_init__(self) -> None:
        positive, negative = self.positive, self.negative
        if negative is None:
            return
        if positive is None:
            raise BadSetting(
                "positive",
                "There is a cutoff for negative, but none for positive.",
                "Give the kit's cutoff for positive too.",
            )
        is_apart = positive.takes_low_values != negative.takes_low_values and not (
            positive.is_met_by(negative.number) and negative.is_met_by(positive.number)
        )
        if not is_apart:
            raise BadSetting(
                "negative",
                f"Positive ({positive}) and negative ({negative}) overlap.",
                "Give each as the insert does, so that no value is both.",
            )

    @property
    def negative_from(self) -> float | None:
        """The number beyond which a value is negative."""
        edge = self.negative or self.positive
        return edge.number if edge else None

    def is_within_dilution(self, ct: float, pool_size: int) -> bool:
        """Whether a pool's Ct lies no further from the cutoff than dilution would delay it."""
        edge, delay = self.negative_from, round(math.log2(pool_size or 1), 9)
        return edge is not None and delay > 0 and round(abs(ct - edge), 9) <= delay

    def call(self, value: float) -> Call:
        if self.positive is None or self.positive.is_met_by(value):
            return Call.POSITIVE
        if self.negative is None or self.negative.is_met_by(value):
            return Call.NEGATIVE
        return Call.INCONCLUSIVE


def with_grey_zone(positive: Threshold, width: float) -> Cutoffs:
    """Cutoffs with an inconclusive band of this width on the negative side."""
    if width < 0:
        raise BadInput("The grey zone's width is negative.", "Give a width of 0 or more.")
    if not width:
        return Cutoffs(positive)
    if positive.takes_low_values:
        return Cutoffs(positive, Threshold(">", round(positive.number + width, 9)))
    return Cutoffs(positive, Threshold("<", round(positive.number - width, 9)))
