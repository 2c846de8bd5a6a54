"""Exports say things twice. These leave one series for each measurement."""

from collections import defaultdict
from dataclasses import replace

from cgt_gui.lab.measurements import Kind
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.series import Series, SeriesCell, TableKey

_TOO_MANY_FOR_CHANCE = 12


def without_repeats(results: list[Series]) -> list[Series]:
    return _join_continued(_drop_repeated_signals(_drop_repeated_cts(results)))


def _drop_repeated_signals(results: list[Series]) -> list[Series]:
    """One measurement is often exported as a list and again as a grid."""
    alike: defaultdict[object, list[Series]] = defaultdict(list)
    for index, series in enumerate(results):
        values = frozenset((e.well, to_number(e.cell) or e.cell) for e in series.entries if e.cell)
        is_varied = len({value for _, value in values}) >= _TOO_MANY_FOR_CHANCE
        alike[values if series.kind is Kind.SIGNAL and is_varied else index].append(series)
    return [_with_flags_of(copies, first) for first, *copies in alike.values()]


def _drop_repeated_cts(results: list[Series]) -> list[Series]:
    """Leave out tables that only repeat Ct values of a fuller one, as a sheet of calls does."""
    tables: dict[TableKey, list[Series]] = {}
    for series in results:
        if series.kind is Kind.CT:
            tables.setdefault(series.table, []).append(series)
    known_cts: set[tuple[str, float]] = set()
    known_targets: set[str] = set()
    known_headings: set[tuple[str, ...]] = set()
    copies = set()
    for table in sorted(tables.values(), key=lambda each: -sum(len(s.entries) for s in each)):
        entries = (entry for series in table for entry in series.entries if entry.cell)
        cts = set(map(_place_and_number, entries))
        targets = {series.label for series in table if series.names_target}
        headings = table[0].headings
        # Another plate with no amplification would match too, but under the very same headings.
        is_no_chance = any(ct for _, ct in cts) or headings not in known_headings
        if cts and cts <= known_cts and targets <= known_targets and is_no_chance:
            copies.add(table[0].table)
        known_cts |= cts
        known_targets |= targets
        known_headings.add(headings)
    dropped = [series for series in results if series.table in copies]
    kept = [series for series in results if series.table not in copies]
    labels = {series.label for series in kept}
    return [
        _with_flags_of([s for s in dropped if s.label == each.label or s.label not in labels], each)
        for each in kept
    ]


def _with_flags_of(copies: list[Series], series: Series) -> Series:
    """A series with the flags and roles that its copies have for the same values."""
    if not copies:
        return series
    twins: defaultdict[tuple[str, float], list[SeriesCell]] = defaultdict(list)
    for entry in (entry for copy in copies for entry in copy.entries):
        twins[_place_and_number(entry)].append(entry)
    entries = []
    for entry in series.entries:
        for twin in twins[_place_and_number(entry)]:
            entry = entry.with_flags(twin.flags, twin.unclear)
            entry = replace(entry, control=entry.control or twin.control)
        entries.append(entry)
    return replace(series, entries=tuple(entries))


def _place_and_number(entry: SeriesCell) -> tuple[str, float]:
    return entry.place, round(to_number(entry.cell) or 0, 2)


def _join_continued(results: list[Series]) -> list[Series]:
    """Join a list that goes on, with other wells, under its headings repeated."""
    joined: list[Series] = []
    latest: dict[tuple[object, ...], int] = {}
    for series in results:
        key = (series.sheet.name, series.label, series.kind, series.role)
        if key in latest and _continues(earlier := joined[latest[key]], series):
            entries, fault = earlier.entries + series.entries, earlier.fault or series.fault
            joined[latest[key]] = replace(earlier, entries=entries, fault=fault)
        else:
            latest[key] = len(joined)
            joined.append(series)
    return joined


def _continues(earlier: Series, later: Series) -> bool:
    if earlier.is_grid or later.is_grid or later.group not in ("", earlier.group):
        return False
    places = {entry.place for entry in earlier.entries}
    are_new = places.isdisjoint(entry.place for entry in later.entries)
    return are_new and earlier.headings == later.headings
