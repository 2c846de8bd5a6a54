"""Read a list of samples: a spreadsheet, a pasted column or a rack scanner's file."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.samples import Sample, check_samples
from cgt_gui.readers.cells import load_sheets_of_names
from cgt_gui.readers.containers.sheet import Covered
from cgt_gui.readers.footers import left_out_notes
from cgt_gui.readers.numerals import whole_number
from cgt_gui.readers.own_papers import is_own_summary, wrong_sheet
from cgt_gui.readers.sample_ids import checked_id
from cgt_gui.readers.sample_tables import SampleTable, find_sample_tables
from cgt_gui.readers.scans import barcodes_in
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.source import SourceFile, damaged
from cgt_gui.readers.vocabulary import plain, sample_words
from cgt_gui.wording import listed

HiddenRowsChoice = Literal["include", "skip"]


class UnclearIdColumn(BadInput):
    """Any of `columns` can be given to `read_list` as its `id_column`."""

    def __init__(self, headline: str, columns: tuple[str, ...]) -> None:
        choices = listed((f"“{column}”" for column in columns), most=12)
        super().__init__(headline, f"Choose one of {choices} (with cgt, by --id-column).")
        self.columns = columns


class HiddenRows(BadInput):
    """Some of the list's rows are hidden. `read_list` must be told whether they count."""


@dataclass(frozen=True)
class SampleList:
    """A list's samples, and sentences that name the rows which were left out."""

    samples: tuple[Sample, ...]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Column:
    table: SampleTable
    index: int


def sample_columns(source: SourceFile) -> tuple[str, ...]:
    return tuple(_labelled_columns(_tables(source)))


def read_samples(
    source: SourceFile, id_column: str | None = None, hidden_rows: HiddenRowsChoice | None = None
) -> tuple[Sample, ...]:
    """The samples alone, for a list that the program itself has made."""
    return read_list(source, id_column, hidden_rows).samples


def read_list(
    source: SourceFile, id_column: str | None = None, hidden_rows: HiddenRowsChoice | None = None
) -> SampleList:
    """A list's samples. `id_column` is one of `sample_columns`, or a column's number from 1."""
    tables = _tables(source)
    columns = _labelled_columns(tables)
    chosen = _clear_column(tables) if id_column is None else _named_column(columns, id_column)
    if chosen is None:
        headline = f"It is unclear which column of {source.name} holds the sample IDs."
        if id_column is not None:
            headline = f"{source.name} has no column “{id_column}”."
        raise UnclearIdColumn(headline, tuple(columns))
    ids = _Column(chosen.table.with_ids_in(chosen.index), chosen.index)
    samples = _samples(source, _counted_rows(source, ids, hidden_rows), ids.index)
    check_samples(samples)
    return SampleList(samples, left_out_notes(source, ids.table.sheet, ids.table.left_out))


def _counted_rows(source: SourceFile, ids: _Column, choice: HiddenRowsChoice | None) -> SampleTable:
    """The table with or without its hidden rows. A filter may be meant, or left on by mistake."""
    table, sheet = ids.table, ids.table.sheet
    hidden = [sheet.text(row, ids.index) for row in table.rows if row in sheet.hidden_rows]
    if choice is None and any(hidden):
        raise HiddenRows(
            f"{source.name} has samples in hidden rows: {listed(filter(None, hidden))}.",
            "Say whether they are in this batch (with cgt, by --hidden-rows).",
        )
    shown = tuple(row for row in table.rows if row not in sheet.hidden_rows)
    return replace(table, rows=shown) if choice == "skip" else table


def _tables(source: SourceFile) -> list[SampleTable]:
    sheets = load_sheets_of_names(source)
    if is_own_summary(sheets):
        raise wrong_sheet(source, "the samples")
    visible = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    tables = [table for sheet in visible for table in find_sample_tables(sheet) if table.rows]
    if not tables:
        check_samples(())
    return tables


