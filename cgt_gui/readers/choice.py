"""Which of a file's series are offered, under what names, and whether one is surely the result."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from cgt_gui.lab.reads import Kind
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.series import Role, Series
from cgt_gui.readers.values import could_be_cts, kind_of, says_no_amplification
from cgt_gui.readers.vocabulary.headings import ct_qualifier

_FEWEST_FOR_A_PATTERN = 12


def offered(found: Sequence[Series]) -> list[Series]:
    """The series that hold results, each with its kind, the likeliest first."""
    results = [
        _with_kind(series, kind)
        for series in found
        if series.role is not Role.CURVE and (kind := kind_of(series))
    ]
    results = _prefer(results, lambda series: not series.sheet.is_hidden)
    results = _only_cts(results, headed={_table(s) for s in found if s.kind is Kind.CT})
    # A target that is blank throughout still counts, if its table has any value.
    filled = {_table(series) for series in results if _has_cells(series)}
    results = _prefer(
        results, lambda s: _table(s) in filled if s.kind is Kind.CT else _has_cells(s)
    )
    with_wells = {s.kind for s in results if s.has_wells and s.role is Role.MEASURED}
    if with_wells:
        results = [s for s in results if s.has_wells or s.kind not in {Kind.SIGNAL, *with_wells}]
    if any(series.role is Role.MEASURED for series in results):
        results = [series for series in results if series.role < Role.RESTATED]
    results.sort(key=lambda series: series.role)
    return _settle_blanks(_join_continued(_drop_repeated_signals(_drop_repeated_cts(results))))


def _prefer(results: list[Series], is_better: Callable[[Series], bool]) -> list[Series]:
    return list(filter(is_better, results)) or results


def _has_cells(series: Series) -> bool:
    return any(entry.cell for entry in series.entries)


def _table(series: Series) -> tuple[str, int]:
    return series.sheet.name, series.top


def _numbers(series: Series) -> list[float]:
    return [number for entry in series.entries if (number := to_number(entry.cell)) is not None]


def _with_kind(series: Series, kind: Kind) -> Series:
    is_layout = kind is Kind.SIGNAL and series.role is Role.MEASURED and _is_pattern(series)
    return replace(series, kind=kind, role=Role.CALCULATED if is_layout else series.role)


def _is_pattern(series: Series) -> bool:
    """Whether the numbers were set rather than measured: a count, or the same along each line."""
    numbers = _numbers(series)
    if len(numbers) < _FEWEST_FOR_A_PATTERN:
        return False
    if sorted(set(numbers)) == list(range(1, len(numbers) + 1)):
        return True
    wells = [(entry.well, entry.cell) for entry in series.entries if entry.well and entry.cell]
    for part in (slice(1), slice(1, None)):
        lines = {well[part] for well, _ in wells}
        pairs = {(well[part], cell) for well, cell in wells}
        if len(pairs) == len(lines) <= len(wells) / 2 and len(set(numbers)) > 2:
            return True
    return False


def _only_cts(results: list[Series], headed: set[tuple[str, int]]) -> list[Series]:
    """Where a file has Ct values they alone count, and an export's own list before any other."""
    cts = [series for series in results if series.kind is Kind.CT]
    if not cts:
        return results
    lists = {_table(s) for s in cts if s.has_wells and not s.is_grid} & headed
    kept = [series for series in results if not lists or _table(series) in lists]
    tables = set(map(_table, cts))
    targets = [target for series in kept if (target := _as_target(series, tables))]
    return _prefer(targets, lambda series: series.role is Role.MEASURED)


def _as_target(series: Series, ct_tables: set[tuple[str, int]]) -> Series | None:
    """In a sheet kept by hand, a pathogen's column or grid may not say that it holds Ct values."""
    if series.kind is Kind.CT:
        return series
    if series.role is not Role.MEASURED or series.is_result:
        return None
    if series.kind is Kind.SIGNAL:
        return replace(series, kind=Kind.CT) if could_be_cts(_numbers(series)) else None
    if _table(series) not in ct_tables:
        return None
    is_all_negative = all(says_no_amplification(e.cell) for e in series.entries if e.cell)
    return replace(series, kind=Kind.CT) if is_all_negative else series


