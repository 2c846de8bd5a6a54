"""Slips that take several steps, or several batches, to end in a wrong negative."""

import re

import pytest

from cgt_gui.store.backups import list_backups
from cgt_gui.ui.batch.history_dialog import HistoryDialog
from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.bench.mishap_dialog import MishapDialog
from cgt_gui.ui.restore_dialog import RestoreDialog
from cgt_gui.ui.results.hand_entry import HandEntryDialog
from cgt_gui.ui.results.import_dialog import ImportDialog
from tests.labwork import ct_rows, write_csv
from tests.ui.technician import (
    Key,
    agree,
    choose,
    click,
    click_cell,
    click_well,
    column,
    dialog,
    dismiss_message,
    drop,
    menu,
    pick_file,
    press,
    remedy,
    scripted,
    write,
)

NONE = "Undetermined"
# Three pools in A1 to C1, then the negative and the positive control.
CLEAN = {"A1": NONE, "B1": NONE, "C1": NONE, "D1": NONE, "E1": 21.0}
# Four retests, and the controls.
RETESTS = dict.fromkeys(("A1", "B1", "C1", "D1", "E1"), NONE) | {"F1": 21.0}


def three_pools(cgt, name="B", size=4):
    simple = ("--prevalence", "5%", "--family", "dorfman", "--pool-size", size, "--max-pool", size)
    assert cgt("new", name, "--count", 3 * size, *simple).code == 0


@pytest.fixture
def export(tmp_path):
    """Writes each run to a file of its own."""
    paths = (tmp_path / f"run{number}.csv" for number in range(99))
    return lambda rows: write_csv(next(paths), ct_rows(rows) if isinstance(rows, dict) else rows)


def states(window):
    return "".join(verdict.state[0] for verdict in window.batch_view.batch.verdicts)


def previewing(window, file):
    yield drop(window, file)
    return dialog(ImportDialog)


def importing(window, file):
    preview = yield from previewing(window, file)
    yield click(preview.accept_button)


def problem_with(window, row):
    yield click_cell(window.batch_view.samples.view, row)
    yield menu(window, "Record a problem")
    return dialog(MishapDialog)


def saving_retests(window, path):
    yield click(window.batch_view.buttons.save_retests)
    yield pick_file(path)


@scripted
def test_a_remembered_retest_cutoff_never_calls_pools(start, cgt, export, tmp_path):
    three_pools(cgt)
    window = start()
    yield
    for cts, cutoff in ((CLEAN | {"A1": 27.0}, 40), (RETESTS | {"A1": 25.0}, 33)):
        preview = yield from previewing(window, export(cts))
        yield write(preview.chooser.rule.positive.number, cutoff)
        if cutoff == 40:
            yield click(preview.chooser.for_pools_only)
        assert "learns from it" in preview.effect.text()
        yield click(preview.accept_button)
        if cutoff == 40:
            yield from saving_retests(window, tmp_path / "retests.xlsx")

    three_pools(cgt, "Next")
    window = start()
    yield lambda: window.open_batch("Next")
    preview = yield from previewing(window, export(CLEAN | {"B1": 38.0}))
    assert "40" in preview.chooser.sentence.text()
    assert str(window.store.assays()[0].test.cutoffs.positive) == "<= 33"
    yield click(preview.accept_button)
    assert states(window) == "ccccrrrrcccc"


def with_a_missing_tube(window, export, tmp_path):
    """S1 is missing and the pools are negative, so the retest plate has S1 and the controls."""
    yield
    mishap = yield from problem_with(window, 0)
    yield click(mishap.accept_button)
    yield from importing(window, export(CLEAN))
    yield from saving_retests(window, tmp_path / "retests.xlsx")
    assert states(window) == "r" + "c" * 11


@scripted
def test_a_missing_tube_is_negative_only_once_it_was_found(start, cgt, export, tmp_path):
    three_pools(cgt)
    window = start()
    yield from with_a_missing_tube(window, export, tmp_path)

    def spiked(ct):
        rows = ct_rows({"A1": NONE, "B1": NONE, "C1": 21.0})
        file = export([*rows, *([well, "IC", ct] for well in ("A1", "B1", "C1"))])
        preview = yield from previewing(window, file)
        yield click(preview.details)
        yield choose(preview.chooser.roles.choices["IC"], "Internal control")
        return preview

    preview = yield from spiked(28.0)
    assert "Recorded as missing: S1" in preview.findings.text
    yield click(preview.accept_button)
    assert states(window)[0] == "r"

    yield click(remedy(window.batch_view.findings, "It was found"))
    yield agree()
    assert states(window)[0] == "r", "the run of the empty well must not count after all"
    preview = yield from spiked(28.4)
    yield click(preview.accept_button)
    assert states(window)[0] == "n"


@scripted
def test_all_the_rest_leaves_out_a_missing_tube(start, cgt, export, tmp_path):
    three_pools(cgt)
    window = start()
    yield
    mishap = yield from problem_with(window, 0)
    yield click(mishap.accept_button)
    yield from importing(window, export(CLEAN | {"B1": 27.0}))
    yield click(window.batch_view.buttons.enter_retests)
    entry = dialog(HandEntryDialog)
    for well, call in (("B1", "positive"), ("F1", "negative"), ("G1", "positive")):
        yield click_well(entry.plates.view, well)
        yield click(entry.buttons[call])
    yield click(entry.rest)
    assert entry.plates.view.wells["A1"].look.symbol == ""
    assert "Recorded as missing: S1" in entry.findings.text

    yield click_well(entry.plates.view, "A1")
    yield click(entry.buttons["negative"])
    yield click(entry.accept_button)
    assert states(window) == "rcccpnnncccc"


