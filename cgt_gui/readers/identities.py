"""Who is in each well, where one table has the values and another the names and roles."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.lab.measurements import Kind
from cgt_gui.readers.series import Role, Series, SeriesCell


def with_identities(results: list[Series], found: Sequence[Series]) -> list[Series]:
    """The results, with the names and roles of their wells given to Ct values that have none."""
    nameless = [s.kind is Kind.CT and not any(e.name for e in s.entries) for s in results]
    if not any(nameless):
        return results
    said: defaultdict[object, dict[str, SeriesCell]] = defaultdict(dict)
    for series in found:
        if series.role is not Role.LOOSE and not series.sheet.is_hidden:
            for entry in series.entries:
                if entry.well and entry.name:
                    said[series.sheet.name, entry.plate, entry.well][entry.name] = entry

    def named(series: Series, entry: SeriesCell) -> SeriesCell:
        others = list(said.get((series.sheet.name, entry.plate, entry.well), {}).values())
        if len(others) != 1:
            return entry
        (other,) = others
        control = entry.control or other.control
        return replace(entry, name=other.name, control=control, is_reference=other.is_reference)

    return [
        replace(series, entries=tuple(named(series, entry) for entry in series.entries))
        if lacks_names and said
        else series
        for series, lacks_names in zip(results, nameless, strict=True)
    ]
