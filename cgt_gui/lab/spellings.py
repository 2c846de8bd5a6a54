"""Names that may be two spellings of one owner."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations

_WRITTEN_OUT = str.maketrans(
    {"&": " and ", "+": " and ", "'": "", "’": "", "ø": "o", "ł": "l", "đ": "d", "æ": "ae"}
)
_WORD = re.compile(r"\d+|[^\W\d_]+")
_BEFORE_A_CAPITAL = re.compile(r"(?<=[a-z])(?=[A-Z])")
_ROMAN = re.compile(r"x{0,3}(ix|iv|v?i{0,3})", re.IGNORECASE)
_LONGEST_LABEL = 2
_LONGEST_ACRONYM = 4


def alike_names(names: Iterable[str]) -> list[tuple[str, str]]:
    """The pairs that differ only in spaces, punctuation or accents, or by a slip of one letter.

    Numbers and labels tell owners apart on purpose, as in Ward 1 and Ward 2, or Farm A and Farm B.
    """
    words = {name: _words(name) for name in names}
    letters = {name: "".join(its).casefold() for name, its in words.items()}
    # Only names that come to the same once a letter is dropped need to be compared.
    near: defaultdict[str, list[str]] = defaultdict(list)
    for name, text in letters.items():
        for rest in dict.fromkeys(text[:at] + text[at + 1 :] for at in range(len(text) + 1)):
            near[_numbers(words[name]) + rest].append(name)

    def are_alike(first: str, second: str) -> bool:
        if letters[first] == letters[second]:
            return bool(letters[first])
        have_same_labels = _labels(words[first]) == _labels(words[second])
        return have_same_labels and _is_one_slip(letters[first], letters[second])

    pairs = dict.fromkeys(pair for some in near.values() for pair in combinations(some, 2))
    return [pair for pair in pairs if are_alike(*pair)]


def _words(name: str) -> list[str]:
    """A name's words and numbers, without accents, signs or leading zeros."""
    letters = unicodedata.normalize("NFKD", name).translate(_WRITTEN_OUT)
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return [word.lstrip("0") or "0" for word in _WORD.findall(_BEFORE_A_CAPITAL.sub(" ", bare))]


def _numbers(words: list[str]) -> str:
    return "".join(f"{word} " for word in words if word.isdigit())


def _labels(words: list[str]) -> list[str]:
    """The words in which one letter makes all the difference: A, III or NICU."""
    is_all_capitals = len(words) > 1 and "".join(words).isupper()
    labels = []
    for word in words:
        is_acronym = word.isupper() and len(word) <= _LONGEST_ACRONYM and not is_all_capitals
        if is_acronym or len(word) <= _LONGEST_LABEL or _ROMAN.fullmatch(word):
            labels.append(word.casefold())
    return labels


def _is_one_slip(first: str, second: str) -> bool:
    """Whether one letter is wrong, missing, or exchanged with the next."""
    one, other = first, second
    while one and one[:1] == other[:1]:
        one, other = one[1:], other[1:]
    is_exchanged = one[:2] == other[:2][::-1] and one[2:] == other[2:]
    return is_exchanged or one[1:] in (other, other[1:]) or one == other[1:]
