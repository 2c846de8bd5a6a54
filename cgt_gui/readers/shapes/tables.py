"""Where a list of results begins and ends, and which well each of its rows is about."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

from cgt_gui.lab.plates import PLATE_96, PLATE_384, PlateFormat, parse_well, well_position
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.numerals import is_number, whole_number
from cgt_gui.readers.shapes.grids import larger_plate
from cgt_gui.readers.shapes.page import PREAMBLE_ROWS, Page, preamble_says
from cgt_gui.readers.values import is_value
from cgt_gui.readers.vocabulary import captions, plain
from cgt_gui.readers.vocabulary.headings import ROTOR_HEADINGS, Heading, heading_of

NAME_HEADINGS = (Heading.POOL, Heading.SAMPLE, Heading.NAME)
_PLACE_HEADINGS = {Heading.WELL, Heading.POSITION, Heading.ROW, Heading.NUMBER, *NAME_HEADINGS}
_BEYOND_384 = re.compile(r"[A-P](2[5-9]|[34]\d)|A[A-F]\d\d?")
_TUBES_PER_LETTER = 8
_LOOK_AHEAD = 12

PlaceOf = Callable[[int], str | None]


@dataclass
class Table:
    sheet: Sheet
    top: int
    """The row of its headings, or the one before its first where it has none."""
    headings: tuple[str, ...]
    place_columns: tuple[int, ...] = ()
    rows: dict[int, str | None] = field(default_factory=dict)
    """Each row's well; None in a table of names."""
    warnings: tuple[str, ...] = ()

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(map(plain, self.headings))

    def columns(self, *wanted: Heading) -> list[int]:
        """The columns under these headings, in the order of the headings."""
        kinds = [heading_of(heading) for heading in self.headings]
        return [column for kind in wanted for column, found in enumerate(kinds) if found is kind]

    def heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""


def find_headed_tables(page: Page, plate: PlateFormat | None) -> Iterator[Table]:
    sheet = page.sheet
    for top in range(len(sheet.rows)):
        if page.is_taken(top) and all(page.is_taken(top, at) for at in _filled(sheet, top)):
            continue
        if _is_heading_row(sheet, top):
            table = Table(sheet, top, tuple(sheet.rows[top]))
            if _fill_by_well(table, plate) or _fill_by_name(page, table):
                yield table


def find_unheaded_tables(page: Page) -> Iterator[Table]:
    """Columns of wells under a heading that we do not know, or under none."""
    sheet = page.sheet
    for first in range(len(sheet.rows)):
        if page.is_taken(first):
            continue
        cells = sheet.rows[first]
        column = next((at for at, cell in enumerate(cells) if _letter_well(cell)), None)
        if column is None:
            continue
        top = next((row for row in (first - 1, first - 2) if sheet.filled(row)), first - 1)
        is_headed = len(sheet.filled(top)) > 1 and not page.is_taken(top)
        table = Table(sheet, top, tuple(sheet.rows[top]) if is_headed else (), (column,))
        table.rows = dict(_body(sheet, first, _wells_in(sheet, column)))
        if len(set(table.rows.values())) > 1 or table.heading(column) == "<>":
            yield table
        page.take(range(first, max(table.rows, default=first) + 1))


def _filled(sheet: Sheet, row: int) -> list[int]:
    return [column for column, cell in enumerate(sheet.rows[row]) if cell]


def _is_heading_row(sheet: Sheet, row: int) -> bool:
    cells = sheet.filled(row)
    if len(cells) < 2 or is_number(cells[0]) or _letter_well(cells[0]):
        return False
    places = [cell for cell in cells if heading_of(cell) in _PLACE_HEADINGS]
    # "pos" and "no" are also results.
    if all(plain(cell) in ("pos", "no", "nr") for cell in places):
        return bool(places) and any(
            heading_of(cell) in (Heading.CT, Heading.RESULT) or captions.SIGNAL.search(cell)
            for cell in cells
        )
    return True


def _letter_well(cell: str) -> str | None:
    return parse_well(cell.removesuffix(":")) if 1 < len(cell) < 7 else None


def _wells_in(sheet: Sheet, *columns: int) -> PlaceOf:
    return lambda row: _letter_well("".join(sheet.text(row, column) for column in columns))


def _numbers_in(sheet: Sheet, column: int) -> PlaceOf:
    return lambda row: str(whole_number(sheet.text(row, column)) or "") or None


