"""What the words beside a value say. A word that we do not know is never taken as harmless."""

import re
from collections import Counter
from collections.abc import Collection
from functools import lru_cache

from cgt_gui.lab.measurements import Call, Flag, Says
from cgt_gui.readers.numerals import is_number, split_unit
from cgt_gui.readers.vocabulary import cell_words, flag_words, plain
from cgt_gui.readers.vocabulary.cell_words import call_in
from cgt_gui.readers.vocabulary.flag_headings import (
    INTERNAL_CONTROLS,
    NOT_A_FLAG,
    SWITCHES,
    FlagHeading,
    Sort,
    flag_heading,
    subject_of,
)

_WORST_FIRST = (
    *(Says.INVALID, Says.INCONCLUSIVE, Says.CAPPED, Says.POSITIVE, Says.UNKNOWN),
    *(Says.CURVE, Says.NO_CURVE, Says.NEGATIVE, Says.NOTHING),
)
_YES_AND_NO = {
    Sort.VERDICT: (Says.POSITIVE, Says.NEGATIVE),
    Sort.CURVE: (Says.CURVE, Says.NO_CURVE),
    Sort.ALARM: (Says.UNKNOWN, Says.NOTHING),
    Sort.APPROVAL: (Says.NOTHING, Says.INVALID),
    Sort.STATUS: (Says.UNKNOWN, Says.NOTHING),
}
_BETWEEN_FLAGS = re.compile(r"[;|\n]|,(?!\d)")
_ANALYTE_CODE = re.compile(flag_words.ANALYTE_CODE)


def heading_of_flags(heading: str, cells: Collection[str]) -> FlagHeading | None:
    """What sort of flags these filled cells are, by their heading or else by their words."""
    if known := flag_heading(heading):
        return known
    if NOT_A_FLAG.search(plain(heading)) or not are_verdicts(cells):
        return None
    return FlagHeading(Sort.VERDICT, subject_of(heading))


def are_verdicts(cells: Collection[str]) -> bool:
    """Whether these filled cells are mostly calls, and not just dashes or Ct values."""
    calls = [cell for cell in cells if call_in(cell) or _curve_in(cell)]
    are_placeholders = set(map(plain, calls)) <= flag_words.PLACEHOLDERS | cell_words.NO_NUMBER
    return 2 * len(calls) > len(cells) and not are_placeholders and not any(map(is_number, cells))


def flags_in(heading: str, sort: Sort, cells: Collection[str]) -> dict[str, Flag]:
    """The flag for each text in one column. Texts that are no flag at all are left out."""
    texts = {str(cell) for cell in cells if cell}
    if sort is Sort.SWITCH:
        raised = Flag(str(heading), SWITCHES[plain(heading)])
        return {text: raised for text in texts if plain(text) in cell_words.YES}
    if sort is Sort.COMMENT:
        return {text: Flag(text, says) for text in texts if (says := _comment_says(text))}
    everywhere = [
        word
        for word in flag_words.HARMLESS_THROUGHOUT
        if all(word in plain(cell) for cell in cells)
    ]
    analytes = analytes_in(cells)
    meanings = {text: _cell_says(text, sort, everywhere, analytes) for text in texts}
    if sort in (Sort.VERDICT, Sort.CURVE):
        meanings |= _beside_the_others(meanings)
    return {
        text: Flag(text, says)
        for text, says in meanings.items()
        if says is not Says.NOTHING or not _is_placeholder(text)
    }


def is_plainly_harmless(text: str) -> bool:
    """Whether each part of a text is a bare negative, an all-clear or a word about the past."""
    return all(
        flag_words.ABOUT_THE_PAST.search(plain(part))
        or flag_words.HARMLESS.search(cell_words.word_in(part))
        or cell_words.word_in(part) in cell_words.NO_CT | flag_words.HARMLESS_THROUGHOUT
        or _curve_in(part) is Says.NO_CURVE
        or _verdict_in(part, None) is Says.NEGATIVE
        for part in _parts(text)
    )


