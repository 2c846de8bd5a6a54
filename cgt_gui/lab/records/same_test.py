"""Knowing a test again in a later export, which holds it beside newer ones."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from cgt_gui.lab.measurements import When


class RowId(NamedTuple):
    """What one row of a list is known by, in the whole lab."""

    name: str
    """As the file has it, folded."""
    when: When
    values: str
    """Its numbers and calls, of all reads, in a fixed order."""

    @property
    def decimals(self) -> int:
        """How many digits its numbers have after the point. Those are the ones left to chance."""
        return sum(len(value.partition(".")[2]) for value in set(self.values.split()))


@dataclass(frozen=True)
class TakenRows:
    """The rows that one import took from a list that goes by name."""

    tests: tuple[RowId, ...]
    controls: tuple[RowId, ...] = ()

    @property
    def rows(self) -> tuple[RowId, ...]:
        return (*self.tests, *self.controls)

    @cached_property
    def decimals(self) -> int:
        return sum(row.decimals for row in self.rows)

    @property
    def has_days(self) -> bool:
        return all(row.when.day for row in self.tests)

    @property
    def can_be_known_again(self) -> bool:
        """Bare calls, with no date, are the same in many honest runs."""
        return self.decimals > 0 or any(row.when.day for row in self.tests)
