"""The columns of a list besides its values: verdicts, flags, comments and all the rest."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from cgt_gui.lab.measurements import Flag, Says
from cgt_gui.readers.containers.sheet import shown
from cgt_gui.readers.flag_meanings import flags_in, heading_of_flags
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.series import Role, Series, SeriesCell
from cgt_gui.readers.shapes.tables import ListTable, Parts
from cgt_gui.readers.vocabulary import flag_words, plain
from cgt_gui.readers.vocabulary.flag_headings import FlagHeading, Sort, flag_heading, only_describes
from cgt_gui.readers.vocabulary.headings import Heading, heading_of
from cgt_gui.readers.vocabulary.run_words import ROLE_HEADINGS

_MAY_HOLD_FLAGS = (Heading.RESULT, Heading.FLAG, Heading.OTHER, Heading.BOOKKEEPING)


def flag_series(
    template: Series, table: ListTable, parts: Parts, places: dict[int, SeriesCell]
) -> Iterator[Series]:
    """A series for each column of flags, plate and target. `places` has each row's well."""
    columns = dict(_flag_columns(table))
    multiplexed = _multiplexed_wells(parts, places) if columns else []
    for column, about in columns.items():
        flags = _flags(table, column, about.sort, places, multiplexed)
        for (plate, target), rows in parts.items():
            entries = (replace(places[row], flags=(flags[row],)) for row in rows if row in flags)
            yield replace(
                template,
                entries=tuple(entries),
                role=Role.FLAGS,
                group=plate or template.group,
                target=target or template.target,
                heading=table.heading(column),
                column=column,
                flag_heading=about,
            )


def aside_series(
    template: Series,
    table: ListTable,
    parts: Parts,
    places: dict[int, SeriesCell],
    value_columns: Collection[int],
) -> Iterator[Series]:
    """A series for each other column, plate and target, unless it only describes the wells."""
    sheet = table.sheet
    width = max(len(sheet.rows[row]) for row in table.rows)
    for column in table.span[: max(width - table.span.start, 0)]:
        heading = table.heading(column)
        if column in (*value_columns, *table.place_columns) or only_describes(heading):
            continue
        about = replace(template, label=heading, heading=heading, column=column, role=Role.ASIDE)
        cells = {row: cell for row in table.rows if (cell := shown(sheet.text(row, column)))}
        if (sort := flag_heading(heading)) and sort.sort is Sort.COMMENT:
            # A comment is written once, on any of its well's rows.
            for rows in _multiplexed_wells(parts, places):
                said = next((cells[row] for row in rows if row in cells), "")
                cells.update({row: said for row in rows if said and row not in cells})
        for (plate, target), rows in parts.items():
            if entries := tuple(replace(places[r], cell=cells[r]) for r in rows if r in cells):
                group, target = plate or template.group, target or template.target
                yield replace(about, entries=entries, group=group, target=target)


def _flag_columns(table: ListTable) -> Iterator[tuple[int, FlagHeading]]:
    for column, heading in table.headings.items():
        kind = heading_of(heading)
        if kind not in _MAY_HOLD_FLAGS or plain(heading) in ROLE_HEADINGS:
            continue
        if kind is Heading.BOOKKEEPING:
            about = flag_heading(heading)
        else:
            about = heading_of_flags(heading, table.cells(column))
        if about and column not in table.place_columns:
            yield column, about


def _multiplexed_wells(parts: Parts, places: dict[int, SeriesCell]) -> list[list[int]]:
    """The rows of each well, or name, that has several targets."""
    wells: defaultdict[tuple[str, str], dict[int, str]] = defaultdict(dict)
    for (plate, target), rows in parts.items():
        for row in rows:
            wells[plate, places[row].place][row] = target
    return [sorted(targets) for targets in wells.values() if len(set(targets.values())) > 1]


def _flags(
    table: ListTable,
    column: int,
    sort: Sort,
    places: dict[int, SeriesCell],
    multiplexed: list[list[int]],
) -> dict[int, Flag]:
    """The flag of each row that has one."""
    cells = {row: shown(table.sheet.text(row, column)) for row in table.rows}
    if _holds_quantities(table, sort, list(cells.values())):
        cells = {row: cell if to_number(cell) is None else "" for row, cell in cells.items()}
    if sort is Sort.VERDICT and all(_is_said_once(rows, cells) for rows in multiplexed):
        cells |= {row: cells[rows[0]] for rows in multiplexed for row in rows}
    flags = flags_in(table.heading(column), sort, list(cells.values()))
    if multiplexed and sort is not Sort.CURVE:
        is_shared = all(len({cells[row] for row in rows}) == 1 for rows in multiplexed)
        flags = {text: flag._replace(is_shared=is_shared) for text, flag in flags.items()}
    return {
        row: flags[cell] if places[row].is_sample else _for_control(flags[cell])
        for row, cell in cells.items()
        if cell in flags
    }


def _holds_quantities(table: ListTable, sort: Sort, cells: list[str]) -> bool:
    """Whether the column's numbers are scores or amounts, rather than codes or 1 and 0."""
    numbers = {number for cell in set(cells) if (number := to_number(cell)) is not None}
    if sort is Sort.VERDICT and table.columns(Heading.CT):
        return False  # An amount beside no Ct contradicts it.
    if sort in (Sort.ALARM, Sort.STATUS):
        return not all(number.is_integer() for number in numbers)
    return not numbers <= {0, 1}


def _is_said_once(rows: list[int], cells: dict[int, str]) -> bool:
    """Whether a well's verdict stands on the first of its rows alone."""
    return bool(cells[rows[0]]) and not any(cells[row] for row in rows[1:])


def _for_control(flag: Flag) -> Flag:
    """Software that calls samples says "N/A" of a control that is in order."""
    is_no_call = plain(flag.text) in flag_words.NOT_APPLICABLE
    return flag._replace(says=Says.NOTHING) if is_no_call else flag
