"""What a results file says, before any of it is matched to a batch or called."""

import math
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from cgt_gui.lab.cells import Origin
from cgt_gui.lab.questions import Unclear
from cgt_gui.lab.remarks import Remark


class Kind(StrEnum):
    """What a read's values are."""

    CT = "ct"
    SIGNAL = "signal"
    CALL = "call"


class Call(StrEnum):
    """The result of one value, target or test."""

    POSITIVE = "positive"
    NEGATIVE = "negative"
    INCONCLUSIVE = "inconclusive"
    INVALID = "invalid"

    @property
    def is_valid(self) -> bool:
        """Whether the call settles its test."""
        return self in (Call.POSITIVE, Call.NEGATIVE)

    @property
    def is_reactive(self) -> bool:
        """Whether something was seen: enough for a positive, or too much for a negative."""
        return self in (Call.POSITIVE, Call.INCONCLUSIVE)


@dataclass(frozen=True)
class Saturated:
    """A signal above the reader's range."""

    def __str__(self) -> str:
        return "over"


SATURATED = Saturated()

# None is "no amplification", and stands only in a read of Ct values.
Value = float | Call | Saturated | None


def ct_in(value: Value, kind: Kind) -> float | None:
    """The cycle at which a value amplified, however late. None if it did not, or is no Ct."""
    if kind is Kind.CT and isinstance(value, float | int) and 0 < value < math.inf:
        return value
    return None


class Says(StrEnum):
    """What an instrument's own words beside a value amount to."""

    NEGATIVE = "negative"
    POSITIVE = "positive"
    INCONCLUSIVE = "inconclusive"
    INVALID = "invalid"
    NO_CURVE = "no-curve"
    CURVE = "curve"
    """It amplified, which is not yet a verdict: that depends on the cutoff."""
    CAPPED = "capped"
    """It amplified at this cycle or at an unknown later one."""
    NOTHING = "nothing"
    """A known word that has no bearing on the result, such as "OK"."""
    UNKNOWN = "unknown"
    UNUSUAL = "unusual"
    """A note or an objection in a column that we do not know. A control may well have one."""
    OPEN = "open"
    """Something that a taught assay has not seen before, and no one has answered for yet."""


class Flag(NamedTuple):
    """An instrument's verdict or remark on a value."""

    text: str
    says: Says
    is_shared: bool = False
    """It may speak of the well as a whole, and so of another target than this one."""
    question: str = ""
    """The id of the open question that it stands for."""


class When(NamedTuple):
    """When a test was run, as far as its file says. It can be compared, but not put in order."""

    day: str = ""
    clock: str = ""

    @property
    def is_exact(self) -> bool:
        """Whether two tests of one name would hardly share it."""
        return bool(self.day and self.clock)


class Measurement(NamedTuple):
    """One cell, with the well or the name (or both) that the file gives for it."""

    value: Value
    well: str | None = None
    name: str | None = None
    plate: int | None = None
    """The plate's number, where the file gives it."""
    is_blank: bool = False
    """Invalid because its cell was left empty, as for a plate that has not been run yet."""
    flags: tuple[Flag, ...] = ()
    control: Call | None = None
    """What it should give, if the file's own column of roles says that it is a control."""
    is_reference: bool = False
    """Its role or its name is that of a control, a standard or a blank."""
    unclear: tuple[Unclear, ...] = ()
    """What the reader cannot account for. It is gone once the answers have been applied."""
    when: When | None = None
    labels: tuple[str, ...] = ()
    """What its row calls its batch, run or plate, where the file's rows differ in that."""


@dataclass(frozen=True)
class Read:
    """One pass over a plate: a target's Ct values, a wavelength's signals, or calls."""

    name: str
    kind: Kind
    measurements: tuple[Measurement, ...]
    origin: Origin | None = None
    preselected: bool = False
    kind_is_stated: bool = True
    """False for bare numbers, which are taken as signals but could be Ct values."""
    names_are_pools: bool = False
    """The names stand under a heading such as "Pool", so that 7 means Pool 7."""
    remarks: tuple[Remark, ...] = ()
    is_titled: bool = False
    """Its name comes from a title or a sheet's name, which may change from day to day."""


@dataclass(frozen=True)
class ResultsFile:
    """All the reads of a file, and what it says about itself."""

    reads: tuple[Read, ...]
    batch_name: str | None = None
    """The batch that the file says it belongs to, as our own results sheets do."""
    labels: tuple[str, ...] = ()
    """What it calls its batch, run or plate. Any of them may be a batch's name or barcode."""
    verdicts: tuple[Read, ...] = ()
    """An analyser's own verdicts on its Ct values. They are reads only if a rule names them."""
    former_names: tuple[tuple[str, str], ...] = ()
    """Pairs of a read's name and the one that release 0.2.0 gave it, which scripts may use."""


@dataclass(frozen=True)
class Pointer:
    """Where a technician showed the values to be, in a layout that we do not recognise.

    With no `well_column`, the cell is a grid's A1. With one, it is the first value of a list.
    Rows and columns count from 0.
    """

    sheet: str
    row: int
    column: int
    kind: Kind
    well_column: int | None = None
