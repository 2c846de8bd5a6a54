"""The report: each sample's result, and all that it rests on."""

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.of_batch import batch_warnings
from cgt_gui.lab.history.events import ResultsRecorded, Stamp
from cgt_gui.lab.plates.plate_map import control_name
from cgt_gui.lab.results.measurements import Call
from cgt_gui.lab.results.verdicts import State
from cgt_gui.lab.words.facts import POOLING_NOTE, plan_facts, story, tally, usage_facts
from cgt_gui.wording import counted
from cgt_gui.writers.document import Block, Document, FactList, Paragraph, SectionTitle
from cgt_gui.writers.sample_tables import with_sample_details
from cgt_gui.writers.tables import Cell, Table

_PROVISIONAL = "PROVISIONAL: some results are still out, and a cleared sample may yet be retested."
_CLEARED = "“Cleared” means a definite nondefective: a sample in a negative pool."


def report_title(batch: Batch) -> str:
    return "Report" if batch.is_decided else "Provisional report"


def results_table(batch: Batch, for_lims: bool = False) -> Table:
    """A LIMS takes each row alone, so there each repeats the batch's name and the pooling note."""
    plan, status = batch.plan, "final" if batch.is_decided else "provisional"
    # Only their number, since warnings name other samples.
    warnings = len(batch_warnings(batch)) if for_lims else 0
    caution = f"{counted(warnings, 'warning')}: see the full report" if warnings else ""
    rows: dict[int, list[Cell]] = {}
    for at, (sample, verdict) in enumerate(zip(plan.samples, batch.verdicts, strict=True)):
        size = _pool_size(batch, at)
        rows[at] = [sample.id, str(verdict.state), verdict.reason, size, status]
        rows[at] += [sample.rack, sample.position]
        if for_lims:
            rows[at] += [plan.title, POOLING_NOTE if size else "", caution]
    headings = ["Sample ID", "Result", "Evidence", "Pool size", "Report", "Rack", "Position"]
    headings += ["Batch", "Note", "Batch warnings"] * for_lims
    return with_sample_details(plan, "Samples", headings, rows)


def report_tables(batch: Batch, stamp: Stamp) -> list[Table]:
    facts = [
        *(("Warning", warning) for warning in _warnings(batch)),
        *_facts(batch, stamp),
        ("Note", f"{_CLEARED} {POOLING_NOTE}"),
    ]
    return [
        results_table(batch),
        Table("Summary", [f"{report_title(batch)} for", batch.plan.title], facts),
        *_evidence_tables(batch),
    ]


def report_document(batch: Batch, stamp: Stamp) -> Document:
    blocks: list[Block] = [
        *(Paragraph(warning, is_warning=True) for warning in _warnings(batch)),
        SectionTitle("Summary"),
        FactList(_facts(batch, stamp)),
        Paragraph(f"{_CLEARED} {POOLING_NOTE}"),
    ]
    tables = [
        _samples_on_paper(batch, "Positive samples", batch.samples_in(State.POSITIVE)),
        _samples_on_paper(batch, "All samples", list(range(len(batch.verdicts)))),
        *_evidence_tables(batch),
    ]
    for table in tables:
        if table.rows:
            blocks += [SectionTitle(table.title), table]
    return Document(report_title(batch), batch.plan.title, batch.plan.code, blocks)


def _samples_on_paper(batch: Batch, title: str, samples: list[int]) -> Table:
    rows: dict[int, list[Cell]] = {}
    for at in samples:
        verdict = batch.verdicts[at]
        result = verdict.state.upper() if verdict.state is State.POSITIVE else str(verdict.state)
        rows[at] = [batch.plan.sample_ids[at], result, verdict.reason, _pool_size(batch, at)]
    headings = ["Sample ID", "Result", "Evidence", "Pool size"]
    return with_sample_details(batch.plan, title, headings, rows, for_paper=True)


def _pool_size(batch: Batch, sample: int) -> int | None:
    """The size of the largest pool that a cleared sample's evidence names."""
    if batch.verdicts[sample].state is not State.CLEARED:
        return None
    design, results = batch.design, batch.ledger.pools.results
    tested = [pool for pool in design.pools_of[sample] if pool in results]
    negative = [pool for pool in tested if results[pool].call is Call.NEGATIVE]
    return max(len(design.pools[pool]) for pool in negative[: batch.plan.assay.negatives])


def _facts(batch: Batch, stamp: Stamp) -> list[tuple[str, str]]:
    return [
        ("Results", tally(batch.counts)),
        *(fact for fact in plan_facts(batch.plan) if fact[0] != "Expected tests"),
        *usage_facts(batch),
        ("Reported", f"{stamp.when} by {stamp.user}"),
    ]


def _warnings(batch: Batch) -> list[str]:
    return [*([] if batch.is_decided else [_PROVISIONAL]), *batch_warnings(batch)]


def _evidence_tables(batch: Batch) -> list[Table]:
    plan, results = batch.plan, batch.ledger.pools.results
    pools: list[list[Cell]] = []
    for pool, place in plan.layout.places.items():
        result = results.get(pool)
        outcome = [str(result.call), result.evidence] if result else ["waiting", ""]
        pools.append([plan.pool_names[pool], str(place), len(batch.design.pools[pool]), *outcome])
    controls = [
        [
            entry.stamp.when,
            f"{entry.event.stage.plate_title(check.place.plate)}, {check.place.well}"
            if check.place
            else "By name",
            control_name(check.expected),
            "passed" if check.passed else "FAILED",
            check.result.evidence,
        ]
        for entry in batch.history
        if isinstance(entry.event, ResultsRecorded)
        for check in entry.event.checks
    ]
    history = [[line.stamp.when, line.stamp.user, line.words] for line in story(batch)]
    return [
        Table("Pools", ["Pool", "Place", "Samples", "Result", "Evidence"], pools),
        Table("Controls", ["When", "Place", "Control", "Outcome", "Evidence"], controls),
        Table("History", ["When", "Who", "What"], history),
    ]
