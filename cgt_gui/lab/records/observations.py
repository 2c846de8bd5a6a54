"""What a check saw, in the form in which it is stored."""

from dataclasses import dataclass
from typing import TypeVar

from cgt_gui.lab.records.facts import Facts
from cgt_gui.lab.records.verdicts import Correction
from cgt_gui.lab.stages import Stage

SomeFacts = TypeVar("SomeFacts", bound=Facts)


@dataclass(frozen=True)
class Observation:
    """The tests that a check has something to say about, and its facts."""

    tests: tuple[int, ...] = ()
    """Pools, or retested samples."""
    facts: Facts | None = None
    stage: Stage = Stage.POOLS
    plate: int | None = None
    step: int | None = None
    """The place in the history of the event that it comes from."""
    samples: tuple[int, ...] = ()
    """Those that it touches. They change as a batch goes on, so a run is stored without them."""
    overturned: tuple[Correction, ...] = ()
    """The reported or lost results that those samples go against now."""

    def facts_as(self, kind: type[SomeFacts]) -> SomeFacts:
        """Its facts, for a caller that knows which kind its check gives."""
        assert isinstance(self.facts, kind)
        return self.facts


@dataclass(frozen=True)
class RecordedFinding:
    """An observation, and the code of the check that made it."""

    code: str
    seen: Observation

    def is_covered_by(self, other: "RecordedFinding") -> bool:
        """Whether someone who has seen the other finding has seen all of this one."""
        ours, theirs = self.seen, other.seen
        if self.code != other.code or ours.facts != theirs.facts:
            return False
        if (ours.stage, ours.step) != (theirs.stage, theirs.step):
            return False
        if not set(ours.overturned) <= set(theirs.overturned):
            return False
        return set(ours.tests) <= set(theirs.tests) and set(ours.samples) <= set(theirs.samples)
