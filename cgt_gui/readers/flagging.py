"""Give each value the flags that speak of it, from its own row or from another table."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from cgt_gui.lab.results.measurements import Flag, Kind, Says
from cgt_gui.readers.containers.sheet import shown
from cgt_gui.readers.flag_targets import is_beside, is_of_internal_control, targets_of_flags
from cgt_gui.readers.flags import are_verdicts, flags_in, heading_of_flags
from cgt_gui.readers.numerals import is_number, to_number
from cgt_gui.readers.series import Role, Series, SeriesCell
from cgt_gui.readers.stand_ins import LAST_CYCLES
from cgt_gui.readers.vocabulary.flag_headings import Sort

_OF_ONE_CURVE = (Says.CURVE, Says.NO_CURVE, Says.CAPPED)
_FAILURES = (Says.INVALID, Says.INCONCLUSIVE)


def with_flags(results: list[Series], found: Sequence[Series]) -> list[Series]:
    """The results, with the flags from all that was `found` in their file."""
    sources = list(_sources(results, found))
    if not any(source.entries for source in sources):
        return results
    cells = _Cells(results)
    for source, targets in targets_of_flags(sources, results):
        is_one_of_many = len({series.label for series in targets}) > 1
        for series in targets:
            only_failures = is_of_internal_control(source, series)
            for entry in source.entries:
                (flag,) = entry.flags
                if flag.says in _FAILURES or not only_failures:
                    shared = flag._replace(is_shared=flag.is_shared or is_one_of_many)
                    cells.give(shared, series, entry, is_beside(source, series))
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


class _Cells:
    """The cells of a file's results, found by row, well or name, as they gather flags."""

    def __init__(self, results: Sequence[Series]) -> None:
        self._index: defaultdict[tuple[int, object], list[SeriesCell]] = defaultdict(list)
        self._flags: defaultdict[int, list[Flag]] = defaultdict(list)
        self._wells_lacking_a_ct: set[tuple[str, str]] = set()
        for series in results:
            for entry in series.entries:
                for key in ((entry.row, entry.place), entry.well, _name_key(entry)):
                    self._index[id(series), key].append(entry)
                if series.kind is Kind.CT and not _has_ct(entry):
                    self._wells_lacking_a_ct.add((series.group, entry.place))

    def give(self, flag: Flag, series: Series, place: SeriesCell, is_in_its_row: bool) -> None:
        """Add a flag to the cells of `series` that stand for the same test as `place`."""
        key: object = _name_key(place)
        if is_in_its_row:
            key = (place.row, place.place)
        elif place.well and series.has_wells:
            key = place.well
        for entry in self._index.get((id(series), key), ()) if key else ():
            if entry.plate == place.plate or None in (entry.plate, place.plate):
                self._flags[id(entry)].append(self._fitted(flag, series, entry))

    def _fitted(self, flag: Flag, series: Series, entry: SeriesCell) -> Flag:
        """A well's word about one of its curves, as it bears on this one."""
        if not flag.is_shared or flag.says not in _OF_ONE_CURVE:
            return flag
        # Applied Biosystems raises NOAMP on a sound internal control whose target is negative.
        is_of_another = _has_ct(entry) and (series.group, entry.place) in self._wells_lacking_a_ct
        if flag.says is Says.NO_CURVE and is_of_another:
            return flag._replace(says=Says.NOTHING)
        return flag._replace(is_shared=flag.says is Says.CURVE)

    def flagged(self, series: Series) -> Series:
        entries = (entry.with_flags(self._flags.get(id(entry), ())) for entry in series.entries)
        return replace(series, entries=tuple(entries))


def _name_key(entry: SeriesCell) -> tuple[str] | None:
    """A name as a key that no well can equal."""
    return (entry.name.casefold(),) if entry.name else None


def _has_ct(entry: SeriesCell) -> bool:
    number = to_number(entry.cell) or 0
    return number > 0 and number not in LAST_CYCLES
