"""Knowing a run again when it has been exported a second time, or in another format."""

import hashlib
import json
from collections.abc import Sequence

from cgt_gui.lab.results.measurements import Read

# Two runs may share one such number by chance, as a positive control's.
_FEWEST_TELLING_NUMBERS = 2


def numbers_digest(reads: Sequence[Read]) -> str:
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
    return hashlib.sha256(json.dumps(sorted(numbers)).encode()).hexdigest()
