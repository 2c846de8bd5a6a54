"""Wells side by side in one row, with a row of values under them for each read."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile

from cgt_gui.lab.measurements import Kind
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.numerals import is_number
from cgt_gui.readers.series import Role, Series, SeriesCell, role_of
from cgt_gui.readers.shapes.curves import counts_steps
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.shapes.tables import are_pool_names, well_in
from cgt_gui.readers.vocabulary import captions, plain
from cgt_gui.readers.vocabulary.flag_headings import flag_heading
from cgt_gui.readers.vocabulary.headings import NAME_HEADINGS, Heading, ct_qualifier, heading_of
from cgt_gui.readers.vocabulary.run_words import ROLE_HEADINGS, control_in

_FEWEST_WELLS = 3
_MOST_HEADING_ROWS = 4
_MOST_READS = 100
_MOST_WAVELENGTHS = 8


def find_wells_across(page: Page) -> Iterator[Series]:
    sheet = page.sheet
    for top in range(len(sheet.rows)):
        runs = [] if page.is_taken(top) else _well_runs(sheet, top)
        if not runs:
            continue
        margin = range(min(runs[0]))
        # Beside "Sample", or in its further rows of headings, N1, N2 and N3 are targets.
        above = list(takewhile(sheet.filled, range(top, top - _MOST_HEADING_ROWS, -1)))
        corners = (next(filter(None, (sheet.text(row, at) for row in above)), "") for at in margin)
        headings = set(map(heading_of, corners))
        rows = _value_rows(sheet, top, runs[0])
        if not rows or headings.intersection(NAME_HEADINGS):
            continue
        if len(rows) > _MOST_READS or _is_curve(sheet, top, margin, rows):
            yield Series(sheet, top, "", (), role=Role.CURVE)
        else:
            for wells in runs:
                yield from _series(page, top, margin, rows, wells)
            yield from _under_no_well(sheet, top, rows, runs)
        page.take(range(top, rows[-1] + 1))


def _under_no_well(
    sheet: Sheet, top: int, rows: list[int], runs: list[dict[int, str]]
) -> Iterator[Series]:
    """The values amid the wells, or right beside them, whose own well is not written."""
    columns = range(max(min(runs[0]) - 1, 1), max(runs[-1]) + 2)
    unheaded = [column for column in columns if not sheet.text(top, column)]
    cells = (SeriesCell(sheet.text(row, column), row) for row in rows for column in unheaded)
    if entries := tuple(entry for entry in cells if is_value(entry.cell)):
        yield Series(sheet, top, "", entries, role=Role.LOOSE)


def _well_runs(sheet: Sheet, top: int) -> list[dict[int, str]]:
    """The wells of a row by their columns. A well that comes again starts another read."""
    cells = sheet.rows[top]
    named = {at: well for at, cell in enumerate(cells) if (well := well_in(cell))}
    if len(named) < _FEWEST_WELLS or any(map(is_value, cells[min(named) :])):
        return []
    runs: list[dict[int, str]] = [{}]
    for column, well in named.items():
        if well in runs[-1].values():
            runs.append({})
        runs[-1][column] = well
    return [wells for wells in runs if len(wells) >= _FEWEST_WELLS]


def _value_rows(sheet: Sheet, top: int, wells: dict[int, str]) -> list[int]:
    rows: list[int] = []
    for row in range(top + 1, len(sheet.rows)):
        cells = [cell for column in wells if (cell := sheet.text(row, column))]
        line, follows_gap = sheet.filled(row), not sheet.filled(row - 1)
        if line and (captions.SECTION_MARK.match(line[0]) or _well_runs(sheet, row)):
            break
        fewest = _FEWEST_WELLS if follows_gap else 1
        has_values = 2 * sum(map(is_value, cells)) > len(cells) >= fewest
        if has_values or (cells and not follows_gap and _describes_values(line[0])):
            rows.append(row)
        elif line and (follows_gap or (rows and 2 * len(cells) < len(wells))):
            break
    return rows


def _describes_values(label: str) -> bool:
    """Whether a row with this label holds the wells' flags or roles."""
    return flag_heading(label) is not None or plain(label) in ROLE_HEADINGS


def _is_curve(sheet: Sheet, top: int, margin: range, rows: list[int]) -> bool:
    for column in margin:
        steps = {sheet.text(row, column) for row in rows} - {""}
        is_timed = counts_steps(sheet.text(top, column))
        if len(steps) > 1 and (is_timed or all(map(captions.DURATION.match, steps))):
            return True
        if len(steps) > _MOST_WAVELENGTHS and all(map(is_number, steps)):
            return True
    return False


def _entries(sheet: Sheet, row: int, wells: dict[int, str], role_row: int) -> Iterator[SeriesCell]:
    are_pools = are_pool_names(list(wells.values()))
    for column, well in wells.items():
        entry = SeriesCell(
            sheet.text(row, column), row, control=control_in(sheet.text(role_row, column))
        )
        yield replace(entry, name=well) if are_pools else replace(entry, well=well)


def _series(
    page: Page, top: int, margin: range, rows: list[int], wells: dict[int, str]
) -> Iterator[Series]:
    sheet = page.sheet
    title = page.title(top)
    label_columns = [at for at in margin if not captions.NOT_A_TITLE.search(sheet.text(top, at))]
    role_row = next((row for row in rows if plain(sheet.filled(row)[0]) in ROLE_HEADINGS), -1)
    for row in rows:
        label = next(filter(None, (sheet.text(row, column) for column in label_columns)), "")
        label = "" if captions.VALUE.match(label) else label
        heading = heading_of(label)
        is_bookkeeping = heading in (Heading.STEP, Heading.CONTENT, Heading.BOOKKEEPING)
        if row == role_row or (is_bookkeeping and not flag_heading(label)):
            continue
        is_ct = heading is Heading.CT
        yield Series(
            sheet,
            top,
            ct_qualifier(label) or label or title,
            tuple(_entries(sheet, row, wells, role_row)),
            group=title,
            heading=label,
            kind=Kind.CT if is_ct else None,
            role=Role.MEASURED if is_ct else role_of(label, title),
            is_result=heading is Heading.RESULT,
        )
