"""How a file says "no amplification": with a word, a blank, or a number that is not a Ct."""

from collections import Counter
from dataclasses import replace

from cgt_gui.lab.cycles import HIGHEST_CT
from cgt_gui.lab.measurements import Call, Kind, Says
from cgt_gui.readers.containers.sheet import Unmeasured
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.series import Series, SeriesCell
from cgt_gui.readers.vocabulary import cell_words
from cgt_gui.readers.vocabulary.cell_words import call_in, word_in

LAST_CYCLES = (40, 45, 50)


def says_no_amplification(cell: str) -> bool:
    """Whether a Ct's cell has a word for no amplification, or 0."""
    word = word_in(cell)
    is_word = word in cell_words.NO_CT or word in cell_words.NO_NUMBER
    return is_word or call_in(cell) is Call.NEGATIVE or to_number(cell) == 0


def settle_negatives(results: list[Series]) -> list[Series]:
    """The results, with the one way that their file has of saying no amplification."""
    cells = [
        (series, entry)
        for series in results
        if series.kind is Kind.CT
        for entry in series.entries
        if not isinstance(entry.cell, Unmeasured)
    ]
    has_word = any(map(says_no_amplification, {entry.cell for _, entry in cells} - {""}))
    if has_word or any(s.stand_in and to_number(e.cell) == s.stand_in for s, e in cells):
        return [replace(series, blank_is_negative=False) for series in results]
    if any(s.blank_is_negative and (s.caps_late_cts or not e.cell) for s, e in cells):
        return results
    last_cycle = _repeated_last_cycle([entry for _, entry in cells])
    return [replace(series, stand_in=last_cycle) for series in results] if last_cycle else results


def is_stand_in(entry: SeriesCell, series: Series) -> bool:
    """Whether a Ct's cell has its file's number for no amplification."""
    is_that_number = series.stand_in is not None and to_number(entry.cell) == series.stand_in
    return is_that_number and not _is_capped(entry)


def _repeated_last_cycle(entries: list[SeriesCell]) -> float | None:
    numbers = Counter(to_number(entry.cell) or 0 for entry in entries if not _is_capped(entry))
    last = max((number for number in numbers if number <= HIGHEST_CT), default=0)
    return last if last in LAST_CYCLES and numbers[last] > 1 else None


def _is_capped(entry: SeriesCell) -> bool:
    return any(flag.says is Says.CAPPED for flag in entry.flags)
