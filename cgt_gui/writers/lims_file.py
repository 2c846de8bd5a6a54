"""A report in the lab's saved format. A machine reads it, so no text is altered."""

import csv
import io
from collections.abc import Iterator

from cgt_gui.errors import BadInput
from cgt_gui.lab import columns
from cgt_gui.lab.lims import Field, LimsFormat
from cgt_gui.lab.names import folded
from cgt_gui.lab.words.facts import pooling_note
from cgt_gui.lab.words.reasons import ReasonWriter
from cgt_gui.lab.words.report import Report
from cgt_gui.wording import in_full

# The way to a column of the sample list that has the heading of one of ours, such as Date.
_OF_THE_LIST = "{} (sample list)"


def lims_bytes(report: Report, form: LimsFormat) -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=form.separator).writerows(lims_rows(report, form))
    return text.getvalue().encode()


def lims_rows(report: Report, form: LimsFormat) -> Iterator[list[str]]:
    batch, plan = report.batch, report.batch.plan
    held = [column.holds for column in form.columns]
    headings = columns.headings(plan.samples)
    known = {*map(folded, (*Field, *headings, *map(_OF_THE_LIST.format, headings)))}
    if unknown := [each for each in held if folded(each) not in known]:
        raise BadInput(
            f"The LIMS export needs the column {in_full(unknown)}, which the sample list lacked.",
            "Take it out of the export, in the lab's settings, or use this batch's report.",
        )
    if len(plan.assay.diseases) > 1 and Field.DISEASE not in held:
        raise BadInput(
            f"{plan.name} has results for {in_full(plan.assay.diseases)}, and the LIMS export "
            "cannot tell them apart.",
            f"Give it the column “{Field.DISEASE}”, in the lab's settings.",
        )
    if form.has_headings:
        yield [column.heading or column.holds for column in form.columns]
    lots = (batch.ledger.lots[step] for step in batch.ledger.standing_runs())
    common = {
        Field.BATCH: plan.title,
        Field.ASSAY: plan.assay.name,
        Field.DATE: report.stamp.when,
        Field.OPERATOR: report.stamp.user,
        Field.REVIEWER: report.reviewer,
        Field.KIT_LOT: " ".join(dict.fromkeys(lot.number for lot in lots if lot)),
    }
    reason = ReasonWriter(batch).reason
    for index in report.samples:
        sample, verdict, size = plan.samples[index], batch.verdicts[index], report.pool_size(index)
        for disease, ruling in verdict.rulings.items():
            ours = common | {
                Field.SAMPLE_ID: sample.id,
                Field.RESULT: form.word(ruling.state),
                Field.DISEASE: disease if plan.assay.named_diseases else plan.assay.name,
                Field.POOL_SIZE: str(size or ""),
                Field.EVIDENCE: reason(index),
                Field.FINDINGS: report.remarks.get(index, ""),
                Field.NOTE: pooling_note(plan.assay) if size else "",
                Field.RACK: sample.rack,
                Field.POSITION: sample.position,
            }
            theirs = [(_OF_THE_LIST.format(name), text) for name, text in sample.extras]
            cells = {folded(name): text for name, text in (*theirs, *sample.extras, *ours.items())}
            yield [cells.get(folded(each), "") for each in held]
