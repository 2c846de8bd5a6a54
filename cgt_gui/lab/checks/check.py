"""What a check is, and how one is declared.

    @check("stray-signal", Concern.STRAY_SIGNAL, Doubt.ANY_RESULT).of_plate
    def stray_signal(new: NewPlate) -> Iterator[Observation]: ...

`stop`, `check` or `note` gives the severity. The concern says what it means to a technician,
and so what its remedies are. The doubt says whom it touches.
The method after it says what the function looks at, and when:

- `of_batch` and `of_design` are asked afresh whenever the batch changes;
- `of_plan` is asked in the same way, but only until pools are tested;
- `of_run` and `of_plate` are asked once, as a file is imported. What they saw is stored with the
  run, unless it has no tests.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.checks.concerns import Concern, Remedy, remedies_for
from cgt_gui.lab.checks.reach import Doubt
from cgt_gui.lab.checks.severity import Severity as Severity
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.importing.recording import Recording
from cgt_gui.lab.records.observations import Observation, RecordedFinding
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.batch import Batch


@dataclass(frozen=True)
class NewRun:
    """A run that is being imported, and what it is held against."""

    batch: Batch
    """As it is without the run."""
    recording: Recording
    usual: Rule
    """The assay's rule for this batch and stage."""
    saved: Rule
    """The assay's rule as it is saved now, which may be newer."""
    others: OtherBatches
    earlier_findings: tuple["Finding", ...]

    @property
    def event(self) -> ResultsRecorded:
        return self.recording.event

    @property
    def run(self) -> Run:
        return self.event.run

    @property
    def tests(self) -> tuple[int, ...]:
        """The tests that get their results from it."""
        return tuple(self.event.attempts)


@dataclass(frozen=True)
class NewPlate:
    """One plate of a run that is being imported."""

    batch: Batch
    run: Run
    plate: CalledPlate

    @property
    def tests(self) -> tuple[int, ...]:
        """The tests that the file has values for."""
        return tuple(subject for subject, test in self.plate.placed.tests.items() if test.rows)


Seen = Iterable[Observation]


@dataclass(frozen=True)
class Check:
    """One kind of finding: how it is found, how grave it is, whom it touches, and what helps."""

    code: str
    """Public: scripts read it."""
    severity: Severity
    concern: Concern | None
    doubt: Doubt
    remedies: tuple[Remedy, ...]
    outlasts_pooling: bool = False
    """Whether what it sees in a plan still matters once pools are tested."""
    look_at_plan: Callable[[BatchPlan], Seen] = lambda _: ()
    look_at_batch: Callable[[Batch], Seen] = lambda _: ()
    look_at_run: Callable[[NewRun], Seen] = lambda _: ()
    look_at_plate: Callable[[NewPlate], Seen] = lambda _: ()

    def of_plan(self, look: Callable[[BatchPlan], Seen]) -> "Check":
        return replace(self, look_at_plan=look)

    def of_design(self, look: Callable[[BatchPlan], Seen]) -> "Check":
        return replace(self, look_at_plan=look, outlasts_pooling=True)

    def of_batch(self, look: Callable[[Batch], Seen]) -> "Check":
        return replace(self, look_at_batch=look)

    def of_run(self, look: Callable[[NewRun], Seen]) -> "Check":
        return replace(self, look_at_run=look)

    def of_plate(self, look: Callable[[NewPlate], Seen]) -> "Check":
        return replace(self, look_at_plate=look)


def stop(code: str, concern: Concern, doubt: Doubt = Doubt.NO_RESULT) -> Check:
    """A kind of finding that says why some samples have no result."""
    return Check(code, Severity.STOP, concern, doubt, remedies_for(concern))


def check(code: str, concern: Concern, doubt: Doubt) -> Check:
    """A kind of finding that doubts a result until a person has answered it."""
    return Check(code, Severity.CHECK, concern, doubt, remedies_for(concern))


def note(code: str, *remedies: Remedy, doubt: Doubt = Doubt.NONE) -> Check:
    """A kind of finding that is only worth knowing."""
    return Check(code, Severity.NOTE, None, doubt, remedies)


@dataclass(frozen=True)
class Finding:
    """What a check has to say about a batch now. `words/findings.py` puts it into words."""

    check: Check
    seen: Observation
    confirmed: Stamp | None = None

    @property
    def code(self) -> str:
        return self.check.code

    @property
    def samples(self) -> tuple[int, ...]:
        return self.seen.samples

    @property
    def severity(self) -> Severity:
        """Its check's, or a note once no sample hangs on it."""
        return self.check.severity if self.samples else Severity.NOTE

    @property
    def needs_confirming(self) -> bool:
        return self.severity is Severity.CHECK and self.confirmed is None

    @property
    def recorded(self) -> RecordedFinding:
        """The form in which it is stored once a person confirms it."""
        return RecordedFinding(self.code, self.seen)

    def is_covered_by(self, other: "Finding") -> bool:
        return self.recorded.is_covered_by(other.recorded)
