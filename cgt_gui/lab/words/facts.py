"""A batch's plan and history in words, the same on screen and on paper."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.bench.volumes import microlitres, pool_volume, tube_volume
from cgt_gui.lab.history.events import (
    Entry,
    Event,
    Exported,
    Mishap,
    Pipetted,
    ResultsRecorded,
    RetestsPlaced,
    SampleWithdrawn,
    SetAside,
    Stage,
    Stamp,
    Undone,
)
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.results.verdicts import State
from cgt_gui.wording import counted, listed, percent, span

Facts = list[tuple[str, str]]

POOLING_NOTE = (
    "A cleared sample was tested in a pool, not alone. "
    "A pool can hide a weak positive or an inadequate swab."
)


def design_words(plan: BatchPlan) -> str:
    if not plan.pools:
        return "No pooling: each sample is tested alone"
    family = plan.family.label if plan.family else "The lab's own design"
    sizes = span([len(pool) for pool in plan.pools])
    splits = span([len(pools) for pools in plan.design.pools_of])
    return f"{family}: {counted(len(plan.pools), 'pool')} of {sizes}, each sample in {splits}"


def plan_facts(plan: BatchPlan) -> Facts:
    facts = [("Samples", f"{len(plan.samples):,}"), ("Assay", plan.assay.name)]
    if plan.prevalence is not None:
        facts.append(("Estimated prevalence", percent(plan.prevalence)))
    facts.append(("Design", design_words(plan)))
    if plan.assay.negatives > 1:
        facts.append(("To clear a sample", counted(plan.assay.negatives, "negative pool")))
    if plan.expected_tests is not None:
        expected = f"{plan.expected_tests:,.1f}, retests included"
        facts.append(("Expected tests", f"{expected} (lower bound {plan.lower_bound:,.1f})"))
    if plan.pools:
        controls = "each with two controls" if plan.has_controls else "without controls"
        facts.append(("Plates", f"{len(plan.layout.plates)} × {plan.plate.title}, {controls}"))
    facts.append(("Planned", f"{plan.stamp.when} by {plan.stamp.user}"))
    return facts


def assay_facts(assay: Assay) -> Facts:
    accuracy, rule = assay.accuracy, assay.rule
    limit = counted(assay.max_pool, "sample") if assay.max_pool else "no limit"
    quality = "not entered, so all figures assume a perfect test"
    if not accuracy.is_perfect:
        quality = (
            f"{percent(accuracy.sensitivity)} sensitive and {percent(accuracy.specificity)} "
            f"specific in a pool; {percent(accuracy.individual_sensitivity)} and "
            f"{percent(accuracy.individual_specificity)} alone"
        )
    facts = [
        ("Largest pool", f"{limit}; use only what the assay is validated for"),
        ("To clear a sample", counted(assay.negatives, "negative pool")),
        ("Accuracy", quality),
    ]
    if assay.max_missed is not None:
        facts.append(("May miss", f"at most {percent(assay.max_missed)} of positives"))
    reading = "chosen at the first import" if rule == Rule() else str(rule)
    return [*facts, ("Aliquot", microlitres(assay.volumes.aliquot_ul)), ("Cutoffs", reading)]


def volume_facts(plan: BatchPlan) -> Facts:
    if not plan.pools:
        return []
    volumes = plan.assay.volumes
    pools = [pool_volume(plan, pool) for pool in range(len(plan.pools))]
    retest = f"{microlitres(volumes.retest_ul)} for a retest"
    return [
        ("Transfers", f"{plan.design.transfers:,} of {microlitres(volumes.aliquot_ul)} each"),
        ("In each pool", f"{span(pools)} µL"),
        ("From each tube", f"up to {microlitres(tube_volume(plan))}, including {retest}"),
    ]


def usage_facts(batch: Batch) -> Facts:
    plan, ledger = batch.plan, batch.ledger
    pools, retests = len(ledger.pools.results), len(ledger.retests.results)
    parts = f"{counted(pools, 'pool')} and {counted(retests, 'retest')}"
    facts = [("Tests used", f"{batch.tests_used:,}: {parts}, not counting controls and repeats")]
    if plan.expected_tests is not None:
        facts.append(("Tests planned", f"{plan.expected_tests:,.1f} on average"))
    everyone = counted(len(plan.samples), "test")
    if batch.is_decided and (saved := len(plan.samples) - batch.tests_used):
        difference = f"{abs(saved):,} {'fewer' if saved > 0 else 'more'}"
        everyone += f"; pooling took {difference} ({abs(saved) / len(plan.samples):.0%})"
    return [*facts, ("Testing everyone", everyone)]


def tally(counts: Counter[State]) -> str:
    return ", ".join(f"{counts[state]:,} {state}" for state in State if counts[state])


@dataclass(frozen=True)
class Line:
    stamp: Stamp
    words: str
    event: Event | None = None


def story(batch: Batch) -> list[Line]:
    """Who did what when, from the plan on."""
    plan = batch.plan
    planned = f"Planned {counted(len(plan.samples), 'sample')}. {design_words(plan)}."
    lines = [Line(plan.stamp, planned)]
    for (stage, _), run in groupby(batch.history, key=_routine_run):
        entries = list(run)
        if stage is None:
            lines += [Line(each.stamp, describe(batch, each.event), each.event) for each in entries]
        else:
            lines.append(Line(entries[-1].stamp, _describe_bench([each.event for each in entries])))
    return lines


def _routine_run(entry: Entry) -> tuple[Stage | None, str]:
    """One person's scans are told as one line: there may be thousands."""
    event = entry.event
    stage = event.stage if isinstance(event, Pipetted) and not event.reason else None
    return stage, entry.stamp.user


