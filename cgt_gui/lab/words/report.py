"""What a report says, whether it becomes a page, a workbook or a LIMS file."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from cgt_gui import __version__
from cgt_gui.lab.assays.rule import UNNAMED
from cgt_gui.lab.checks.check import Severity
from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.checks.past import recall
from cgt_gui.lab.laboratory import Finality, Laboratory
from cgt_gui.lab.records.verdicts import Correction, Ground, State
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.corrections import corrections, final_reports
from cgt_gui.lab.words.facts import Facts, plan_facts, tally, usage_facts
from cgt_gui.lab.words.findings import code_words, finding_line
from cgt_gui.lab.words.questions import answers_text
from cgt_gui.lab.words.story import when_sent
from cgt_gui.wording import in_full

WHY_PROVISIONAL = {
    Finality.AWAITS_RESULTS: (
        "some results are still out, and a cleared sample may yet be retested."
    ),
    Finality.AWAITS_RELEASE: "it has not yet been reviewed and released.",
}


class Owner(NamedTuple):
    """Whom some of a batch's samples belong to, as a column of its list says."""

    column: str
    name: str
    samples: list[int]


@dataclass(frozen=True)
class Notice:
    """Something that a report's reader must see first."""

    label: str
    text: str
    is_grave: bool = True
    changes: Sequence[tuple[str, str]] = ()
    """For a correction, each sample's ID and what became of its results."""


@dataclass(frozen=True)
class Report:
    """A batch's results at one moment: all of them, or those of one owner or ward."""

    batch: Batch
    stamp: Stamp
    lab: Laboratory
    only: Owner | None = None

    @cached_property
    def samples(self) -> list[int]:
        return self.only.samples if self.only else list(range(len(self.batch.plan.samples)))

    @property
    def finality(self) -> Finality:
        return self.lab.finality_of(self.batch)

    @property
    def is_final(self) -> bool:
        return self.finality is Finality.FINAL

    @property
    def title(self) -> str:
        if not self.is_final:
            return "Provisional report"
        return "Corrected report" if self.corrected else "Report"

    @property
    def reader(self) -> str:
        """Whom it is for, as in "Ward 5"; empty for the whole batch."""
        return f"{self.only.column}: {self.only.name or 'not given'}" if self.only else ""

    @property
    def reviewer(self) -> str:
        return release[0] if (release := self.batch.ledger.release) else ""

    def having(self, state: State) -> list[int]:
        return [sample for sample in self.samples if self.batch.verdicts[sample].has(state)]

    @cached_property
    def corrected(self) -> dict[str, list[Correction]]:
        """What no longer holds, by the time of the earliest report that gave it."""
        ours, first = set(self.samples), dict[Correction, int]()
        for step, export in final_reports(self.batch):
            for each in corrections(self.batch, export):
                if each.sample in ours:
                    first.setdefault(each, step)
        by_report = defaultdict(list)
        for each, step in first.items():
            by_report[when_sent(self.batch, step)].append(each)
        return by_report

    @cached_property
    def remarks(self) -> dict[int, str]:
        """For each sample that a correction or a finding touches, a few words that say so."""
        words: dict[int, dict[str, None]] = defaultdict(dict)
        for each in chain.from_iterable(self.corrected.values()):
            words[each.sample][f"corrected: was {each.was}{_for_disease(each.disease)}"] = None
        corrected = set(words)
        for finding in findings_of(self.batch):
            said_already = corrected if finding.check is recall else set()
            for sample in set(finding.samples) - said_already:
                checked = " (checked)" if finding.confirmed else ""
                words[sample][code_words(finding.code) + checked] = None
        return {sample: "; ".join(some) for sample, some in words.items()}

    @cached_property
    def in_doubt(self) -> set[int]:
        """The samples that a `stop` or a `check` touches, confirmed or not."""
        grave = (each for each in findings_of(self.batch) if each.severity is not Severity.NOTE)
        return {sample for finding in grave for sample in finding.samples}

    def pool_size(self, sample: int) -> int | None:
        """The size of the largest pool that a cleared sample's evidence names."""
        design, pools = self.batch.design, list[int]()
        for ruling in self.batch.verdicts[sample].rulings.values():
            if ruling.state is State.CLEARED:
                is_old = ruling.ground is Ground.EARLIER_VERSION
                pools += design.pools_of[sample] if is_old else ruling.pools
        return max((len(design.pools[pool]) for pool in pools), default=None)

    def notices(self) -> list[Notice]:
        """What must be read first. Findings name other people's samples, so an owner gets none."""
        notices = []
        if not self.is_final:
            notices.append(Notice("PROVISIONAL", WHY_PROVISIONAL[self.finality]))
        for when, some in self.corrected.items():
            text = f"this corrects the report of {when}."
            notices.append(Notice("CORRECTION", text, changes=self._changes(some)))
        if not self.only:
            for finding in findings_of(self.batch):
                label, text = finding_line(self.batch, finding)
                notices.append(Notice(label, text, finding.severity is not Severity.NOTE))
        return notices

    def _changes(self, corrected: list[Correction]) -> list[tuple[str, str]]:
        by_sample = defaultdict(list)
        for each in corrected:
            change = f"was {each.was}{_for_disease(each.disease)}, and is now {each.now}"
            by_sample[each.sample].append(change)
        ids = self.batch.plan.sample_ids
        return [(ids[sample], "; ".join(by_sample[sample])) for sample in sorted(by_sample)]

    def facts(self) -> Facts:
        batch = self.batch
        facts = [("Results", tally(Counter(batch.verdicts[s].state for s in self.samples)))]
        if self.only:
            facts.append(("Assay", batch.plan.assay.name))
        else:
            facts += plan_facts(batch.plan, with_expected_tests=False)
            facts += usage_facts(batch)
        facts += run_facts(batch, with_files=not self.only)
        if release := batch.ledger.release:
            facts.append(("Released", f"{release[1].when} by {release[0]}"))
        stamp = self.stamp
        return [*facts, ("Reported", f"{stamp.when} by {stamp.user}, with version {__version__}")]


def run_facts(batch: Batch, with_files: bool = True) -> Facts:
    """Each run's file, operator, lot and answers. A name or a comment may be another owner's."""
    facts = []
    for step, event in batch.ledger.standing_runs().items():
        run = event.run
        stamp, lot = batch.history[step].stamp, batch.ledger.lots[step]
        source = (run.file_name if with_files else "imported") if run.file_name else "by hand"
        words = f"{source}, {stamp.when} by {stamp.user}" + (f"; kit lot {lot}" if lot else "")
        if run.answers and with_files:
            words += f". Read with these answers: {answers_text(run.answers)}"
        facts.append((run.stage.results_title, words))
    return facts


def positive_words(batch: Batch, sample: int) -> str:
    """A positive sample's ID, with its diseases where the assay names them."""
    rulings = batch.verdicts[sample].rulings
    found = [d for d in batch.plan.assay.named_diseases if rulings[d].state is State.POSITIVE]
    return batch.plan.sample_ids[sample] + (f" ({in_full(found)})" if found else "")


def _for_disease(disease: str) -> str:
    return "" if disease == UNNAMED else f" for {disease}"
