"""Run files of Applied Biosystems (.eds). Once analysed, they hold results as text or as JSON."""

import json
import math
import re
import zipfile
from dataclasses import replace
from typing import Any

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import PLATE_384, well_name
from cgt_gui.readers.containers.archive import parts_by_name
from cgt_gui.readers.containers.sheet import Sheet, workbook_cell
from cgt_gui.readers.containers.text import read_text
from cgt_gui.readers.source import MAX_BYTES, SourceFile, check_size, not_analysed

Json = dict[str, Any]

_PLATE_TYPE = re.compile(rb"TYPE_(\d\d?)X(\d\d?)\b")
_BLOCKS = {"384": (16, 24), "96": (8, 12), "48": (6, 8)}
# As Design & Analysis heads its export, so that a lab may use either file.
_HEADINGS = (
    *("Well", "Omit", "Sample", "Target", "Task"),
    *("Amp Status", "Result Quality Issues", "Cq"),
)


def is_eds(archive: zipfile.ZipFile) -> bool:
    paths = (path.lower() for path in archive.namelist())
    return any(path.startswith(("apldbio", "setup/plate_setup", "primary/")) for path in paths)


def read_eds(source: SourceFile, archive: zipfile.ZipFile) -> Sheet:
    """The run's results as a list of wells."""
    parts = parts_by_name(archive)

    def content(name: str) -> bytes:
        if name not in parts:
            return b""
        with archive.open(parts[name]) as part:
            data = part.read(MAX_BYTES + 1)
        if data:
            check_size(SourceFile(source.name, data))
        return data

    if text := content("analysis_result.txt"):
        plate = _PLATE_TYPE.search(content("experiment.xml") + content("plate_setup.xml"))
        wells = _well_names(source, int(plate[1]), int(plate[2])) if plate else {}
        return _text_results(SourceFile(source.name, text), wells)
    names = ("summary.json", "plate_setup.json", "analysis_result.json")
    summary, setup, analysis = (json.loads(content(name) or "{}") for name in names)
    return _json_results(source, summary, setup, analysis)


def _well_names(source: SourceFile, height: int, width: int) -> dict[str, str]:
    """Each well's name by its number, which runs along the rows from 0."""
    if not (0 < height <= PLATE_384.rows and 0 < width <= PLATE_384.columns):
        raise BadInput(
            f"{source.name} is of a plate of {height} × {width} wells, which is not read.",
            "Choose the run of this batch's plate.",
        )
    return {str(at): well_name(*divmod(at, width)) for at in range(height * width)}


def _text_results(results: SourceFile, wells: dict[str, str]) -> Sheet:
    sheet = read_text(results)
    if not any(row and row[0].isdecimal() for row in sheet.rows):
        raise not_analysed(results)
    rows = [[wells.get(row[0], row[0]), *row[1:]] if row else row for row in sheet.rows]
    return replace(sheet, rows=rows)


def _json_results(source: SourceFile, summary: Json, setup: Json, analysis: Json) -> Sheet:
    block = re.search(r"\d+(?=W)", summary.get("blockType") or setup.get("blockType") or "")
    size = _BLOCKS.get(block[0]) if block else None
    names = _well_names(source, *size) if size else {}
    set_up = {well["index"]: well for well in setup.get("wells") or ()}
    rows = []
    for result in analysis.get("wellResults") or ():
        index = result["wellIndex"]
        if index < 0:
            raise ValueError("wells are counted from 0")
        # On a block of unknown size the well is numbered, and so follows the batch's plate.
        name = names[str(index)] if names else str(index + 1)
        well = set_up.get(index, {}) | result
        rows += [_row(name, well, reaction) for reaction in well.get("reactionResults") or ()]
    if not any(row[-1] for row in rows):
        raise not_analysed(source)
    primary = (summary.get("analysis") or {}).get("primary") or {}
    if primary.get("status", "COMPLETED") != "COMPLETED":
        raise BadInput(
            f"The analysis in {source.name} is unfinished or out of date.",
            "Open it in Design & Analysis, analyse it, and save it again.",
        )
    title = ["Experiment name", workbook_cell(summary.get("name") or "")]
    return Sheet("Results", [title, [], _HEADINGS, *rows])


def _row(name: str, well: Json, reaction: Json) -> list[str]:
    """One target of one well, in the order of `_HEADINGS`."""
    curve = reaction.get("amplificationResult") or {}
    issues = []
    for part in (well, reaction, curve):
        issues += [*(part.get("flags") or ()), *(part.get("resultQCIssues") or ())]
    if reaction.get("curveQCFailed"):
        issues.append("Curve QC failed")
    cells = (
        name,
        "yes" if well.get("omitted") or reaction.get("omitted") else "",
        well.get("sampleName"),
        reaction.get("targetName"),
        reaction.get("task"),
        curve.get("ampStatus"),
        "; ".join(dict.fromkeys(map(str, issues))),
        _cq(curve),
    )
    return [workbook_cell(cell or "") for cell in cells]


def _cq(curve: Json) -> float | str:
    """A number, the word for no amplification, or a blank where the file gives neither."""
    cq = float("nan" if curve.get("cq") is None else curve["cq"])
    is_flat = curve.get("cq") is not None and curve.get("ampStatus") == "NO_AMP"
    if cq == -1 or (math.isnan(cq) and is_flat):
        return "Undetermined"
    return cq if math.isfinite(cq) else ""
