"""The report: each sample's result, and all that it rests on."""

from collections import defaultdict

from cgt_gui import __version__
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Severity
from cgt_gui.lab.history.events import ResultsRecorded
from cgt_gui.lab.history.stamp import Stamp
from cgt_gui.lab.results.verdicts import Ground, State
from cgt_gui.lab.words.evidence import evidence, validity_values
from cgt_gui.lab.words.facts import plan_facts, pooling_note, tally, usage_facts
from cgt_gui.lab.words.findings import finding_lines
from cgt_gui.lab.words.reasons import reasons
from cgt_gui.lab.words.story import story
from cgt_gui.wording import counted
from cgt_gui.writers.document import Block, Document, FactList, Paragraph, SectionTitle
from cgt_gui.writers.sample_tables import disease_cells, with_sample_details
from cgt_gui.writers.tables import Cell, Table

_PROVISIONAL = "some results are still out, and a cleared sample may yet be retested."
_CLEARED = "“Cleared” means a definite nondefective: a sample in a negative pool."


def report_title(batch: Batch) -> str:
    return "Report" if batch.is_decided else "Provisional report"


def results_table(batch: Batch, for_lims: bool = False) -> Table:
    """A LIMS takes each row alone, so there each repeats the batch's name and the pooling note."""
    plan, status = batch.plan, "final" if batch.is_decided else "provisional"
    # Only their number, since findings name other samples.
    count = len(batch.findings)
    caution = f"{counted(count, 'warning')}: see the full report" if count else ""
    note, doubts = pooling_note(plan.assay), _doubts(batch)
    rows: dict[int, list[Cell]] = {}
    for index, (sample, reason) in enumerate(zip(plan.samples, reasons(batch), strict=True)):
        size = _pool_size(batch, index)
        rows[index] = [sample.id, str(batch.verdicts[index].state), reason, size, status]
        rows[index] += [sample.rack, sample.position]
        rows[index] += [plan.title, note if size else "", caution] if for_lims else []
    headings = ["Sample ID", "Result", "Evidence", "Pool size", "Report", "Rack", "Position"]
    headings += ["Batch", "Note", "Batch warnings"] * for_lims
    table = with_sample_details(plan, "Samples", headings, rows)
    # After the sample list's columns, so that those of the first release stay where they were.
    more = [[*disease_cells(batch, index), doubts.get(index, "")] for index in rows]
    return table.with_columns([*plan.assay.named_diseases, "Findings"], more)


def report_tables(batch: Batch, stamp: Stamp) -> list[Table]:
    note = ("Note", f"{_CLEARED} {pooling_note(batch.plan.assay)}")
    facts = [*_warnings(batch), *_facts(batch, stamp), note]
    return [
        results_table(batch),
        Table("Summary", [f"{report_title(batch)} for", batch.plan.title], facts),
        *_evidence_tables(batch),
    ]


def report_document(batch: Batch, stamp: Stamp) -> Document:
    blocks: list[Block] = [
        *(Paragraph(f"{label}: {text}", label != "Note") for label, text in _warnings(batch)),
        SectionTitle("Summary"),
        FactList(_facts(batch, stamp)),
        Paragraph(f"{_CLEARED} {pooling_note(batch.plan.assay)}"),
    ]
    positives = [s for s, verdict in enumerate(batch.verdicts) if verdict.has(State.POSITIVE)]
    tables = [
        _samples_on_paper(batch, "Positive samples", positives),
        _samples_on_paper(batch, "All samples", list(range(len(batch.verdicts)))),
        *_evidence_tables(batch),
    ]
    for table in tables:
        if table.rows:
            blocks += [SectionTitle(table.title), table]
    return Document(report_title(batch), batch.plan.title, batch.plan.code, blocks)


def _doubts(batch: Batch) -> dict[int, str]:
    """The codes of the `check` findings that touch each sample."""
    codes: dict[int, dict[str, None]] = defaultdict(dict)
    for finding in batch.findings:
        for sample in finding.samples if finding.severity is Severity.CHECK else ():
            codes[sample][f"{finding.code}{' (checked)' * bool(finding.confirmed)}"] = None
    return {sample: "; ".join(some) for sample, some in codes.items()}


