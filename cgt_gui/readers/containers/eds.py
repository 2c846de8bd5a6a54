"""Run files of Applied Biosystems (.eds). Once analysed, they hold their results as text."""

import re
import zipfile
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import PLATE_384, well_name
from cgt_gui.readers.containers.archive import parts_by_name
from cgt_gui.readers.containers.sheet import Row, Sheet
from cgt_gui.readers.containers.text import read_text
from cgt_gui.readers.source import MAX_BYTES, SourceFile, check_size, not_analysed

_RESULTS, _NEWER_RESULTS = "analysis_result.txt", "analysis_result.json"
_PLATE_TYPE = re.compile(rb"TYPE_(\d\d?)X(\d\d?)\b")


def is_eds(archive: zipfile.ZipFile) -> bool:
    paths = (path.lower() for path in archive.namelist())
    return any(path.startswith(("apldbio", "setup/plate_setup", "primary/")) for path in paths)


def read_eds(source: SourceFile, archive: zipfile.ZipFile) -> Sheet:
    parts = parts_by_name(archive)

    def content(name: str) -> bytes:
        if name not in parts:
            return b""
        with archive.open(parts[name]) as part:
            return part.read(MAX_BYTES + 1)

    results = SourceFile(source.name, content(_RESULTS))
    if not results.data and _NEWER_RESULTS in parts:
        raise BadInput(
            f"{source.name} is a run file of the newer kind, whose results are not read.",
            "Open it in Design & Analysis, and export the results as CSV or Excel.",
        )
    if not results.data:
        raise not_analysed(source)
    check_size(results)
    sheet = read_text(results)
    if not any(row and row[0].isdecimal() for row in sheet.rows):
        raise not_analysed(source)
    plate = _PLATE_TYPE.search(content("experiment.xml") + content("plate_setup.xml"))
    if plate is None:
        return sheet
    height, width = int(plate[1]), int(plate[2])
    if not (0 < height <= PLATE_384.rows and 0 < width <= PLATE_384.columns):
        raise BadInput(
            f"{source.name} is of a plate of {height} × {width} wells, which is not read.",
            "Choose the run of this batch's plate.",
        )
    wells = {str(at): well_name(*divmod(at, width)) for at in range(height * width)}
    return replace(sheet, rows=[_with_well(row, wells) for row in sheet.rows])


def _with_well(row: Row, wells: dict[str, str]) -> Row:
    return [wells.get(row[0], row[0]), *row[1:]] if row else row
