"""A lab's own tables of Ct values: a list of its positives, and a paired study of a pool size."""

import re
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.validation import Pair
from cgt_gui.lab.cycles import HIGHEST_CT, may_stand_in
from cgt_gui.readers.cells import Sheet, load_sheets
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS
from cgt_gui.readers.footers import is_furniture, is_summary, left_out_notes, sums_up
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.source import SourceFile, damaged
from cgt_gui.readers.stand_ins import says_no_amplification
from cgt_gui.readers.vocabulary import pattern, plain, sample_words
from cgt_gui.readers.vocabulary.headings import ct_qualifier
from cgt_gui.wording import listed

_POOLED = pattern(r"pool | \bdiluted")
_ALONE = pattern(r"alone | single | individual | einzel | neat | undiluted | unpooled | original")
_NO_VALUES = pattern(r"\b(ids?|no|nr|number|name|size|well|age|result|call|shift|delta|diff\w*)\b")
_SPLIT_NUMBER = re.compile(r"\d\d?,\d+")


@dataclass(frozen=True)
class _Table:
    """The rows of values on a sheet, and the columns that may hold Ct values, by heading."""

    source: SourceFile
    sheet: Sheet
    rows: list[int]
    headings: dict[int, str]
    top: int
    """The row of its headings, or -1."""
    footers: list[int]

    def notes(self, without_ct: list[int]) -> tuple[str, ...]:
        """Sentences that name the footers, and these rows that have no Ct."""
        footers = left_out_notes(self.source, self.sheet, self.footers)
        return footers + left_out_notes(self.source, self.sheet, without_ct, "for want of a Ct")

    def check_widths(self) -> None:
        """Refuse a row that has more cells than headings, as decimal commas give it in a CSV."""
        page = Page(self.sheet)
        for row in self.rows if len(self.sheet.filled(self.top)) > 1 else ():
            if fault := page.split_number_fault(self.top, row):
                raise fault

    def ct(self, row: int, column: int) -> float | None:
        """None for a blank, or a word for no amplification."""
        cell = self.sheet.text(row, column)
        number = to_number(cell)
        if not cell or says_no_amplification(cell) or (number and may_stand_in(number)):
            return None
        if not _is_ct(cell):
            raise BadInput(
                f"“{cell}” is not a Ct value ({self.source.name}, {self.sheet.place(row)}).",
                "Write a number such as 31.5 there, or Undetermined.",
            )
        return number

    def unclear(self, what: str, remedy: str) -> BadInput:
        names = (f"“{heading}”" for heading in self.headings.values() if heading)
        found = listed(names)
        return BadInput(
            f"It is unclear where {self.source.name} has {what}"
            + (f": its numbers are under {found}." if found else "."),
            remedy,
        )


def read_positive_cts(source: SourceFile) -> tuple[tuple[float, ...], tuple[str, ...]]:
    """The values in the file's one column of Ct values, and notes on the footers left out.

    Rows that have no Ct are not positives.
    """
    table = _with_decimals(_table(source))
    table.check_widths()
    columns = _headed_ct(table) or list(table.headings)
    is_one_line = len(table.rows) == 1 and not any(table.headings.values())
    if len(columns) != 1 and not is_one_line:
        raise table.unclear("the positives' Ct values", "Keep one column of them, headed Ct.")
    cts = (table.ct(row, column) for row in table.rows for column in columns)
    return tuple(ct for ct in cts if ct is not None), table.notes([])


def _with_decimals(table: _Table) -> _Table:
    """The table as one column, if all that its commas did was to part 25,31 into 25 and 31."""
    sheet, source = table.sheet, table.source
    lines = [",".join(sheet.filled(row)) for row in table.rows if len(sheet.filled(row)) > 1]
    are_split = lines and all(_SPLIT_NUMBER.fullmatch(line) and _is_ct(line) for line in lines)
    # A heading such as "Ct, N gene" has been parted too.
    heading = sheet.filled(table.top)
    is_one_heading = len(heading) < 2 or ", ".join(heading).encode() in source.data
    first = next(at for at, cell in enumerate(sheet.rows[table.rows[0]]) if cell)
    if not are_split or not is_one_heading or first not in table.headings:
        return table
    if sheet.separator is None and _headed_ct(table):
        raise BadInput(
            f"Excel has split the Ct values in {source.name} at their decimal commas.",
            "Use the file as it was exported, without opening and saving it in Excel.",
        )
    if sheet.separator != ",":
        return table
    rows = [[",".join(sheet.filled(row))] for row in range(len(sheet.rows))]
    return replace(table, sheet=replace(sheet, rows=rows), headings={0: " ".join(heading)})


