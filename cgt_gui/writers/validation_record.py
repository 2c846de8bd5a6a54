"""The dated record of a paired study, for the lab's validation file."""

from pathlib import Path

from cgt_gui import __version__
from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.validation import Validation
from cgt_gui.lab.words.validation import study_facts, study_warnings
from cgt_gui.wording import listed
from cgt_gui.writers.document import Block, Document, FactList, Paragraph
from cgt_gui.writers.output import write_whole
from cgt_gui.writers.tables import Cell, Table, csv_bytes

SUFFIXES = (".pdf", ".xlsx", ".csv", ".txt")
_NO_CT = "no Ct"


def save_record(study: Validation, path: Path, assay: str = "", paper: str = "A4") -> None:
    title = f"Validation of pools of {study.pool_size}"
    facts = [
        *([("Assay", assay)] if assay else []),
        ("Recorded", f"{study.stamp.when} by {study.stamp.user}, with version {__version__}"),
        ("From the file", study.file_name),
        *study_facts(study),
    ]
    warnings, pairs = study_warnings(study), _pairs(study)
    lines = [(title,), *facts, *(("Warning", warning) for warning in warnings), ()]
    # Qt and openpyxl are slow to load, so each is loaded only for its own kind of file.
    match path.suffix.lower():
        case ".pdf":
            from cgt_gui.writers.painter.pages import pdf_bytes

            blocks: list[Block] = [
                FactList(facts),
                *(Paragraph(each, True) for each in warnings),
                pairs,
            ]
            code = f"V{study.stamp.time:%y%m%d%H%M}"
            data = pdf_bytes(Document("Paired study", title, code, blocks), paper)
        case ".xlsx":
            from cgt_gui.writers.workbook import workbook_bytes

            summary = Table("Summary", ("Item", title), lines[1:-1])
            data = workbook_bytes([summary, pairs], title, paper)
        case ".csv":
            data = csv_bytes(Table(title, lines[0], [*lines[1:], pairs.headings, *pairs.rows]))
        case ".txt":
            rows = (*lines, pairs.headings, *pairs.rows)
            text = "".join("  ".join(f"{c!s:16}" for c in row).rstrip() + "\n" for row in rows)
            data = text.encode("utf-8-sig")
        case _:
            raise BadInput(
                f"The record cannot be saved as {path.name}.",
                f"Give a name with one of these endings: {listed(SUFFIXES)}.",
            )
    write_whole(path, data)


def _pairs(study: Validation) -> Table:
    rows: list[list[Cell]] = [
        [
            pair.sample or number,
            pair.alone or _NO_CT,
            pair.pooled or _NO_CT,
            round(pair.pooled - pair.alone, 2) if pair.alone and pair.pooled else "",
        ]
        for number, pair in enumerate(study.pairs, start=1)
    ]
    return Table("Pairs", ("Sample", "Ct alone", "Ct in pool", "Shift"), rows)
