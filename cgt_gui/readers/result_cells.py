"""The cells of a file's results, found by row, well or name, as they gather flags."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.lab.measurements import Flag
from cgt_gui.lab.questions import Unclear
from cgt_gui.readers.series import Series, SeriesCell
from cgt_gui.readers.spoken_of import is_beside


class ResultCells:
    """An index of the series that are offered, with the flags that their cells are to get."""

    def __init__(self, results: Sequence[Series]) -> None:
        self._index: defaultdict[tuple[int, object], list[SeriesCell]] = defaultdict(list)
        self._flags: defaultdict[int, list[Flag]] = defaultdict(list)
        self._unclear: defaultdict[int, list[Unclear]] = defaultdict(list)
        for series in results:
            for entry in series.entries:
                for key in ((entry.row, entry.place), entry.well, _name_key(entry)):
                    self._index[id(series), key].append(entry)

    def same_test(self, series: Series, source: Series, place: SeriesCell) -> list[SeriesCell]:
        """The cells of `series` that stand for the same test as a cell of `source`."""
        if is_beside(source, series):
            return self._on_its_plate(series, (place.row, place.place), place)
        return self.same_place(series, place)

    def same_place(self, series: Series, place: SeriesCell) -> list[SeriesCell]:
        """The cells of `series` for the same well as `place`, or else for the same name."""
        if place.well and series.has_wells:
            return self._on_its_plate(series, place.well, place)
        return self._on_its_plate(series, _name_key(place), place)

    def _on_its_plate(self, series: Series, key: object, place: SeriesCell) -> list[SeriesCell]:
        found = self._index.get((id(series), key), []) if key else []
        return [e for e in found if e.plate == place.plate or None in (e.plate, place.plate)]

    def flag(self, entry: SeriesCell, flag: Flag) -> None:
        self._flags[id(entry)].append(flag)

    def mark(self, entry: SeriesCell, unclear: Unclear) -> None:
        self._unclear[id(entry)].append(unclear)

    def flagged(self, series: Series) -> Series:
        """The series, with the flags that its cells have gathered."""
        entries = (
            e.with_flags(self._flags.get(id(e), ()), self._unclear.get(id(e), ()))
            for e in series.entries
        )
        return replace(series, entries=tuple(entries))


def _name_key(entry: SeriesCell) -> tuple[str] | None:
    """A name as a key that no well can equal."""
    return (entry.name.casefold(),) if entry.name else None
