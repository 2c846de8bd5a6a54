"""Put a sheet together from cells that come with their places, as in XML and web pages."""

from cgt_gui.readers.containers.sheet import MAX_CELLS, Sheet
from cgt_gui.readers.containers.unmeasured import Area, mark_unmeasured
from cgt_gui.readers.source import SourceFile, too_large

_COST_OF_A_ROW = 5


class SheetBuilder:
    """Builds a file's sheets in turn, and refuses them if together they span too many cells."""

    def __init__(self, source: SourceFile) -> None:
        self._source, self._spent = source, 0
        self._start_over()

    def _start_over(self) -> None:
        self._rows: list[list[str]] = []
        self._width = _COST_OF_A_ROW
        self.formulas: list[Area] = []
        self.merged: list[Area] = []
        self.hidden_rows: list[range] = []

    def put(self, area: Area, text: str) -> None:
        """Write a text into each cell of an area. Only this makes the sheet grow."""
        if area.rows.start < 0 or area.columns.start < 0:
            raise ValueError("a cell stands before the first")
        self._width = max(self._width, area.columns.stop)
        if self._spent + max(len(self._rows), area.rows.stop) * self._width > MAX_CELLS:
            raise too_large(self._source, "its sheets span millions of cells")
        self._rows += ([] for _ in range(len(self._rows), area.rows.stop))
        for row in area.rows:
            cells = self._rows[row]
            cells += [""] * (area.columns.stop - len(cells))
            cells[area.columns.start : area.columns.stop] = [text] * len(area.columns)

    def finish(self, name: str, is_hidden: bool = False) -> Sheet:
        rows, height = self._rows, len(self._rows)
        mark_unmeasured(rows, self.formulas, self.merged)
        hidden = (
            row for some in self.hidden_rows for row in range(some.start, min(some.stop, height))
        )
        sheet = Sheet(name, rows, is_hidden=is_hidden, hidden_rows=frozenset(hidden))
        self._spent += height * self._width
        self._start_over()
        return sheet
