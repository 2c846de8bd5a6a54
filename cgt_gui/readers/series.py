"""Cells that a shape has found to belong together, before their meaning is read."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import TypeVar

from cgt_gui.errors import BadInput
from cgt_gui.lab.cells import Origin
from cgt_gui.lab.cycles import HIGHEST_CT
from cgt_gui.lab.measurements import Call, Flag, Kind, When
from cgt_gui.lab.questions import Unclear
from cgt_gui.lab.remarks import Remark
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.flag_meanings import analytes_in
from cgt_gui.readers.numerals import is_number, split_unit, to_number
from cgt_gui.readers.vocabulary import captions, flag_words, plain
from cgt_gui.readers.vocabulary.flag_headings import AMOUNTS, FlagHeading
from cgt_gui.readers.vocabulary.headings import ct_qualifier
from cgt_gui.readers.vocabulary.run_words import control_in

TableKey = tuple[str, int]
T = TypeVar("T")


class Role(IntEnum):
    """What a series is to the technician, from the most to the least wanted."""

    MEASURED = 0
    CALCULATED = 1
    RESTATED = 2
    LAYOUT = 3
    CURVE = 4
    """Points of a kinetic run, a spectrum or an amplification curve."""
    FLAGS = 5
    """Words about the values of other series."""
    ASIDE = 6
    """Any other column of a list, as it is written."""
    LOOSE = 7
    """Values that stand in no table, or in a row whose place is unclear."""


@dataclass(frozen=True, slots=True)
class SeriesCell:
    """One cell's text, with all that its table says of it."""

    cell: str
    row: int
    well: str | None = None
    name: str | None = None
    plate: int | None = None
    is_omitted: bool = False
    is_doubted: bool = False
    """Where it seems to say no amplification, it may only say that something is missing."""
    control: Call | None = None
    is_reference: bool = False
    """Its role is that of a standard, a blank or a control of any kind."""
    flags: tuple[Flag, ...] = ()
    unclear: tuple[Unclear, ...] = ()
    when: When | None = None
    labels: tuple[str, ...] = ()
    """What its row calls the batch, the run or the plate, where the rows differ in that."""

    @property
    def is_sample(self) -> bool:
        """Whether nothing says that it is a control or a standard."""
        return not (self.control or self.is_reference or control_in(self.name or ""))

    @property
    def place(self) -> str:
        return self.well or self.name or ""

    def with_flags(self, more: Iterable[Flag], unclear: Iterable[Unclear] = ()) -> "SeriesCell":
        flags = tuple(dict.fromkeys((*self.flags, *more)))
        unclear = tuple(dict.fromkeys((*self.unclear, *unclear)))
        is_same = flags == self.flags and unclear == self.unclear
        return self if is_same else replace(self, flags=flags, unclear=unclear)


@dataclass(frozen=True)
class Series:
    """The cells of one column, grid or row, for one plate and one target."""

    sheet: Sheet
    top: int
    """The row of its table's heading, which the other series of that table share."""
    label: str
    entries: tuple[SeriesCell, ...]
    group: str = ""
    """Its plate or section, which tells it from another series of the same label."""
    target: str = ""
    """The target that its rows or its title name."""
    heading: str = ""
    """The words right over or beside its cells, as opposed to a title further off."""
    column: int | None = None
    """Its column, in a list."""
    flag_heading: FlagHeading | None = None
    """What sort of flags it holds, if it does."""
    labels: tuple[str, ...] = ()
    """What its table's columns call the batch, the run or the plate."""
    kind: Kind | None = None
    """What its heading says that it is."""
    role: Role = Role.MEASURED
    is_grid: bool = False
    is_result: bool = False
    """It stands under a heading such as "Result", so words in it are meant as calls."""
    blank_is_negative: bool = False
    stand_in: float | None = None
    """The number that means no amplification here."""
    caps_late_cts: bool = False
    """It is Roche's, where ">35" is a curve that rose at cycle 35 or later."""
    names_are_pools: bool = False
    time_point: str = ""
    doubt: Remark | None = None
    """Why its wells may be misplaced, if they may. It is then never preselected."""
    fault: BadInput | None = None
    """Why it cannot be read. That matters only if it is among the series wanted."""
    remarks: tuple[Remark, ...] = ()

    @cached_property
    def has_wells(self) -> bool:
        return any(entry.well for entry in self.entries)

    @cached_property
    def has_cells(self) -> bool:
        return any(entry.cell for entry in self.entries)

    @cached_property
    def analytes(self) -> frozenset[str]:
        """The words with which its calls name what is tested for."""
        return analytes_in([entry.cell for entry in self.entries])

    @cached_property
    def units(self) -> frozenset[str]:
        """Those that its cells carry, as "1250 copies/mL" does."""
        return frozenset(plain(split_unit(entry.cell)[1]) for entry in self.entries) - {""}

    @cached_property
    def is_quantity(self) -> bool:
        """Whether it holds amounts, among which a word such as "Not detected" is a result."""
        cells = [entry.cell for entry in self.entries]
        is_mixed = any(map(is_number, cells)) and any(map(flag_words.NEGATIVE.search, cells))
        if self.units or not is_mixed:
            return bool(self.units)
        is_beyond_cts = any((to_number(cell) or 0) > HIGHEST_CT for cell in cells)
        is_amount = self.is_result and is_beyond_cts
        return is_amount or AMOUNTS.search(plain(self.heading)) is not None

    @property
    def table(self) -> TableKey:
        return self.sheet.name, self.top

    @property
    def headings(self) -> tuple[str, ...]:
        return tuple(self.sheet.filled(self.top))

    @property
    def names_target(self) -> bool:
        """Whether its label is more than "Ct" or its sheet's name."""
        return self.label != self.sheet.name and ct_qualifier(self.label) != ""

    @property
    def is_titled(self) -> bool:
        """Whether neither a target nor its own heading says what it measures, but only a title."""
        is_headed = bool(self.heading) and plain(self.label) in plain(self.heading)
        return not self.target and (not is_headed or ct_qualifier(self.label) == "")

    @property
    def origin(self) -> Origin:
        rows = [entry.row for entry in self.entries] or [self.top]
        return self.sheet.place(min(rows), max(rows))


def prefer(items: list[T], is_better: Callable[[T], bool]) -> list[T]:
    """The better items, or all of them if none is."""
    return list(filter(is_better, items)) or items


def role_of(*labels: str) -> Role:
    """The least wanted role that any of a series' labels and titles gives it."""
    if any(map(captions.LAYOUT.search, labels)):
        return Role.LAYOUT
    if any(map(captions.RESTATEMENT.search, labels)):
        return Role.RESTATED
    return Role.CALCULATED if any(map(captions.CALCULATED.search, labels)) else Role.MEASURED
