"""Vendors' and technicians' words, as data. Lists are matched after `plain` has tidied the text."""

import re
import unicodedata
from functools import lru_cache

_LOOKALIKES = str.maketrans("тсТСΔ∆δ−–—", "tctcddd---")
_PUNCTUATION = re.compile(r"[\W_]+")


@lru_cache(maxsize=65536)
def plain(text: str) -> str:
    """Lower-case words without accents or punctuation: "Std. Dev." is "std dev".

    Text that is all signs, such as "+/-", keeps them.
    """
    letters = unicodedata.normalize("NFKD", text.translate(_LOOKALIKES).casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return _PUNCTUATION.sub(" ", bare).strip() or bare.replace(" ", "")


def words(listing: str) -> frozenset[str]:
    """The entries of a comma-separated listing."""
    return frozenset(plain(entry.strip()) for entry in listing.split(","))


def pattern(expression: str) -> re.Pattern[str]:
    """A regular expression laid out with free space; a real space is written \\s."""
    return re.compile(expression, re.IGNORECASE | re.VERBOSE)