def _body(sheet: Sheet, start: int, place_of: PlaceOf) -> Iterator[tuple[int, str]]:
    """The rows that have a place, up to the next table; blank rows and remarks are passed over."""
    has_begun = False
    for row in range(start, len(sheet.rows)):
        place, cells = place_of(row), sheet.filled(row)
        if place and not (len(cells) > 1 and _is_heading_row(sheet, row) and not _has_value(cells)):
            has_begun = True
            yield row, place
        elif cells:
            opens_table = len(cells) > 1 and (has_begun and len(sheet.filled(row - 1)) < 2)
            if opens_table or cells[0].startswith(("[", "~")) or _is_heading_row(sheet, row):
                return
            if not has_begun and row > start + _LOOK_AHEAD:
                return


def _has_value(cells: list[str]) -> bool:
    return any(is_value(cell) or _letter_well(cell) for cell in cells if plain(cell) != "pos")


def _fill_by_well(table: Table, plate: PlateFormat | None) -> bool:
    sheet = table.sheet
    is_rotor = bool(table.words & ROTOR_HEADINGS)
    kinds = [Heading.WELL] if table.columns(Heading.RACK) else [Heading.WELL, Heading.POSITION]
    pairs = list(zip(table.columns(Heading.ROW), table.columns(Heading.COLUMN), strict=False))
    singles = [(column,) for column in table.columns(*kinds, Heading.NUMBER)]
    lettered = [
        (dict(_body(sheet, table.top + 1, _wells_in(sheet, *columns))), columns)
        for columns in (*singles, *pairs)
    ]
    rows, columns = max(lettered, key=lambda found: len(found[0]), default=({}, ()))
    if rows:
        if any(_BEYOND_384.fullmatch(sheet.text(row + 1, columns[0])) for row in rows):
            raise larger_plate()
        table.place_columns = columns
        table.rows = {row: well_on(plate, well) for row, well in rows.items()}
        return True
    is_rotor = is_rotor or preamble_says(sheet, captions.ROTOR_STAMP)
    if is_rotor or (plate and plate.is_rotor and not table.columns(*NAME_HEADINGS)):
        kinds.append(Heading.NUMBER)
    for column in table.columns(*kinds):
        if rows := dict(_body(sheet, table.top + 1, _numbers_in(sheet, column))):
            table.place_columns = (column,)
            table.rows = dict(rows)
            if not is_rotor:
                place_numbered_wells(table, plate)
            return True
    return False


def well_on(plate: PlateFormat | None, well: str) -> str:
    """Rotor-Gene names its tubes A1 to I8, eight to a letter."""
    position = well_position(well)
    if plate and plate.is_rotor and position and position[1] < _TUBES_PER_LETTER:
        return str(position[0] * _TUBES_PER_LETTER + position[1] + 1)
    return well


def place_numbered_wells(table: Table, plate: PlateFormat | None) -> None:
    """Name wells that are numbered along the rows. The file's own word on its size comes first."""
    numbers = {row: int(number or 0) for row, number in table.rows.items()}
    highest = max(numbers.values())
    if highest > PLATE_384.capacity:
        raise larger_plate()
    size = _stated_size(table.sheet, table.top) or plate
    if highest > (size or PLATE_96).capacity:
        size = PLATE_384
    elif size is None:
        size = PLATE_96
        table.warnings += ("The wells are only numbered; they are taken as a 96-well plate's.",)
    table.rows = {row: size.numbered_well(number) for row, number in numbers.items()}


def _stated_size(sheet: Sheet, top: int) -> PlateFormat | None:
    for row in range(min(top, PREAMBLE_ROWS)):
        if match := captions.PLATE_SIZE.search(" ".join(sheet.filled(row))):
            return PLATE_96 if match[1] == PLATE_96.key else PLATE_384
    return None


def _fill_by_name(page: Page, table: Table) -> bool:
    sheet = table.sheet
    columns = table.columns(*NAME_HEADINGS)
    # Two cells such as "Name, OD600" in a preamble are a setting, not headings.
    if not columns or not any(map(is_value, _first_cells(sheet, table.top, table.headings))):
        if not table.columns(Heading.CT, Heading.RESULT) or not columns:
            return False
    table.place_columns = (columns[0],)

    def name_of(row: int) -> str | None:
        is_free = not page.is_taken(row, columns[0]) and not sheet.text(row, 0).startswith("[")
        return sheet.text(row, columns[0]) if is_free else None

    table.rows = dict.fromkeys(row for row, _ in _body(sheet, table.top + 1, name_of))
    return bool(table.rows)


def _first_cells(sheet: Sheet, top: int, headings: tuple[str, ...]) -> list[str]:
    """What stands under the headings in the first few rows."""
    columns = [column for column, heading in enumerate(headings) if heading]
    return [sheet.text(row, column) for row in range(top + 1, top + 5) for column in columns]
