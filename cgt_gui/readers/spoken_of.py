"""Which of a file's results a column or grid of flags speaks of."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from cgt_gui.lab.measurements import Kind
from cgt_gui.readers.series import Series, TableKey, prefer
from cgt_gui.readers.vocabulary.flag_headings import (
    INTERNAL_CONTROLS,
    Sort,
    are_alike,
    flag_heading,
    subject_of,
)


def targets_of_flags(
    sources: Sequence[Series], results: Sequence[Series]
) -> Iterator[tuple[Series, list[Series]]]:
    """Each series of flags with its results. Where that stays unclear, it has them all."""
    parts: defaultdict[tuple[TableKey, str, str], list[Series]] = defaultdict(list)
    for series in results:
        parts[series.table, series.group, series.target].append(series)
    numbers = [series for series in results if series.kind is not Kind.CALL]
    tables = {series.table for series in numbers if series.column is not None}

    rivals: defaultdict[object, list[tuple[Series, list[Series]]]] = defaultdict(list)
    for source in sources:
        candidates = [
            series
            for series in parts.get((source.table, source.group, source.target), ())
            if is_beside(source, series)
        ]
        if source.table not in tables:
            candidates += _elsewhere(source, numbers)
        targets = [each for each in _named(source, candidates) if _may_flag(source, each)]
        if source.is_grid or source.table in tables:
            rivals[source.heading, *map(id, targets)].append((source, targets))
        else:
            yield source, targets
    for alike in rivals.values():
        for at, (source, targets) in enumerate(alike):
            # As many "Result" columns or grids as there are reads: each has its own, in order.
            yield source, [targets[at]] if len(alike) == len(targets) else targets


def reads_spoken_of(source: Series, results: list[Series]) -> list[Series]:
    """The results that any other series is about."""
    beside = [series for series in results if is_beside(source, series)]
    if not beside:
        return _elsewhere(source, results)
    own = [each for each in beside if (each.group, each.target) == (source.group, source.target)]
    return _named(source, own)


def is_beside(source: Series, series: Series) -> bool:
    """Whether they are two columns of one list."""
    return source.table == series.table and source.column is not None


def is_of_internal_control(source: Series, series: Series) -> bool:
    """Whether these are a control's flags, whose "positive" says nothing of this target."""
    subject = _subject(source, series)
    return bool(subject & INTERNAL_CONTROLS) and not are_alike(subject, subject_of(series.label))


def _subject(source: Series, series: Series) -> frozenset[str]:
    """The words that name the flags' target, beyond what a shared row says already."""
    in_heading = source.flag_heading.subject if source.flag_heading else subject_of(source.label)
    return in_heading if is_beside(source, series) else in_heading | subject_of(source.target)


def _elsewhere(source: Series, results: list[Series]) -> list[Series]:
    """The results of other tables, as near to these flags as can be told."""
    near = _named(source, results)
    near = prefer(near, lambda series: bool(source.group) and series.group == source.group)
    return prefer(near, lambda series: series.sheet is source.sheet)


def _named(source: Series, results: list[Series]) -> list[Series]:
    """The results of the target that the flags name; all of them if they name none."""
    targets = [series for series in results if not _is_verdict_column(series)]
    subjects = [(each, _subject(source, each), subject_of(each.label)) for each in targets]
    same = [series for series, named, own in subjects if named and named == own]
    return same or [series for series, named, own in subjects if are_alike(named, own)] or results


def _is_verdict_column(series: Series) -> bool:
    return series.kind is Kind.CALL and flag_heading(series.heading) is not None


def _may_flag(source: Series, series: Series) -> bool:
    """No column flags itself, and calls are not flagged with other calls."""
    if is_beside(source, series) and source.column == series.column:
        return False
    is_verdict = source.flag_heading is not None and source.flag_heading.sort is Sort.VERDICT
    return not (is_verdict and series.kind is Kind.CALL)
