"""What a hand-held scanner adds to a sample list: symbology marks, and spaces between barcodes."""

import re
from collections import defaultdict
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.names import SYMBOLOGY_MARK, unmarked
from cgt_gui.readers.containers.sheet import Row, Sheet

_SHORTEST_BARCODE = 6
_SHORTEST_SERIAL = 4
_BEFORE_A_MARK = re.compile(f"(?={SYMBOLOGY_MARK.pattern})")


def one_scan_to_a_line(sheet: Sheet) -> Sheet:
    """The sheet without symbology marks, and with a line for each barcode that shared one."""
    lines = {row: cells for row in range(len(sheet.rows)) if (cells := sheet.filled(row))}
    lone = {row: cells[0] for row, cells in lines.items() if len(cells) == 1}
    wide = {row: " ".join(cells) for row, cells in lines.items() if len(cells) > 1}
    scans = barcodes_in(sheet, lone)
    # Tabs and commas part barcodes too, where the other lines show that these are no columns.
    builds = {_build(unmarked(cell)) for cell in lone.values()}
    are_alike = all(_build(unmarked(cell)) in builds for row in wide for cell in lines[row])
    if are_alike and all(_are_of_one_series(_parts(line)) for line in wide.values()):
        scans |= {row: _parts(line) for row, line in wide.items()}
    rows: list[Row] = []
    file_rows: list[int] = []
    for row, line in enumerate(sheet.rows):
        if row in scans:
            indent = line[: list(line).index(lines[row][0])]
            rows += [[*indent, barcode] for barcode in scans[row]]
        else:
            rows.append([unmarked(cell) for cell in line])
        file_rows += [row] * (len(rows) - len(file_rows))
    hidden = frozenset(at for at, row in enumerate(file_rows) if row in sheet.hidden_rows)
    return replace(sheet, rows=rows, file_rows=file_rows, hidden_rows=hidden)


def barcodes_in(sheet: Sheet, cells: dict[int, str]) -> dict[int, list[str]]:
    """The barcodes of each of these cells, by row, that holds several.

    Cells of one build are judged together, lest one of many IDs like "2024 2031" be cut in two.
    """
    several = {}
    alike: defaultdict[str, dict[int, list[str]]] = defaultdict(dict)
    for row, cell in cells.items():
        parts = _parts(cell)
        if len(parts) > 1 and _has_later_mark(cell):
            several[row] = parts
        elif len(parts) > 1 and all(any(map(str.isdigit, part)) for part in parts):
            alike[_build(" ".join(parts))][row] = parts
    for group in alike.values():
        if _are_barcodes(sheet, group):
            several |= group
    return several


def _are_barcodes(sheet: Sheet, group: dict[int, list[str]]) -> bool:
    """Whether cells of one build hold several barcodes each, rather than an ID with spaces."""
    row, first = next(iter(group.items()))
    if len(group) > 1 and all(parts[0] == first[0] for parts in group.values()):
        return False  # They open with a year or a herd.
    if all(map(_are_of_one_series, group.values())):
        return True
    if any(len(part) < _SHORTEST_BARCODE for parts in group.values() for part in parts):
        return False
    if len(first) > 2:
        return True
    if len(group) > 1 and len(set(map(len, first))) > 1:
        return False  # Two unlike halves, line after line, are how this lab writes an ID.
    raise BadInput(
        f"It is unclear whether the space in “{' '.join(first)}” ({sheet.place(row)}) parts two "
        "barcodes or belongs to one ID.",
        "Put each barcode on a line of its own, or write the ID with a hyphen for the space.",
    )


def _are_of_one_series(parts: list[str]) -> bool:
    """Whether these differ only in their running numbers, as K-9 and K-10 do."""
    first, lengths = parts[0], [len(part) for part in parts]
    if len(set(map(_build, parts))) > 1 or max(lengths) - min(lengths) > 2:
        return False
    if any(map(str.isalpha, first)):
        return any(map(str.isdigit, first))
    stem = first[: len(first) // 2]
    return min(lengths) >= _SHORTEST_SERIAL and all(part.startswith(stem) for part in parts)


def _parts(cell: str) -> list[str]:
    """A cell's words, or its scans where a mark shows where each of them begins."""
    scans = _BEFORE_A_MARK.split(cell) if _has_later_mark(cell) else cell.split()
    return [unmarked(scan.strip()) for scan in scans if scan]


def _has_later_mark(cell: str) -> bool:
    """Whether a second scan begins in a cell. The bracket in "Box[3]A12" is no mark."""
    return SYMBOLOGY_MARK.search(cell, 1) is not None and "[" not in cell


def _build(barcode: str) -> str:
    """A barcode without its numbers: K-9 and K-101 are both K-9."""
    return re.sub(r"\d+", "9", barcode)
