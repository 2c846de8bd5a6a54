"""What a technician must know about a batch as it stands, gravest first."""

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.bench.volumes import volume_warnings
from cgt_gui.lab.history.events import ResultsRecorded, Stage, Transfer
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.results.outcome import CONTROL_FAILED
from cgt_gui.wording import counted, listed, percent


def batch_warnings(batch: Batch) -> list[str]:
    events = _standing_events(batch)
    has_pooled = bool(batch.ledger.pools.results)
    warnings = [
        *recall_warning(batch),
        *(warning for event in events for warning in reused_file_warning(batch, event)),
        *(warning for event in events for warning in event.warnings),
        *(warning for stage in Stage for warning in _invalid_warning(batch, stage)),
        *_bench_warnings(batch),
        *_follow_up_warnings(batch),
        *_prevalence_warning(batch),
        *(_pool_limit_warning(batch.plan) if has_pooled else plan_warnings(batch.plan)),
    ]
    return list(dict.fromkeys(warnings))


def plan_warnings(plan: BatchPlan) -> list[str]:
    """What to know before pipetting."""
    return [*_pool_limit_warning(plan), *_misleading_name_warning(plan), *volume_warnings(plan)]


def recall_warning(batch: Batch) -> list[str]:
    """Name everyone whose negative result has left the app and no longer holds."""
    exported = sorted(batch.ledger.exported_negatives)
    ids = [batch.plan.sample_ids[at] for at in exported if not batch.verdicts[at].state.is_negative]
    if not ids:
        return []
    return [
        f"ALREADY EXPORTED as cleared or negative, which no longer holds: {listed(ids, 20)}. "
        "Tell whoever received the earlier retest list or report."
    ]


def reused_file_warning(batch: Batch, event: ResultsRecorded) -> list[str]:
    """If the file of this import also stands for another plate of the batch."""
    is_reused = event.file_digest and any(
        (other.file_digest, other.rule.targets) == (event.file_digest, event.rule.targets)
        and (other.stage is not event.stage or other.results.keys().isdisjoint(event.results))
        for other in _standing_events(batch)
    )
    if not is_reused:
        return []
    return [
        f"One file, {event.file_name}, was already imported into another plate of this batch, and "
        "now stands for both. Check that it is the right file."
    ]


def _standing_events(batch: Batch) -> list[ResultsRecorded]:
    return [event for stage in Stage for event in batch.ledger.stage(stage).standing_events()]


def _invalid_warning(batch: Batch, stage: Stage) -> list[str]:
    names = batch.plan.subject_names(stage)
    invalid = [
        f"{names[at]} ({result.evidence})"
        for at, result in batch.ledger.stage(stage).results.items()
        if result.call is Call.INVALID
        and result != CONTROL_FAILED
        and (stage is Stage.POOLS or batch.verdicts[at].state.is_open)
    ]
    if not invalid:
        return []
    return [
        f"{counted(len(invalid), stage.subject)} gave no valid result: {listed(invalid, 3)}. "
        "A missing or invalid well clears no one."
    ]


def unrecorded_transfers(batch: Batch) -> list[Transfer]:
    """Planned transfers into pools that have been tested, of which bench mode has no record."""
    pools, places = batch.ledger.pools, batch.plan.layout.places
    return [
        (sample, pool)
        for pool in (pools.results if pools.log.steps else ())
        for sample in batch.plan.pools[pool]
        if not pools.bench.is_in(sample, pool, places[pool].plate)
        and sample not in pools.bench.mishaps
        and sample not in batch.ledger.withdrawn
    ]


def _bench_warnings(batch: Batch) -> list[str]:
    ids, warnings = batch.plan.sample_ids, []
    if samples := sorted({sample for sample, _ in unrecorded_transfers(batch)}):
        unrecorded = listed((ids[at] for at in samples), 3)
        warnings.append(
            f"Bench mode was left unfinished, so pools cannot vouch for {unrecorded}. "
            "If they were pooled by the sheets, open bench mode and press “The rest are done”."
        )
    for stage in Stage:
        bench = batch.ledger.stage(stage).bench
        strays = dict(bench.strays)
        notes = [
            f"{ids[at]} was {mishap.problem}" + (f" ({strays[at]})" if at in strays else "")
            for at, mishap in bench.mishaps.items()
        ]
        if notes:
            warnings.append(
                f"At {'pooling' if stage is Stage.POOLS else 'the retest'}, {listed(notes)}."
            )
    return warnings


def _follow_up_warnings(batch: Batch) -> list[str]:
    plan, decision = batch.plan, batch.decision
    warnings = []
    if decision.suspects:
        ids = listed(plan.sample_ids[sample] for sample in decision.suspects)
        warnings.append(
            f"Follow-up: a positive pool had no sample to explain it, so {ids} lost "
            "clearance and went to the retest list."
        )
    if decision.unexplained:
        names = listed(plan.pool_title(pool) for pool in decision.unexplained)
        warnings.append(
            f"Still unexplained: {names} tested positive, but no sample in it did. "
            "Either the pool was contaminated or a positive was missed; consider testing all "
            "of its samples again."
        )
    return warnings


def _prevalence_warning(batch: Batch) -> list[str]:
    import numpy as np

    from cgt_gui.pooling.prevalence import expected_positive_pools, too_many_positive_pools

    plan, pools = batch.plan, batch.ledger.pools
    positive = sum(result.call is Call.POSITIVE for result in pools.results.values())
    if plan.prevalence is None or not positive:
        return []
    tested = np.array([pools.has_valid_result(pool) for pool in range(len(plan.pools))])
    planned = (plan.design, plan.prevalence, plan.assay.accuracy, tested)
    if not too_many_positive_pools(*planned, positive):
        return []
    return [
        f"{counted(positive, 'positive pool')}: far more than the "
        f"{expected_positive_pools(*planned):.0f} expected at {percent(plan.prevalence)}. "
        "Check for contamination, or plan the next batch for a higher prevalence."
    ]


def _pool_limit_warning(plan: BatchPlan) -> list[str]:
    limit, largest = plan.assay.max_pool, plan.design.largest_pool
    if limit is None or largest <= limit:
        return []
    return [
        f"The largest pool holds {largest} samples, over the limit of {limit}. "
        "Make sure that the assay is validated for that dilution."
    ]


def _misleading_name_warning(plan: BatchPlan) -> list[str]:
    for pool, name in enumerate(plan.pool_names):
        well, place = parse_well(name), plan.layout.places[pool]
        if well in plan.plate.positions and well != place.well:
            return [
                f"Some pools are named like wells, but stand elsewhere: {name} is in {place}. "
                "Pipette by the pooling sheets, not by the pools' names."
            ]
    return []
