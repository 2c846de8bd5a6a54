"""Knowing a run again when it has been exported a second time, or in another format."""

import hashlib
import json
from collections.abc import Sequence

from cgt_gui.lab.measurements import Read

# Two runs may share one such number by chance, as a positive control's.
_FEWEST_TELLING_NUMBERS = 2


def digest_of(data: bytes) -> str:
    """What a file is stored under."""
    return hashlib.sha256(data).hexdigest()


def marks_of(file_digest: str, reads: Sequence[Read]) -> frozenset[str]:
    """What a file, or another export of the same run, is known again by."""
    return frozenset({file_digest, _numbers_digest(reads), _times_digest(reads)} - {""})


def are_apart(first: frozenset[str], second: frozenset[str]) -> bool:
    """Whether two uses of one file took different wells or names, as on a shared plate."""
    return bool(first and second) and first.isdisjoint(second)


def _times_digest(reads: Sequence[Read]) -> str:
    """A digest of when each test was run; empty unless the file says so to the minute."""
    times = {
        (each.plate or 1, each.well or each.name or "", each.when)
        for read in reads
        for each in read.measurements
        if each.when and each.when.is_exact
    }
    return digest_of(json.dumps(sorted(times)).encode()) if times else ""


def _numbers_digest(reads: Sequence[Read]) -> str:
    """A digest of the numbers and where they stand; empty if two runs could well share them."""
    numbers = {
        (each.plate or 1, each.well or each.name or "", f"{each.value:.2f}")
        for read in reads
        for each in read.measurements
        if isinstance(each.value, float | int)
    }
    telling = {number for *_, number in numbers if not number.endswith("0")}
    if len(telling) < _FEWEST_TELLING_NUMBERS:
        return ""
    return digest_of(json.dumps(sorted(numbers)).encode())
