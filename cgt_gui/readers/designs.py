"""A lab's own design: a row for each sample, and a column of 0 and 1 for each named pool."""

from collections import Counter
from dataclasses import dataclass

from cgt_gui.errors import BadInput
from cgt_gui.lab.samples import Sample, check_samples
from cgt_gui.readers.cells import Sheet, load_sheets_of_names
from cgt_gui.readers.numerals import is_number, to_number
from cgt_gui.readers.sample_ids import checked_id
from cgt_gui.readers.sample_tables import SampleTable, merged_down
from cgt_gui.readers.source import SourceFile
from cgt_gui.readers.vocabulary import plain, words
from cgt_gui.wording import listed

_CROSSES = words("x, +, -, *, ✓, ✔, y, n, yes, no, true, false")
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
    for sheet in load_sheets_of_names(source):
        top = _heading_row(sheet)
        if top is not None and not sheet.is_hidden:
            return _read_table(sheet, top)
    raise BadInput(f"{source.name} does not hold a pooling design.", _FORM)


def _is_mark(cell: str) -> bool:
    return to_number(cell) in (0, 1)


def _heading_row(sheet: Sheet) -> int | None:
    """The row over the samples, the first of which may have a mistake in it."""
    rows = [row for row in range(len(sheet.rows)) if sheet.filled(row)]
    lines = [sheet.filled(row) for row in rows]
    first = next((at for at, cells in enumerate(lines) if _is_sample_row(cells)), None)
    if first is None:
        is_one_pool = [len(cells) == 2 and _is_mark(cells[1]) for cells in lines]
        top = next((at for at, cells in enumerate(lines) if len(cells) == 2), None)
        return rows[top] if top is not None and any(is_one_pool[top + 1 :]) else None
    top = first - 1
    while top > 0 and any(map(_is_mark, lines[top])) and len(lines[top - 1]) >= len(lines[first]):
        top -= 1
    return rows[top] if top >= 0 else None


def _is_sample_row(cells: list[str]) -> bool:
    marks = sum(map(_is_mark, cells))
    return len(cells) > 2 and marks > 1 and 2 * marks >= len(cells)


def _read_table(sheet: Sheet, top: int) -> OwnDesign:
    rows = [row for row in range(top + 1, len(sheet.rows)) if sheet.filled(row)]
    rows = [row for row in rows if sheet.rows[row] != sheet.rows[top]]
    table = SampleTable(merged_down(sheet), top, tuple(rows))
    used = sorted({*table.columns, *(at for at, cell in enumerate(sheet.rows[top]) if cell)})
    id_column = next((at for at in used if table.id_rank(at) is not None), used[0])
    notes = [at for at in used if at != id_column and _holds_notes(table.cells(at))]
    columns = [at for at in used if at not in (id_column, *notes)]
    names = tuple(str(sheet.text(top, column)) for column in columns)
    _check_pool_names(names, columns)
    samples = tuple(
        Sample(checked_id(sheet, row, id_column), extras=table.extras(row, notes)) for row in rows
    )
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


def _holds_notes(cells: list[str]) -> bool:
    """Words such as a ward or a remark. A column of crosses is a pool, written the wrong way."""
    return bool(cells) and not any(map(is_number, cells)) and not {*map(plain, cells)} <= _CROSSES


def _check_pool_names(names: tuple[str, ...], columns: list[int]) -> None:
    if not names:
        raise BadInput("The design has no pools.", _FORM)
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
