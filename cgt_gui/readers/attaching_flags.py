"""Give each value the flags that speak of it, from its own row or from another table."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from cgt_gui.lab.measurements import Flag, Kind, Says
from cgt_gui.lab.questions import About, Unclear
from cgt_gui.readers.containers.sheet import shown
from cgt_gui.readers.flag_meanings import are_verdicts, flags_in, heading_of_flags, is_unknown_word
from cgt_gui.readers.numerals import is_number, to_number
from cgt_gui.readers.result_cells import ResultCells
from cgt_gui.readers.series import Role, Series, SeriesCell
from cgt_gui.readers.spoken_of import is_of_internal_control, targets_of_flags
from cgt_gui.readers.stand_ins import LAST_CYCLES
from cgt_gui.readers.vocabulary.flag_headings import Sort

_OF_ONE_CURVE = (Says.CURVE, Says.NO_CURVE, Says.CAPPED)
_FAILURES = (Says.INVALID, Says.INCONCLUSIVE)


def with_flags(results: list[Series], found: Sequence[Series]) -> list[Series]:
    """The results, with the flags from all that was `found` in their file."""
    sources = list(_sources(results, found))
    if not any(source.entries for source in sources):
        return results
    cells = ResultCells(results)
    cts = (series for series in results if series.kind is Kind.CT)
    lacking_a_ct = {(s.group, e.place) for s in cts for e in s.entries if not _has_ct(e)}
    for source, targets in targets_of_flags(sources, results):
        is_one_of_many = len({series.label for series in targets}) > 1
        for series in targets:
            only_failures = is_of_internal_control(source, series)
            for place in source.entries:
                (flag,) = place.flags
                if only_failures and flag.says not in _FAILURES:
                    continue
                flag = flag._replace(is_shared=flag.is_shared or is_one_of_many)
                is_new = flag.says is Says.UNKNOWN and is_unknown_word(flag.text)
                for entry in cells.same_test(series, source, place):
                    if is_new:
                        word = Unclear(About.WORD, str(source.heading), flag.text)
                        cells.mark(entry, word._replace(is_shared=flag.is_shared))
                    is_of_another = (series.group, entry.place) in lacking_a_ct and _has_ct(entry)
                    cells.flag(entry, _fitted(flag, is_of_another))
    return [cells.flagged(series) for series in results]


def _sources(results: list[Series], found: Sequence[Series]) -> Iterator[Series]:
    """The series of flags: columns of lists, and grids or rows that turn out to hold words."""
    measured = {id(series.entries) for series in results if series.kind is not Kind.CALL}
    reads_hidden_sheets = any(series.sheet.is_hidden for series in results)
    for series in found:
        if series.sheet.is_hidden and not reads_hidden_sheets:
            continue
        may_be_flags = series.column is None and series.role < Role.RESTATED
        if series.role is Role.FLAGS:
            yield series
        elif may_be_flags and id(series.entries) not in measured and (flags := _as_flags(series)):
            yield flags


def _as_flags(series: Series) -> Series | None:
    cells = [shown(entry.cell) for entry in series.entries]
    filled = [cell for cell in cells if cell]
    about = heading_of_flags(series.label, filled)
    # "Results" is also the title of layouts and of numbers.
    if about is None or (about.sort is Sort.VERDICT and not are_verdicts(filled)):
        return None
    flags = flags_in(series.label, about.sort, [cell for cell in cells if not is_number(cell)])
    entries = (
        replace(entry, flags=(flags[cell],))
        for entry, cell in zip(series.entries, cells, strict=True)
        if cell in flags
    )
    return replace(series, entries=tuple(entries), heading=series.label, flag_heading=about)


def _fitted(flag: Flag, is_of_another: bool) -> Flag:
    """A well's word about one of its curves, as it bears on this one."""
    if not flag.is_shared or flag.says not in _OF_ONE_CURVE:
        return flag
    # Applied Biosystems raises NOAMP on a sound internal control whose target is negative.
    if flag.says is Says.NO_CURVE and is_of_another:
        return flag._replace(says=Says.NOTHING)
    return flag._replace(is_shared=flag.says is Says.CURVE)


def _has_ct(entry: SeriesCell) -> bool:
    number = to_number(entry.cell) or 0
    return number > 0 and number not in LAST_CYCLES
