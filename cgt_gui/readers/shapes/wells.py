"""Settle what a list's well numbers and tube names mean on the batch's plate or rotor."""

from collections.abc import Sequence

from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PlateFormat, parse_well, well_position
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.readers.containers.sheet import PREAMBLE_ROWS
from cgt_gui.readers.shapes.page import larger_plate
from cgt_gui.readers.shapes.tables import ListTable
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.instruments import RUN_FILE_HEADINGS

_TUBES_PER_LETTER = 8


def settle_wells(tables: Sequence[ListTable], plate: PlateFormat | None) -> None:
    """Rewrite the wells of one sheet's tables in place."""
    numbered = []
    for table in tables:
        if _numbers(table):
            _count_from_one(table)
            numbered += [] if table.is_from_rotor else [table]
        elif plate and plate.is_rotor:
            table.rows = {row: well and _tube(well) for row, well in table.rows.items()}
        elif plate and table.is_from_rotor and table.has_wells:
            table.doubt = Remark(Topic.TUBES_AS_WELLS)
    if not numbered:
        return
    size = _plate_size(numbered, plate)
    for table in numbered:
        wells = {row: (size or PLATE_96).numbered_well(n) for row, n in _numbers(table).items()}
        table.rows = dict(wells)
        table.remarks += () if size else (Remark(Topic.PLATE_SIZE_ASSUMED),)


def _count_from_one(table: ListTable) -> None:
    """A table that has a well 0 counts from there, and so do Applied Biosystems' run files."""
    numbers, is_known = _numbers(table), table.words >= RUN_FILE_HEADINGS
    if is_known or 0 in numbers.values():
        table.rows = {row: str(number + 1) for row, number in numbers.items()}
        table.doubt = table.doubt if is_known else Remark(Topic.WELLS_FROM_ZERO)


def _numbers(table: ListTable) -> dict[int, int]:
    return {row: int(well) for row, well in table.rows.items() if well and well.isdigit()}


def _tube(well: str) -> str:
    """Rotor-Gene names its tubes A1 to I8, eight to a letter."""
    letter, number = well_position(well) or (0, _TUBES_PER_LETTER)
    return str(letter * _TUBES_PER_LETTER + number + 1) if number < _TUBES_PER_LETTER else well


def _plate_size(tables: Sequence[ListTable], plate: PlateFormat | None) -> PlateFormat | None:
    """The file's own word comes first, then the batch's plate."""
    highest = max(max(_numbers(table).values()) for table in tables)
    if highest > PLATE_384.capacity:
        raise larger_plate()
    size = _stated_size(tables[0]) or plate or _size_of_default_names(tables[0])
    return PLATE_384 if highest > (size or PLATE_96).capacity else size


def _stated_size(table: ListTable) -> PlateFormat | None:
    for row in range(min(table.top, PREAMBLE_ROWS)):
        if match := captions.PLATE_SIZE.search(" ".join(table.sheet.filled(row))):
            return PLATE_96 if match[1] == PLATE_96.key else PLATE_384
    return None


def _size_of_default_names(table: ListTable) -> PlateFormat | None:
    """Samples left with their wells as names show the size, if they fit a 384-well plate alone."""
    column = table.name_column
    if column is None:
        return None
    names = {n: parse_well(table.sheet.text(row, column)) for row, n in _numbers(table).items()}
    fits = all(name == PLATE_384.numbered_well(number) for number, name in names.items())
    return PLATE_384 if fits and max(names) > PLATE_96.columns else None
