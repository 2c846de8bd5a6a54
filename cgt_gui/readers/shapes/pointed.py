"""The one grid or list that a technician has pointed at."""

from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import Pointer
from cgt_gui.lab.plates.formats import PLATE_96, PlateFormat
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.containers.sheet import shown
from cgt_gui.readers.numerals import whole_number
from cgt_gui.readers.series import Series, SeriesCell
from cgt_gui.readers.shapes.grids import row_of_letter
from cgt_gui.readers.shapes.page import EVERY_COLUMN
from cgt_gui.readers.shapes.side_columns import aside_series, flag_series
from cgt_gui.readers.shapes.tables import ListTable, are_pool_names, well_in
from cgt_gui.readers.shapes.wells import settle_wells
from cgt_gui.readers.vocabulary.headings import NAME_HEADINGS, Heading, heading_of

_POINT_AGAIN = "Point at the values again."


def pointed_series(
    sheets: Sequence[Sheet], pointer: Pointer, plate: PlateFormat | None
) -> list[Series]:
    """The chosen cells, and then any columns of flags beside them."""
    sheet = next((sheet for sheet in sheets if sheet.name == pointer.sheet), None)
    if sheet is None and len(sheets) > 1:
        raise BadInput(f"The file has no sheet named {pointer.sheet}.", _POINT_AGAIN)
    sheet = sheet or sheets[0]  # Instruments often name their only sheet after the run.
    if pointer.well_column is None:
        entries, heading = _grid(sheet, pointer, plate or PLATE_96), Heading.OTHER
    else:
        heading = heading_of(sheet.text(pointer.row - 1, pointer.well_column))
        entries = _list(sheet, pointer, pointer.well_column, heading, plate)
    chosen = Series(
        sheet,
        pointer.row,
        "Chosen cells",
        tuple(entries),
        column=None if pointer.well_column is None else pointer.column,
        kind=pointer.kind,
        is_result=True,
        names_are_pools=heading is Heading.POOL,
    )
    if pointer.well_column is None or pointer.row < 1 or not entries:
        return [chosen]
    places = {entry.row: entry for entry in entries}
    table = ListTable(sheet, pointer.row - 1, EVERY_COLUMN, place_columns=(pointer.well_column,))
    table.rows = {row: entry.well for row, entry in places.items()}
    parts = {("", ""): list(places)}
    aside = aside_series(replace(chosen, kind=None), table, parts, places, [pointer.column])
    return [chosen, *flag_series(chosen, table, parts, places), *aside]


def _grid(sheet: Sheet, pointer: Pointer, plate: PlateFormat) -> list[SeriesCell]:
    # A remembered pointer may meet a file whose grid has moved; its letters would show that.
    for row in range(plate.rows):
        letter = row_of_letter(sheet.text(pointer.row + row, pointer.column - 1))
        if letter not in (None, row):
            raise BadInput("The row letters show that the chosen cell is not A1.", _POINT_AGAIN)
    return [
        SeriesCell(sheet.text(pointer.row + row, pointer.column + column), pointer.row + row, well)
        for well, (row, column) in sorted(plate.positions.items(), key=lambda item: item[1])
    ]


def _list(
    sheet: Sheet, pointer: Pointer, column: int, heading: Heading, plate: PlateFormat | None
) -> list[SeriesCell]:
    if column == pointer.column:
        raise BadInput("The wells and the values cannot be the same column.", _POINT_AGAIN)
    rows = range(max(pointer.row, 0), len(sheet.rows))
    places = {row: place for row in rows if (place := shown(sheet.text(row, column)))}
    wells = {row: well for row, place in places.items() if (well := well_in(place))}
    numbers = {
        row: str(n) for row, place in places.items() if (n := whole_number(place)) is not None
    }
    table = ListTable(sheet, pointer.row, range(0), is_headed=False)
    are_names = heading in NAME_HEADINGS or are_pool_names(list(wells.values()))
    if not are_names and 2 * len(wells) > len(places):
        table.rows = dict(wells)
    elif numbers and (heading in (Heading.WELL, Heading.POSITION) or _are_tubes(heading, plate)):
        table.rows = dict(numbers)
    else:
        return [
            SeriesCell(sheet.text(row, pointer.column), row, name=places[row]) for row in places
        ]
    settle_wells([table], plate)
    return [
        SeriesCell(sheet.text(row, pointer.column), row, well) for row, well in table.rows.items()
    ]


def _are_tubes(heading: Heading, plate: PlateFormat | None) -> bool:
    return heading is Heading.NUMBER and plate is not None and plate.is_rotor
