"""The rule by which an assay's values are called."""

import math
from dataclasses import dataclass
from enum import StrEnum

from cgt_gui.errors import BadInput
from cgt_gui.lab.results.measurements import Kind, Pointer
from cgt_gui.wording import listed

# No kit stops this early, so a lower figure is a signal's cutoff given for the wrong file.
_LOWEST_CT_CUTOFF = 10


class MissingCutoff(BadInput):
    """Told apart so that the command line can name its option."""


def _check_finite(what: str, *numbers: float | None) -> None:
    if any(number is not None and not math.isfinite(number) for number in numbers):
        raise BadInput(f"{what} is not a number.", "Give a number, such as 0.5 or 38.")


class Basis(StrEnum):
    """What a signal's cutoff is worked out from."""

    FIXED = "fixed"
    NEGATIVE_CONTROL = "negative-control"
    """The cutoff is `factor` × the negative control + `offset`."""
    RATIO = "ratio"
    """`cutoff` is a sample-to-positive ratio: (sample − negative) / (positive − negative)."""


@dataclass(frozen=True)
class Limits:
    """The fixed range in which a control's signal is accepted."""

    lowest: float | None = None
    highest: float | None = None

    def __post_init__(self) -> None:
        _check_finite("A control's limit", self.lowest, self.highest)
        if self.lowest is not None and self.highest is not None and self.lowest > self.highest:
            raise BadInput(
                f"A control's lower limit ({self.lowest:g}) is above its upper ({self.highest:g}).",
                "Swap them.",
            )

    def accepts(self, signal: float) -> bool:
        is_low = self.lowest is not None and signal < self.lowest
        return not is_low and (self.highest is None or signal <= self.highest)

    def __str__(self) -> str:
        ends = (("at least", self.lowest), ("at most", self.highest))
        return listed(f"{words} {end:g}" for words, end in ends if end is not None)


@dataclass(frozen=True)
class Rule:
    """How to call a well. It may be unfinished, as a new assay's is, until an import needs it."""

    kind: Kind = Kind.CT
    targets: tuple[str, ...] = ()
    """The names of the reads that are the measurement."""
    cutoff: float | None = None
    grey_zone: float = 0
    """The width of the inconclusive band, which lies on the negative side of the cutoff."""
    internal_control: str | None = None
    internal_control_limit: float | None = None
    reference: str | None = None
    """The read to subtract from each signal: a reference wavelength."""
    is_competitive: bool = False
    basis: Basis = Basis.FIXED
    factor: float = 1
    offset: float = 0
    negative_limits: Limits = Limits()
    positive_limits: Limits = Limits()
    pointer: Pointer | None = None

    def __post_init__(self) -> None:
        _check_finite("The cutoff", self.cutoff, self.factor, self.offset)
        _check_finite("The grey zone", self.grey_zone)
        _check_finite("The internal control's limit", self.internal_control_limit)
        if self.grey_zone < 0:
            raise BadInput("The grey zone's width is negative.", "Give a width of 0 or more.")
        if self.kind is Kind.CT and self.cutoff is not None and self.cutoff < _LOWEST_CT_CUTOFF:
            raise BadInput(
                f"A Ct cutoff of {self.cutoff:g} would call even strong positives negative.",
                "Give the kit's cutoff in cycles, such as 38, or none.",
            )
        for role, name in (
            ("internal control", self.internal_control),
            ("reference", self.reference),
        ):
            if name in self.targets:
                raise BadInput(
                    f"{name} is chosen both as a measurement and as the {role}.",
                    "Choose it for one of the two.",
                )

    @property
    def uses_controls(self) -> bool:
        return self.kind is Kind.SIGNAL and self.basis is not Basis.FIXED

    def check_complete(self) -> None:
        """Refuse a rule that still lacks something that calling needs."""
        if self.kind is Kind.CT and self.grey_zone and self.cutoff is None:
            raise BadInput("A grey zone needs a cutoff.", "Give the kit's Ct cutoff too.")
        if self.kind is not Kind.SIGNAL:
            return
        if self.cutoff is None and self.basis is not Basis.NEGATIVE_CONTROL:
            raise MissingCutoff(
                "These values are signals, and a signal needs a cutoff.",
                "Give the cutoff from the kit's instructions.",
            )
        negative, positive = self.negative_limits, self.positive_limits
        if self.is_competitive:
            needed = {"lower": negative.lowest, "upper": positive.highest}
        else:
            needed = {"upper": negative.highest, "lower": positive.lowest}
        if self.uses_controls and None in needed.values():
            first, second = needed
            raise BadInput(
                "A cutoff that comes from the controls needs fixed limits for them.",
                f"Give the negative control's {first} limit and the positive control's {second} "
                "limit from the kit. Otherwise a spoiled control would move the cutoff and pass.",
            )

    def __str__(self) -> str:
        if self.kind is Kind.CALL:
            return "calls as given"
        parts = [listed(self.targets)] if self.targets else []
        if self.reference:
            parts.append(f"minus {self.reference}")
        parts.append(self._cutoff_words())
        if self.grey_zone:
            parts.append(f"grey zone {self.grey_zone:g}")
        if self.internal_control:
            limit = self.internal_control_limit
            within = "" if limit is None else f" within Ct {limit:g}"
            parts.append(f"internal control {self.internal_control}{within}")
        return ", ".join(parts)

    def _cutoff_words(self) -> str:
        if self.kind is Kind.CT:
            return (
                "any Ct is positive" if self.cutoff is None else f"positive to Ct {self.cutoff:g}"
            )
        side = "at or below" if self.is_competitive else "at or above"
        if self.basis is Basis.NEGATIVE_CONTROL:
            return f"positive {side} {self.factor:g} × negative control + {self.offset:g}"
        if self.cutoff is None:
            return "no cutoff yet"
        if self.basis is Basis.RATIO:
            return f"positive from a sample-to-positive ratio of {self.cutoff:g}"
        return f"positive {side} {self.cutoff:g}"
