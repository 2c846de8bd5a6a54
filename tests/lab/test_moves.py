import pytest

from cgt_gui.store.store import Store
from tests.labwork import read_xlsx, write_csv

ROWS = "ABCDEFGHIJKLMNOP"


def stretch(words, step=1):
    """The wells that neighbouring channels meet: "A1–D1" is A1, B1, C1 and D1."""
    first, _, last = words.partition("–")
    last = last or first
    if first[0] == last[0]:
        return [f"{first[0]}{column}" for column in range(int(first[1:]), int(last[1:]) + 1)]
    assert first[1:] == last[1:]
    return [row + first[1:] for row in ROWS[ROWS.index(first[0]) : ROWS.index(last[0]) + 1 : step]]


@pytest.mark.parametrize(
    ("count", "plate", "holes"), [(96, 96, ()), (94, 384, ()), (250, 96, ()), (96, 96, (3, 20, 21))]
)
def test_the_printed_moves_make_the_planned_pools(cgt, tmp_path, own_database, count, plate, holes):
    tubes = {
        (f"R{at // 96}", f"{ROWS[at % 8]}{at % 96 // 8 + 1}"): f"K{at}"
        for at in range(count)
        if at not in holes
    }
    rows = [["Sample ID", "Rack", "Position"], *([id_, *place] for place, id_ in tubes.items())]
    options = ("--prevalence", "2%", "--family", "grid", "--plate", plate, "--json")
    status = cgt("new", "B", "--samples", write_csv(tmp_path / "s.csv", rows), *options).json
    cgt("sheets", "B", "-o", tmp_path / "sheets.xlsx")

    made, moves = [], read_xlsx(tmp_path / "sheets.xlsx", "Multichannel moves")
    for move in moves:
        (rack, sources), (target, wells) = move["From"].split(", "), move["Into"].split(", ")
        pairs = list(zip(stretch(sources), stretch(wells, 2 if plate == 384 else 1), strict=True))
        assert len(pairs) == move["Tips"] <= 8
        made += [(tubes[rack, source], target, well) for source, well in pairs]
    assert sorted(made) == sorted(
        (sample, f"plate {pool['plate']}", pool["well"])
        for pool in status["pools"]
        for sample in pool["samples"]
    )
    assert len(moves) < Store(own_database).load("B").plan.design.transfers / 4
