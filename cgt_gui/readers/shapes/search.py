"""Search a sheet for every shape, and apply what one part of it says about another."""

from bisect import bisect
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.numerals import whole_number
from cgt_gui.readers.series import Role, Series
from cgt_gui.readers.shapes.across import find_wells_across
from cgt_gui.readers.shapes.blocks import as_one_list
from cgt_gui.readers.shapes.curves import find_curves, find_curves_across
from cgt_gui.readers.shapes.grids import find_grids, rows_unclear
from cgt_gui.readers.shapes.lists import find_headed_lists, find_unheaded_lists
from cgt_gui.readers.shapes.loose import find_loose_values
from cgt_gui.readers.shapes.odd_grids import find_bare_grids, find_turned_grids
from cgt_gui.readers.shapes.page import Page
from cgt_gui.readers.vocabulary import captions, cell_words, plain


def find_series(sheet: Sheet, plate: PlateFormat | None) -> Iterator[Series]:
    """All that a sheet holds. The surest shapes go first, and take their cells from the rest."""
    if blocks := as_one_list(sheet):
        listed, rest = blocks
        yield from find_headed_lists(Page(listed), plate)
        yield from find_loose_values(Page(rest))
        return
    page = Page(sheet)
    yield from find_curves(page)
    yield from find_grids(page)
    yield from find_turned_grids(page)
    yield from find_wells_across(page)
    yield from find_headed_lists(page, plate)
    yield from find_unheaded_lists(page, plate)
    yield from find_bare_grids(page)
    yield from find_loose_values(page)
    yield from find_curves_across(page)


def as_their_sheets_say(found: list[Series]) -> list[Series]:
    """The series in their file's order, with what other parts of each sheet say about them."""
    said = []
    for sheet, own in groupby(found, lambda series: series.sheet):
        in_order = sorted(own, key=lambda series: series.top)
        said += _mark_time_points(_apply_saturation_flags(_name_by_block(sheet, in_order)))
    return said


def _name_by_block(sheet: Sheet, found: list[Series]) -> list[Series]:
    """A block's opening line names its plate, its mode, and its wavelengths in their order."""
    openings = [
        row
        for row, cells in enumerate(sheet.rows)
        if len(cells) > captions.BLOCK_WAVELENGTHS.start
        and cells[0].casefold() == captions.BLOCK_OPENING
    ]
    named = []
    seen: Counter[int] = Counter()
    for series in found:
        block = bisect(openings, series.top)
        if block and series.role < Role.RESTATED and series.has_cells:
            series = _in_block(series, openings[block - 1], seen[block])
            seen[block] += 1
        named.append(series)
    return named


def _in_block(series: Series, opening: int, index: int) -> Series:
    fields = series.sheet.rows[opening]
    if any(captions.KINETIC.match(field) for field in fields[captions.BLOCK_NAME + 1 :]):
        return replace(series, role=Role.CURVE)
    # Fluorescence has one field more before its wavelengths, and their count stands first.
    sheet = series.sheet
    listed = (at for at in captions.BLOCK_WAVELENGTHS if len(sheet.text(opening, at)) > 2)
    at = next(listed, len(fields))
    wavelengths, plate = sheet.text(opening, at).split() or ["Values"], fields[captions.BLOCK_NAME]
    if index < len(wavelengths):
        stated_rows = whole_number(sheet.text(opening, at + captions.BLOCK_ROWS_AFTER_WAVELENGTHS))
        rows = {entry.well[0] for entry in series.entries if entry.well and entry.cell}
        if series.is_grid and stated_rows and len(rows) < stated_rows:
            series = replace(series, fault=rows_unclear(sheet, series.top, stated_rows))
        return replace(series, label=wavelengths[index], group=plate, role=Role.MEASURED)
    return replace(series, label="Reduced", group=plate, role=Role.CALCULATED)


def _apply_saturation_flags(found: list[Series]) -> list[Series]:
    """A grid of flags marks the saturated wells of the grids since the flags before it."""
    done: list[Series] = []
    waiting: list[Series] = []
    for series in found:
        if not captions.SATURATION_FLAGS.match(series.label):
            waiting.append(series)
            continue
        flags = {
            entry.well: entry.cell
            for entry in series.entries
            if plain(entry.cell) in cell_words.SATURATED
        }
        done += [_overwritten(earlier, flags) for earlier in waiting]
        waiting = []
    return done + waiting


def _overwritten(series: Series, cells: dict[str | None, str]) -> Series:
    entries = (replace(entry, cell=cells.get(entry.well, entry.cell)) for entry in series.entries)
    return replace(series, entries=tuple(entries))


def _mark_time_points(found: list[Series]) -> list[Series]:
    """Tables titled with different cycles or times are one kinetic run."""
    if len({series.time_point for series in found} - {""}) < 2:
        return found
    return [
        replace(series, role=Role.CURVE) if series.time_point and not series.kind else series
        for series in found
    ]
