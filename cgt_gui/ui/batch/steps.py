"""The five steps: where a batch stands among them, and what each tells the technician."""

from enum import IntEnum

from cgt_gui.lab.laboratory import Finality, Laboratory
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch, Next
from cgt_gui.lab.words.facts import tally
from cgt_gui.wording import counted, listed


class Step(IntEnum):
    PLAN = 1
    POOL = 2
    RESULTS = 3
    RETEST = 4
    REPORT = 5


_STEP_OF = {
    Next.SHEETS: Step.POOL,
    Next.POOLING: Step.POOL,
    Next.POOL_RESULTS: Step.RESULTS,
    Next.RETEST_LIST: Step.RETEST,
    Next.RETEST_RESULTS: Step.RETEST,
    Next.REPORT: Step.REPORT,
    Next.FINISHED: Step.REPORT,
    Next.SET_ASIDE: Step.PLAN,
}


def current_step(batch: Batch) -> Step:
    return _STEP_OF[batch.next]


def is_done(batch: Batch, step: Step) -> bool:
    if step is Step.POOL and batch.plan.pools:  # sheets that were saved are no pools yet
        is_recorded = batch.ledger.pools.bench.plates_in_use and batch.next is not Next.POOLING
        return bool(is_recorded or batch.ledger.pools.results)
    return step < current_step(batch) or batch.next is Next.FINISHED


def advice(batch: Batch, step: Step, lab: Laboratory) -> str:
    if batch.next is Next.SET_ASIDE and step is Step.PLAN:
        return "This batch was set aside. Any further step brings it back."
    if step in (Step.POOL, Step.RESULTS) and not batch.plan.pools:
        return "This batch has no pools: each sample is tested alone, under Retest."
    match step:
        case Step.PLAN:
            if batch.has_begun:
                return "Pooling has begun, so the plan stands. Late tubes are tested alone."
            return "Until pooling begins, the samples, the assay and the design can be changed."
        case Step.POOL:
            return _pool_advice(batch)
        case Step.RESULTS:
            return _results_advice(batch)
        case Step.RETEST:
            return _retest_advice(batch)
        case Step.REPORT:
            return _report_advice(batch, lab)


def _pool_advice(batch: Batch) -> str:
    if batch.next is Next.SHEETS and batch.plan.edition > 1:
        return "This is a new plan. Throw away the old sheets, labels and files, and make new ones."
    if batch.next is not Next.POOLING:
        return "Pipette the pools by the sheets, in bench mode or by robot. Then run the plates."
    left = dict.fromkeys(sample for sample, _ in batch.still_to_pipette(Stage.POOLS))
    ids = listed((batch.plan.sample_ids[sample] for sample in left), 8)
    return f"{counted(len(left), 'tube')} still to pipette: {ids}."


def _results_advice(batch: Batch) -> str:
    sites = batch.plan.plate_map.sites
    if failed := batch.ledger.pools.failed_plates():
        return f"Run plate {listed(failed)} again and import it, or go on and retest its samples."
    if not batch.pending_pools:
        return "All pool results are in. To correct one, import again or enter it by hand."
    how = "Import the instrument's file just as it is, or drop it on this window."
    if batch.plan.is_practice:
        how = "A made-up qPCR file is ready. With a real batch, you would choose the instrument's."
    if not is_done(batch, Step.POOL) and not batch.plan.is_practice:
        how = "Once the pools are made and run, import the instrument's file, or drop it here."
    plates = sorted({sites[pool].plate for pool in batch.pending_pools})
    return (
        f"Waiting for plate {listed(plates)}. {how}"
        if len(batch.plan.plate_map.plates) > 1
        else how
    )


def _retest_advice(batch: Batch) -> str:
    counts = batch.counts
    if not counts[State.RETEST]:
        if counts[State.WAITING]:
            return "Samples that no negative pool clears will be listed here."
        return "All retests are in." if batch.ledger.retests.results else "No one needs a retest."
    samples = counted(counts[State.RETEST], "sample")
    if not batch.unplaced_retests:
        return f"Test {samples} alone, as the retest list says, then import the results."
    advice = f"{samples} must be tested alone"
    advice += "; the list gives each its well." if batch.plan.plate.has_wells else "."
    if batch.plan.pools:
        return f"{counts[State.CLEARED]:,} cleared (definite nondefective). {advice}"
    return advice


def _report_advice(batch: Batch, lab: Laboratory) -> str:
    if batch.next is Next.FINISHED:
        return f"Finished: {tally(batch.counts)}."
    match lab.finality_of(batch):
        case Finality.FINAL:
            return f"Every sample has its result: {tally(batch.counts)}."
        case Finality.AWAITS_RELEASE:
            return (
                "All results are in. The report is provisional until it is reviewed and released."
            )
        case Finality.AWAITS_RESULTS:
            return "Some results are still out, so a report would be marked as provisional."
