"""Reads that have no values yet. They still count: without them, the others would clear samples.

A blank column or sheet is more often for something else, so it must look like a filled read.
"""

from collections.abc import Sequence
from dataclasses import replace

from cgt_gui.lab.measurements import Kind
from cgt_gui.readers.kinds import is_value
from cgt_gui.readers.series import Role, Series, prefer
from cgt_gui.readers.vocabulary import captions, cell_words, pattern, plain
from cgt_gui.readers.vocabulary.headings import Heading, heading_of

# What a lab leaves blank for a later test, or for another plate.
_NO_TARGET = pattern(
    r"""\b(re\s?test|repeat|re\s?run|confirm|individual|single|sample|pool|final|overall|expected
    |previous|prior|reported|manual|second|2nd|plate|platte|plaque|run|day|template|copy|sheet
    |tabelle|feuil|hoja|wiederhol|blank|mean|correct|control|qc\b|code|units?\b|by\b|sent)"""
)
_NOT_YET = pattern(r"pending|running|progress|waiting|queued|follow|tbd|tbc|ausstehend|folgt|cours")


def like_its_neighbour(series: Series, reads: Sequence[Series]) -> Series | None:
    """A column with few results or none as a read, if it is headed as one beside it that has some.

    So "Gonorrhoea result" is a read of calls beside "Chlamydia result", though all are pending.
    """
    if series.role is not Role.MEASURED or _NO_TARGET.search(plain(series.heading)):
        return None
    beside = (other for other in reads if other.table == series.table)
    other = next((each for each in beside if _are_headed_alike(series.heading, each.heading)), None)
    if other is None:
        return None
    cells = [entry.cell for entry in series.entries if entry.cell]
    if cells and not any(is_value(cell) or _NOT_YET.search(cell) for cell in cells):
        return None
    # A dash is a negative only in a file that writes its negatives so.
    written = {entry.cell for entry in other.entries}
    entries = []
    for entry in series.entries:
        is_gap = plain(entry.cell) in cell_words.NO_NUMBER and entry.cell not in written
        entries.append(replace(entry, cell="") if is_gap else entry)
    return replace(series, kind=other.kind, entries=tuple(entries))


def without_unused_blanks(reads: list[Series]) -> list[Series]:
    """The reads that have cells, and the blank ones that are for a target of their own."""
    filled = [series for series in reads if series.has_cells]
    return prefer(reads, lambda series: series.has_cells or _is_blank_target(series, filled))


def _is_blank_target(series: Series, filled: Sequence[Series]) -> bool:
    beside = [other for other in filled if other.table == series.table]
    is_new = series.label not in {other.label for other in filled}
    if series.kind is Kind.CT and (beside or (is_new and series.names_target)):
        return True
    if not is_new or _NO_TARGET.search(plain(series.label)):
        return False
    if series.target and any(other.column == series.column for other in beside):
        return True
    has_twin = any(_is_twin(series, other) for other in filled)
    return has_twin or like_its_neighbour(series, filled) is not None


def _is_twin(series: Series, other: Series) -> bool:
    """Whether two tables differ only in titles and values, as a sheet for each target does."""
    if series.table == other.table or series.is_grid or series.kind is not other.kind:
        return False
    if (series.headings, series.heading) != (other.headings, other.heading):
        return False
    ours, theirs = ({(entry.well, entry.name) for entry in s.entries} for s in (series, other))
    return ours == theirs


def _are_headed_alike(heading: str, other: str) -> bool:
    """Whether each heading has a name of its own, and both have one word for what they hold."""
    ours, theirs = set(plain(heading).split()), set(plain(other).split())
    has_own_names = (
        bool(ours - theirs and theirs - ours) and heading_of(other) is not Heading.RESULT
    )
    return has_own_names and any(map(_says_what_it_holds, ours & theirs))


def _says_what_it_holds(word: str) -> bool:
    return heading_of(word) is Heading.RESULT or captions.SIGNAL.search(word) is not None
