"""Lists with a row for each well or name: a series for each value column, target and plate."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.results.measurements import Kind
from cgt_gui.readers.numerals import is_number, whole_number
from cgt_gui.readers.series import Role, Series, SeriesCell, role_of
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.shapes.tables import ListTable, find_headed_tables, find_unheaded_tables
from cgt_gui.readers.shapes.wells import settle_wells
from cgt_gui.readers.vocabulary import captions, cell_words, plain
from cgt_gui.readers.vocabulary.headings import (
    BLANK_NEGATIVES,
    NAME_HEADINGS,
    WORDED_NEGATIVES,
    Heading,
    ct_qualifier,
    heading_of,
)


def find_headed_lists(page: Page, plate: PlateFormat | None) -> Iterator[Series]:
    tables = find_headed_tables(page, expects_tubes=plate is not None and plate.is_rotor)
    settle_wells(tables, plate)
    for table in tables:
        yield from table_series(page, table)
        # Numbers beside names may yet turn out to have wells, under a heading new to us.
        if table.has_wells or table.columns(Heading.CT, Heading.RESULT, Heading.POOL):
            page.take(range(table.top, max(table.rows) + 1), range(max(table.headings) + 1))


def find_unheaded_lists(page: Page, plate: PlateFormat | None) -> Iterator[Series]:
    for table in find_unheaded_tables(page):
        settle_wells([table], plate)
        yield from table_series(page, table)


def table_series(page: Page, table: ListTable, spans_plates: bool = False) -> list[Series]:
    """With `spans_plates`, or with names alone, the rows of all plates stay in one series."""
    _add_continued_rows(table)
    if _is_curve(table):
        return [Series(table.sheet, table.top, "", (), role=Role.CURVE)]
    top = table.top if table.is_headed else table.top + 1
    title, titled_target = page.title(top), page.target_title(top)
    faults = (page.split_number_fault(table.top, row) for row in table.rows if table.is_headed)
    template = Series(
        table.sheet,
        table.top,
        "",
        (),
        blank_is_negative=_has_blank_negatives(table),
        names_are_pools=heading_of(table.heading(table.name_column)) is Heading.POOL,
        time_point=page.time_point(top),
        doubt=table.doubt,
        fault=next(filter(None, faults), None),
        warnings=table.warnings,
    )
    parts = _parts(table, spans_plates or not table.has_wells)
    has_targets = any(target for _, target in parts)
    found = []
    for column in _value_columns(table):
        about = _describe(template, table, column, title)
        for (plate, target), rows in parts.items():
            label = _label(page, table, column, target or titled_target, title)
            entries = tuple(_entries(table, column, rows))
            if target or not has_targets or any(entry.cell for entry in entries):
                found.append(replace(about, label=label, group=plate or title, entries=entries))
    return found


def _add_continued_rows(table: ListTable) -> None:
    """Merged cells leave a well or a name on the first of its targets' rows only."""
    targets = table.columns(Heading.TARGET, Heading.DYE)
    for start, well in list(table.rows.items()) if targets else ():
        row = start + 1
        while not _is_placed(table, row) and table.sheet.text(row, targets[0]):
            table.rows[row] = well
            row += 1
    table.rows = dict(sorted(table.rows.items()))


def _is_placed(table: ListTable, row: int) -> bool:
    return any(table.sheet.text(row, column) for column in table.place_columns)


def _is_curve(table: ListTable) -> bool:
    """Whether the table follows each well through cycles, times or temperatures."""
    sheet, first = table.sheet, min(table.rows)
    same_well = [row for row, well in table.rows.items() if well and well == table.rows[first]]
    reads = table.columns(Heading.TARGET, Heading.DYE, Heading.PLATE)
    read_count = len({tuple(sheet.text(row, column) for column in reads) for row in same_well})
    for column in table.columns(Heading.STEP):
        if len({sheet.text(row, column) for row in same_well}) > read_count:
            return True
    above = range(max(min(table.top, first - 3), 0), first)
    return not table.columns(Heading.CT) and any(_is_axis(sheet.filled(row)) for row in above)


def _is_axis(cells: list[str]) -> bool:
    """Whether a line over the values gives a time or a cycle for each of their columns."""
    if len({cell for cell in cells if captions.DURATION.match(cell)}) > 1:
        return len(cells) > 2
    label, *steps = cells or [""]
    counts_steps = heading_of(label) is Heading.STEP and not captions.TEMPERATURE.search(label)
    return counts_steps and len(set(steps)) > 1 and all(map(is_number, steps))


def _has_blank_negatives(table: ListTable) -> bool:
    is_known = any(len(table.words & headings) > 1 for headings in BLANK_NEGATIVES.values())
    is_known = is_known or (table.is_from_rotor and "type" in table.words)
    return is_known and not table.words & WORDED_NEGATIVES


def _value_columns(table: ListTable) -> list[int]:
    ct_columns = table.columns(Heading.CT)
    if ct_columns and (_has_blank_negatives(table) or table.words & WORDED_NEGATIVES):
        return [at for at in ct_columns if not ct_qualifier(table.heading(at))] or ct_columns
    if ct_columns and table.columns(Heading.TARGET, Heading.DYE):
        return ct_columns
    # A table kept by hand may head its other targets with their bare names.
    width = max(len(table.sheet.rows[row]) for row in table.rows)
    return [
        column
        for column in table.span[: max([width, *ct_columns]) + 1]
        if column not in table.place_columns and _may_hold_values(table.heading(column))
    ]


