"""Where a sheet's sample list begins, and what each of its columns is."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS, Covered, Row, shown
from cgt_gui.readers.footers import footer_rows, is_furniture, sums_up
from cgt_gui.readers.numerals import whole_number
from cgt_gui.readers.scans import one_scan_to_a_line
from cgt_gui.readers.shapes.grids import find_grids, row_of_letter
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.vocabulary import plain, sample_words


@dataclass(frozen=True)
class SampleTable:
    sheet: Sheet
    top: int | None
    """The row of its headings, if it has any."""
    rows: tuple[int, ...]
    left_out: tuple[int, ...] = ()
    """The rows that seem to be no samples: footers, and the titles of a list without headings."""

    def with_ids_in(self, column: int) -> "SampleTable":
        """The table with those rows taken back that have an ID like the others' after all."""
        builds = {_build(cell) for cell in self.cells(column)}
        back = []
        for row in self.left_out:
            cell, first = self.sheet.text(row, column), self.sheet.filled(row)[0]
            is_label = sums_up([cell]) or is_furniture([cell]) or first.endswith(":")
            is_count = whole_number(cell) == len(self.rows)
            if _build(cell) in builds and not is_label and not is_count:
                back.append(row)
        left_out = tuple(row for row in self.left_out if row not in back)
        return replace(self, rows=tuple(sorted({*self.rows, *back})), left_out=left_out)

    @cached_property
    def columns(self) -> list[int]:
        return sorted({at for row in self.rows for at, c in enumerate(self.sheet.rows[row]) if c})

    def heading(self, column: int) -> str:
        return "" if self.top is None else self.sheet.text(self.top, column)

    def cells(self, column: int) -> list[str]:
        return [cell for row in self.rows if (cell := self.sheet.text(row, column))]

    def extras(self, row: int, columns: list[int]) -> tuple[tuple[str, str], ...]:
        return tuple(
            (str(self.heading(at)) or f"Column {at + 1}", str(self.sheet.text(row, at)))
            for at in columns
        )

    def headed(self, words: frozenset[str]) -> list[int]:
        return [column for column in self.columns if plain(self.heading(column)) in words][:1]

    @cached_property
    def position_columns(self) -> list[int]:
        """One column of positions, or a row's and a column's, or none."""
        if self.top is not None:
            pair = self.headed(sample_words.ROW) + self.headed(sample_words.COLUMN)
            return self.headed(sample_words.POSITION) or (pair if len(pair) == 2 else [])
        for column in self.columns if len(self.columns) > 1 else ():
            cells, following = self.cells(column), self.cells(column + 1)
            if all(map(parse_well, cells)) and not all(cell[0] in "Pp" for cell in cells):
                return [column]
            are_letters = all(row_of_letter(cell) is not None for cell in cells)
            if are_letters and following and all(map(whole_number, following)):
                return [column, column + 1]
        return []

    @cached_property
    def rack_column(self) -> int | None:
        for column in self.columns:
            if sample_words.RACK.match(plain(self.heading(column))):
                return column
        if self.top is None and self.position_columns and len(self.rows) > 1:
            constant = [column for column in self.columns if len(set(self.cells(column))) == 1]
            codes = [at for at in constant if re.fullmatch(r"[\w-]*\d{3}\w*", self.cells(at)[0])]
            return codes[0] if len(codes) == 1 else None
        return None

    def stated_rack(self) -> str:
        """The rack that a scanner names above its list."""
        for row in range(self.rows[0] if self.top is None else self.top):
            label, _, name = ":".join(self.sheet.filled(row)).replace("=", ":").partition(":")
            if sample_words.RACK.match(plain(label)) and name.strip(": "):
                return name.strip(": ").split(":")[0]
        return ""

    def id_rank(self, column: int) -> int | None:
        """How surely the heading names the IDs, from 0 for the surest."""
        return _id_rank(self.heading(column))

    def id_candidates(self) -> list[int]:
        """The columns that may be the IDs. The list is clear if there is just one."""
        if len(self.columns) == 1:
            return self.columns
        counters = [column for column in self.columns if self._is_running_number(column)]
        ranks = {at: rank for at in self.columns if (rank := self.id_rank(at)) is not None}
        ranks = {at: rank for at, rank in ranks.items() if rank == 0 or at not in counters}
        if ranks:
            return [column for column, rank in ranks.items() if rank == min(ranks.values())]
        known = {*self.position_columns, self.rack_column, *counters}
        others = [column for column in self.columns if column not in known]
        varied = [column for column in others if self._is_varied(column)]
        return varied or others

    def _is_running_number(self, column: int) -> bool:
        cells = self.cells(column)
        is_headed = plain(self.heading(column)) in sample_words.RUNNING_NUMBER
        return is_headed or cells == [str(number) for number in range(1, len(cells) + 1)]

    def _is_varied(self, column: int) -> bool:
        # A few repeats must not rule a column out, or a duplicate ID would go unnoticed.
        cells = [c for c in self.cells(column) if plain(c) not in sample_words.EMPTY_PLACE]
        return 2 * len(set(cells)) > len(cells)