def _describe_bench(events: list[Event]) -> str:
    steps = [event for event in events if isinstance(event, Pipetted)]
    transfers = [transfer for step in steps for transfer in step.transfers]
    tubes = counted(len({sample for sample, _ in transfers}), "tube")
    purpose = "pools" if steps[0].stage is Stage.POOLS else "retests"
    return f"Recorded {counted(len(transfers), 'transfer')} from {tubes} for {purpose}."


def describe(batch: Batch, event: Event) -> str:
    plan = batch.plan
    match event:
        case ResultsRecorded():
            return _describe_results(batch, event)
        case RetestsPlaced(layout):
            plates = listed(sorted({place.plate for place in layout.places.values()}))
            return f"Placed {counted(len(layout.places), 'sample')} on retest plate {plates}."
        case Exported(paper, destination, _):
            return f"Sent the {paper} to {destination}."
        case SampleWithdrawn(sample, reason):
            return f"Withdrew {plan.sample_ids[sample]}. Reason: {reason}"
        case Pipetted(_, _, reason):
            return f"{_describe_bench([event])} Reason: {reason}"
        case Mishap(_, sample, problem, _, stray, reason):
            where, why = f" ({stray})" if stray else "", f" Reason: {reason}" if reason else ""
            return f"Recorded that {plan.sample_ids[sample]} was {problem}{where}.{why}"
        case Undone():
            return "Took back the last step at the bench."
        case SetAside(reason):
            return f"Set the batch aside. Reason: {reason}"


def _describe_results(batch: Batch, event: ResultsRecorded) -> str:
    plan, layout = batch.plan, batch.ledger.stage(event.stage).layout
    what = counted(len(event.results), "pool result" if event.stage is Stage.POOLS else "retest")
    plates = sorted({layout.places[at].plate for at in event.results if at in layout.places})
    what += f" of plate {listed(plates)}" if plates else ""
    how = f"Imported {what} from {event.file_name} ({event.rule})"
    if not event.file_name:
        how = f"Entered {what} by hand"
    names = plan.subject_names(event.stage)
    by_call = {
        call: [names[at] for at, result in event.results.items() if result.call is call]
        for call in Call
    }
    calls = "; ".join(
        f"{listed(some)} {call}" if len(some) <= 3 else f"{len(some):,} {call}"
        for call, some in by_call.items()
        if some
    )
    failure = " A control failed." if not all(check.passed for check in event.checks) else ""
    reason = f" Replaced earlier results. Reason: {event.reason}" if event.reason else ""
    return f"{how}: {calls}.{failure}{reason}"
