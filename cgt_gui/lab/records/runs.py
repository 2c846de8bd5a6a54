"""A run: one file or hand entry, with its calls as they were made."""

from dataclasses import dataclass
from functools import cached_property

from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.measurements import Read
from cgt_gui.lab.questions import Answer, Question
from cgt_gui.lab.records.attempts import Attempt, PlateCheck
from cgt_gui.lab.records.observations import RecordedFinding
from cgt_gui.lab.records.same_run import marks_of
from cgt_gui.lab.records.same_test import TakenRows
from cgt_gui.lab.stages import Stage


@dataclass(frozen=True)
class Run:
    """One file or hand entry: all its measurements, asked for or not, and the rule used."""

    stage: Stage
    rule: Rule
    reads: tuple[Read, ...] = ()
    file_name: str = ""
    """Empty for results entered by hand."""
    file_digest: str = ""
    lot: Lot | None = None
    answers: tuple[Answer, ...] = ()
    """Those that its reads were understood by."""
    questions: tuple[Question, ...] = ()
    """Those that were left open, and kept some of its tests from clearing anyone."""

    @cached_property
    def marks(self) -> frozenset[str]:
        return marks_of(self.file_digest, self.reads)

    def is_same_as(self, other: "Run") -> bool:
        return not self.marks.isdisjoint(other.marks)


@dataclass(frozen=True)
class ResultsRecorded:
    """A run, and its calls as they were made, so that no later change can alter them."""

    run: Run
    attempts: dict[int, Attempt]
    checks: tuple[PlateCheck, ...] = ()
    findings: tuple[RecordedFinding, ...] = ()
    reason: str = ""
    """Why valid results were replaced."""
    rows: TakenRows | None = None
    """What it took, if its file went by name."""

    @property
    def is_of_another_plate(self) -> bool:
        """Whether its file was seen to be another plate's, and so gave no one a result."""
        return bool(self.checks) and all(check.seems_to_be for check in self.checks)
