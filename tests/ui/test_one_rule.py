"""The window and `cgt` call a file by the same rule."""

import pytest

from cgt_gui.ui.results.import_dialog import ImportDialog
from tests.labwork import ct_rows, write_csv
from tests.ui.technician import click, dialog, drop, scripted

NONE = "Undetermined"
DESIGN = ("--count", 12, "--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)


def save_kit(cgt, folder, *lines):
    path = folder / "kit.toml"
    path.write_text("\n".join(['name = "Kit"', "max_pool = 8", *lines]), encoding="utf-8")
    assert cgt("assay", "add", path, "--replace").code == 0


@pytest.mark.parametrize("front_end", ["window", "cgt"])
@scripted
def test_a_cutoff_saved_after_planning_holds_in_both(front_end, start, cgt, tmp_path):
    """A pool of 4 is delayed by 2 cycles, so with a cutoff of 35 it is negative only past 37."""
    save_kit(cgt, tmp_path)
    cgt("new", "B", "--assay", "Kit", *DESIGN)
    save_kit(cgt, tmp_path, "[test]", 'positive = "<= 35"')
    cts = {"A1": 39.5, "B1": 36.5, "C1": 30.0, "D1": NONE, "E1": 21.0}
    file = write_csv(tmp_path / "run.csv", ct_rows(cts))
    if front_end == "cgt":
        cgt("import", "B", file)
    else:
        window = start()
        yield
        yield drop(window, file)
        yield click(dialog(ImportDialog).accept_button)
    pools = cgt("status", "B", "--json").json["pools"]
    assert [pool["result"] for pool in pools] == ["negative", "inconclusive", "positive"]
