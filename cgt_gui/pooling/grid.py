"""Rows and columns: pools that follow the source racks, for a multichannel pipette."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from math import ceil
from typing import TypeAlias

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.estimates import impossible
from cgt_gui.pooling.request import Request

CHANNELS = 8
_RACK_ROWS, _RACK_COLUMNS = 8, 12

_Pool: TypeAlias = tuple[int, ...]
_Rack: TypeAlias = Mapping[int, tuple[int, int]]
"""The row and column of each sample in it."""


def grid_design(request: Request) -> tuple[Design, tuple[int, ...]]:
    """The design, and the lengths of the runs of pools that one pipette fills together."""
    longest = int(request.pool_size or request.pool_limit)
    strips: list[list[_Pool]] = []
    for rack in _racks(request):
        turned = {sample: (column, row) for sample, (row, column) in rack.items()}
        sets = [*_lines(rack, longest), *_lines(turned, longest)]
        if request.negatives == 1:
            _drop_needless_singles(sets)
        for lines in sets:
            strips.extend(_runs(lines))
    design = Design(request.sample_count, tuple(pool for strip in strips for pool in strip))
    if request.pool_count not in (None, len(design.pools)):
        raise impossible(request)
    return design, tuple(map(len, strips))


def _racks(request: Request) -> list[_Rack]:
    """Each part's tubes in each rack.

    A place that is given twice is taken to be in a second rack of the same name.
    """
    racks: dict[tuple[int, int, int], dict[int, tuple[int, int]]] = defaultdict(dict)
    taken: Counter[tuple[int, int, int]] = Counter()
    for part, samples in enumerate(request.poolable):
        for sample in samples:
            if request.rack_places:
                rack, row, column = request.rack_places[sample]
            else:
                rack, place = divmod(sample, _RACK_ROWS * _RACK_COLUMNS)
                column, row = divmod(place, _RACK_ROWS)
            racks[rack, taken[rack, row, column], part][sample] = (row, column)
            taken[rack, row, column] += 1
    return [racks[rack] for rack in sorted(racks)]


def _lines(rack: _Rack, longest: int) -> list[dict[int, _Pool]]:
    """Each row's pool, by row. Rows that are too long are all cut at the same columns."""
    columns = sorted({column for _, column in rack.values()})
    parts: list[dict[int, _Pool]] = [{} for _ in range(ceil(len(columns) / longest))]
    part_of = {column: parts[at * len(parts) // len(columns)] for at, column in enumerate(columns)}
    for sample, (row, column) in rack.items():
        part_of[column][row] = (*part_of[column].get(row, ()), sample)
    return parts


def _drop_needless_singles(sets: list[dict[int, _Pool]]) -> None:
    """A part-filled rack has lines of one tube. Keep one only if the tube has no other pool."""
    pooled = {sample for lines in sets for pool in lines.values() if pool[1:] for sample in pool}
    for lines in sets:
        for line, pool in list(lines.items()):
            if len(pool) == 1 and pool[0] in pooled:
                del lines[line]
            pooled.update(pool)


def _runs(lines: Mapping[int, _Pool]) -> list[list[_Pool]]:
    """Neighbouring lines, no more than the pipette has channels."""
    runs: list[list[_Pool]] = []
    for line in sorted(lines):
        if line - 1 not in lines or len(runs[-1]) == CHANNELS:
            runs.append([])
        runs[-1].append(lines[line])
    return runs
