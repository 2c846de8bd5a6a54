"""The facts of findings, besides their tests. Each `tag` is part of the storage format."""

from datetime import date

from msgspec import Struct

from cgt_gui.lab.remarks import Remark


class Batches(Struct, frozen=True, tag="batches"):
    """Other batches of the lab."""

    names: tuple[str, ...]


class Controls(Struct, frozen=True, tag="controls"):
    """Some of a plate's controls."""

    names: tuple[str, ...]


class Cutoff(Struct, frozen=True, tag="cutoff"):
    """The number at which a value turns positive."""

    number: float


class ExpiredLot(Struct, frozen=True, tag="expired-lot"):
    """A kit's lot, and its last day."""

    number: str
    expiry: date


class FileNameSays(Struct, frozen=True, tag="file-name-says"):
    """The batches and the plates that stand in a file's name."""

    batches: tuple[str, ...]
    plates: tuple[int, ...]


class LostSteps(Struct, frozen=True, tag="lost-steps"):
    """The steps of a batch that a restored backup undid."""

    count: int
    had_other_plan: bool
    tubes: tuple[str, ...]
    """The IDs of the samples that those steps had added."""
    lost_batch: str = ""
    """If the steps were those of a lost batch with this one's name or samples, its name."""


class OldWarning(Struct, frozen=True, tag="old-warning"):
    """A sentence that storage format 1 kept in place of facts."""

    text: str


class PoolPlates(Struct, frozen=True, tag="pool-plates"):
    """Some of the pools' plates."""

    numbers: tuple[int, ...]


class PoolSize(Struct, frozen=True, tag="pool-size"):
    """How many samples a pool holds, and how many the lab has validated."""

    size: int
    limit: int | None = None


class PositivePools(Struct, frozen=True, tag="positive-pools"):
    """How many pools were positive, and how many the prevalence foretold."""

    found: int
    expected: float


class Positives(Struct, frozen=True, tag="positives"):
    """Samples that tested positive alone."""

    ids: tuple[str, ...]


class Reads(Struct, frozen=True, tag="reads"):
    """Targets, or other reads of a file."""

    names: tuple[str, ...]


class Remarked(Struct, frozen=True, tag="remarked"):
    """What the reader said about a read."""

    remark: Remark


class Rows(Struct, frozen=True, tag="rows"):
    """Rows of a file."""

    labels: tuple[str, ...]
    """Each one's well or name."""
    batches: tuple[str, ...] = ()
    """If the rows are earlier tests, whose they are."""


class Strength(Struct, frozen=True, tag="strength"):
    """How much earlier a pool amplified than its samples account for."""

    cycles: float


class UsualCt(Struct, frozen=True, tag="usual-ct"):
    """The median Ct of a plate's internal controls."""

    ct: float


class Volume(Struct, frozen=True, tag="volume"):
    """What a well must hold or a tube must give, and what it can."""

    needed_ul: float
    available_ul: float


Facts = (
    Batches
    | Controls
    | Cutoff
    | ExpiredLot
    | FileNameSays
    | LostSteps
    | OldWarning
    | PoolPlates
    | PoolSize
    | PositivePools
    | Positives
    | Reads
    | Remarked
    | Rows
    | Strength
    | UsualCt
    | Volume
)
