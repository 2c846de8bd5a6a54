"""The pieces that the sentences of findings are made of."""

from dataclasses import dataclass

from cgt_gui.lab.bench.volumes import microlitres
from cgt_gui.lab.records import facts
from cgt_gui.lab.records.observations import Observation, SomeFacts
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words import evidence
from cgt_gui.wording import in_full


@dataclass(frozen=True)
class Parts:
    """One observation's samples, tests, file and facts, each as words."""

    batch: Batch
    seen: Observation

    @property
    def samples(self) -> str:
        return in_full(self.batch.plan.sample_ids[sample] for sample in self.seen.samples)

    @property
    def tests(self) -> str:
        return in_full(map(self._title, self.seen.tests))

    @property
    def tests_with_evidence(self) -> str:
        results = self.batch.ledger.stage(self.seen.stage).results

        def words(test: int) -> str:
            attempt = results[test]
            calls = f"{evidence.outcome(attempt)}: " * (len(set(attempt.calls.values())) > 1)
            return f"{self._title(test)} ({calls}{evidence.evidence(attempt)})"

        return in_full(map(words, self.seen.tests))

    @property
    def earlier_signals(self) -> str:
        attempts = self.batch.ledger.stage(self.seen.stage).attempts

        def signal(test: int) -> str:
            seen = [each for each in attempts[test][:-1] if each.has_amplified()]
            return evidence.evidence(seen[-1])

        return in_full(f"{self._title(test)} ({signal(test)})" for test in self.seen.tests)

    def facts(self, kind: type[SomeFacts]) -> SomeFacts:
        return self.seen.facts_as(kind)

    @property
    def reads(self) -> str:
        return in_full(self.facts(facts.Reads).names)

    @property
    def controls(self) -> str:
        return in_full(self.facts(facts.Controls).names)

    @property
    def rows(self) -> str:
        return in_full(self.facts(facts.Rows).labels)

    @property
    def volumes(self) -> tuple[str, str]:
        """What is needed, and what is available."""
        volume = self.facts(facts.Volume)
        return microlitres(volume.needed_ul), microlitres(volume.available_ul)

    @property
    def subject(self) -> str:
        return self.seen.stage.subject

    @property
    def is_on_plate(self) -> bool:
        return bool(self.seen.plate) and self.batch.plan.plate.has_wells

    @property
    def plate(self) -> str:
        return self.seen.stage.plate_title(self.seen.plate or 0) if self.is_on_plate else "This run"

    @property
    def event(self) -> ResultsRecorded:
        assert self.seen.step is not None
        return self.batch.ledger.stage(self.seen.stage).runs[self.seen.step]

    @property
    def file(self) -> str:
        return self.event.run.file_name

    def _title(self, test: int) -> str:
        return self.batch.plan.subject_title(self.seen.stage, test)