def _samples_on_paper(batch: Batch, title: str, samples: list[int]) -> Table:
    plan, why, doubts = batch.plan, reasons(batch), _doubts(batch)
    rows: dict[int, list[Cell]] = {}
    for index in samples:
        states = disease_cells(batch, index) or [str(batch.verdicts[index].state)]
        results = [State.POSITIVE.upper() if each == State.POSITIVE else each for each in states]
        reason = why[index] + (f". See the findings: {doubts[index]}" if index in doubts else "")
        rows[index] = [plan.sample_ids[index], *results, reason, _pool_size(batch, index)]
    headings = ["Sample ID", *(plan.assay.named_diseases or ["Result"]), "Evidence", "Pool size"]
    return with_sample_details(plan, title, headings, rows, for_paper=True)


def _pool_size(batch: Batch, sample: int) -> int | None:
    """The size of the largest pool that a cleared sample's evidence names."""
    design, pools = batch.design, list[int]()
    for ruling in batch.verdicts[sample].rulings.values():
        if ruling.state is State.CLEARED:
            is_old = ruling.ground is Ground.EARLIER_VERSION
            pools += design.pools_of[sample] if is_old else ruling.pools
    return max((len(design.pools[pool]) for pool in pools), default=None)


def _facts(batch: Batch, stamp: Stamp) -> list[tuple[str, str]]:
    return [
        ("Results", tally(batch.counts)),
        *(fact for fact in plan_facts(batch.plan) if fact[0] != "Expected tests"),
        *usage_facts(batch),
        ("Reported", f"{stamp.when} by {stamp.user}, with version {__version__}"),
    ]


def _warnings(batch: Batch) -> list[tuple[str, str]]:
    return [*([] if batch.is_decided else [("PROVISIONAL", _PROVISIONAL)]), *finding_lines(batch)]


def _evidence_tables(batch: Batch) -> list[Table]:
    history = [[line.stamp.when, line.stamp.user, line.words] for line in story(batch)]
    return [_pools(batch), _controls(batch), Table("History", ["When", "Who", "What"], history)]


def _pools(batch: Batch) -> Table:
    plan, ledger = batch.plan, batch.ledger.pools
    diseases, rows = plan.assay.named_diseases, []
    for pool, site in plan.plate_map.sites.items():
        row: list[Cell] = [plan.pool_names[pool], str(site), len(batch.design.pools[pool])]
        if attempt := ledger.results.get(pool):
            others = (each for each in ledger.attempts[pool] if each is not attempt)
            words = [evidence(attempt), *(f"Other run: {o.call}, {evidence(o)}" for o in others)]
            row += [str(attempt.call), *(str(attempt.calls[d]) for d in diseases), ". ".join(words)]
        else:
            row += ["waiting", *[""] * len(diseases), ""]
        rows.append(row)
    return Table("Pools", ["Pool", "Place", "Samples", "Result", *diseases, "Evidence"], rows)


def _controls(batch: Batch) -> Table:
    rows: list[list[Cell]] = []
    for entry in batch.history:
        if not isinstance(event := entry.event, ResultsRecorded):
            continue
        for check in event.checks:
            is_plate = check.plate and batch.plan.plate.has_wells
            plate = event.run.stage.plate_title(check.plate or 0) if is_plate else "By name"
            lines = [
                (
                    f"{plate}, {'+'.join(each.site.wells)}"
                    if each.site and each.site.wells
                    else "By name",
                    each.control.title,
                    each.passed,
                    evidence(each.attempt),
                )
                for each in check.controls
            ]
            lines += [
                (plate, each.comparison, each.passed, f"{each.target}: {validity_values(each)}")
                for each in check.validity
            ]
            rows += [
                [entry.stamp.when, where, what, "passed" if passed else "FAILED", words]
                for where, what, passed, words in lines
            ]
    return Table("Controls", ["When", "Place", "Control", "Outcome", "Evidence"], rows)
