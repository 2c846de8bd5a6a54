"""Lists with a row for each well or name: a series for each value column, target and plate."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from unicodedata import normalize

from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.readers.containers.sheet import Unmeasured
from cgt_gui.readers.series import Role, Series, SeriesCell, role_of
from cgt_gui.readers.shapes.curves import is_axis
from cgt_gui.readers.shapes.habits import has_blank_negatives, is_failed_ct, with_habits
from cgt_gui.readers.shapes.list_rows import add_unplaced_rows, column_labels, row_places
from cgt_gui.readers.shapes.loose import loose_rows
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.shapes.side_columns import aside_series, flag_series
from cgt_gui.readers.shapes.tables import ListTable, Parts, find_headed_tables, find_unheaded_tables
from cgt_gui.readers.shapes.wells import settle_wells
from cgt_gui.readers.vocabulary import captions, cell_words, plain
from cgt_gui.readers.vocabulary.flag_headings import are_alike, flag_heading, subject_of
from cgt_gui.readers.vocabulary.headings import NAME_HEADINGS, Heading, ct_qualifier, heading_of
from cgt_gui.readers.vocabulary.instruments import REPORTED_CT, WORDED_NEGATIVES


def find_headed_lists(page: Page, plate: PlateFormat | None) -> Iterator[Series]:
    tables = find_headed_tables(page, expects_tubes=plate is not None and plate.is_rotor)
    settle_wells(tables, plate)
    for table in tables:
        yield from table_series(page, table)
        # Numbers beside names may yet turn out to have wells, under a heading new to us.
        if table.has_wells or table.columns(Heading.CT, Heading.RESULT, Heading.POOL):
            page.take(
                range(table.top, table.extent.stop),
                range(table.span.start, max(table.headings) + 1),
            )


def find_unheaded_lists(page: Page, plate: PlateFormat | None) -> Iterator[Series]:
    for table in find_unheaded_tables(page):
        settle_wells([table], plate)
        yield from table_series(page, table)


def table_series(page: Page, table: ListTable, spans_plates: bool = False) -> Iterator[Series]:
    """With `spans_plates`, or with names alone, the rows of all plates stay in one series."""
    add_unplaced_rows(table)
    if _is_curve(table):
        yield Series(table.sheet, table.top, "", (), role=Role.CURVE)
        return
    top = table.top if table.is_headed else table.top + 1
    title, titled_target = page.title(top), page.target_title(top)
    widest = max(range(table.top, table.start), key=lambda row: len(table.sheet.rows[row]))
    faults = (page.split_number_fault(widest, row) for row in table.rows if table.is_headed)
    template = Series(
        table.sheet,
        table.top,
        "",
        (),
        group=title,
        target=titled_target,
        labels=tuple(column_labels(table)),
        names_are_pools=heading_of(table.heading(table.name_column)) is Heading.POOL,
        time_point=page.time_point(top),
        doubt=table.doubt,
        fault=next(filter(None, faults), None),
        remarks=table.remarks,
    )
    template = with_habits(template, table)
    parts = _parts(table, spans_plates or not table.has_wells)
    has_targets = any(target for _, target in parts)
    places = row_places(table)
    value_columns = _value_columns(table)
    for column in value_columns:
        about = _describe(template, table, column, title)
        if about.role is Role.MEASURED:
            yield from loose_rows(page, table, about, column)
        for (plate, target), rows in parts.items():
            entries = tuple(_entries(table, column, [places[row] for row in rows]))
            if target or not has_targets or any(entry.cell for entry in entries):
                part = replace(about, group=plate or title, target=target or titled_target)
                label = _label(page, table, column, part.target, title)
                yield replace(part, label=label, entries=entries)
    if not _is_restated(table, title):
        yield from flag_series(template, table, parts, places)
        yield from aside_series(template, table, parts, places, value_columns)


def _is_curve(table: ListTable) -> bool:
    """Whether the table follows each well through cycles, times or temperatures."""
    sheet, first = table.sheet, min(table.rows)
    steps = table.columns(Heading.STEP)
    if table.has_wells:
        same_well = [row for row, well in table.rows.items() if well == table.rows[first]]
    else:
        # A name with several results, each with its time or its number, has replicates.
        names = {row: sheet.text(row, table.place_columns[0]) for row in table.rows}
        same_well = [row for row, name in names.items() if name == names[first]]
        steps = [] if table.columns(Heading.CT, Heading.RESULT) else steps
    reads = table.columns(Heading.TARGET, Heading.DYE, Heading.PLATE, Heading.RUN)
    read_count = len({tuple(sheet.text(row, column) for column in reads) for row in same_well})
    for column in steps:
        if len({sheet.text(row, column) for row in same_well}) > read_count:
            return True
    above = range(max(min(table.top, first - 3), 0), first)
    return not table.columns(Heading.CT) and any(is_axis(sheet.filled(row)) for row in above)


def _value_columns(table: ListTable) -> list[int]:
    ct_columns = table.columns(Heading.CT)
    if reported := [at for at in ct_columns if plain(table.heading(at)) in REPORTED_CT]:
        return reported
    if ct_columns and (has_blank_negatives(table) or table.words & WORDED_NEGATIVES):
        return [at for at in ct_columns if not ct_qualifier(table.heading(at))] or ct_columns
    if ct_columns and table.columns(Heading.TARGET, Heading.DYE):
        return ct_columns
    # A table kept by hand may head its other targets with their bare names.
    width = max(len(table.sheet.rows[row]) for row in table.rows)
    return [
        column
        for column in range(table.span.start, min(max([width, *ct_columns]) + 1, table.span.stop))
        if column not in table.place_columns and _may_hold_values(table.heading(column))
        if not _flags_a_ct(table, column, ct_columns)
    ]


def _flags_a_ct(table: ListTable, column: int, ct_columns: list[int]) -> bool:
    """Whether a column such as "N Result" only puts a column of Ct values into words."""
    heading = table.heading(column)
    about = flag_heading(heading) if heading_of(heading) is Heading.OTHER else None
    return about is not None and any(
        not about.subject or are_alike(about.subject, subject_of(table.heading(at)))
        for at in ct_columns
        if table.cells(at)
    )


def _may_hold_values(heading: str) -> bool:
    kind = heading_of(heading)
    is_signal = kind is Heading.BOOKKEEPING and captions.SIGNAL.search(heading)
    return kind in (Heading.CT, Heading.RESULT, Heading.OTHER) or bool(is_signal)


def _describe(template: Series, table: ListTable, column: int, title: str) -> Series:
    heading = table.heading(column)
    kind = table.kinds.get(column)
    template = replace(template, heading=heading, column=column)
    if kind is Heading.CT:
        role = Role.RESTATED if _is_restated(table, title) else Role.MEASURED
        return replace(template, kind=Kind.CT, role=role)
    role = role_of(heading)
    # A list's title may speak of other columns than this one, unless it has no name of its own.
    if role_of(title) is Role.RESTATED or not heading or captions.VALUE.match(heading):
        role = max(role, role_of(title))
    if table.is_headed and not heading:
        role = max(role, Role.CALCULATED)
    return replace(template, role=role, is_result=kind is Heading.RESULT)


def _is_restated(table: ListTable, title: str) -> bool:
    return Role.RESTATED in (role_of(title), role_of(table.sheet.name))


def _label(page: Page, table: ListTable, column: int, target: str, title: str) -> str:
    heading = table.heading(column)
    qualifier = "" if plain(heading) in REPORTED_CT else ct_qualifier(heading)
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


def _parts(table: ListTable, keeps_plates_together: bool) -> Parts:
    """The rows of each plate and target. The dye stands in for a target that has no name.

    A target that is typed in several ways goes by the first.
    """
    sheet, spellings = table.sheet, dict[str, str]()

    def first_of(row: int, columns: list[int]) -> str:
        cells = (sheet.text(row, column) for column in columns)
        name = next((c for c in cells if c and plain(c) not in cell_words.NO_TARGET), "")
        return spellings.setdefault(normalize("NFKC", name).casefold().rstrip("."), name)

    targets, dyes = table.columns(Heading.TARGET), table.columns(Heading.DYE)
    plates = [] if keeps_plates_together else sorted(table.columns(Heading.PLATE, Heading.RUN))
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


def _entries(table: ListTable, column: int, places: list[SeriesCell]) -> Iterator[SeriesCell]:
    """A column's cells in these rows, without those of unused wells."""
    sheet = table.sheet
    signs_of_use = table.columns(*NAME_HEADINGS, Heading.TARGET, Heading.DYE, Heading.CONTENT)
    verdicts = table.columns(Heading.RESULT, Heading.FLAG)
    for place in places:
        cell = sheet.text(place.row, column)
        signs = (plain(sheet.text(place.row, at)) for at in signs_of_use)
        is_blank = not cell and not isinstance(cell, Unmeasured)
        if is_blank and signs_of_use and cell_words.UNUSED.issuperset(signs):
            # Instruments call unused wells negative, but never positive.
            calls = (cell_words.call_in(sheet.text(place.row, at)) for at in verdicts)
            if not any(call and call.is_reactive for call in calls):
                continue
        # A line of text that stops before the value has not said that it is blank.
        is_cut = sheet.separator is not None and column >= len(sheet.rows[place.row])
        yield replace(place, cell=cell, is_doubted=is_cut or is_failed_ct(table, cell))
