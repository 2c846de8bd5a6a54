"""Which of a file's series are offered, under what names, and whether one is surely the result."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.lab.cycles import LikeCts, like_cts
from cgt_gui.lab.measurements import Kind
from cgt_gui.readers.flag_meanings import are_verdicts
from cgt_gui.readers.kinds import kind_of
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.series import Role, Series, TableKey, prefer
from cgt_gui.readers.stand_ins import says_no_amplification
from cgt_gui.readers.unfilled import like_its_neighbour, without_unused_blanks
from cgt_gui.readers.vocabulary.flag_headings import flag_heading
from cgt_gui.readers.vocabulary.headings import Heading, ct_qualifier, heading_of

_FEWEST_FOR_A_PATTERN = 12


def offered(found: Sequence[Series]) -> list[Series]:
    """The series that hold results, each with its kind, the likeliest first."""
    kinds = [(series, kind_of(series)) for series in found if series.role < Role.CURVE]
    known = [replace(series, kind=kind) for series, kind in kinds if kind]
    results = []
    for series, kind in kinds:
        if kind:
            results.append(_with_kind(series, kind))
        elif unfilled := like_its_neighbour(series, known):
            results.append(unfilled)
    results = prefer(results, lambda series: not series.sheet.is_hidden)
    results = without_unused_blanks(_only_cts(_drop_verdicts_on_cts(results), found))
    if any(series.role is Role.MEASURED and not series.units for series in results):
        results = [replace(s, role=max(s.role, Role.CALCULATED)) if s.units else s for s in results]
    with_wells = {s.kind for s in results if s.has_wells and s.role is Role.MEASURED}
    if with_wells:
        results = [s for s in results if s.has_wells or s.kind not in {Kind.SIGNAL, *with_wells}]
    if any(series.role is Role.MEASURED for series in results):
        results = [series for series in results if series.role < Role.RESTATED]
    results.sort(key=lambda series: series.role)
    return results


def _numbers(series: Series) -> list[float]:
    return [number for entry in series.entries if (number := to_number(entry.cell)) is not None]


def _with_kind(series: Series, kind: Kind) -> Series:
    if (series.kind, kind) == (Kind.CT, Kind.CALL) and heading_of(series.label) is Heading.RESULT:
        series = replace(series, label=series.heading)  # "CT result" is for chlamydia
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


def _drop_verdicts_on_cts(results: list[Series]) -> list[Series]:
    """Under "Result" or "Amp Status", "No Amp" is a flag on the file's Ct values, not one more."""
    titles = {s.heading or s.label for s in results if s.kind is Kind.CT and any(_numbers(s))}

    def is_verdict(series: Series) -> bool:
        title = series.heading or series.label
        about = flag_heading(title)
        if about is None or about.subject or title in titles or heading_of(title) is Heading.CT:
            return False
        return are_verdicts([entry.cell for entry in series.entries if entry.cell])

    return [series for series in results if not is_verdict(series)] if titles else results


def _only_cts(results: list[Series], found: Sequence[Series]) -> list[Series]:
    """Where a file has Ct values they alone count, and a list headed "Ct" before any other."""
    called = {series.table for series in results if series.is_result and series.has_cells}
    cts = [s for s in results if s.kind is Kind.CT and (s.has_cells or s.table not in called)]
    if not cts:
        return [series for series in results if series.kind is not Kind.CT]
    headed = {series.table for series in found if series.kind is Kind.CT}
    lists = {series.table for series in cts if series.has_wells and not series.is_grid} & headed
    tables = {series.table for series in cts}
    labels = {(series.table, series.label) for series in cts}
    targets = [
        target
        for series in results
        if not lists or series.table in lists
        if series.kind is Kind.CT or (series.table, series.label) not in labels
        if (target := _as_target(series, tables))
    ]
    return prefer(targets, lambda series: series.role is Role.MEASURED)


def _as_target(series: Series, ct_tables: set[TableKey]) -> Series | None:
    """In a sheet kept by hand, a pathogen's column or grid may not say that it holds Ct values."""
    if series.kind is Kind.CT:
        return series
    if series.role is not Role.MEASURED or series.is_result:
        return None
    if series.kind is Kind.SIGNAL:
        are_cts = like_cts(_numbers(series)) is LikeCts.WHOLLY
        return replace(series, kind=Kind.CT) if are_cts else None
    if series.table not in ct_tables:
        return None
    is_all_negative = all(says_no_amplification(e.cell) for e in series.entries if e.cell)
    return replace(series, kind=Kind.CT) if is_all_negative else series


def former_names(results: Sequence[Series]) -> tuple[tuple[str, str], ...]:
    """The names that differ where a column goes by one row of its headings, as in release 0.2.0."""
    before = [replace(series, label=_former_label(series)) for series in results]
    names = zip(unique_names(results), unique_names(before), before, strict=True)
    return tuple((name, was) for name, was, series in names if series.label and was != name)


def _former_label(series: Series) -> str:
    if series.column is None or not series.heading:
        return series.label
    own, below = (series.sheet.text(series.top + step, series.column) for step in (0, 1))
    if own == series.heading:
        return series.label
    if heading_of(below) is Heading.CT and series.entries[0].row == series.top + 2:
        own = below
    return str(ct_qualifier(own) or own)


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
