"""What can be decided about a sample. `state/judging.py` does the deciding."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import NamedTuple


class State(StrEnum):
    """Where a sample stands, for one disease or for all."""

    WAITING = "waiting"
    CLEARED = "cleared"
    RETEST = "retest"
    NEGATIVE = "negative"
    POSITIVE = "positive"
    INCONCLUSIVE = "inconclusive"
    """Closed by a person, with no clear result."""
    WITHDRAWN = "withdrawn"

    @property
    def is_open(self) -> bool:
        return self in (State.WAITING, State.RETEST)

    @property
    def is_negative(self) -> bool:
        return self in (State.CLEARED, State.NEGATIVE)


States = dict[str, dict[State, tuple[int, ...]]]
"""For each disease, the samples in each state."""


class Correction(NamedTuple):
    """One result that no longer holds."""

    sample: int
    disease: str
    was: State
    now: State


_FIRST_TO_SPEAK = (
    State.WITHDRAWN,
    State.WAITING,
    State.RETEST,
    State.POSITIVE,
    State.INCONCLUSIVE,
    State.NEGATIVE,
    State.CLEARED,
)


class Ground(Enum):
    """What a state rests on."""

    WITHDRAWAL = auto()
    OWN_TEST = auto()
    NEGATIVE_POOLS = auto()
    PENDING_POOLS = auto()
    TOO_FEW_NEGATIVE_POOLS = auto()
    ONLY_ONE_LEFT = auto()
    """The only uncleared sample in a positive pool: a definite defective."""
    FOLLOW_UP = auto()
    AMPLIFIED_ALONE = auto()
    REQUEST = auto()
    CLOSING = auto()
    NO_POOL = auto()
    EARLIER_VERSION = auto()


class Ruling(NamedTuple):
    """A sample's state for one disease, with the pools whose attempts decided it."""

    state: State
    ground: Ground
    pools: tuple[int, ...] = ()


@dataclass(frozen=True)
class Verdict:
    """A sample's ruling for each disease, and its state overall."""

    rulings: dict[str, Ruling]
    state: State
    is_likely_positive: bool = False

    def has(self, *states: State) -> bool:
        """Whether it is in one of these states for any disease."""
        return any(ruling.state in states for ruling in self.rulings.values())


def verdict_of(rulings: dict[str, Ruling], is_likely_positive: bool = False) -> Verdict:
    state = min((ruling.state for ruling in rulings.values()), key=_FIRST_TO_SPEAK.index)
    return Verdict(rulings, state, is_likely_positive and state is State.RETEST)


@dataclass(frozen=True)
class Decision:
    """Every sample's verdict, and what the follow-up rule found."""

    verdicts: tuple[Verdict, ...]
    suspects: tuple[int, ...]
    """Samples that lost their clearance to the follow-up rule."""
    unexplained: dict[int, tuple[str, ...]]
    """The pools that nothing explains even after the follow-up, each with its targets."""
