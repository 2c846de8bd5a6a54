"""Lists with a row for each well or name: a series for each value column, target and plate."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from cgt_gui.lab.plates import PlateFormat
from cgt_gui.lab.reads import Kind
from cgt_gui.readers.numerals import is_number, whole_number
from cgt_gui.readers.series import Entry, Role, Series, role_of
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.shapes.tables import (
    NAME_HEADINGS,
    Table,
    find_headed_tables,
    find_unheaded_tables,
)
from cgt_gui.readers.vocabulary import captions, cell_words, plain
from cgt_gui.readers.vocabulary.headings import (
    BLANK_NEGATIVES,
    WORDED_NEGATIVES,
    Heading,
    ct_qualifier,
    heading_of,
)

_AMPLIFIED = {"amp": True, "no amp": False, "noamp": False}


def find_headed_lists(page: Page, plate: PlateFormat | None) -> Iterator[Series]:
    for table in find_headed_tables(page, plate):
        found = table_series(page, table)
        if any(table.rows.values()) or any(series.kind or series.is_result for series in found):
            page.take(range(table.top, max(table.rows) + 1), range(len(table.headings)))
        yield from found


def find_unheaded_lists(page: Page) -> Iterator[Series]:
    for table in find_unheaded_tables(page):
        yield from table_series(page, table)


def table_series(page: Page, table: Table, spans_plates: bool = False) -> list[Series]:
    """With `spans_plates`, or with names alone, the rows of all plates stay in one series."""
    _add_continued_rows(table)
    if _is_curve(table):
        return [Series(table.sheet, table.top, "", (), role=Role.CURVE)]
    title = page.title(table.top if table.headings else table.top + 1)
    title = "" if captions.PLAIN_TITLE.match(title) else title
    target = page.target_title(table.top)
    faults = (page.split_number_fault(table.top, row) for row in table.rows if table.headings)
    template = Series(
        table.sheet,
        table.top,
        "",
        (),
        blank_is_negative=_has_blank_negatives(table),
        names_are_pools=bool(table.columns(Heading.POOL)),
        time_point=page.time_point(table.top),
        fault=next(filter(None, faults), None),
        warnings=table.warnings,
    )
    parts = _parts(table, spans_plates or not any(table.rows.values()))
    found = []
    for column in _value_columns(table):
        about = _describe(template, table, column, title)
        for (plate, part), rows in parts.items():
            label = _label(table, column, part or target, title)
            entries = tuple(_entries(table, column, rows))
            found.append(replace(about, label=label, group=plate or title, entries=entries))
    return found


def _add_continued_rows(table: Table) -> None:
    """Merged cells leave a well or a name on the first of its targets' rows only."""
    sheet, targets = table.sheet, table.columns(Heading.TARGET, Heading.DYE)
    for row in range(min(table.rows), len(sheet.rows)) if targets else ():
        is_placed = any(sheet.text(row, column) for column in table.place_columns)
        if row - 1 in table.rows and not is_placed and sheet.text(row, targets[0]):
            table.rows[row] = table.rows[row - 1]
        elif row > max(table.rows) if row not in table.rows else False:
            break
    table.rows = dict(sorted(table.rows.items()))


def _is_curve(table: Table) -> bool:
    """Whether the table follows each well through cycles, times or temperatures."""
    sheet, first = table.sheet, min(table.rows)
    if table.rows[first] and not (table.columns(Heading.CT) and len(table.rows) < 3):
        same_well = [row for row, well in table.rows.items() if well == table.rows[first]]
        reads = table.columns(Heading.TARGET, Heading.DYE, Heading.PLATE)
        kinds = {tuple(sheet.text(row, column) for column in reads) for row in same_well}
        for column in table.columns(Heading.STEP):
            if len({sheet.text(row, column) for row in same_well}) > len(kinds):
                return True
    if table.columns(Heading.CT):
        return False
    for row in range(max(min(table.top, first - 3), 0), first):
        label, *steps = sheet.filled(row) or [""]
        times = {cell for cell in (label, *steps) if captions.DURATION.match(cell)}
        counts_steps = heading_of(label) is Heading.STEP and all(map(is_number, steps))
        if len(times) > 2 or (counts_steps and len(set(steps)) > 1):
            return True
    return False


def _has_blank_negatives(table: Table) -> bool:
    is_known = any(len(table.words & headings) > 1 for headings in BLANK_NEGATIVES.values())
    return is_known and not table.words & WORDED_NEGATIVES


def _value_columns(table: Table) -> list[int]:
    if ct_columns := table.columns(Heading.CT):
        return ct_columns
    width = max(len(table.sheet.rows[row]) for row in table.rows)
    return [
        column
        for column in range(width)
        if column not in table.place_columns and _may_hold_values(table.heading(column))
    ]


def _may_hold_values(heading: str) -> bool:
    kind = heading_of(heading)
    is_signal = kind is Heading.BOOKKEEPING and captions.SIGNAL.search(heading)
    return kind in (Heading.OTHER, Heading.RESULT) or bool(is_signal) or plain(heading) == "counts"


