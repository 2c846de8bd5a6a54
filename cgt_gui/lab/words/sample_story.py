"""One sample's whole story: its tube, its pools and their values, its retests, its findings."""

from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.state.ledger import StageLedger
from cgt_gui.lab.words.evidence import evidence, outcome
from cgt_gui.lab.words.facts import Facts
from cgt_gui.lab.words.findings import finding_text
from cgt_gui.lab.words.reasons import ReasonWriter
from cgt_gui.wording import counted


def sample_story(batch: Batch, sample: int) -> Facts:
    plan, ledger, verdict = batch.plan, batch.ledger, batch.verdicts[sample]
    likely = ". Likely positive" * verdict.is_likely_positive
    facts = [("Why", ReasonWriter(batch).reason(sample) + likely)]
    facts += [
        (finding.severity.capitalize(), finding_text(batch, finding))
        for finding in findings_of(batch)
        if sample in finding.samples
    ]
    for pool in batch.design.pools_of[sample]:
        size = counted(len(batch.design.pools[pool]), "sample")
        facts.append((plan.pool_title(pool), _test_words(ledger.pools, pool, size)))
    if sample in ledger.retests.plate_map.sites or sample in ledger.retests.results:
        facts.append(("Retest", _test_words(ledger.retests, sample)))
    tube = plan.samples[sample]
    facts.append(("Tube", ", ".join(filter(None, (str(sample + 1), tube.whereabouts)))))
    return [*facts, *((heading, text) for heading, text in tube.extras if text)]


def _test_words(ledger: StageLedger, subject: int, size: str = "") -> str:
    """The result that stands, where it stood, and any other runs."""
    standing, attempts = ledger.results.get(subject), ledger.attempts.get(subject, [])
    where = "; ".join(filter(None, (str(ledger.plate_map.sites.get(subject, "")), size)))
    said = f"{outcome(standing)}: {evidence(standing)}" if standing else "no result yet"
    others = (each for each in attempts if standing and each.readings is not standing.readings)
    return ". ".join(
        [
            f"{said} ({where})" if where else said,
            *(f"Other run: {outcome(each)}, {evidence(each)}" for each in others),
        ]
    )
