"""What stands beside one negative, and not beside the ordinary negatives, is doubt.

No list of words can hold all that people write. So a column is compared with itself: where most
negatives have nothing, anything is unusual, and where they all have one word, any other is.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache

from cgt_gui.lab.measurements import Flag, Kind, Says
from cgt_gui.readers.flags import is_plainly_harmless
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.series import Series, SeriesCell
from cgt_gui.readers.stand_ins import may_stand_in
from cgt_gui.readers.vocabulary import cell_words, flag_words, plain
from cgt_gui.readers.vocabulary.cell_words import call_in
from cgt_gui.readers.vocabulary.flag_headings import SPEAKS_AGAINST, Sort, flag_heading

_RARE_ONE_IN = 10
_WORDS = re.compile(r"\b[^\W\d_]+\b(?!-\d)|[?!*]")

# A cell of a read, and the text that some column has for the same test.
Beside = tuple[SeriesCell, str]


class _Known(Enum):
    """The looks of a text that has no words of its own."""

    NOTHING = auto()
    ALL_IS_WELL = auto()
    NUMBER = auto()


# What makes two texts alike: their words, whatever their numbers and IDs.
_Look = _Known | frozenset[str]
_QUIET = {_Known.NOTHING, _Known.ALL_IS_WELL}


def unusual_flags(
    heading: str, negatives: Sequence[Beside], others: Sequence[str]
) -> Iterator[tuple[SeriesCell, Flag]]:
    """The negatives that a column sets apart. `others` are its texts beside the other results."""
    looks = Counter(_look(text) for _, text in negatives)
    elsewhere = Counter(map(_look, others))
    of_samples = Counter(_look(text) for entry, text in negatives if entry.is_sample)
    about = flag_heading(heading)
    odd = _odd_looks(looks, elsewhere, of_samples)
    if SPEAKS_AGAINST.search(plain(heading)) and not looks.keys().isdisjoint(_QUIET):
        odd |= looks.keys() - _QUIET
    if about is not None and about.sort in (Sort.COMMENT, Sort.ALARM):
        odd.discard(_Known.NOTHING)
    if len(looks) == 1 and flag_words.NEGATIVE.search(plain(negatives[0][1])):
        odd.clear()  # It is the file's one way to write a negative.
    for entry, text in negatives:
        look = _look(text)
        if isinstance(look, _Known) and look not in odd:
            continue
        said = f"{heading}: {text or '(blank)'}".removeprefix(": ")
        if (call := call_in(text)) and call.is_reactive:
            yield entry, Flag(said, Says(call))
        elif entry.is_sample and (look in odd or _objects(text, looks)):
            yield entry, Flag(said, Says.UNUSUAL)


def is_rare(count: int, negatives: int, count_in_all: int, rows: int) -> bool:
    """Whether few of the negatives have something. On a small plate, all its rows must tell."""
    return 2 * count < negatives or 2 * count_in_all <= rows


def _odd_looks(
    looks: Counter[_Look], elsewhere: Counter[_Look], of_samples: Counter[_Look]
) -> set[_Look]:
    everywhere = looks + elsewhere

    def are_rare(*some: _Look) -> bool:
        counts = (sum(counter[look] for look in some) for counter in (looks, everywhere))
        return is_rare(next(counts), looks.total(), next(counts), everywhere.total())

    odd: set[_Look] = set()
    telling = everywhere.keys() - _QUIET
    if are_rare(*telling):
        odd |= telling
    if looks[_Known.ALL_IS_WELL] and are_rare(_Known.NOTHING):
        odd.add(_Known.NOTHING)
    for usual, count in looks.most_common(1):
        # A word that positives have too is a category, such as a ward.
        rest = of_samples.keys() - {usual, _Known.ALL_IS_WELL} - elsewhere.keys()
        are_few = of_samples.total() - of_samples[usual] <= max(1, count // _RARE_ONE_IN)
        if isinstance(usual, frozenset) and count > 1 and are_few:
            odd |= rest
    return odd


def _objects(text: str, looks: Counter[_Look]) -> bool:
    """Whether a text speaks of a signal or a failure, and is not what most negatives have."""
    word = flag_words.NEGATIVE.sub(" ", plain(text))
    objections = (flag_words.POSITIVE, *flag_words.STATEMENTS.values())
    return 2 * looks[_look(text)] <= looks.total() and any(o.search(word) for o in objections)


@lru_cache(maxsize=4096)
def _look(text: str) -> _Look:
    if (number := to_number(text)) is not None:
        return _Known.NOTHING if number < 0 or may_stand_in(number) else _Known.NUMBER
    word = plain(text)
    if not text or word in flag_words.PLACEHOLDERS | flag_words.NOT_APPLICABLE | cell_words.NO:
        return _Known.NOTHING
    if is_plainly_harmless(text):
        return _Known.ALL_IS_WELL
    return frozenset(_WORDS.findall(text.casefold()))


def oddly_spelled(read: Series, negatives: Sequence[SeriesCell]) -> Iterator[SeriesCell]:
    """The negatives written as N/A, a dash or 0 in a read that has another way to say it.

    Such a cell may well mean that the test was not done.
    """
    spellings = Counter(_spelling(entry.cell) for entry in negatives if entry.cell)
    has_word = not cell_words.NO_CT.isdisjoint(spellings)
    has_signs = read.kind is Kind.CALL and any(entry.cell == "+" for entry in read.entries)
    for entry in negatives if len(spellings) > 1 and not has_signs else ():
        spelling = _spelling(entry.cell)
        is_vague = spelling == "0" or spelling in cell_words.NO_NUMBER
        is_usual = not has_word and 2 * spellings[spelling] > spellings.total()
        if is_vague and not is_usual and entry.is_sample:
            yield entry
    if read.kind is Kind.CALL:
        yield from _with_words_of_their_own(read, negatives)


def _with_words_of_their_own(read: Series, negatives: Sequence[SeriesCell]) -> Iterator[SeriesCell]:
    """The negative calls with a word that neither names the analyte nor stands in most others."""
    looks = Counter(_look(entry.cell) for entry in negatives)
    for entry in negatives:
        look = _look(entry.cell)
        if isinstance(look, frozenset) and 2 * looks[look] <= looks.total() and entry.is_sample:
            words = flag_words.NEGATIVE.sub(" ", plain(entry.cell)).split()
            if not call_in(entry.cell) and not read.analytes.issuperset(words):
                yield entry


def _spelling(cell: str) -> str:
    return "0" if to_number(cell) == 0 else plain(cell)
