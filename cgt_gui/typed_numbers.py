"""Numbers as people type them, with either decimal mark."""

import re

from cgt_gui.errors import BadInput

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,2})?", re.ASCII | re.IGNORECASE)
_THOUSANDS_OR_DECIMALS = re.compile(r"[-+]?[1-9]\d{0,2},\d{3}")


def parse_number(text: str, what: str = "value") -> float:
    text = text.strip()
    if not _NUMBER.fullmatch(text):
        raise BadInput(f"The {what} “{text}” is not a number.", "Type one such as 0.5 or 38.")
    if _THOUSANDS_OR_DECIMALS.fullmatch(text):
        raise BadInput(
            f"The {what} “{text}” can be read in two ways.",
            f"Type {text.replace(',', '')} or {text.replace(',', '.')}.",
        )
    return float(text.replace(",", "."))