def is_unknown_word(text: str) -> bool:
    """Whether a flag counts against a negative only because we do not know it.

    A known alarm, a curve and an amount are evidence, which no answer could overrule.
    """
    for part in _parts(text):
        figure, unit = split_unit(part)
        is_amount = unit or (is_number(figure) and not (figure.isdigit() and len(figure) < 3))
        if (
            is_amount
            or plain(part) in (*SWITCHES, *cell_words.YES)
            or _curve_in(part) is Says.CURVE
        ):
            return False
    return True


def objects(text: str) -> bool:
    """Whether a text has a word for a positive, a curve, a doubt or a failure anywhere in it."""
    word = flag_words.NEGATIVE.sub(" ", plain(text))
    is_signal = flag_words.POSITIVE.search(word) or flag_words.RISING.search(word)
    return bool(is_signal or _statement_in(word))


def has_code_after_negative(text: str) -> bool:
    endings = (flag_words.NEGATIVE.split(plain(part))[-1] for part in _parts(text))
    is_negative = flag_words.NEGATIVE.search(plain(text)) is not None
    return is_negative and any(map(str.strip, endings)) and not is_plainly_harmless(text)


def _beside_the_others(meanings: dict[str, Says]) -> dict[str, Says]:
    """The meanings of words that depend on what else their column says."""
    changed = {}
    has_negatives = any(
        says in (Says.NEGATIVE, Says.NO_CURVE) and plain(text) not in flag_words.UNDETERMINED
        for text, says in meanings.items()
    )
    for text in meanings:
        word = plain(text)
        if word == "-" and "+" in meanings:
            changed[text] = Says.NEGATIVE
        elif has_negatives and word in flag_words.UNDETERMINED:
            changed[text] = Says.INCONCLUSIVE
        elif has_negatives and word in flag_words.NOT_APPLICABLE:
            changed[text] = Says.UNKNOWN
    return changed


def _is_placeholder(text: str) -> bool:
    return plain(text) in flag_words.PLACEHOLDERS | flag_words.NOT_APPLICABLE | cell_words.NO


def _parts(text: str) -> list[str]:
    """The things that a cell says, which stand between commas, semicolons, bars or lines."""
    return [part for part in map(str.strip, _BETWEEN_FLAGS.split(text)) if part]


def _cell_says(text: str, sort: Sort, harmless: Collection[str], analytes: frozenset[str]) -> Says:
    """The worst that any part of a cell says."""
    parts = _parts(text)
    said = {_part_says(part, sort, analytes) for part in parts if plain(part) not in harmless}
    return min(said, key=_WORST_FIRST.index, default=Says.NOTHING)


def _part_says(text: str, sort: Sort, analytes: frozenset[str]) -> Says:
    word = plain(text)
    if word in flag_words.PLACEHOLDERS or word in flag_words.NOT_APPLICABLE:
        return Says.NOTHING
    if sort is not Sort.VERDICT and word in flag_words.CODES:
        return flag_words.CODES[word]
    if word in flag_words.UNDETERMINED:
        return Says.NO_CURVE
    if call := call_in(text):
        return Says(call)
    if flag_words.HARMLESS.search(word) and "?" not in text:
        return Says.NOTHING
    terse = cell_words.TERSE_CALLS.get(text.casefold())
    if terse or word in cell_words.YES or word in cell_words.NO:
        yes, no = _YES_AND_NO[sort]
        return no if terse is Call.NEGATIVE or word in cell_words.NO else yes
    switch = SWITCHES.get(word)
    return _statement_in(word) or _curve_in(text) or switch or _verdict_in(text, analytes)


def _comment_says(text: str) -> Says | None:
    word = plain(text)
    if _is_placeholder(text) or flag_words.HARMLESS.search(word):
        return None
    if flag_words.ABOUT_THE_PAST.search(word) or word in flag_words.ORDINARY_NOTES:
        return None
    call = call_in(text)
    return Says(call) if call else _statement_in(word) or _curve_in(text)


