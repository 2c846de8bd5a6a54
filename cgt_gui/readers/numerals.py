"""Numbers as people and instruments write them: 25.3, 25,3, 5,720.562, 1 234,5 or 8,9e+003."""

import math
import re
from collections import Counter
from collections.abc import Iterable

from cgt_gui.readers.containers.sheet import Numeral

_PLAIN = re.compile(r"[-+−]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d{1,3})?", re.ASCII)
_GROUPED = re.compile(r"[-+−]?[1-9]\d{0,2}([.,'’ ])\d{3}(\1\d{3})*((?!\1)[.,]\d+)?", re.A)
_WHOLE = re.compile(r"(\d{1,6})([.,]00?)?", re.ASCII)
_EITHER_WAY = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_QUANTITY = re.compile(
    r"""([<>]?\s?\d[\d.,\s]*?(?:e[-+]?\d+)?)\s?((?:log(?:10)?\s?)?(?:cop(?:y|ies|ias)|kopien|cp|c|[mk]?(?:iu|ui|ie|u)|cfu|[mnpuµ]g)
    \s?/\s?[mduµ]?l)""",
    re.IGNORECASE | re.VERBOSE,
)


def split_unit(cell: str) -> tuple[str, str]:
    """A quantity's figure and its unit, as in "1250 copies/mL". Any other cell has no unit."""
    match = _QUANTITY.fullmatch(cell) if "/" in cell and len(cell) < 40 else None
    return (match[1], match[2]) if match else (cell, "")


def is_number(cell: str) -> bool:
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def whole_number(cell: str) -> int | None:
    """A small count such as a column's or a well's number, also where it is written 7.0."""
    match = _WHOLE.fullmatch(cell)
    return int(match[1]) if match else None


def ambiguous_mark(cell: str) -> str | None:
    """The mark in a number such as 1,234, which may part thousands or decimals."""
    match = None if isinstance(cell, Numeral) else _EITHER_WAY.fullmatch(cell)
    return match[1] if match else None


def decimal_marks(cells: Iterable[str]) -> Counter[str]:
    """How many of these cells surely have each decimal mark."""
    marks: Counter[str] = Counter()
    for cell in cells:
        if isinstance(cell, Numeral) or ambiguous_mark(cell):
            continue
        if plain := _PLAIN.fullmatch(cell):
            marks.update(mark for mark in ".," if mark in plain[1])
        elif grouped := _GROUPED.fullmatch(cell):
            marks.update(grouped[3][0] if grouped[3] else {".": ",", ",": "."}.get(grouped[1], ""))
    return marks


def to_number(cell: str, thousands_mark: str | None = None) -> float | None:
    """The cell's number, if it has one. `thousands_mark` settles 1,234 and 1.234 alone."""
    if thousands_mark and ambiguous_mark(cell) == thousands_mark:
        cell = cell.replace(thousands_mark, "")
    elif not _PLAIN.fullmatch(cell):
        grouped = _GROUPED.fullmatch(cell)
        if grouped is None:
            return None
        cell = cell.replace(grouped[1], "")
    number = float(cell.replace(",", ".").replace("−", "-"))
    return number if math.isfinite(number) else None
