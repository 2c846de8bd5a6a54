"""When a test was run, from the cells that a list or a cartridge's block gives for that."""

import re
from collections.abc import Iterable

from cgt_gui.lab.measurements import When
from cgt_gui.readers.vocabulary import plain
from cgt_gui.readers.vocabulary.run_words import TIME_KEY

_CLOCK = re.compile(r"(?<![\d:])(\d\d?):(\d\d)(?::(\d\d))?(?:\s*([ap])\.?m\b)?", re.IGNORECASE)
_DAY = re.compile(
    r"""(?<!\d)(\d{1,4}) [-./] (\d\d?) [-./] (\d{1,4})(?!\d)
    | (?<!\d)(\d\d?) [-./\s]* ([^\W\d]{3})[^\W\d]* [-./,\s]* (\d{2,4})(?!\d)
    | ([^\W\d]{3})[^\W\d]* \.?\s+ (\d\d?) ,?\s+ (?:[\d:]{5,8}\s+)? (\d{4})(?!\d)
    | (?<!\d)(20\d\d)([01]\d)([0-3]\d)(?!\d)""",
    re.VERBOSE,
)
_MIDNIGHT = "0:00:00"


def heads_times(heading: str) -> bool:
    """Whether a column or a line says when the test was run, not when it was taken or exported."""
    return TIME_KEY.match(plain(heading)) is not None


def when_in(cells: Iterable[str]) -> When | None:
    """The first day and the first time of day among the cells; None without a day.

    They are only ever compared, so the order of day and month is left as it is.
    """
    day = clock = ""
    for cell in cells:
        day, clock = day or _day_in(cell), clock or _clock_in(cell)
    return When(day, clock) if day else None


def _day_in(cell: str) -> str:
    match = _DAY.search(cell)
    parts = filter(None, match.groups()) if match else ()
    return "-".join(part.lstrip("0").casefold() for part in parts)


def _clock_in(cell: str) -> str:
    if (match := _CLOCK.search(cell)) is None:
        return ""
    hour, minute, second, half = match.groups()
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    clock = f"{hours}:{minute}:{second or '00'}"
    return "" if clock == _MIDNIGHT else clock  # which is how a bare date is often written
