"""Rows that went through Excel and came out as one cell, such as "A1;Pool 1;24,6"."""

import csv
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS, Row, Sheet
from cgt_gui.readers.containers.text import SEPARATORS, find_separator, split_lines
from cgt_gui.readers.numerals import is_number
from cgt_gui.readers.source import SourceFile
from cgt_gui.readers.vocabulary.cell_words import NO_CT, call_in, word_in
from cgt_gui.readers.vocabulary.headings import Heading, heading_of

_LONGEST_SHEET = 100_000


def with_rows_split(source: SourceFile, sheet: Sheet) -> Sheet:
    """The sheet, with each row that is a whole line of a table split into its cells."""
    lines = {
        row: cells[0]
        for row, cells in enumerate(sheet.rows[:_LONGEST_SHEET])
        if cells and not is_number(cells[0]) and any(mark in cells[0] for mark in SEPARATORS)
    }
    if not lines:
        return sheet
    separator = find_separator("\n".join(lines.values()))
    split = {row: _cells(line, separator) for row, line in lines.items() if separator in line}
    spilt = [row for row in split if any(sheet.rows[row][1:])]
    wide_rows = sum(any(cells[1:]) for cells in sheet.rows)
    if wide_rows > len(spilt):
        split = {r: c for r, c in split.items() if r not in spilt and _fits_in(sheet, r, c)}
    elif not _is_a_table(list(split.values()), separator, sum(map(any, sheet.rows))):
        return sheet
    elif spilt and separator != ",":
        # Its parts cannot be joined again: Excel has made 52 of the 052 in 0,052.
        raise BadInput(
            f"Excel has split {sheet.place(spilt[0])} of {source.name} at a comma, and not "
            "between its columns.",
            "Use the file as it was exported, without opening and saving it in Excel.",
        )
    elif spilt:
        return sheet
    rows = [split.get(row, cells) for row, cells in enumerate(sheet.rows)]
    separator_now = sheet.separator and (sheet.separator if wide_rows else separator)
    return replace(sheet, rows=rows, separator=separator_now)


def _cells(line: str, separator: str) -> Row:
    try:
        return split_lines(line.replace("\n", " "), separator)[0]
    except csv.Error:
        return [line]


def _is_a_table(rows: list[Row], separator: str, filled_rows: int) -> bool:
    """Whether a lone column holds the lines of a table, rather than names such as "Ott, Jo"."""
    if any(map(_has_headings, rows[:PREAMBLE_ROWS])):
        return True
    has_values = all(
        len(cells) > 2 or parse_well(cells[0]) or _is_value(cells[-1]) for cells in rows
    )
    return 2 * len(rows) > filled_rows and (separator != "," or has_values)


def _fits_in(sheet: Sheet, row: int, cells: Row) -> bool:
    """Whether a row's cells are as many as those of a row near it, and are no mere sentence."""
    near = (sheet.rows[at] for at in range(max(row - 3, 0), min(row + 4, len(sheet.rows))))
    fits = any(any(each[1:]) and len(each) >= len(cells) >= sum(map(bool, each)) for each in near)
    return fits and (_has_headings(cells) or any(map(_is_value, cells)) or len(cells) > 2)


def _has_headings(cells: Row) -> bool:
    known = [cell for cell in cells if heading_of(cell) not in (Heading.OTHER, Heading.BOOKKEEPING)]
    return len(known) > 1 or (len(known) == 1 and heading_of(known[0]) is not Heading.NAME)


def _is_value(cell: str) -> bool:
    return is_number(cell) or call_in(cell) is not None or word_in(cell) in NO_CT