def _labelled_columns(tables: Sequence[SampleTable]) -> dict[str, _Column]:
    has_several_sheets = len({table.sheet.name for table in tables}) > 1
    columns: dict[str, _Column] = {}
    for table in tables:
        for index in table.columns:
            by_number = f"Column {index + 1} ({table.cells(index)[0]}, …)"
            prefix = f"{table.sheet.name}: " if has_several_sheets else ""
            label = prefix + (table.heading(index) or by_number)
            columns[prefix + by_number if label in columns else label] = _Column(table, index)
    return columns


def _named_column(columns: dict[str, _Column], name: str) -> _Column | None:
    if name in columns:
        return columns[name]
    wanted = name.strip().casefold()
    alike = (column for label, column in columns.items() if label.casefold() == wanted)
    numbered = (column for column in columns.values() if column.index + 1 == whole_number(wanted))
    return next(alike, None) or next(numbered, None)


def _clear_column(tables: Sequence[SampleTable]) -> _Column | None:
    candidates = [_Column(table, index) for table in tables for index in table.id_candidates()]
    headed = [each for each in candidates if each.table.id_rank(each.index) is not None]
    candidates = headed or candidates
    return candidates[0] if len(candidates) == 1 else None


def _samples(source: SourceFile, table: SampleTable, id_column: int) -> tuple[Sample, ...]:
    sheet = table.sheet
    if not table.rows:
        return ()
    if sheet.ends_mid_row and len(sheet.rows[-1]) <= id_column:
        raise damaged(source)
    _check_one_id_each(table, id_column)
    positions = [column for column in table.position_columns if column != id_column]
    racks = [at for at in (table.rack_column,) if at is not None and at != id_column]
    extras = [column for column in table.columns if column not in (id_column, *positions, *racks)]
    telling = [column for column in extras if len(set(table.cells(column))) > 1]
    stated_rack = table.stated_rack()
    page = Page(sheet)
    samples, unread = [], []
    for row in table.rows:
        if table.top is not None and (fault := page.split_number_fault(table.top, row)):
            raise fault
        position = "".join(sheet.text(row, column) for column in positions)
        position = parse_well(position) or position
        words = set(map(plain, sheet.filled(row)))
        if words & sample_words.UNREAD_TUBE:
            unread.append(position or sheet.place(row))
        elif not _is_empty_place(table, row, id_column, words, telling):
            rack = sheet.text(row, racks[0]) if racks else stated_rack
            cells = table.extras(row, extras)
            samples.append(Sample(checked_id(sheet, row, id_column), str(rack), position, cells))
    if unread:
        raise BadInput(
            f"The scanner could not read the tube at {listed(unread)}.",
            "Wipe or reseat the tube and scan the rack again, or take the tube out.",
        )
    return tuple(samples)


def _check_one_id_each(table: SampleTable, id_column: int) -> None:
    """Beside a position or an owner, several barcodes cannot be given a line each."""
    sheet = table.sheet
    cells = {row: sheet.text(row, id_column) for row in table.rows if len(sheet.filled(row)) > 1}
    if several := barcodes_in(sheet, cells):
        row = min(several)
        raise BadInput(
            f"The ID in {sheet.place(row)} is several barcodes: {listed(several[row])}.",
            "Put each barcode in a row of its own. If it is one ID, write it without a space.",
        )


def _is_empty_place(
    table: SampleTable, row: int, id_column: int, words: set[str], extras: list[int]
) -> bool:
    """A row without an ID is no tube, unless it says things that only a sample would have."""
    own = {at: c for at, c in enumerate(table.sheet.rows[row]) if c and not isinstance(c, Covered)}
    if cell := own.get(id_column):
        return plain(cell) in sample_words.EMPTY_PLACE
    if words & sample_words.EMPTY_PLACE:
        return True
    return all(whole_number(own[column]) for column in extras if column in own)
