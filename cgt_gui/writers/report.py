"""The report as pages and as tables: each sample's result, and all that it rests on."""

from dataclasses import replace

from cgt_gui.lab.checks.findings import findings_of
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.words.facts import pooling_note
from cgt_gui.lab.words.reasons import ReasonWriter
from cgt_gui.lab.words.report import Notice, Report, positive_words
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
        if for_csv:
            rows[index] += [plan.title, note if size else "", caution]
    headings = ["Sample ID", "Result", "Evidence", "Pool size", "Report", "Rack", "Position"]
    if for_csv:
        headings += ["Batch", "Note", "Batch warnings"]
    table = with_sample_details(plan, "Samples", headings, rows)
    # After the sample list's columns, so that those of the first release stay where they were.
    more = [[*disease_cells(batch, index), report.remarks.get(index, "")] for index in rows]
    table = table.with_columns([*plan.assay.named_diseases, "Findings"], more)
    return _stressed(report, table, report.samples)


def report_tables(report: Report) -> list[Table]:
    """The report's sheets. The samples stand first, where scripts look for them."""
    return [results_table(report), _summary(report), *_evidence(report)]


def report_document(report: Report) -> Document:
    lab, plan = report.lab, report.batch.plan
    blocks: list[Block] = []
    if lab.name or lab.logo:
        blocks.append(Letterhead(lab.name, lab.logo))
    for notice in report.notices():
        blocks += _notice_on_paper(notice)
    if positives := report.having(State.POSITIVE):
        blocks.append(SectionTitle(f"Positive samples: {len(positives):,}"))
        blocks.append(_samples_on_paper(report, positives))
    else:
        blocks.append(SectionTitle(_no_positive(report)))
    blocks += [
        SectionTitle("Summary"),
        FactList(report.facts()),
        Paragraph(_cleared_note(report)),
        Signatures([("Reported by", report.stamp.user), ("Reviewed by", report.reviewer)]),
        SectionTitle("All samples"),
        _samples_on_paper(report, report.samples),
    ]
    for table in _evidence(report):
        if table.rows:
            blocks += [SectionTitle(table.title), table]
    title = f"{report.title} ({report.reader})" if report.only else report.title
    return Document(title, plan.title, plan.barcode, blocks)


def _evidence(report: Report) -> list[Table]:
    """The pools and the history name everyone's samples, so an owner gets none of it."""
    return [] if report.only else evidence_tables(report.batch)


def _no_positive(report: Report) -> str:
    return "No positive sample" if report.batch.is_decided else "No positive sample so far"


def _cleared_note(report: Report) -> str:
    return f"{_CLEARED} {pooling_note(report.batch.plan.assay)}"


def _notice_on_paper(notice: Notice) -> list[Block]:
    blocks: list[Block] = [Paragraph(f"{notice.label}: {notice.text}", notice.is_grave)]
    if notice.changes:
        blocks.append(Table("", ["Sample ID", "Correction"], notice.changes))
    return blocks


def _summary(report: Report) -> Table:
    rows: list[tuple[str, str]] = []
    stressed: dict[int, Stress] = {}

    def add(label: str, text: str, stress: Stress | None = None) -> None:
        if stress:
            stressed[len(rows)] = stress
        rows.append((label, text))

    if report.lab.name:
        add("Laboratory", report.lab.name)
    if report.only:
        add("For", report.reader)
    for notice in report.notices():
        add(notice.label, notice.text, Stress.DOUBT if notice.is_grave else None)
        for sample_id, change in notice.changes:
            add(notice.label, f"{sample_id} {change}.", Stress.DOUBT)
    positives = report.having(State.POSITIVE)
    for sample in positives:
        add("POSITIVE", positive_words(report.batch, sample), Stress.POSITIVE)
    if not positives:
        add("Positive", _no_positive(report))
    rows += [*report.facts(), ("Note", _cleared_note(report))]
    headings = [f"{report.title} for", report.batch.plan.title]
    return Table("Summary", headings, rows, stressed=stressed)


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
