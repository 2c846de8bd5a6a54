"""Cells that a shape has found to belong together, before their meaning is read."""

from dataclasses import dataclass
from enum import IntEnum

from cgt_gui.errors import BadInput
from cgt_gui.lab.results.measurements import Kind
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.vocabulary import captions
from cgt_gui.readers.vocabulary.headings import ct_qualifier

TableKey = tuple[str, int]


class Role(IntEnum):
    """What a series is to the technician, from the most to the least wanted."""

    MEASURED = 0
    CALCULATED = 1
    RESTATED = 2
    LAYOUT = 3
    CURVE = 4
    """Points of a kinetic run, a spectrum or an amplification curve."""


@dataclass(frozen=True, slots=True)
class SeriesCell:
    cell: str
    row: int
    well: str | None = None
    name: str | None = None
    plate: int | None = None
    is_omitted: bool = False
    is_doubted: bool = False
    """The instrument remarks on it in a way that forbids a negative."""
    amplified: bool | None = None
    """The instrument's own verdict on the curve, where it gives one."""


@dataclass(frozen=True)
class Series:
    sheet: Sheet
    top: int
    """The row of its table's heading, which the other series of that table share."""
    label: str
    entries: tuple[SeriesCell, ...]
    group: str = ""
    """Its plate or section, which tells it from another series of the same label."""
    kind: Kind | None = None
    """What its heading says that it is."""
    role: Role = Role.MEASURED
    is_grid: bool = False
    is_result: bool = False
    """It stands under a heading such as "Result", so words in it are meant as calls."""
    blank_is_negative: bool = False
    names_are_pools: bool = False
    time_point: str = ""
    doubt: str = ""
    """Why its wells may be misplaced, if they may. It is then never preselected."""
    fault: BadInput | None = None
    """Why it cannot be read. That matters only if it is among the series wanted."""
    warnings: tuple[str, ...] = ()

    @property
    def has_wells(self) -> bool:
        return any(entry.well for entry in self.entries)

    @property
    def has_cells(self) -> bool:
        return any(entry.cell for entry in self.entries)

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
    def origin(self) -> str:
        rows = [entry.row for entry in self.entries] or [self.top]
        return self.sheet.place(min(rows), max(rows))


def role_of(*labels: str) -> Role:
    """The least wanted role that any of a series' labels and titles gives it."""
    if any(map(captions.LAYOUT.search, labels)):
        return Role.LAYOUT
    if any(map(captions.RESTATEMENT.search, labels)):
        return Role.RESTATED
    return Role.CALCULATED if any(map(captions.CALCULATED.search, labels)) else Role.MEASURED