def _describe(template: Series, table: Table, column: int, title: str) -> Series:
    heading = table.heading(column)
    kind = heading_of(heading)
    if kind is Heading.CT:
        is_restated = any(map(captions.RESTATEMENT.search, (title, table.sheet.name)))
        return replace(template, kind=Kind.CT, role=Role.RESTATED if is_restated else Role.MEASURED)
    role = role_of(heading)
    # A list's title may speak of other columns than this one.
    if role_of(title) is Role.RESTATED or not heading or captions.VALUE.match(heading):
        role = max(role, role_of(title))
    if table.headings and not heading:
        role = max(role, Role.CALCULATED)
    return replace(template, role=role, is_result=kind is Heading.RESULT)


def _label(table: Table, column: int, target: str, title: str) -> str:
    heading = table.heading(column)
    qualifier = ct_qualifier(heading)
    if qualifier is None:
        is_plain = not heading or captions.VALUE.match(heading)
        is_plain = is_plain or (target and heading_of(heading) is Heading.RESULT)
        return (target or title or heading) if is_plain else f"{target} {heading}".strip()
    if not qualifier and table.headings.count(heading) > 1:
        qualifier = table.sheet.text(table.top - 1, column) or table.heading(column - 1)
    sheet_name = "" if captions.PLAIN_TITLE.match(table.sheet.name) else table.sheet.name
    return f"{target} {qualifier}".strip() or sheet_name or "Ct"


def _parts(table: Table, keeps_plates_together: bool) -> dict[tuple[str, str], list[int]]:
    """The rows of each plate and target. The dye stands in for a target that has no name."""
    sheet = table.sheet

    def first_of(row: int, columns: list[int]) -> str:
        cells = (sheet.text(row, column) for column in columns)
        return next(
            (cell for cell in cells if cell and plain(cell) not in cell_words.NO_TARGET), ""
        )

    targets, dyes = table.columns(Heading.TARGET), table.columns(Heading.DYE)
    plates = [] if keeps_plates_together else table.columns(Heading.PLATE)
    plates = [at for at in plates if len({sheet.text(row, at) for row in table.rows} - {""}) > 1]
    about = {row: (first_of(row, targets), first_of(row, dyes)) for row in table.rows}
    dyes_in_well: defaultdict[tuple[str, str | None], set[str]] = defaultdict(set)
    for row, (target, dye) in about.items():
        dyes_in_well[target, table.rows[row]].add(dye)
    shared = {target for (target, _), seen in dyes_in_well.items() if target and len(seen) > 1}

    parts: defaultdict[tuple[str, str], list[int]] = defaultdict(list)
    spellings: dict[str, str] = {}
    plate = ""
    for row, (target, dye) in about.items():
        plate = " ".join(sheet.text(row, column) for column in plates).strip() or plate
        name = f"{target} ({dye})" if target in shared else target or dye
        name = spellings.setdefault(name.casefold(), name)
        parts[f"Plate {plate}" if plate.isdigit() else plate, name].append(row)
    return parts


def _entries(table: Table, column: int, rows: list[int]) -> Iterator[Entry]:
    sheet = table.sheet
    names, plates = table.columns(*NAME_HEADINGS)[:1], table.columns(Heading.PLATE)[:1]
    omits, includes = table.columns(Heading.OMIT), table.columns(Heading.INCLUDE)
    remarks = table.columns(Heading.REMARK, Heading.RESULT)
    verdicts = table.columns(Heading.AMPLIFICATION)
    signs_of_use = table.columns(*NAME_HEADINGS, Heading.TARGET, Heading.DYE)
    name = ""

    def words(row: int, columns: list[int]) -> list[str]:
        return [plain(sheet.text(row, at)) for at in columns]

    for row in rows:
        cell, well = sheet.text(row, column), table.rows[row]
        if well and not cell and signs_of_use and not any(words(row, signs_of_use)):
            continue
        name = _name_at(table, row, names[0]) if names else ""
        # A line of text that stops before the value has not said that it is blank.
        is_cut = sheet.separator is not None and column >= len(sheet.rows[row])
        yield Entry(
            cell,
            row,
            well,
            name or None,
            whole_number(sheet.text(row, plates[0])) if plates else None,
            is_omitted=not cell_words.YES.isdisjoint(words(row, omits))
            or not cell_words.NO.isdisjoint(words(row, includes)),
            is_doubted=is_cut or any(map(cell_words.DOUBTS.search, words(row, remarks))),
            amplified=_AMPLIFIED.get(words(row, verdicts)[0]) if verdicts else None,
        )


def _name_at(table: Table, row: int, column: int) -> str:
    """A row's name, which a continued row takes from the row that it continues."""
    sheet = table.sheet
    while row - 1 in table.rows and not any(sheet.text(row, at) for at in table.place_columns):
        row -= 1
    return sheet.text(row, column)
