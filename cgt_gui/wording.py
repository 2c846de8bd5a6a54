"""Small pieces of English that messages share."""

import sys
from collections.abc import Collection, Iterable


def counted(count: int, noun: str) -> str:
    """`counted(1200, "sample")` is "1,200 samples"."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def listed(names: Iterable[object], most: int = 5) -> str:
    """Join names as in "A, B and C", cutting a long list short with "and 7 more"."""
    words = [str(name) for name in names]
    if len(words) > most + 1:
        words = [*words[:most], f"{len(words) - most:,} more"]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} and {words[-1]}"


def in_full(names: Iterable[object]) -> str:
    """Join names as in "A, B and C", however many there are."""
    return listed(names, sys.maxsize)


def percent(share: float) -> str:
    """`percent(0.027)` is "2.7%"."""
    return f"{float(f'{100 * share:.3g}'):g}%"


def span(numbers: Collection[float]) -> str:
    """From the least to the most: "13–14", or just "14" if they are all the same."""
    low, high = round(min(numbers), 2), round(max(numbers), 2)
    return f"{low:,g}" if low == high else f"{low:,g}–{high:,g}"
