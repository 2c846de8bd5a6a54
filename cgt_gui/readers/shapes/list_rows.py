"""What a list says of each row besides its values: its name, plate and role, and if it counts."""

from collections.abc import Iterator

from cgt_gui.lab.bench.codes import batch_code_in
from cgt_gui.readers.containers.sheet import shown
from cgt_gui.readers.plate_numbers import is_readers_default, plate_number
from cgt_gui.readers.series import SeriesCell
from cgt_gui.readers.shapes.tables import ListTable
from cgt_gui.readers.vocabulary import cell_words, plain, run_words
from cgt_gui.readers.vocabulary.headings import Heading
from cgt_gui.readers.vocabulary.instruments import PLATE_COUNTER_HEADINGS


def row_places(table: ListTable) -> dict[int, SeriesCell]:
    """For each row, a cell that lacks only its text."""
    sheet, name_column, plates = table.sheet, table.name_column, _plates(table)
    omits, includes = table.columns(Heading.OMIT), table.columns(Heading.INCLUDE)
    roles = [at for at, cell in table.headings.items() if plain(cell) in run_words.ROLE_HEADINGS]

    def words(row: int, columns: list[int]) -> list[str]:
        return [plain(shown(sheet.text(row, at))) for at in columns]

    return {
        row: SeriesCell(
            "",
            row,
            well,
            None if name_column is None else _name_at(table, row, name_column),
            plates.get(row),
            is_omitted=not cell_words.YES.isdisjoint(words(row, omits))
            or not cell_words.NO.isdisjoint(words(row, includes)),
            control=next(filter(None, map(run_words.control_in, words(row, roles))), None),
            is_reference=any(map(run_words.REFERENCE_ROLE.search, words(row, roles))),
        )
        for row, well in table.rows.items()
    }


def column_labels(table: ListTable) -> Iterator[str]:
    """What the table's columns call its batch, run or plate. A plate's number is no name."""
    for column, heading in table.headings.items():
        if run_words.LABEL_KEY.match(plain(heading)):
            is_plate = run_words.PLATE_KEY.match(plain(heading))
            for cell in dict.fromkeys(table.cells(column)):
                if batch_code_in(cell) or not (is_plate and plate_number(cell)):
                    yield cell


def _name_at(table: ListTable, row: int, column: int) -> str | None:
    """A row's name, which a continued row takes from the row that it continues."""
    while not table.is_placed(row):
        row -= 1
    return str(shown(table.sheet.text(row, column))) or None


def _plates(table: ListTable) -> dict[int, int]:
    """The plate's number for each row that has one."""
    plates: dict[int, int] = {}
    for column in table.columns(Heading.PLATE):
        if _is_counted_by_reader(table, column):
            continue
        is_barcode = not run_words.PLATE_KEY.match(plain(table.heading(column)))
        text = ""
        for row in table.rows:
            # Over wells, a plate that is written once holds for the rows under it.
            text = shown(table.sheet.text(row, column)) or (text if table.rows[row] else "")
            if (number := plate_number(text)) and (not is_barcode or batch_code_in(text)):
                plates.setdefault(row, number)
    return plates


def _is_counted_by_reader(table: ListTable, column: int) -> bool:
    """Whether the column has only what a plate reader writes for any plate that it reads alone."""
    names = set(table.cells(column))
    if len(names) != 1 or table.columns(Heading.CT):
        return False
    is_counter = names == {"1"} and table.words >= PLATE_COUNTER_HEADINGS
    return is_counter or is_readers_default(names.pop(), table.sheet)
