"""However a good file is spoiled, no well gets another's value, and none is lost in silence."""

import random
import re
from itertools import zip_longest

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import PLATE_96
from cgt_gui.readers.results import read_results
from tests.readers.files import table, values_of
from tests.readers.good_files import SHAPES

TRIES = 12
PLATE_NAMES = ["Pools", "Well", "Sample", "Ct", "Result", "Plate 2", "A1", "Layout", "Blank", "7"]
# None of their numbers is any well's.
OTHER_TABLES = [
    [["Standard", "Copies", "Ct"], [1, 1000, 30.5555], [2, 100, 33.5555], [3, 10, 36.5555]],
    [["Dilution", "Ct"], [20, 21.5555], [40, 22.5555], [80, 23.5555]],
    [["Step", "Degrees", "Seconds", "Ramp", "Loops", "Lid", "Mode"], [1, 55, 60, 1.5555, 1, 99, 2]],
    [["Reagent", "Lot"], ["Master mix", 4471], ["Probe", 4472]],
    [["Sample", "Weight"], ["Swab a", 12.5555], ["Swab b", 14.5555]],
]


def a_row_removed(rows, chance):
    at = chance.randrange(len(rows))
    return rows[:at] + rows[at + 1 :]


def _heading_rows(rows):
    is_heading = [len(row) > 1 and not any(isinstance(c, float) for c in row) for row in rows]
    return [at for at, row in enumerate(rows) if is_heading[at] and "Undetermined" not in row] or [
        0
    ]


def a_heading_row_removed(rows, chance):
    at = chance.choice(_heading_rows(rows))
    return rows[:at] + rows[at + 1 :]


def a_heading_blanked(rows, chance):
    at = chance.choice(_heading_rows(rows))
    column = chance.randrange(len(rows[at]))
    return [*rows[:at], [*rows[at][:column], "", *rows[at][column + 1 :]], *rows[at + 1 :]]


def a_table_below(rows, chance):
    return [*rows, *[[]] * chance.randint(0, 2), *chance.choice(OTHER_TABLES)]


def a_table_beside(rows, chance):
    width = max(map(len, rows)) + chance.randint(1, 2)
    other = [[]] * chance.randint(0, 4) + chance.choice(OTHER_TABLES)
    pairs = zip_longest(rows, other, fillvalue=[])
    return [[*left, *[""] * (width - len(left)), *right] for left, right in pairs]


def a_line_quoted(rows, chance):
    at = chance.randrange(len(rows))
    return [*rows[:at], [",".join(map(str, rows[at]))], *rows[at + 1 :]]


def the_plate_renamed(rows, chance):
    name = chance.choice(PLATE_NAMES)
    return [[name if cell == "Monday" else cell for cell in row] for row in rows]


SPOILERS = [
    *(a_row_removed, a_heading_row_removed, a_heading_blanked),
    *(a_table_below, a_table_beside, a_line_quoted, the_plate_renamed),
]


def faults(good, rows):
    """What is wrong with the reading of these rows. A refusal is never wrong."""
    source = table(rows)
    try:
        reads = read_results(source, PLATE_96).reads
    except BadInput:
        return []
    found, seen = [], set()
    numbers = {value for values in good.truth.values() for value in values.values() if value}
    for read in reads:
        meant = [values for target, values in good.truth.items() if target in read.name.split()]
        for each in read.measurements:
            place = each.well or good.wells.get(each.name, each.name)
            own = [values[place] for values in meant or good.truth.values() if place in values]
            is_foreign = own and str(each.value).endswith("5555")
            is_false_negative = own and each.value in (None, "negative") and None not in own
            if (each.value in numbers and each.value not in own) or is_foreign or is_false_negative:
                found.append(f"{read.name} has {each.value} in {place}, not {own}")
            seen |= {each.value, *(own if each.value in ("invalid", "positive") else ())}
    written = set(re.findall(r"[\d.]+", source.data.decode()))
    lost = {number for number in numbers if str(number) in written} - seen
    is_said = any(remark.is_doubt for read in reads for remark in read.remarks)
    if lost and (not is_said or any(read.preselected for read in reads)):
        found.append(f"lost in silence: {sorted(lost)}")
    return found


@pytest.mark.parametrize("shape", SHAPES)
def test_a_good_file_is_read_whole_and_asks_nothing(shape):
    good = shape(random.Random(0), "Monday")
    reads = read_results(table(good.rows), PLATE_96).reads
    assert [values_of(read) for read in reads] == list(good.truth.values())
    assert not any(remark.is_doubt for read in reads for remark in read.remarks)
    said = {
        flag.says for read in reads for m in read.measurements if not m.value for flag in m.flags
    }
    assert said <= {"negative", "nothing"}


@pytest.mark.parametrize("spoil", SPOILERS)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_spoiled_file_shifts_nothing_and_loses_nothing_in_silence(shape, spoil):
    for seed in range(TRIES):
        chance = random.Random(seed)
        good = shape(chance, "Monday")
        rows = spoil(good.rows, chance)
        assert faults(good, rows) == [], f"seed {seed}"