def read_pairs(source: SourceFile) -> tuple[tuple[Pair, ...], tuple[str, ...]]:
    """A study's pairs, and notes on the rows left out.

    Two columns with headings that do not tell are taken as alone, and then pooled.
    """
    table = _table(source)
    table.check_widths()
    words = {column: plain(heading) for column, heading in table.headings.items()}
    told = [c for c, word in words.items() if _ALONE.search(word) or _POOLED.search(word)]
    columns = sorted({*told, *_headed_ct(table)})
    columns = columns if len(columns) > 1 else list(words)
    if len(columns) != 2:
        raise table.unclear(
            "each sample's two Ct values", "Give two columns, headed “Ct alone” and “Ct in pool”."
        )
    alone, pooled = sorted(
        columns, key=lambda c: -1 if _ALONE.search(words[c]) else bool(_POOLED.search(words[c]))
    )
    if table.sheet.ends_mid_row and len(table.sheet.rows[-1]) <= max(columns):
        raise damaged(source)

    def name(row: int) -> str:
        """The row's first word, or else its first number, besides the two values."""
        cells = [str(c) for at, c in enumerate(table.sheet.rows[row]) if c and at not in columns]
        return min(cells, key=str.isdigit, default="")

    pairs = {r: Pair(name(r), table.ct(r, alone), table.ct(r, pooled)) for r in table.rows}
    amplified = {row: pair for row, pair in pairs.items() if pair.alone or pair.pooled}
    return tuple(amplified.values()), table.notes([row for row in pairs if row not in amplified])


def _headed_ct(table: _Table) -> list[int]:
    return [at for at, heading in table.headings.items() if _heads_cts(heading)]


def _heads_cts(cell: str) -> bool:
    return ct_qualifier(cell) is not None and not says_no_amplification(cell)


def _is_ct(cell: str) -> bool:
    return 0 < (to_number(cell) or 0) <= HIGHEST_CT


def _table(source: SourceFile) -> _Table:
    sheets = [sheet for sheet in load_sheets(source) if not sheet.is_hidden]
    tables = [table for sheet in sheets if (table := _table_on(source, sheet))]
    tables = [table for table in tables if _headed_ct(table)] or tables
    if len(tables) > 1:
        raise BadInput(
            f"{source.name} has Ct values on several sheets.", "Copy one of them into a new file."
        )
    if not tables:
        raise BadInput(
            f"{source.name} holds no Ct values.", "Give a row for each positive, with its Ct."
        )
    return tables[0]


def _table_on(source: SourceFile, sheet: Sheet) -> _Table | None:
    """The headings are the last row before the values that names a Ct, or else has words."""
    filled = [row for row in range(len(sheet.rows)) if sheet.filled(row)]
    with_values = [row for row in filled if any(map(_is_ct, sheet.filled(row)))]
    worded = sorted({*filled} - {*with_values})[:PREAMBLE_ROWS]
    named = [r for r in worded if any(map(_heads_cts, sheet.filled(r)))]
    first = next((row for row in with_values if not named or row > named[0]), None)
    if first is None:
        return None
    top = max((row for row in named or worded if row < first), default=-1)
    below = [row for row in filled if row > top and sheet.filled(row) != sheet.filled(top)]
    footers = _footers(sheet, below)
    rows = [row for row in below if row not in footers]
    headings = {}
    for column in range(max(len(sheet.rows[row]) for row in (*rows, first))):
        heading, cells = sheet.text(top, column), [sheet.text(row, column) for row in rows]
        is_counter = len(rows) > 1 and cells == [str(at + 1) for at in range(len(rows))]
        has_values = any(map(_is_ct, cells)) or any(map(says_no_amplification, filter(None, cells)))
        if has_values and not is_counter and not _NO_VALUES.search(plain(heading)):
            headings[column] = heading
    return _Table(source, sheet, rows, headings, top, footers) if headings else None


def _footers(sheet: Sheet, rows: list[int]) -> list[int]:
    """The rows that sum up others, or that belong to the page."""
    names = {row: [c for c in sheet.filled(row) if not _is_value(c)] for row in rows}
    coded = {row for row in rows if any(map(str.isdigit, "".join(names[row])))}
    footers = []
    for row in rows:
        cells = sheet.filled(row)
        # Among IDs with numbers, "SD" or "Mean of the weak ones" is no sample's name.
        is_unlike = len(names[row]) == 1 and row not in coded and 2 * len(coded) > len(rows)
        first_word = plain(cells[0]).partition(" ")[0]
        is_label = is_unlike and first_word in sample_words.TOTALS | sample_words.STATISTICS
        is_last_summary = row == rows[-1] and sums_up(cells)
        is_of_page = is_furniture(cells) and not any(map(_is_value, cells[1:]))
        if is_summary(sheet, row) or is_label or is_last_summary or is_of_page:
            footers.append(row)
    return footers


def _is_value(cell: str) -> bool:
    return to_number(cell) is not None or says_no_amplification(cell)
