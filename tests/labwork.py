"""Stand-ins for the lab: files as instruments write them, and answers worked out by hand."""

import csv
import json
import subprocess

import numpy as np
import openpyxl
import zxingcpp

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.importing.settling import RuleChoices
from cgt_gui.lab.plates.formats import PLATE_96
from cgt_gui.lab.preparing import FileImport
from cgt_gui.lab.samples import numbered_samples
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.planner import Plan
from cgt_gui.readers.results import read_results
from cgt_gui.workflow.planning import BatchRequest, draw_up

ABI = "qpcr/abi7500-sarscov2-3plex.xls"
ABI_CONTROLS = ("H2", "H4", "H5", "H8", "H10", "H12")  # the file names them POS and NTC
GEN5 = "plate-reader/gen5-elisa-450-620-interleaved.xlsx"


def plan_of(pools, count, negatives=1, controls=True, plate=PLATE_96, name="B"):
    """A batch's plan with exactly these pools, of samples S1, S2, …"""
    design = Design(count, tuple(tuple(sorted(pool)) for pool in pools))
    names = tuple(f"Pool {number}" for number in range(1, len(pools) + 1))
    order = BatchRequest(
        name, numbered_samples(count), Assay(negatives=negatives), None, plate, controls
    )
    return draw_up(order, Plan(None, design, 0, True, 0, names, (1,) * len(pools)))


def write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    return path


def read_csv(path):
    with path.open(newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def write_xlsx(path, rows):
    workbook = openpyxl.Workbook()
    for row in rows:
        workbook.active.append(row)
    workbook.save(path)
    return path


def read_xlsx(path, sheet=None):
    workbook = openpyxl.load_workbook(path)
    headings, *rows = (workbook[sheet] if sheet else workbook.worksheets[0]).values
    return [dict(zip(headings, row, strict=True)) for row in rows]


def pdf_pages(path):
    text = subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8")
    return text.split("\f")[:-1]


def true_cts(status, positives, plate=1):
    """What a perfect qPCR machine finds in each well of a plate of `cgt status --json`."""
    wells = {
        pool["well"]: 27.5 if set(pool["samples"]) & set(positives) else "Undetermined"
        for pool in status["pools"]
        if pool["plate"] == plate
    }
    return wells | {
        control["well"]: 21.0 if control["kind"] == "positive" else "Undetermined"
        for control in status["controls"]
        if control["plate"] == plate
    }


def ct_rows(wells):
    return [["Well", "Target", "Ct"], *([well, "N", ct] for well, ct in wells.items())]


def in_no_negative_pool(status, positives):
    negative = [
        pool["samples"] for pool in status["pools"] if set(positives).isdisjoint(pool["samples"])
    ]
    cleared = {sample for members in negative for sample in members}
    return [sample["id"] for sample in status["samples"] if sample["id"] not in cleared]


def ids_in(status, state):
    return [sample["id"] for sample in status["samples"] if sample["state"] == state]


def real_calls(shared, file):
    """Each well's call, from `expected.json`: E and RdRp with RNAse P, or read 450 at 0.9."""
    entries = json.loads((shared / "exports/expected.json").read_text(encoding="utf-8"))
    (entry,) = (entry for entry in entries if entry["file"] == file)
    reads = {read["name"]: read["values"] for read in entry["reads"]}
    if file == GEN5:
        return {well: "positive" if od >= 0.9 else "negative" for well, od in reads["450"].items()}
    calls = {
        well: "positive"
        if reads["E"][well] or reads["RdRp"][well]
        else "negative"
        if ct
        else "invalid"
        for well, ct in reads["RNAse P"].items()
    }
    return calls | dict.fromkeys(ABI_CONTROLS, "invalid")


def barcodes(pdf, last_page=99):
    """What a scanner reads on each page, once it is rendered at 200 dpi."""
    stem = pdf.with_name(f"{pdf.stem}-page")
    subprocess.run(["pdftoppm", "-r", "200", "-gray", "-l", str(last_page), pdf, stem], check=True)
    pages = []
    for picture in sorted(stem.parent.glob(f"{stem.name}-*.pgm")):
        _, size, _, pixels = picture.read_bytes().split(b"\n", 3)
        width, height = map(int, size.split())
        found = zxingcpp.read_barcodes(np.frombuffer(pixels, np.uint8).reshape(height, width))
        pages.append(sorted(barcode.text for barcode in found))
    return pages


def import_of(source, rule, destination, **choices):
    """The import of a file by a person who has written out this rule."""
    file, chosen = read_results(source), RuleChoices.of(rule)
    return FileImport(source.name, source.data, file, destination, chosen, **choices)