@pytest.mark.parametrize(("answer", "ninth"), [("retest", "r"), ("checked", "c")])
@scripted
def test_a_pool_taken_over_its_limit_clears_no_one_unasked(start, cgt, export, answer, ninth):
    three_pools(cgt, size=8)
    window = start()
    yield
    mishap = yield from problem_with(window, 8)
    yield click(mishap.problems["put in a wrong well"])
    yield write(mishap.stray, "A1")
    yield click(mishap.accept_button)

    preview = yield from previewing(window, export(CLEAN))
    assert "holds 9 samples, over the validated limit of 8" in preview.findings.text
    assert not preview.accept_button.isEnabled()
    yield click(getattr(preview, answer))
    yield click(preview.accept_button)
    assert states(window) == ninth * 9 + "c" * 15


@scripted
def test_a_rerun_of_one_well_leaves_the_others_be(start, cgt, export):
    three_pools(cgt)
    cgt("import", "B", export(CLEAN | {"A1": 27.0}))
    window = start()
    yield
    yield click(window.batch_view.steps.buttons[Step.RESULTS])
    preview = yield from previewing(window, export({"B1": 29.0, "D1": NONE, "E1": 21.0}))
    drawn = [preview.plates.view.wells[well].look.symbol for well in ("A1", "B1", "C1")]
    assert drawn == ["+", "+", "−"]
    assert "replaces 1 valid result (Pool 2 was negative)" in preview.summary.text()
    assert column(preview.changes_table, "Sample ID") == ["S5", "S6", "S7", "S8"]
    yield write(preview.reason, "run again")
    yield click(preview.accept_button)
    pools = cgt("status", "B", "--json").json["pools"]
    assert [pool["result"] for pool in pools] == ["positive", "positive", "negative"]


@scripted
def test_a_sample_with_one_target_does_not_explain_a_pool_with_two(start, cgt, export, tmp_path):
    def two_targets(first, second):
        return export([*ct_rows(first), *([well, "E", ct] for well, ct in second.items())])

    three_pools(cgt)
    hot = CLEAN | {"A1": 27.0}
    cgt("import", "B", two_targets(hot, hot), "--read", "N", "--read", "E")
    window = start()
    yield
    yield from saving_retests(window, tmp_path / "retests.xlsx")
    preview = yield from previewing(window, two_targets(RETESTS | {"A1": 25.0}, RETESTS))
    assert preview.chooser.roles.value() == {"N": "target", "E": "target"}
    assert "No sample there is positive for E" in preview.findings.text
    assert not preview.accept_button.isEnabled()
    yield preview.reject


@scripted
def test_a_capped_cp_is_not_taken_for_its_cap(start, cgt, export):
    three_pools(cgt)
    rows = [["Include", "Color", "Pos", "Name", "Cp", "Concentration", "Standard", "Status"]]
    late = "> - Late Cp call (last five cycles) has higher uncertainty"
    for well, cp in (CLEAN | {"A1": "35.00"}).items():
        rows.append(["True", 255, well, "", cp, "", 0, late if well == "A1" else ""])
    window = start()
    yield
    preview = yield from previewing(window, export(rows))
    yield write(preview.chooser.rule.positive.number, 37)
    said = preview.plates.view.wells["A1"].description
    assert "inconclusive" in said and "35 or later" in said
    yield click(preview.accept_button)
    assert states(window) == "rrrrcccccccc"


@scripted
def test_a_recall_names_every_sample_and_outlives_a_restore(start, cgt, export, own_database):
    three_pools(cgt, size=32)
    cgt("import", "B", export(CLEAN))
    recalled = [f"S{number}" for number in range(1, 33)]
    window = start()
    view = window.batch_view
    yield
    yield click(view.buttons.save_report)
    yield pick_file(own_database.with_name("report.xlsx"))
    before = list_backups(own_database)[0]

    yield click(view.steps.buttons[Step.RESULTS])
    preview = yield from previewing(window, export(CLEAN | {"A1": 27.0}))
    yield write(preview.reason, "the wrong file")
    yield click(preview.checked)
    yield click(preview.accept_button)
    (recall,) = (each for each in view.findings.messages if "ALREADY REPORTED" in each.text)
    assert re.findall(r"S\d+", recall.text) == recalled

    yield menu(window, "Restore a backup")
    restoring = dialog(RestoreDialog)
    for _ in range(list_backups(own_database).index(before)):
        yield press(restoring.choices, Key.Key_Down)
    yield click(restoring.restore)
    assert "lost steps" in (yield from dismiss_message())
    trace = view.findings.messages[0]
    assert trace.tag == "Check" and re.findall(r"S\d+", trace.text) == recalled
    yield menu(window, "History")
    history = dialog(HistoryDialog)
    assert "backup" in column(history.table, "What")[-1]
    yield history.reject


@scripted
def test_correcting_a_mistyped_first_cutoff_corrects_the_assay_too(start, cgt, export):
    three_pools(cgt)
    window, file = start(), export(CLEAN | {"A1": 36.0})
    yield
    for cutoff in (33, 38):
        yield click(window.batch_view.steps.buttons[Step.RESULTS])
        preview = yield from previewing(window, file)
        if not preview.chooser.isVisible():
            yield click(preview.details)
        yield write(preview.chooser.rule.positive.number, cutoff)
        if preview.reason.isVisible():
            yield write(preview.reason, "typo")
        yield click(preview.accept_button)
    (assay,) = window.store.assays()
    assert str(assay.test.cutoffs.positive) == "<= 38"
