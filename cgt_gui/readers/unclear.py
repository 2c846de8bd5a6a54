"""The cells at or beside a value that no list of words accounts for. The assay may know them."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache

from cgt_gui.lab.cycles import may_stand_in
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.lab.questions import About, Meaning, Unclear, Weight
from cgt_gui.readers.flag_meanings import (
    has_code_after_negative,
    is_plainly_harmless,
    named_call,
    objects,
    worded_call,
)
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.vocabulary import captions, cell_words, flag_words, plain
from cgt_gui.readers.vocabulary.cell_words import call_in
from cgt_gui.readers.vocabulary.flag_headings import (
    AMOUNTS,
    SPEAKS_AGAINST,
    VOUCHES,
    Sort,
    flag_heading,
)

_WORDS_FOR_NO = cell_words.NO - {"0"}


def in_place_of_a_value(text: str, kind: Kind) -> Unclear | None:
    """A text that is no value, unless it is a known word for a failure."""
    word, number = plain(text), to_number(text)
    if word in flag_words.FAILED_OR_FLAT:
        return Unclear(About.VALUE, "", text)
    is_failure = word in cell_words.NOT_MEASURED or flag_words.FAILURE.search(word)
    if is_failure or call_in(text) is Call.INVALID or text.startswith("#"):
        return None
    if number is not None and kind is Kind.CT:
        return Unclear(About.VALUE, "", f"{number:g}") if may_stand_in(number) else None
    # "> 40" may be how a lab writes no Ct, and "< 20" no signal. Any other number is one.
    is_beyond_range = text.startswith(">" if kind is Kind.CT else "<")
    has_number = flag_words.NUMBER.search(text) is not None and not is_beyond_range
    return Unclear(About.SIGNAL if has_number or objects(text) else About.VALUE, "", text)


def with_analyte(unclear: Unclear) -> Unclear:
    """A cell in a call's place, with what it says if its unknown words name an analyte."""
    if named := named_call(unclear.text):
        return unclear._replace(analyte=named[0], verdict=Meaning(named[1]))
    return unclear


@lru_cache(maxsize=4096)
def beside_a_value(heading: str, text: str, kind: Kind | None) -> Unclear | None:
    """A text in another column that is no flag of ours, unless it says nothing."""
    word, number = plain(text), to_number(text)
    about = flag_heading(heading)
    place = About.COMMENT if about and about.sort is Sort.COMMENT else About.COLUMN
    is_amount = AMOUNTS.search(plain(heading)) or SPEAKS_AGAINST.search(plain(heading))
    if _withholds(heading, text):
        return Unclear(place, heading, text, Weight.OBJECTION)
    if says_nothing(text):
        return Unclear(place, heading, text, Weight.PLAIN) if word in _WORDS_FOR_NO else None
    if number is not None:
        weight = Weight.UNKNOWN if is_amount and kind is not Kind.SIGNAL else Weight.PLAIN
        is_mean = captions.STATISTIC.search(heading)
        return None if is_mean else Unclear(place, heading, text, weight, is_number=True)
    if objects(text):
        return Unclear(place, heading, text, Weight.OBJECTION)
    if worded_call(text, frozenset()) is Call.NEGATIVE:
        return with_a_code(About.WORD, heading, text)
    is_figure = cell_words.FIGURE.fullmatch(text) is not None
    is_plain = (is_figure or word in cell_words.YES) and not is_amount
    return Unclear(place, heading, text, Weight.PLAIN if is_plain else Weight.UNKNOWN, is_figure)


def _withholds(heading: str, text: str) -> bool:
    """Whether a cell says no to its result, as "No" under "Reportable" does."""
    return plain(text) in _WORDS_FOR_NO and VOUCHES.search(plain(heading)) is not None


class ColumnBeside:
    """How full a column is, which tells a note on one well from what any well has."""

    def __init__(self, heading: str, of_negatives: Sequence[str], of_all: Sequence[str]) -> None:
        filled = sum(not says_nothing(text) for text in of_negatives)
        filled_in_all = sum(not says_nothing(text) for text in of_all)
        self._texts = Counter(of_negatives)
        self._has_gaps = filled < len(of_negatives)
        self._is_sparse = 2 * filled < len(of_negatives) or 2 * filled_in_all <= len(of_all)
        self._is_for_trouble = SPEAKS_AGAINST.search(plain(heading)) is not None
        objecting = sum(objects(text) or _withholds(heading, text) for text in of_negatives)
        self._few_object = 2 * objecting <= len(of_negatives)

    def has_as_note(self, unclear: Unclear) -> bool:
        """Whether a cell sets its test apart from the others."""
        if unclear.weight is Weight.OBJECTION and self._few_object:
            return True
        without_code = unclear.text.rpartition(" ")[0]
        if (
            unclear.about is About.WORD
            and self._texts[unclear.text] == 1 < self._texts[without_code]
        ):
            return True
        if says_nothing(unclear.text) or (unclear.about is About.WORD and not self._has_gaps):
            return False
        return self._is_sparse or (self._is_for_trouble and self._has_gaps)


def with_a_code(about: About, heading: str, negative: str) -> Unclear | None:
    """A negative, if it goes on as "NEG XQ" does. An analyte's name stands before the word."""
    is_coded = has_code_after_negative(negative)
    return Unclear(about, heading, negative, Weight.PLAIN) if is_coded else None


def is_a_negative(text: str) -> bool:
    """Whether a cell says in a word that a test was negative."""
    return not is_empty(text) and (
        call_in(text) is Call.NEGATIVE or plain(text) in cell_words.NO_CT
    )


@lru_cache(maxsize=4096)
def says_nothing(text: str) -> bool:
    """Whether a cell is as good as empty beside a negative: "-", "OK", "Negative", "No" or 0."""
    if (number := to_number(text)) is not None:
        return number < 0 or may_stand_in(number)
    return is_empty(text) or plain(text) in cell_words.NO or is_plainly_harmless(text)


def is_empty(text: str) -> bool:
    """Whether a cell only says that it has nothing to say."""
    is_no_number = plain(text) in cell_words.NO_NUMBER or cell_words.INFINITY.fullmatch(text)
    return not text or bool(is_no_number) or plain(text) in flag_words.SILENT
