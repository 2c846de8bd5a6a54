"""What Excel shows for a number or a text under a format such as 00000 or 0000"-A"."""

import operator
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

_TOKEN = re.compile(r'"[^"]*"|\\.|_.|\*.|\[[^\]]*\]|General|[eE][-+]|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    **{"<=": operator.le, ">=": operator.ge, "<>": operator.ne},
    **{"<": operator.lt, ">": operator.gt, "=": operator.eq},
}
_PLACES = {"0": "0", "#": "", "?": ""}
_LONGEST_FORMAT = 255
_EVERY_DIGIT = Context(prec=1000, rounding=ROUND_HALF_UP)

# The formats that a workbook names only by number, and that change how a number looks.
BUILT_IN = {1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%"}

Section = tuple[str, ...]


def shown_number(number: float, plain: str, code: str) -> str:
    """The number as its cell shows it. That is `plain` under General, a date or a fraction."""
    section = _section_for(number, _sections(code))
    if number < 0 or any(_is_not_rendered(token) for token in section):
        return plain
    if not any(token in _PLACES for token in section):
        return _around(plain, section)
    point = section.index(".") if "." in section else len(section)
    whole, fraction = section[:point], section[point + 1 :]
    value = Decimal(repr(number)) * (100 if "%" in section else 1)
    step = Decimal(1).scaleb(-sum(token in _PLACES for token in fraction))
    digits, _, decimals = f"{value.quantize(step, context=_EVERY_DIGIT):f}".partition(".")
    after = "." + _filled(fraction, decimals.rstrip("0")) if point < len(section) else ""
    return (_whole_part(whole, digits.lstrip("0")) + after).strip()


def shown_text(text: str, code: str) -> str:
    """The text as its cell shows it, as under the format "K-"@."""
    section = next((each for each in _sections(code) if "@" in each), ())
    return _around(text, section) if text else text


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[Section, ...]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST_FORMAT]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return tuple(map(tuple, sections))


def _section_for(number: float, sections: tuple[Section, ...]) -> Section:
    """The first section whose condition holds, or that has none."""
    for section in sections:
        conditions = filter(None, map(_CONDITION.fullmatch, section))
        if all(_COMPARISONS[match[1]](number, float(match[2])) for match in conditions):
            return section
    return ()


def _is_not_rendered(token: str) -> bool:
    """Whether this belongs to a date, an exponent, or a format that only has a name."""
    return token.lower() in ("e+", "e-", *"ymdhs")


def _around(text: str, section: Section) -> str:
    """A text amid the section's literals, if the section has a place for it."""
    is_place = [token.lower() in ("general", "@") for token in section]
    parts = (text if here else _literal(t) for t, here in zip(section, is_place, strict=True))
    return "".join(parts).strip() if any(is_place) else text


def _whole_part(section: Section, digits: str) -> str:
    """Digits fill their places from the right, and the first place takes all that are left."""
    if "," in section:
        grouped = f"{int(digits or 0):,}"
        first = next((at for at, token in enumerate(section) if token in _PLACES), 0)
        before, after = section[:first], (t for t in section[first:] if t not in (*_PLACES, ","))
        return "".join((*map(_literal, before), grouped, *map(_literal, after)))
    places = sum(token in _PLACES for token in section)
    parts = []
    for token in reversed(section):
        if token in _PLACES:
            places -= 1
            digits, own = (digits[:-1], digits[-1:]) if places else ("", digits)
            parts.append(own or _PLACES[token])
        else:
            parts.append(_literal(token))
    return digits + "".join(reversed(parts))


def _filled(section: Section, decimals: str) -> str:
    left = iter(decimals)
    return "".join(next(left, _PLACES[t]) if t in _PLACES else _literal(t) for t in section)


def _literal(token: str) -> str:
    if len(token) == 1:
        return token
    if token[0] == "[":
        return token[2:-1].partition("-")[0] if token[1] == "$" else ""  # A currency's sign.
    return {'"': token[1:-1], "\\": token[1], "_": " "}.get(token[0], "")
