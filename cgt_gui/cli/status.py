"""Where a batch stands, as the JSON that `new`, `import`, `confirm` and `status` share."""

from cgt_gui.cli.command import Answer
from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.check import Finding
from cgt_gui.lab.checks.findings import findings_of, unconfirmed
from cgt_gui.lab.plates.plate_map import PlateMap, Site
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.facts import plan_facts, tally
from cgt_gui.lab.words.findings import finding_text
from cgt_gui.lab.words.reasons import reasons
from cgt_gui.wording import counted, listed

Json = dict[str, object]


def status_of(batch: Batch) -> Answer:
    plan, retests = batch.plan, batch.ledger.retests.plate_map
    data: Json = {
        "name": plan.name,
        "next": batch.next,
        "expected_tests": plan.expected_tests,
        "lower_bound": plan.lower_bound,
        "pools": [_pool(batch, pool) for pool in plan.plate_map.sites],
        "controls": _controls(plan.plate_map),
        "samples": [_sample(batch, sample, reason) for sample, reason in enumerate(reasons(batch))],
        "retests": [{"id": plan.sample_ids[s], **_site(site)} for s, site in retests.sites.items()],
        "retest_controls": _controls(retests),
    }
    return answer_with_findings(batch, data, _text(batch))


def answer_with_findings(batch: Batch, data: Json, text: str) -> Answer:
    """An answer that ends with the batch's findings, and with their sentences as `warnings`."""
    findings = [_finding(batch, finding) for finding in findings_of(batch)]
    lines = [f"{str(each['severity']).capitalize()}: {each['text']}" for each in findings]
    more = {"findings": findings, "warnings": [each["text"] for each in findings]}
    return Answer(data | more, "\n".join([text, *lines]))


def check_strictly(batch: Batch) -> None:
    """Refuse, for `--strict`, a batch with a `check` finding that no one has confirmed."""
    if doubts := unconfirmed(batch):
        lines = (f"{finding.code}: {finding_text(batch, finding)}" for finding in doubts)
        raise BadInput(
            "\n".join([f"A result may be wrong ({counted(len(doubts), 'finding')}).", *lines]),
            "Nothing was changed. Put that right, or leave out --strict and answer the findings "
            "with `cgt retest --flagged` or `cgt checked`.",
        )


def _finding(batch: Batch, finding: Finding) -> Json:
    return {
        "code": finding.code,
        "severity": finding.severity,
        "text": finding_text(batch, finding),
        "samples": [batch.plan.sample_ids[sample] for sample in finding.samples],
        "confirmed_by": finding.confirmed and finding.confirmed.user,
    }


def _pool(batch: Batch, pool: int) -> Json:
    plan, attempt = batch.plan, batch.ledger.pools.results.get(pool)
    results = {disease: attempt and attempt.calls[disease] for disease in plan.assay.named_diseases}
    return {
        "name": plan.pool_names[pool],
        **_site(plan.plate_map.sites[pool]),
        "samples": [plan.sample_ids[sample] for sample in batch.design.pools[pool]],
        "result": attempt and attempt.call,
        **({"results": results} if results else {}),
    }


def _sample(batch: Batch, sample: int, reason: str) -> Json:
    plan, verdict = batch.plan, batch.verdicts[sample]
    results = {disease: verdict.rulings[disease].state for disease in plan.assay.named_diseases}
    about: Json = {"id": plan.sample_ids[sample], "state": verdict.state, "reason": reason}
    return about | {"results": results} if results else about


def _site(site: Site) -> Json:
    plate = site.plate if site.wells else None
    return {"plate": plate, "well": site.well or None, "wells": site.wells}


def _controls(plate_map: PlateMap) -> list[Json]:
    return [
        {
            "kind": each.control.expect or "other",
            "name": each.control.name,
            "plate": each.site.plate if well else None,
            "well": well,
        }
        for each in plate_map.controls
        for well in each.site.wells or [None]
    ]


def _text(batch: Batch) -> str:
    facts = [*plan_facts(batch.plan), ("Now", tally(batch.counts))]
    for label, state in (("To retest", State.RETEST), ("Positive", State.POSITIVE)):
        if samples := batch.samples_in(state):
            facts.append((label, listed((batch.plan.sample_ids[s] for s in samples), 20)))
    facts.append(("Next", batch.next.label))
    return "\n".join([batch.plan.title, *(f"  {label:<22}{text}" for label, text in facts)])
