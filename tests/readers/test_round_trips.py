"""Random content, written in each shape and saved in any way, reads back the same."""

import contextlib
from dataclasses import dataclass

from hypothesis import given, settings
from hypothesis import strategies as st

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import SATURATED
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.results import read_results
from cgt_gui.readers.sample_lists import read_samples
from tests.readers.files import LETTERS, grid, lines, table, values, workbook


@dataclass
class Saving:
    separator: str | None
    encoding: str
    line_end: str
    decimal_mark: str
    change_case: object
    title: list
    gap_every: int

    def save(self, rows, has_gaps=True):
        written = [*self.title]
        for number, row in enumerate(rows):
            written.append([self.spell(cell) for cell in row])
            if has_gaps and number % self.gap_every == self.gap_every - 1:
                written.append([])
        if self.separator is None:
            return workbook({"Sheet1": written})
        return table(written, self.separator, self.encoding, self.line_end)

    def spell(self, cell):
        if isinstance(cell, float) and self.separator:
            return f"{cell:.4f}".replace(".", self.decimal_mark)
        return self.change_case(cell) if isinstance(cell, str) else cell


savings = st.builds(
    Saving,
    st.sampled_from([",", ";", "\t", None]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
    st.sampled_from(".,"),
    st.sampled_from([str, str.upper, str.lower]),
    st.sampled_from([[], [["Lauf vom 3. März"]], [["Bench 2, second shift"], []]]),
    st.sampled_from([1000, 1, 3]),
)
formats = st.sampled_from([PLATE_96, PLATE_384])
chances = st.randoms(use_true_random=True)

# Each gives a cell to write, and the value that it means.
CELLS = {
    "Ct": lambda c: c.choice([("Undetermined", None), (round(c.uniform(12, 44), 3),) * 2]),
    "OD450": lambda c: c.choice([("OVER", SATURATED), *[(round(c.uniform(0, 4), 3),) * 2] * 9]),
    "Result": lambda c: c.choice([("pos", "positive"), ("neg", "negative")]),
}


def as_list(cells, _, heading):
    return [["Sample", "Well", heading], *(["x", *item] for item in cells.items())]


def as_numbered_list(cells, plate, heading):
    numbered = (
        [LETTERS.index(well[0]) * plate.columns + int(well[1:]), cells[well]] for well in cells
    )
    return [["Well", heading], *numbered]


def as_row_and_column(cells, _, heading):
    return [["Row", "Column", heading], *([well[0], int(well[1:]), cells[well]] for well in cells)]


def as_wells_across(cells, _, heading):
    return [["Well", *cells], [heading, *cells.values()]]


def as_grid(cells, plate, heading):
    return grid(cells, heading, plate.rows, plate.columns)


def as_unlettered_grid(cells, plate, _):
    return [list(range(1, plate.columns + 1)), *lines(cells, plate.rows, plate.columns)]


def as_bare_grid(cells, plate, _):
    return lines(cells, plate.rows, plate.columns)


LISTS = [as_list, as_numbered_list, as_row_and_column, as_wells_across]
GRIDS = [as_grid, as_unlettered_grid, as_bare_grid]


@settings(max_examples=250)
@given(st.sampled_from(LISTS + GRIDS), st.sampled_from(list(CELLS)), formats, savings, chances)
def test_results(shape, heading, plate, saving, chance):
    wells = plate.wells if shape in GRIDS else chance.sample(plate.wells, chance.randint(4, 96))
    drawn = {well: CELLS[heading](chance) for well in wells}
    rows = shape({well: cell for well, (cell, _) in drawn.items()}, plate, heading)
    source = saving.save(rows, has_gaps=shape is not as_bare_grid)
    assert values(source, plate=plate) == {well: value for well, (_, value) in drawn.items()}


ids = st.lists(
    st.from_regex(r"(K-|MÜ|00|S)[0-9]{1,12}", fullmatch=True), min_size=2, max_size=20, unique=True
)


@given(ids, st.booleans(), st.booleans(), savings)
def test_sample_lists(names, has_headings, has_positions, saving):
    rows = [[f"B{n + 1:02}"] * has_positions + [name] for n, name in enumerate(names)]
    headings = [["Position"] * has_positions + ["Sample ID"]] * has_headings
    samples = read_samples(saving.save(headings + rows))
    assert [sample.id for sample in samples] == [saving.change_case(name) for name in names]
    assert samples[1].position == ("B2" if has_positions else "")


@given(ids, st.integers(1, 9), savings, chances)
def test_designs(names, pool_count, saving, chance):
    pools = [
        tuple(sorted(chance.sample(range(len(names)), chance.randint(1, len(names)))))
        for _ in range(pool_count)
    ]
    rows = [[name, *(int(at in pool) for pool in pools)] for at, name in enumerate(names)]
    design = read_design(saving.save([["Sample", *range(1, pool_count + 1)], *rows]))
    assert list(design.pools) == pools


WORDS = [
    *("", "", "", "Well", "Ct", "Pool", "Result", "Sample", "Target", "Plate", "Row", "Col", "No."),
    *("Cycle", "Time", "Name", "<>", "A", "B", "C", "D", "A1", "A2", "P1", "H12", "pos", "-", "0"),
    *("1", "2", "3", "25", "1,234", "0.5", "Undetermined", "Pooling batch", "Content", "[Results]"),
]


@settings(max_examples=400)
@given(chances)
def test_a_jumble_of_known_words_is_read_soundly_or_refused(chance):
    words = chance.sample(WORDS, chance.randint(3, 12))
    source = table([chance.choices(words, k=chance.randint(0, 6)) for _ in range(8)], "\t")
    for reader in (read_samples, read_design):
        with contextlib.suppress(BadInput):
            assert reader(source)
    with contextlib.suppress(BadInput):
        reads = read_results(source).reads
        assert sum(read.preselected for read in reads) <= 1
        assert len({read.name for read in reads}) == len(reads) > 0
        for read in reads:
            assert all(each.well or each.name for each in read.measurements)
            assert read.kind == "ct" or all(each.value is not None for each in read.measurements)
