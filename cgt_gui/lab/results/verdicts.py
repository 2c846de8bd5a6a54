"""What can be decided about a sample. `judge.py` does the deciding."""

from dataclasses import dataclass
from enum import StrEnum


class State(StrEnum):
    WAITING = "waiting"
    CLEARED = "cleared"
    RETEST = "retest"
    NEGATIVE = "negative"
    POSITIVE = "positive"
    WITHDRAWN = "withdrawn"

    @property
    def is_open(self) -> bool:
        return self in (State.WAITING, State.RETEST)

    @property
    def is_negative(self) -> bool:
        return self in (State.CLEARED, State.NEGATIVE)


@dataclass(frozen=True)
class Verdict:
    state: State
    reason: str
    is_likely_positive: bool = False


@dataclass(frozen=True)
class Decision:
    verdicts: tuple[Verdict, ...]
    suspects: tuple[int, ...]
    """Samples that lost their clearance to the follow-up rule."""
    unexplained: tuple[int, ...]
    """Positive pools that nothing explains even after the follow-up."""
