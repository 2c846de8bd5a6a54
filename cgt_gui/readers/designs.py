"""A lab's own design: a row for each sample, and a column of 0 and 1 for each named pool."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

from cgt_gui.errors import BadInput
from cgt_gui.lab.samples import Sample, check_samples
from cgt_gui.readers.cells import Sheet, load_sheets
from cgt_gui.readers.numerals import to_number
from cgt_gui.readers.sample_ids import checked_id
from cgt_gui.readers.source import SourceFile
from cgt_gui.wording import listed

_FORM = (
    "Give a heading row of pool names, then a row for each sample: its ID, and 0 or 1 for each "
    "pool."
)


@dataclass(frozen=True)
class OwnDesign:
    samples: tuple[Sample, ...]
    pool_names: tuple[str, ...]
    pools: tuple[tuple[int, ...], ...]
    """Each pool's samples, as indexes from 0."""


def read_design(source: SourceFile) -> OwnDesign:
    for sheet in load_sheets(source):
        top = _heading_row(sheet)
        if top is not None and not sheet.is_hidden:
            return _read_table(sheet, top)
    raise BadInput(f"{source.name} does not hold a pooling design.", _FORM)


def _is_mark(cell: str) -> bool:
    return to_number(cell) in (0, 1)


def _heading_row(sheet: Sheet) -> int | None:
    """The row over the first one that is an ID and mostly marks."""
    rows = [row for row in range(len(sheet.rows)) if sheet.filled(row)]
    for top, first in pairwise(rows):
        if _is_sample_row(sheet.filled(top)):
            return None
        marks = sheet.filled(first)[1:]
        is_only_pool = len(marks) == 1 and _is_mark(marks[0]) and len(sheet.filled(top)) == 2
        if is_only_pool or _is_sample_row(sheet.filled(first)):
            return top
    return None


def _is_sample_row(cells: list[str]) -> bool:
    marks = cells[1:]
    return len(marks) > 1 and 2 * sum(map(_is_mark, marks)) > len(marks)


def _read_table(sheet: Sheet, top: int) -> OwnDesign:
    rows = [row for row in range(top + 1, len(sheet.rows)) if sheet.filled(row)]
    rows = [row for row in rows if sheet.rows[row] != sheet.rows[top]]
    id_column, *columns = sorted(
        {at for row in (top, *rows) for at, cell in enumerate(sheet.rows[row]) if cell}
    )
    names = tuple(sheet.text(top, column) for column in columns)
    _check_pool_names(names, columns)
    samples = tuple(Sample(checked_id(sheet, row, id_column)) for row in rows)
    check_samples(samples)
    pools: dict[int, list[int]] = {column: [] for column in columns}
    for index, row in enumerate(rows):
        for name, column in zip(names, columns, strict=True):
            if _is_in_pool(sheet, row, column, samples[index], name):
                pools[column].append(index)
    if empty := [name for name, pool in zip(names, pools.values(), strict=True) if not pool]:
        raise BadInput(
            f"The design puts no sample in pool {listed(empty)}.",
            "Put a 1 for each of its samples, or remove its column.",
        )
    return OwnDesign(samples, names, tuple(map(tuple, pools.values())))


def _check_pool_names(names: tuple[str, ...], columns: list[int]) -> None:
    if "" in names:
        raise BadInput(f"Column {columns[names.index('')] + 1} has no pool name.", _FORM)
    counts = Counter(name.casefold() for name in names)
    if repeated := dict.fromkeys(name for name in names if counts[name.casefold()] > 1):
        raise BadInput(
            f"The design has pool {listed(repeated)} more than once.",
            "Give each pool a name of its own.",
        )


def _is_in_pool(sheet: Sheet, row: int, column: int, sample: Sample, pool: str) -> bool:
    cell = sheet.text(row, column)
    if cell in ("0", "1"):
        return cell == "1"
    if not _is_mark(cell):
        found = f"“{cell}”" if cell else "nothing"
        raise BadInput(
            f"The design has {found} for sample {sample.id} in pool {pool} ({sheet.place(row)}).",
            "Write 1 where the sample goes into the pool, and 0 where it does not.",
        )
    return to_number(cell) == 1
