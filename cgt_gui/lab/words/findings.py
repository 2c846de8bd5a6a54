"""Findings in words: what was seen, whom it touches, and what to do."""

from cgt_gui.lab.checks.check import Finding, Severity
from cgt_gui.lab.checks.findings import plan_findings
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.concerns import WORDS
from cgt_gui.lab.words.finding_parts import Parts
from cgt_gui.lab.words.finding_sentences import SENTENCES
from cgt_gui.wording import counted, in_full

_NAME_THEIR_SAMPLES = ("recall", "lost-in-restore", "decided-otherwise-today")


def finding_text(batch: Batch, finding: Finding) -> str:
    """What was seen, what to do, and who has checked it."""
    return " ".join(filter(None, (what_was_seen(batch, finding), what_follows(finding))))


def what_was_seen(batch: Batch, finding: Finding) -> str:
    return SENTENCES[finding.code](Parts(batch, finding.seen))


def what_follows(finding: Finding) -> str:
    """Who has checked it, or else the advice. Empty once no sample hangs on it."""
    if stamp := finding.confirmed:
        return f"Checked by {stamp.user}, {stamp.when}."
    concern = finding.check.concern
    return WORDS[concern].advice if concern and finding.samples else ""


def everyday_text(batch: Batch, finding: Finding, retest_list: str) -> str:
    """A few tests with no result, and what became of their samples, in one calm sentence."""
    parts, count = Parts(batch, finding.seen), len(finding.samples)
    tests = f"{parts.tests_with_evidence} gave no result"
    are_listed = all(batch.verdicts[s].state is State.RETEST for s in finding.samples)
    if not count:
        return f"{tests}, but no sample depends on that."
    if not are_listed:
        return f"{tests}, so other pools or a retest must decide {counted(count, 'sample')}."
    verb = "is" if count == 1 else "are"
    return f"{tests}, so {counted(count, 'sample')} {verb} on {retest_list}."


def code_words(code: str) -> str:
    """A finding's name for a table's cell, as in "unexplained pool"."""
    return code.replace("-", " ")


def plan_finding_texts(plan: BatchPlan) -> list[str]:
    return [finding_text(Batch(plan), finding) for finding in plan_findings(plan)]


def finding_line(batch: Batch, finding: Finding) -> tuple[str, str]:
    """A finding for a paper: its severity, and its text with every sample that it doubts."""
    text = f"{finding_text(batch, finding)} {doubted(batch, finding)}".strip()
    return finding.severity.capitalize(), text


def doubted(batch: Batch, *findings: Finding) -> str:
    """The samples that some `check` findings touch, unless their sentences name them already."""
    samples: set[int] = set()
    for finding in findings:
        if finding.severity is Severity.CHECK and finding.code not in _NAME_THEIR_SAMPLES:
            samples.update(finding.samples)
    ids = in_full(batch.plan.sample_ids[sample] for sample in sorted(samples))
    return f"It touches {ids}." if ids else ""
