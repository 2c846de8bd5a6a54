"""A lab's own tables of Ct values: a list of its positives, and a paired study of a pool size."""

from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.validation import Pair
from cgt_gui.lab.cycles import HIGHEST_CT, may_stand_in
from cgt_gui.readers.cells import Sheet, load_sheets
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.source import SourceFile, damaged
from cgt_gui.readers.stand_ins import says_no_amplification
from cgt_gui.readers.vocabulary import pattern, plain, sample_words
from cgt_gui.readers.vocabulary.headings import ct_qualifier
from cgt_gui.wording import listed

_POOLED = pattern(r"pool | \bdiluted")
_ALONE = pattern(r"alone | single | individual | einzel | neat | undiluted | unpooled | original")
_NO_VALUES = pattern(r"\b(ids?|no|nr|number|name|size|well|age|result|call|shift|delta|diff\w*)\b")
_SUMMARY = pattern(r"^(mean|average|median|sd|mittelwert)\b")


@dataclass(frozen=True)
class _Table:
    """The rows of values on a sheet, and the columns that may hold Ct values, by heading."""

    source: SourceFile
    sheet: Sheet
    rows: list[int]
    headings: dict[int, str]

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


def read_positive_cts(source: SourceFile) -> tuple[float, ...]:
    """The values in the file's one column of Ct values. Rows that have none are not positives."""
    table = _table(source)
    columns = _headed_ct(table) or list(table.headings)
    is_one_line = len(table.rows) == 1 and not any(table.headings.values())
    if len(columns) != 1 and not is_one_line:
        raise table.unclear("the positives' Ct values", "Keep one column of them, headed Ct.")
    cts = (table.ct(row, column) for row in table.rows for column in columns)
    return tuple(ct for ct in cts if ct is not None)


def read_pairs(source: SourceFile) -> tuple[Pair, ...]:
    """Two columns with headings that do not tell are taken as alone, and then pooled."""
    table = _table(source)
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

    pairs = (Pair(name(row), table.ct(row, alone), table.ct(row, pooled)) for row in table.rows)
    return tuple(pair for pair in pairs if pair.alone or pair.pooled)


def _headed_ct(table: _Table) -> list[int]:
    return [at for at, heading in table.headings.items() if ct_qualifier(heading) is not None]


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
    named = [r for r in worded if any(ct_qualifier(cell) is not None for cell in sheet.filled(r))]
    first = next((row for row in with_values if not named or row > named[0]), None)
    if first is None:
        return None
    top = max((row for row in named or worded if row < first), default=-1)
    rows = [
        row
        for row in filled
        if row > top and sheet.filled(row) != sheet.filled(top) and not _is_footer(sheet, row)
    ]
    headings = {}
    for column in range(max(len(sheet.rows[row]) for row in (*rows, first))):
        heading, cells = sheet.text(top, column), [sheet.text(row, column) for row in rows]
        is_counter = len(rows) > 1 and cells == [str(at + 1) for at in range(len(rows))]
        has_values = any(map(_is_ct, cells)) or any(map(says_no_amplification, filter(None, cells)))
        if has_values and not is_counter and not _NO_VALUES.search(plain(heading)):
            headings[column] = heading
    return _Table(source, sheet, rows, headings) if headings else None


def _is_footer(sheet: Sheet, row: int) -> bool:
    first = sheet.filled(row)[0]
    return bool(sample_words.FOOTER.match(first) or _SUMMARY.match(first))