def _may_hold_values(heading: str) -> bool:
    kind = heading_of(heading)
    is_signal = kind is Heading.BOOKKEEPING and captions.SIGNAL.search(heading)
    return kind in (Heading.CT, Heading.RESULT, Heading.OTHER) or bool(is_signal)


def _describe(template: Series, table: ListTable, column: int, title: str) -> Series:
    heading = table.heading(column)
    kind = heading_of(heading)
    if kind is Heading.CT:
        is_restated = Role.RESTATED in (role_of(title), role_of(table.sheet.name))
        return replace(template, kind=Kind.CT, role=Role.RESTATED if is_restated else Role.MEASURED)
    role = role_of(heading)
    # A list's title may speak of other columns than this one, unless it has no name of its own.
    if role_of(title) is Role.RESTATED or not heading or captions.VALUE.match(heading):
        role = max(role, role_of(title))
    if table.is_headed and not heading:
        role = max(role, Role.CALCULATED)
    return replace(template, role=role, is_result=kind is Heading.RESULT)


def _label(page: Page, table: ListTable, column: int, target: str, title: str) -> str:
    heading = table.heading(column)
    qualifier = ct_qualifier(heading)
    if qualifier is None:
        if not heading or captions.VALUE.match(heading):
            return target or title or heading
        is_implied = target and heading_of(heading) is Heading.RESULT
        return target if is_implied else f"{target} {heading}".strip()
    if not qualifier and list(table.headings.values()).count(heading) > 1:
        above = (table.sheet.text(table.top - 1, at) for at in (column, column - 1))
        qualifier = table.heading(column - 1) if column - 1 in table.columns(Heading.OTHER) else ""
        qualifier = qualifier or next(filter(None, above), "")
    return f"{target} {qualifier}".strip() or page.name or heading


def _parts(table: ListTable, keeps_plates_together: bool) -> dict[tuple[str, str], list[int]]:
    """The rows of each plate and target. The dye stands in for a target that has no name."""
    sheet = table.sheet

    def first_of(row: int, columns: list[int]) -> str:
        cells = (sheet.text(row, column) for column in columns)
        return next((c for c in cells if c and plain(c) not in cell_words.NO_TARGET), "")

    targets, dyes = table.columns(Heading.TARGET), table.columns(Heading.DYE)
    plates = [] if keeps_plates_together else table.columns(Heading.PLATE)
    plates = [column for column in plates if len(set(table.cells(column))) > 1]
    about = {row: (first_of(row, targets), first_of(row, dyes)) for row in table.rows}
    dyes_in_well: defaultdict[tuple[str, str | None], set[str]] = defaultdict(set)
    for row, (target, dye) in about.items():
        dyes_in_well[target, table.rows[row]].add(dye)
    shared = {target for (target, _), seen in dyes_in_well.items() if target and len(seen) > 1}

    parts: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    plate = ""
    for row, (target, dye) in about.items():
        plate = " ".join(sheet.text(row, column) for column in plates).strip() or plate
        name = f"{target} ({dye})" if target in shared else target or dye
        parts[f"Plate {plate}" if plate.isdigit() else plate, name].append(row)
    return parts


def _entries(table: ListTable, column: int, rows: list[int]) -> Iterator[SeriesCell]:
    sheet = table.sheet
    name_column, plates = table.name_column, table.columns(Heading.PLATE)
    omits, includes = table.columns(Heading.OMIT), table.columns(Heading.INCLUDE)
    remarks = table.columns(Heading.REMARK, Heading.RESULT)
    verdicts = table.columns(Heading.AMPLIFICATION)
    signs_of_use = table.columns(*NAME_HEADINGS, Heading.TARGET, Heading.DYE, Heading.CONTENT)

    def words(row: int, columns: list[int]) -> list[str]:
        return [plain(sheet.text(row, at)) for at in columns]

    for row in rows:
        cell = sheet.text(row, column)
        if not cell and signs_of_use and cell_words.UNUSED.issuperset(words(row, signs_of_use)):
            continue
        # A line of text that stops before the value has not said that it is blank.
        is_cut = sheet.separator is not None and column >= len(sheet.rows[row])
        yield SeriesCell(
            cell,
            row,
            table.rows[row],
            None if name_column is None else _name_at(table, row, name_column),
            whole_number(sheet.text(row, plates[0])) if plates else None,
            is_omitted=not cell_words.YES.isdisjoint(words(row, omits))
            or not cell_words.NO.isdisjoint(words(row, includes)),
            is_doubted=is_cut or any(map(cell_words.DOUBTS.search, words(row, remarks))),
            amplified=cell_words.AMPLIFIED.get(words(row, verdicts)[0]) if verdicts else None,
        )


def _name_at(table: ListTable, row: int, column: int) -> str | None:
    """A row's name, which a continued row takes from the row that it continues."""
    while not _is_placed(table, row):
        row -= 1
    return str(table.sheet.text(row, column)) or None
