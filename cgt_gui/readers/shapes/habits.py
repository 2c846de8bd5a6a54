"""How the instrument that wrote a list writes a Ct that it does not have."""

from dataclasses import replace

from cgt_gui.readers.containers.sheet import notes_say
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.series import Series
from cgt_gui.readers.shapes.tables import ListTable
from cgt_gui.readers.vocabulary import instruments
from cgt_gui.readers.vocabulary.headings import Heading

_FEWEST_CYCLES = 30


def with_habits(series: Series, table: ListTable) -> Series:
    """The series, with what a blank, -1 and ">35" mean in its table."""
    return replace(
        series,
        blank_is_negative=has_blank_negatives(table),
        stand_in=-1 if _has_minus_one_negatives(table) else _last_cycle(table),
        caps_late_cts=_caps_late_cts(table),
    )


def has_blank_negatives(table: ListTable) -> bool:
    """Whether the table is the export of an instrument that has no word for no amplification."""
    is_known = any(len(table.words & each) > 1 for each in instruments.BLANK_NEGATIVES.values())
    is_known = is_known or (table.is_from_rotor and "type" in table.words)
    return is_known and not table.words & instruments.WORDED_NEGATIVES


def is_failed_ct(table: ListTable, cell: str) -> bool:
    """Whether a cell has the number with which its table's format marks a failure."""
    return to_number(cell) == -1 and table.words >= instruments.RDES_HEADINGS


def _has_minus_one_negatives(table: ListTable) -> bool:
    is_known = any(table.words >= each for each in instruments.MINUS_ONE_HEADINGS.values())
    is_known = is_known or notes_say(table.sheet, instruments.MINUS_ONE_STAMP)
    return is_known and not table.words & instruments.WORDED_NEGATIVES


def _last_cycle(table: ListTable) -> float | None:
    """In a run file, the highest Ct if it is a whole number, as no measured one is there."""
    if not table.words >= instruments.RUN_FILE_HEADINGS:
        return None
    cells = table.cells(table.columns(Heading.CT)[0])
    highest = max((to_number(cell) or 0.0 for cell in cells), default=0.0)
    return highest if highest.is_integer() and highest >= _FEWEST_CYCLES else None


def _caps_late_cts(table: ListTable) -> bool:
    has_heading = any(map(instruments.CAPPING_HEADING.search, table.words))
    return has_heading or notes_say(table.sheet, instruments.CAPPING_STAMP)
