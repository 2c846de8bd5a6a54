"""Values that no shape has taken: odd rows of a list, and results written in the margins."""

from collections.abc import Iterator
from dataclasses import replace

from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.readers.footers import is_summary
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.numerals import is_number, to_number
from cgt_gui.readers.series import Role, Series, SeriesCell
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.shapes.tables import ListTable
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.headings import Heading, heading_of


def loose_rows(page: Page, table: ListTable, about: Series, column: int) -> Iterator[Series]:
    """The values of a column in rows with no clear place, such as "B1 rpt" or a bare second row.

    Each goes by the place that it likeliest has.
    """
    sheet, name_column = table.sheet, table.name_column
    targets = table.columns(Heading.TARGET, Heading.DYE)
    well = name = None
    for row in table.extent:
        own_name = "" if name_column is None else sheet.text(row, name_column)
        if row in table.rows:
            well, name = table.rows[row], own_name or None
            # In a row that was typed without its target, the value stands in the target's place.
            for cell in (sheet.text(row, at) for at in targets if not sheet.text(row, column)):
                if (to_number(cell) or 0) % 1:
                    entries = (SeriesCell(cell, row, well, name),)
                    yield replace(about, entries=entries, role=Role.LOOSE, column=None)
            continue
        cell, cells = sheet.text(row, column), sheet.rows[row][table.span.start : table.span.stop]
        first = next(filter(None, cells), "")
        is_no_test = captions.SUMMARY.search(first) or is_summary(sheet, row, ignored=targets)
        if not is_value(cell) or is_no_test or page.is_taken(row, column):
            continue
        written = " ".join(filter(None, (sheet.text(row, at) for at in table.place_columns)))
        entry = SeriesCell(cell, row, well, name)
        if written or own_name not in ("", name):
            entry = SeriesCell(cell, row, _well_before_a_note(written), own_name or written)
        target = next(filter(None, (sheet.text(row, at) for at in targets)), about.target)
        yield replace(about, entries=(entry,), role=Role.LOOSE, column=None, target=target)


def find_loose_values(page: Page) -> Iterator[Series]:
    """Outside all tables: a well or a pool with a value, and a column of numbers headed "Ct"."""
    sheet = page.sheet
    for row, line in enumerate(sheet.rows):
        cells = [(at, cell) for at, cell in enumerate(line) if cell and not page.is_taken(row, at)]
        for number, (at, cell) in enumerate(cells):
            if is_number(cell):
                continue
            # A target's name may stand between a well and its value.
            following = next((c for _, c in cells[number + 1 : number + 3] if is_value(c)), "")
            if heading_of(cell) is Heading.CT and (column := tuple(_under(page, row, at))):
                yield Series(sheet, row, cell, column, kind=Kind.CT, role=Role.LOOSE)
            elif entry := _placed_value(cell, following, row):
                yield Series(sheet, row, "", (entry,), role=Role.LOOSE)


def _under(page: Page, top: int, column: int) -> Iterator[SeriesCell]:
    row = top + 1
    while is_value(cell := page.sheet.text(row, column)) and not page.is_taken(row, column):
        yield SeriesCell(cell, row)
        row += 1


def _placed_value(cell: str, following: str, row: int) -> SeriesCell | None:
    """A well or a pool, with the value in the next cell or in the same sentence."""
    place = captions.PLACE_IN_A_NOTE.search(cell)
    if place is None or captions.OF_THE_SET_UP.search(cell):
        return None
    said = captions.VALUE_IN_A_NOTE.search(cell, place.end())
    is_count = following.isdigit() and len(following) == 1
    if not said and (place.start() or is_count or not is_value(following)):
        return None
    value = (said[1] or said[0]) if said else following
    well = parse_well(place[0])
    return SeriesCell(value, row, well, None if well else place[0])


def _well_before_a_note(text: str) -> str | None:
    match = captions.PLACE_IN_A_NOTE.search(text)
    return parse_well(match[0]) if match else None
