"""The report as pages and as tables: each sample's result, and all that it rests on."""

from dataclasses import replace

from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.words.facts import pooling_note
from cgt_gui.lab.words.reasons import ReasonWriter
from cgt_gui.lab.words.report import Report, positive_words
from cgt_gui.wording import counted
from cgt_gui.writers.document import (
    Block,
    Document,
    FactList,
    Letterhead,
    Paragraph,
    SectionTitle,
    Signatures,
)
from cgt_gui.writers.report_evidence import evidence_tables
from cgt_gui.writers.sample_tables import disease_cells, with_sample_details
from cgt_gui.writers.tables import Cell, Stress, Table

_CLEARED = "“Cleared” means a definite nondefective: a sample in a negative pool."


def results_table(report: Report, for_csv: bool = False) -> Table:
    """A CSV's rows are read alone, so there each repeats the batch's name and the pooling note."""
    batch, plan = report.batch, report.batch.plan
    status = "final" if report.is_final else "provisional"
    # Only their number, since findings name other samples.
    count = len(findings_of(batch))
    caution = f"{counted(count, 'warning')}: see the full report" if count else ""
    note, reason = pooling_note(plan.assay), ReasonWriter(batch).reason
    rows: dict[int, list[Cell]] = {}
    for index in report.samples:
        sample, size = plan.samples[index], report.pool_size(index)
        rows[index] = [sample.id, str(batch.verdicts[index].state), reason(index), size, status]
        rows[index] += [sample.rack, sample.position]
        rows[index] += [plan.title, note if size else "", caution] if for_csv else []
    headings = ["Sample ID", "Result", "Evidence", "Pool size", "Report", "Rack", "Position"]
    headings += ["Batch", "Note", "Batch warnings"] * for_csv
    table = with_sample_details(plan, "Samples", headings, rows)
    # After the sample list's columns, so that those of the first release stay where they were.
    more = [[*disease_cells(batch, index), report.remarks.get(index, "")] for index in rows]
    table = table.with_columns([*plan.assay.named_diseases, "Findings"], more)
    return _stressed(report, table, report.samples)


def report_tables(report: Report) -> list[Table]:
    """The samples stand first, where scripts look for them. The workbook opens on the summary."""
    evidence = [] if report.only else evidence_tables(report.batch)
    return [results_table(report), _summary(report), *evidence]


def report_document(report: Report) -> Document:
    batch, lab, plan = report.batch, report.lab, report.batch.plan
    positives = report.having(State.POSITIVE)
    blocks: list[Block] = [
        *([Letterhead(lab.name, lab.logo)] if lab.name or lab.logo else []),
        *(Paragraph(f"{label}: {text}", label != "Note") for label, text in report.warnings()),
        SectionTitle(f"Positive samples: {len(positives):,}" if positives else _none(report)),
        *([_samples_on_paper(report, positives)] if positives else []),
        SectionTitle("Summary"),
        FactList(report.facts()),
        Paragraph(f"{_CLEARED} {pooling_note(plan.assay)}"),
        Signatures([("Reported by", report.stamp.user), ("Reviewed by", report.reviewer)]),
        SectionTitle("All samples"),
        _samples_on_paper(report, report.samples),
    ]
    for table in [] if report.only else evidence_tables(batch):
        if table.rows:
            blocks += [SectionTitle(table.title), table]
    title = f"{report.title} ({report.reader})" if report.only else report.title
    return Document(title, plan.title, plan.barcode, blocks)


def _none(report: Report) -> str:
    return "No positive sample" + " so far" * (not report.batch.is_decided)


def _summary(report: Report) -> Table:
    batch, plan, warnings = report.batch, report.batch.plan, report.warnings()
    heads = [("Laboratory", report.lab.name), ("For", report.reader)]
    positives = [("POSITIVE", positive_words(batch, s)) for s in report.having(State.POSITIVE)]
    heads = [head for head in heads if head[1]]
    note = ("Note", f"{_CLEARED} {pooling_note(plan.assay)}")
    found = positives or [("Positive", _none(report))]
    rows = [*heads, *warnings, *found, *report.facts(), note]
    stresses = {row: Stress.DOUBT for row in warnings if row[0] != "Note"}
    stresses |= dict.fromkeys(positives, Stress.POSITIVE)
    stressed = {at: stresses[row] for at, row in enumerate(rows) if row in stresses}
    headings = [f"{report.title} for", plan.title]
    return Table("Summary", headings, rows, stressed=stressed, is_opened_first=True)


def _samples_on_paper(report: Report, samples: list[int]) -> Table:
    batch, plan, reason = report.batch, report.batch.plan, ReasonWriter(report.batch).reason
    rows: dict[int, list[Cell]] = {}
    for index in samples:
        states = disease_cells(batch, index) or [str(batch.verdicts[index].state)]
        results = [State.POSITIVE.upper() if each == State.POSITIVE else each for each in states]
        remark = f". NOTE: {report.remarks[index]}" if index in report.remarks else ""
        rows[index] = [plan.sample_ids[index], *results, reason(index) + remark]
        rows[index].append(report.pool_size(index))
    headings = ["Sample ID", *(plan.assay.named_diseases or ["Result"]), "Evidence", "Pool size"]
    return _stressed(report, with_sample_details(plan, "", headings, rows, for_paper=True), samples)


def _stressed(report: Report, table: Table, samples: list[int]) -> Table:
    kinds = dict.fromkeys(report.in_doubt, Stress.DOUBT)
    kinds |= dict.fromkeys(report.having(State.INCONCLUSIVE), Stress.DOUBT)
    kinds |= dict.fromkeys(report.having(State.POSITIVE), Stress.POSITIVE)
    return replace(table, stressed={at: kinds[s] for at, s in enumerate(samples) if s in kinds})
