"""Whether bare numbers are Ct values. As signals, the strongest positives would be negative."""

import re
from collections.abc import Iterable
from enum import IntEnum

HIGHEST_CT = 70
LOWEST_USUAL_CT, HIGHEST_USUAL_CT = 5, 50

_NINES = re.compile(r"99+(\.9+)?")
# How many different numbers above any Ct may yet be stand-ins and typing errors.
_FEW_SLIPS, _MANY_SLIPS = 2, 12


class LikeCts(IntEnum):
    """How much some numbers look like Ct values, and so what it takes to say what they are."""

    NOT = 0
    POSSIBLY = 1
    """They are signals if a title says so. Otherwise a person must say."""
    PROBABLY = 2
    """They are signals only if their own heading says so."""
    WHOLLY = 3
    """Beside other Ct values, or words for a negative, they are Ct values."""


def like_cts(numbers: Iterable[float]) -> LikeCts:
    """How much these look like Ct values. Each counts once, since most may be one stand-in."""
    distinct = set(numbers)
    measured = {number for number in distinct if not may_stand_in(number)}
    usual = sum(LOWEST_USUAL_CT <= number <= HIGHEST_USUAL_CT for number in measured)
    if usual and usual == len(measured):
        return LikeCts.WHOLLY
    if usual and 2 * usual >= len(measured) and _too_high(measured) <= _FEW_SLIPS:
        return LikeCts.PROBABLY
    above_zero = {number for number in distinct if number > 0}
    in_range = sum(LOWEST_USUAL_CT <= number <= HIGHEST_CT for number in above_zero)
    if in_range and 2 * in_range >= len(above_zero) - 1 and _too_high(above_zero) <= _MANY_SLIPS:
        return LikeCts.POSSIBLY
    return LikeCts.NOT


def may_stand_in(number: float) -> bool:
    """Whether this is a number that people and programs write for a missing one: -1, 0, 999."""
    return number in (0, -1) or _NINES.fullmatch(f"{abs(number):g}") is not None


def _too_high(numbers: set[float]) -> int:
    return sum(number > HIGHEST_CT for number in numbers)
