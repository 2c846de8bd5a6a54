"""Words that stand where a value does."""

import re

from cgt_gui.lab.measurements import Call
from cgt_gui.readers.vocabulary import plain, words

# These betray a table of Ct values even where no heading does.
NO_CT = words(
    """undetermined, undet, undeterm, und, no ct, no cq, no cp, noct, nocq, no amp, noamp,
    no amplification, not amplified, unbestimmt"""
)
NO_NUMBER = words("NaN, N/A, NA, n. def., NeuN, -, --, ---, N.D., ND")
# A date, a time or a range.
FIGURE = re.compile(r"[\W_]*\d[\d\W_]*(T[\d\W]+Z?|[AP]M\b.{0,6})?", re.IGNORECASE)
INFINITY = re.compile(r"-?(1[.,]\#(INF|IND|QNAN)\w*|inf(inity)?|∞)", re.IGNORECASE)

SATURATED = words(
    "over, ovrflw, overflow, overflw, ovfl, ovf, sat, saturated, #sat, overrange, over range"
)
NOT_MEASURED = words(
    "missed, masked, omitted, omit, excluded, invalid, error, err, ?????, range?, n/a, NaN"
)

_CALLS = {
    Call.POSITIVE: """positive, pos, +, ++, +++, (+), detected, det, reactive, present, presence,
        weak positive, weak pos, low positive, positiv, positif, positivo, positief, reaktiv,
        nachgewiesen""",
    Call.NEGATIVE: """negative, neg, -, (-), not detected, notdetected, undetected, non detected,
        none detected, nd, n.d., non reactive, nonreactive, not reactive, absent, absence, negativ,
        negatif, negativo, negatief, nicht nachgewiesen, nicht reaktiv""",
    Call.INCONCLUSIVE: """inconclusive, equivocal, indeterminate, borderline, doubtful, suspect,
        uncertain, unclear, presumptive positive, grey zone, gray zone, +/-, -/+, ±, ?, inc,
        grenzwertig, fraglich""",
    Call.INVALID: """invalid, inv, failed, fail, error, no result, not tested, not done, not run,
        inhibited, repeat, retest, pending, omitted, n/a, na, ungultig""",
}
CALLS = {word: call for call, listing in _CALLS.items() for word in words(listing)}

# Flags use these too, so they are calls only under a heading such as "Result".
TERSE_CALLS = dict.fromkeys(words("yes, y, p, true, 1"), Call.POSITIVE) | dict.fromkeys(
    words("no, n, nr, false, 0"), Call.NEGATIVE
)
_SIGNED_CALLS = {"+ve": Call.POSITIVE, "(+) positive": Call.POSITIVE, "-ve": Call.NEGATIVE}

YES = words("true, yes, y, 1, x, wahr, vrai, ja, oui, si, checked, excluded, omitted, omit")
NO = words("false, no, n, 0, falsch, faux, nein, non, unchecked")
UNUSED = words("none, empty, not in use") | {""}
NO_TARGET = words("none, n/a, -")
_TELLING_SIGN = re.compile(r"""[^\w\s.,:;/()\[\]'"−–—-]""")


def word_in(cell: str) -> str:
    """A value's word. Signs that change its sense stay, so "neg?" and "Undet*" match no list."""
    word = plain(cell)
    has_sign = _TELLING_SIGN.search(cell) and any(map(str.isalnum, word))
    return cell.casefold() if has_sign else word


def call_in(cell: str) -> Call | None:
    return CALLS.get(word_in(cell)) or _SIGNED_CALLS.get(cell.casefold())
