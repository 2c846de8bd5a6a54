"""Mark the cells of a workbook that look blank or 0 although nothing was measured there."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cgt_gui.readers.containers.sheet import MAX_CELLS, Covered, Unmeasured

CellPlace = tuple[int, int]


class Area(NamedTuple):
    """A rectangle of cells, counted from 0."""

    rows: range
    columns: range

    @classmethod
    def of_cell(cls, row: int, column: int, height: int = 1, width: int = 1) -> "Area":
        return cls(range(row, row + height), range(column, column + width))


def mark_unmeasured(
    rows: list[list[str]], formulas: Iterable[Area], merged: Iterable[Area]
) -> None:
    """Rewrite `rows` in place. The text stays, so names and headings read as they did."""
    for _, row, column in _cells(rows, formulas):
        # Programs that write formulas without calculating them store nothing, or 0.
        if rows[row][column] in ("", "0"):
            rows[row][column] = Unmeasured(rows[row][column])
    for area, row, column in _cells(rows, merged):
        top, left = area.rows.start, area.columns.start
        if (row, column) != (top, left):
            rows[row][column] = Covered(rows[row][column], shown=rows[top][left])


def _cells(rows: list[list[str]], areas: Iterable[Area]) -> Iterator[tuple[Area, int, int]]:
    """Each cell of each area, as far as the sheet reaches. Short rows are filled up to it."""
    width, count = max(map(len, rows), default=0), 0
    for area in areas:
        columns = range(area.columns.start, min(area.columns.stop, width))
        for row in range(area.rows.start, min(area.rows.stop, len(rows))) if columns else ():
            count += len(columns)
            if count > 2 * MAX_CELLS:
                raise ValueError("areas overlap, as they do in no sound workbook")
            rows[row] += [""] * (columns.stop - len(rows[row]))
            yield from ((area, row, column) for column in columns)