def find_sample_tables(sheet: Sheet) -> list[SampleTable]:
    """The sheet's list; or two readings of it, where its first line may or may not be a heading."""
    sheet = _as_list(one_scan_to_a_line(merged_down(sheet)))
    is_rule = sample_words.RULED_LINE.match
    written = [row for row in range(len(sheet.rows)) if not all(map(is_rule, sheet.filled(row)))]
    if not written:
        return []
    footers = footer_rows(sheet, written)
    rows = sorted({*written} - {*footers})
    if (top := _heading_row(sheet, rows)) is not None:
        below = tuple(row for row in footers if row > top)
        return [replace(_under_headings(sheet, top, rows), left_out=below)]
    rows = _without_titles(sheet, rows)
    left_out = tuple(row for row in sorted({*written} - {*rows}) if not _names_rack(sheet, row))
    return [replace(each, left_out=left_out) for each in _without_known_headings(sheet, rows)]


def merged_down(sheet: Sheet) -> Sheet:
    """The sheet with a merged cell's text in each row that it spans, still marked as `Covered`."""
    rows: list[Row] = []
    above: dict[int, str] = {}
    for line in sheet.rows:
        cells = list(line)
        for column, cell in enumerate(line):
            if isinstance(cell, Covered):
                goes_down = shown(above.get(column, "")) == shown(cell)
                cells[column] = Covered(cell.shown, cell.shown) if goes_down else ""
        above = dict(enumerate(cells))
        has_own_text = any(cell and not isinstance(cell, Covered) for cell in cells)
        rows.append(cells if has_own_text else [])
    return replace(sheet, rows=rows)


def _heading_row(sheet: Sheet, rows: list[int]) -> int | None:
    """The first of the rows most like headings, or the next if it is as good: that had a title."""
    scores = [
        0 if _is_title_or_sample(sheet, row, following) else _heading_score(sheet, row)
        for row, following in pairwise([*rows[:PREAMBLE_ROWS], len(sheet.rows)])
    ]
    if not any(scores):
        return None
    best = scores.index(max(scores))
    while scores[best + 1 : best + 2] == [scores[best]]:
        best += 1
    return rows[best]


def _is_title_or_sample(sheet: Sheet, row: int, following: int) -> bool:
    if len(sheet.filled(row)) == 1:
        return len(sheet.filled(following)) > 1 and not any(
            map(_has_digit, sheet.filled(following))
        )
    return any(
        _shape(cell) in (_shape(sheet.text(row - 1, column)), _shape(sheet.text(following, column)))
        for column, cell in enumerate(sheet.rows[row])
        if _has_digit(cell)
    )


def _without_known_headings(sheet: Sheet, rows: list[int]) -> list[SampleTable]:
    first, others = sheet.filled(rows[0]), rows[1:]
    headed, bare = SampleTable(sheet, rows[0], tuple(others)), SampleTable(sheet, None, tuple(rows))
    if not others or _fits(sheet, rows[0], others):
        return [bare]
    if not any(map(_has_digit, first)):
        is_heading = len(first) > 1 or sample_words.HEADING_WORD.search(plain(first[0]))
        if is_heading:
            return [headed]
        is_odd = all(_has_digit(sheet.filled(row)[0]) for row in others)
        return [headed, bare] if is_odd else [bare]
    is_wordy = len(first) == 1 and " " in first[0]
    if is_wordy and not any(" " in sheet.filled(row)[0] for row in others):
        return [headed] if first[0].count(" ") > 1 or others[0] > rows[0] + 1 else [headed, bare]
    return [bare]


