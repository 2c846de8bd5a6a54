"""Where a batch stands, as the JSON that `new`, `import`, `confirm` and `status` share."""

from cgt_gui.cli.command import Answer
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.of_batch import batch_warnings
from cgt_gui.lab.plates.plate_map import Layout, Place
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.words.facts import plan_facts, tally
from cgt_gui.wording import listed


def status_of(batch: Batch) -> Answer:
    plan, ledger, warnings = batch.plan, batch.ledger, batch_warnings(batch)
    results, retests = ledger.pools.results, ledger.retests.layout
    data = {
        "name": plan.name,
        "next": batch.next,
        "pools": [
            {
                "name": plan.pool_names[pool],
                **_place(place),
                "samples": [plan.sample_ids[sample] for sample in batch.design.pools[pool]],
                "result": results[pool].call if pool in results else None,
            }
            for pool, place in plan.layout.places.items()
        ],
        "controls": _controls(plan.layout),
        "samples": [
            {"id": sample_id, "state": verdict.state, "reason": verdict.reason}
            for sample_id, verdict in zip(plan.sample_ids, batch.verdicts, strict=True)
        ],
        "retests": [
            {"id": plan.sample_ids[sample], **_place(place)}
            for sample, place in retests.places.items()
        ],
        "retest_controls": _controls(retests),
        "warnings": warnings,
    }
    return Answer(data, "\n".join([_text(batch), *(f"Warning: {text}" for text in warnings)]))


def _place(place: Place) -> dict[str, object]:
    return {"plate": place.plate, "well": place.well}


def _controls(layout: Layout) -> list[dict[str, object]]:
    return [{"kind": control.expected, **_place(control.place)} for control in layout.controls]


def _text(batch: Batch) -> str:
    facts = [*plan_facts(batch.plan), ("Now", tally(batch.counts))]
    for label, state in (("To retest", State.RETEST), ("Positive", State.POSITIVE)):
        if samples := batch.samples_in(state):
            facts.append((label, listed((batch.plan.sample_ids[at] for at in samples), 20)))
    facts.append(("Next", batch.next.label))
    return "\n".join([batch.plan.title, *(f"  {label:<22}{text}" for label, text in facts)])