def _statement_in(word: str) -> Says | None:
    return next((says for says, found in flag_words.STATEMENTS.items() if found.search(word)), None)


def _curve_in(text: str) -> Says | None:
    word = cell_words.word_in(text)
    if flag_words.NO_CURVE.match(word):
        return Says.NO_CURVE
    return Says.CURVE if flag_words.CURVE.match(word) else None


def analytes_in(cells: Collection[str]) -> frozenset[str]:
    """The words with which a column of calls names what it tests for, as in "Ebola NEGATIVE".

    They stand before a negative, and before a positive too, or before every one of several.
    """
    counts = Counter(plain(part) for cell in cells for part in _BETWEEN_FLAGS.split(cell))
    negative: Counter[str] = Counter()
    positive, negatives = set[str](), 0
    for text, count in counts.items():
        if match := flag_words.NEGATIVE.search(text):
            negative.update(dict.fromkeys(text[: match.start()].split(), count))
            negatives += count
        elif match := flag_words.POSITIVE.search(text):
            positive.update(text[: match.start()].split())
    usual = (word for word, count in negative.items() if word in positive or count == negatives > 1)
    return frozenset(word for word in usual if not word.endswith(flag_words.HEDGE_ENDINGS))


@lru_cache(maxsize=4096)
def worded_call(text: str, analytes: frozenset[str]) -> Call | None:
    """The call in a text such as "MTB DETECTED LOW" or "ERROR 5007"; None if it is not plain."""
    parts = _parts(text)
    of_target = [part for part in parts if not flag_words.ABOUT_A_POSITIVE.search(part)]
    if of_target != parts and worded_call("|".join(of_target), analytes) is Call.POSITIVE:
        return Call.POSITIVE
    calls = set()
    for part in parts:
        says = _statement_in(plain(part)) or _verdict_in(part, analytes)
        rest = flag_words.GRADES.sub(" ", flag_words.POSITIVE.sub(" ", part))
        if says is Says.POSITIVE and not _names_only_analytes(rest, plain(rest), analytes):
            return None
        calls.add(says)
    worst = min(calls, key=_WORST_FIRST.index, default=Says.UNKNOWN)
    return Call(worst) if Says.UNKNOWN not in calls and worst.value in tuple(Call) else None


def named_call(text: str) -> tuple[str, Call] | None:
    """The unknown words of a text such as "Zika POSITIVE", and its call if they name an analyte."""
    rest = plain(text)
    for known in (flag_words.NEGATIVE, flag_words.POSITIVE, flag_words.GRADES):
        rest = known.sub(" ", rest)
    unknown = [word for word in rest.split() if word not in flag_words.BESIDE_A_NEGATIVE]
    call = worded_call(text, frozenset(unknown))
    is_plain_anyway = call_in(text) or worded_call(text, frozenset())
    return (" ".join(unknown), call) if call and unknown and not is_plain_anyway else None


def _verdict_in(text: str, analytes: frozenset[str] | None) -> Says:
    """A call among other words, as in "MTB not detected". Only an analyte leaves it plain."""
    rest, negatives = flag_words.NEGATIVE.subn(" ", plain(text))
    if flag_words.POSITIVE.search(rest):
        return Says.POSITIVE
    is_plain = negatives and _names_only_analytes(text, rest, analytes)
    return Says.NEGATIVE if is_plain else Says.UNKNOWN


def _names_only_analytes(text: str, rest: str, analytes: frozenset[str] | None) -> bool:
    """Whether the words left of a text are codes or `analytes`. With None, not even codes."""
    codes = {plain(word) for word in re.findall(r"\w+", text) if _ANALYTE_CODE.fullmatch(word)}
    names = frozenset() if analytes is None else analytes | codes
    allowed = (names | flag_words.BESIDE_A_NEGATIVE) - flag_words.HEDGES - INTERNAL_CONTROLS
    return allowed.issuperset(rest.split()) and set(text).isdisjoint("?!*")