def _as_list(sheet: Sheet) -> Sheet:
    """Rewrite a picture of a rack, or IDs along a single line, as a list."""
    grids = list(find_grids(Page(sheet)))
    if grids and not any(_heading_score(sheet, row) > 1 for row in range(grids[0].top + 1)):
        rows = [
            [entry.cell, grid.label if len(grids) > 1 else "", entry.well or ""]
            for grid in grids
            for entry in grid.entries
        ]
        return Sheet(sheet.name, [["Sample ID", "Rack", "Position"], *rows])
    lines = [line for row in range(len(sheet.rows)) if (line := sheet.filled(row))]
    if len(lines) == 1 and len({_shape(cell) for cell in lines[0]}) == 1:
        return Sheet(sheet.name, [[cell] for cell in lines[0]], sheet.separator)
    return sheet


def _id_rank(heading: str) -> int | None:
    word = plain(heading)
    return next((n for n, ids in enumerate(sample_words.ID_HEADINGS) if ids.match(word)), None)


def _heading_score(sheet: Sheet, row: int) -> int:
    """How much a row is like headings; 0 for data, and for settings such as "Rack ID, RK42"."""
    cells = sheet.filled(row)
    words = [plain(cell) for cell in cells]
    places = sample_words.POSITION | sample_words.ROW | sample_words.COLUMN
    ids = sum(_id_rank(cell) is not None for cell in cells)
    others = sum(word in places or bool(sample_words.RACK.match(word)) for word in words)
    with_digits = sum(_has_digit(cell) and _id_rank(cell) is None for cell in cells)
    if 2 * with_digits >= len(cells) or (not ids and (len(cells) < 2 or with_digits)):
        return 0
    return 2 * ids + others


def _under_headings(sheet: Sheet, top: int, rows: list[int]) -> SampleTable:
    headings = [cell.casefold() for cell in sheet.filled(top)]
    body = [row for row in rows if [cell.casefold() for cell in sheet.filled(row)] != headings]
    below = [row for row in body if row > top]
    # Two lists pasted one after the other have samples above the second one's headings.
    above = [row for row in body if row < top and below and _fits(sheet, row, below)]
    above = [row for row in above if any(map(_has_digit, sheet.filled(row)))]
    return SampleTable(sheet, top, (*above, *below))


def _without_titles(sheet: Sheet, rows: list[int]) -> list[int]:
    widths = Counter(len(sheet.filled(row)) for row in rows)
    usual = max(widths, key=lambda width: (widths[width], width))
    for start, row in enumerate(rows[:-1][:PREAMBLE_ROWS]):
        cells = sheet.filled(row)
        is_title = _names_rack(sheet, row) or (len(cells) == 1) != (usual == 1)
        if not is_title or _fits(sheet, row, rows[start + 1 :]):
            return rows[start:]
    return rows[-1:] if len(rows) <= PREAMBLE_ROWS else rows


def _names_rack(sheet: Sheet, row: int) -> bool:
    return bool(sample_words.RACK.match(plain(sheet.filled(row)[0].partition(":")[0])))


def _fits(sheet: Sheet, row: int, others: list[int]) -> bool:
    """Whether each cell of a row is built like some cell in its column of the other rows."""
    return all(
        any(_shape(sheet.text(other, column)) == _shape(cell) for other in others[:200])
        for column, cell in enumerate(sheet.rows[row])
        if cell
    )


def _shape(cell: str) -> str:
    """The build of an ID: K-101 and AB-7 are both a-9."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", cell))


def _build(cell: str) -> tuple[str, int]:
    """An ID's shape, and its length if it is a number: 8 is not like 1008."""
    return _shape(cell), len(cell) if cell.isdigit() else 0


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))
