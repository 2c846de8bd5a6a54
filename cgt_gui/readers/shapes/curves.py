"""Tables that follow a run through time or cycles, whatever heads their other columns."""

from collections.abc import Iterator
from itertools import pairwise

from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.numerals import is_number, to_number
from cgt_gui.readers.series import Role, Series
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.headings import Heading, heading_of, heads_places

_FEWEST_STEPS = 3


def find_curves(page: Page) -> Iterator[Series]:
    """Rising steps down a column, beside nothing but values. Doses may head those."""
    sheet = page.sheet
    for top, headings in enumerate(sheet.rows):
        column = next((at for at, cell in enumerate(headings) if counts_steps(cell)), None)
        if column is None or any(map(_heads_a_list, headings)):
            continue
        stop = top + 1
        while _is_point(sheet, stop, column):
            stop += 1
        if _are_steps([sheet.text(row, column) for row in range(top + 1, stop)]):
            page.take(range(top, stop))
            yield Series(sheet, top, "", (), role=Role.CURVE)


def find_curves_across(page: Page) -> Iterator[Series]:
    """Steps along a line, over values that no other shape has taken."""
    sheet = page.sheet
    for top in range(len(sheet.rows)):
        if page.is_taken(top) or page.is_taken(top + 1) or not is_axis(sheet.filled(top)):
            continue
        if sum(map(is_number, sheet.filled(top + 1))) >= _FEWEST_STEPS:
            yield Series(sheet, top, "", (), role=Role.CURVE)


def counts_steps(heading: str) -> bool:
    """Whether a heading is of cycles or times. A temperature is noted beside endpoints too."""
    is_step = bool(heading) and heading_of(heading) is Heading.STEP
    return is_step and not captions.TEMPERATURE.search(heading)


def is_axis(cells: list[str]) -> bool:
    """Whether a line over the values gives a time or a cycle for each of their columns."""
    if len({cell for cell in cells if captions.DURATION.match(cell)}) > 1:
        return len(cells) > 2
    label, *steps = cells or [""]
    return counts_steps(label) and len(set(steps)) > 1 and all(map(is_number, steps))


def _heads_a_list(cell: str) -> bool:
    return heads_places(cell) or heading_of(cell) in (Heading.CT, Heading.RESULT)


def _is_point(sheet: Sheet, row: int, column: int) -> bool:
    cells = sheet.filled(row)
    are_figures = all(is_value(cell) or captions.DURATION.match(cell) for cell in cells)
    return bool(sheet.text(row, column)) and len(cells) > 1 and are_figures


def _are_steps(cells: list[str]) -> bool:
    if len(set(cells)) < _FEWEST_STEPS:
        return False
    numbers = [number for cell in cells if (number := to_number(cell)) is not None]
    return all(earlier < later for earlier, later in pairwise(numbers))
