"""A kit's lot, as its box gives it."""

import calendar
import re
from dataclasses import dataclass
from datetime import date

from cgt_gui.errors import BadInput
from cgt_gui.lab.names import check_name

_DATE = re.compile(r"(\d{4})[-./](\d\d?)(?:[-./](\d\d?))?", re.ASCII)


@dataclass(frozen=True)
class Lot:
    """A lot's number, and the last day on which it may be used."""

    number: str
    expiry: date | None = None

    def __str__(self) -> str:
        return f"{self.number}, expiry {self.expiry}" if self.expiry else self.number


def parse_lot(number: str, expiry: str) -> Lot | None:
    """None if both are blank."""
    number, expiry = number.strip(), expiry.strip()
    if not number and not expiry:
        return None
    if not number:
        raise BadInput("There is an expiry date, but no lot.", "Give the kit's lot number too.")
    check_name(number, "lot")
    return Lot(number, _last_day(expiry) if expiry else None)


def _last_day(text: str) -> date:
    """Only with the year first: 03/04/27 could be any of three days."""
    try:
        if match := _DATE.fullmatch(text):
            year, month = int(match[1]), int(match[2])
            return date(year, month, int(match[3] or calendar.monthrange(year, month)[1]))
    except ValueError:
        pass
    raise BadInput(f"The expiry “{text}” is not a date.", "Write it as 2027-03-31, or 2027-03.")