def _drop_repeated_signals(results: list[Series]) -> list[Series]:
    """One measurement is often exported twice, as a list and as a grid."""
    distinct: dict[object, Series] = {}
    for index, series in enumerate(results):
        values = frozenset((e.well, to_number(e.cell) or e.cell) for e in series.entries if e.cell)
        is_varied = len({value for _, value in values}) >= _FEWEST_FOR_A_PATTERN
        distinct.setdefault(values if series.kind is Kind.SIGNAL and is_varied else index, series)
    return list(distinct.values())


def _drop_repeated_cts(results: list[Series]) -> list[Series]:
    """Leave out tables of Ct values that only repeat an earlier one, as on a sheet of calls."""
    tables: dict[tuple[str, int], list[Series]] = {}
    for series in results:
        tables.setdefault(_table(series), []).append(series)
    seen: set[tuple[str | None, float]] = set()
    labels: set[str] = set()
    copies = set()
    headings: set[tuple[str, ...]] = set()
    for key, table in sorted(
        tables.items(), key=lambda item: -sum(len(s.entries) for s in item[1])
    ):
        facts = {
            (entry.well or entry.name, round(to_number(entry.cell) or 0, 2))
            for series in table
            for entry in series.entries
            if entry.cell and series.kind is Kind.CT
        }
        targets = {
            s.label for s in table if s.label != s.sheet.name and ct_qualifier(s.label) != ""
        }
        # Another plate with no amplification would match too, but under the very same headings.
        heading = tuple(table[0].sheet.filled(table[0].top))
        is_no_chance = any(value for _, value in facts) or heading not in headings
        if facts and facts <= seen and targets <= labels and is_no_chance:
            copies.add(key)
        seen |= facts
        headings.add(heading)
        labels.update(series.label for series in table)
    return [series for series in results if _table(series) not in copies]


def _join_continued(results: list[Series]) -> list[Series]:
    """Join a list that goes on, with other wells, under its headings repeated."""
    joined: list[Series] = []
    latest: dict[tuple[object, ...], int] = {}
    for series in results:
        key = (series.sheet.name, series.label, series.kind, series.role)
        if key in latest and _continues(joined[latest[key]], series):
            earlier = joined[latest[key]]
            joined[latest[key]] = replace(
                earlier,
                entries=earlier.entries + series.entries,
                fault=earlier.fault or series.fault,
            )
        else:
            latest[key] = len(joined)
            joined.append(series)
    return joined


def _continues(earlier: Series, later: Series) -> bool:
    if earlier.is_grid or later.is_grid or later.group not in ("", earlier.group):
        return False
    if earlier.sheet.filled(earlier.top) != later.sheet.filled(later.top):
        return False
    places = {entry.well or entry.name for entry in earlier.entries}
    return places.isdisjoint(entry.well or entry.name for entry in later.entries)


def _settle_blanks(results: list[Series]) -> list[Series]:
    """Where the file has a word for no amplification, its blanks mean something else."""
    cells = {e.cell for series in results if series.kind is Kind.CT for e in series.entries}
    if not any(map(says_no_amplification, cells - {""})):
        return results
    return [replace(series, blank_is_negative=False) for series in results]


def unique_names(results: Sequence[Series]) -> list[str]:
    """Each series' label, with its plate, its sheet or a number only where labels clash."""
    names = [series.label or "Values" for series in results]
    for prefixes in ([s.sheet.name for s in results], [s.group for s in results]):
        rivals: dict[str, set[str]] = {}
        for name, prefix in zip(names, prefixes, strict=True):
            rivals.setdefault(name, set()).add(prefix)
        names = [
            f"{prefix} {name}".strip() if len(rivals[name]) > 1 and prefix != name else name
            for name, prefix in zip(names, prefixes, strict=True)
        ]
    used: Counter[str] = Counter()
    unique = []
    for name in names:
        numbered = name
        while used[numbered.casefold()]:
            used[name.casefold()] += 1
            numbered = f"{name} ({used[name.casefold()]})"
        used[numbered.casefold()] += 1
        unique.append(numbered)
    return unique
