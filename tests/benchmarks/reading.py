"""Reading a file of ten times the usual rows takes at most twelve times as long."""

import time

from cgt_gui.lab.plates.formats import PLATE_384
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.results import read_results
from cgt_gui.readers.sample_lists import read_samples
from cgt_gui.readers.vocabulary import plain
from cgt_gui.readers.vocabulary.headings import heading_of
from tests.readers.files import grid, signals, table, workbook

LIMIT = 12.0
ROUNDS = 5


def ct_rows(scale):
    rows = [["Well", "Sample Name", "Target Name", "Task", "Reporter", "CT", "Ct Mean"]]
    for target in range(3 * scale):
        for number, well in enumerate(PLATE_384.wells):
            ct = "Undetermined" if number % 7 else 20 + number / 40
            rows.append([well, f"Pool {number}", f"Gene {target}", "UNKNOWN", "FAM", ct, ""])
    return rows


def grid_rows(scale):
    plates = (grid(signals(seed, 16, 24), "<>", 16, 24) for seed in range(2 * scale))
    return [row for at, rows in enumerate(plates) for row in ([f"Label: Read {at}"], *rows, [])]


def sample_rows(scale):
    return [["Sample ID", "Rack", "Ward"], *([f"K-{n}", n // 96, "N"] for n in range(1000 * scale))]


def design_rows(scale):
    rows = ([f"S{n}", *(int(n % 48 == pool) for pool in range(48))] for n in range(384 * scale))
    return [["Sample", *range(1, 49)], *rows]


CASES = {
    "1,152 rows of Ct values, text": (read_results, lambda scale: table(ct_rows(scale))),
    "1,152 rows of Ct values, xlsx": (read_results, lambda scale: workbook({"0": ct_rows(scale)})),
    "two 384-well grids": (read_results, lambda scale: table(grid_rows(scale))),
    "1,000 samples": (read_samples, lambda scale: table(sample_rows(scale))),
    "a design for 384 samples": (read_design, lambda scale: table(design_rows(scale))),
}


def seconds(reader, source, repeats):
    start = time.process_time()
    for _ in range(repeats):
        # A small file's words would otherwise all be remembered from the round before.
        plain.cache_clear()
        heading_of.cache_clear()
        reader(source)
    return (time.process_time() - start) / repeats


def measure() -> list[tuple[str, float, float]]:
    rows = []
    for what, (reader, make) in CASES.items():
        usual, tenfold = make(1), make(10)
        # Rounds of equal length, taken in turn, meet the same noise from other programs.
        rounds = [(seconds(reader, usual, 10), seconds(reader, tenfold, 1)) for _ in range(ROUNDS)]
        fastest_usual, fastest_tenfold = map(min, zip(*rounds, strict=True))
        rows.append((f"time for 10 × the rows: {what}", fastest_tenfold / fastest_usual, LIMIT))
    return rows
