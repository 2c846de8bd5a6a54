"""How findings are shown, and how a person answers them."""

import re

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QFileDialog, QLabel, QMessageBox

from cgt_gui.ui.batch.steps import Step
from cgt_gui.ui.results.findings_dialog import FindingsDialog
from cgt_gui.ui.results.import_dialog import ImportDialog
from tests.labwork import ct_rows, ids_in, read_csv, read_xlsx, true_cts, write_csv
from tests.ui.technician import (
    Key,
    agree,
    click,
    dialog,
    drop,
    pick_file,
    press,
    remedy,
    scripted,
    second_click,
    write,
)


def pools_of_eight(cgt, count):
    simple = ("--prevalence", "2%", "--family", "dorfman", "--pool-size", 8)
    return cgt("new", "B", "--count", count, *simple, "--json").json


def late_pools(cgt, tmp_path, count, more=None):
    """Of 400 samples, so many pools amplify just past the cutoff, and the last has no value.

    The last but one amplifies far past the cutoff, which is worth a note.
    """
    status = pools_of_eight(cgt, 400)
    wells = [pool["well"] for pool in status["pools"]]
    cts = true_cts(status, []) | dict.fromkeys(wells[:count], 38.2)
    cts |= {wells[-2]: 43.1, wells[-1]: ""} | (more or {})
    return write_csv(tmp_path / "run.csv", ct_rows(cts))


def is_whole(label):
    return label.height() >= label.heightForWidth(label.width())


@scripted
def test_a_clean_run_asks_nothing(start, cgt, tmp_path):
    pools = true_cts(pools_of_eight(cgt, 24), ["S1"])
    retests = dict.fromkeys(("B1", "C1", "D1", "E1", "F1", "G1", "H1", "A2"), "Undetermined")
    window = start()
    view = window.batch_view
    yield
    for cts, export in (
        (pools, view.buttons.save_retests),
        (retests | {"A1": 24.5, "B2": 21.0}, view.buttons.save_report),
    ):
        yield drop(window, write_csv(tmp_path / "run.csv", ct_rows(cts)))
        preview = dialog(ImportDialog)
        asked = (preview.findings, preview.retest, preview.checked, preview.reason)
        assert not any(each.isVisible() for each in asked)
        yield click(preview.accept_button)
        yield click(export)
        yield pick_file(tmp_path / f"{len(cts)}.xlsx")
        assert not view.findings.isVisible()
    assert view.advice.text() == "Finished: 16 cleared, 7 negative, 1 positive."


@scripted
def test_findings_come_gravest_first_and_are_never_cut_off(start, cgt, tmp_path):
    cgt("import", "B", late_pools(cgt, tmp_path, 25), "--cutoff", 37)
    window = start()
    findings = window.batch_view.findings
    yield
    assert [each.tag for each in findings.messages] == ["Check", "Note", "Note"]
    assert "gave no result, so 8 samples are on the retest list" in findings.messages[1].text
    assert not findings.hint.isVisible() and not findings.scroller.verticalScrollBar().isVisible()

    card = findings.cards[0]
    yield click(card.unfold)
    yield lambda: window.resize(1150, 600)
    assert re.findall(r"S\d+", card.samples.text()) == [f"S{n}" for n in range(1, 201)]
    assert all(is_whole(each) for each in findings.findChildren(QLabel) if each.isVisible())
    assert findings.hint.isVisible() and window.height() == 600
    for _ in range(5):
        yield press(findings.scroller, Key.Key_PageDown)
    last = findings.cards[-1]
    end = last.mapTo(findings.scroller, QPoint(0, last.height()))
    assert 0 < end.y() <= findings.scroller.height()

    yield click(remedy(findings, "I have checked it"))
    assert [each.tag for each in findings.messages] == ["Note", "Checked", "Note"]


@scripted
def test_an_answer_does_not_outlive_the_choices_that_it_was_given_for(start, cgt, tmp_path):
    file, window = late_pools(cgt, tmp_path, 1), start()
    yield
    yield drop(window, file)
    preview = dialog(ImportDialog)
    yield write(preview.chooser.rule.positive.number, 37)
    yield click(preview.chooser.for_pools_only)
    yield click(preview.checked)
    assert preview.accept_button.isEnabled()
    yield write(preview.chooser.rule.positive.number, 36)
    assert not preview.accept_button.isEnabled() and not preview.checked.isChecked()
    yield preview.reject


@scripted
def test_a_signal_in_an_empty_well_is_drawn_where_it_is(start, cgt, tmp_path):
    cts, window = true_cts(pools_of_eight(cgt, 24), []), start()
    yield
    more = {"G12": "Undetermined", "H12": 25.0}
    yield drop(window, write_csv(tmp_path / "run.csv", ct_rows(cts | more)))
    preview = dialog(ImportDialog)
    assert preview.plates.view.wells.keys() == {*cts, "H12"}
    assert not preview.accept_button.isEnabled()
    yield preview.reject


@scripted
def test_no_report_leaves_until_each_check_is_answered(start, cgt, tmp_path):
    cgt("import", "B", late_pools(cgt, tmp_path, 1), "--cutoff", 37)
    view = start().batch_view
    yield
    for answers in (False, True):
        yield click(view.steps.buttons[Step.REPORT])
        yield click(view.buttons.save_report)
        gate = dialog(FindingsDialog)
        assert not gate.go_on.isEnabled()
        if not answers:
            yield press(gate, Key.Key_Escape)
    yield click(remedy(gate.findings, "I have checked it"))
    assert "Checked by" in gate.findings.text
    yield click(gate.go_on)
    yield dialog(QFileDialog).reject


@scripted
def test_a_double_click_answers_only_one_finding(start, cgt, tmp_path):
    cgt("import", "B", late_pools(cgt, tmp_path, 1, {"H12": 25.0}), "--cutoff", 37)
    findings = start().batch_view.findings
    yield
    yield click(findings.cards[0].buttons[1])
    yield second_click(findings.cards[0].buttons[1])
    assert [each.tag for each in findings.messages] == ["Check", "Note", "Checked", "Note"]


@scripted
def test_many_samples_go_to_a_retest_only_on_purpose(start, cgt, tmp_path):
    cgt("import", "B", late_pools(cgt, tmp_path, 25), "--cutoff", 37)
    findings = start().batch_view.findings
    yield
    yield click(remedy(findings, "Retest these 200"))
    yield press(dialog(QMessageBox), Key.Key_Escape)
    assert len(ids_in(cgt("status", "B", "--json").json, "retest")) == 8
    yield click(remedy(findings, "Retest these 200"))
    yield agree()
    assert len(ids_in(cgt("status", "B", "--json").json, "retest")) == 208


@scripted
def test_the_kemri_run_ends_with_the_lab_s_positives(start, cgt, shared, tmp_path):
    folder = shared / "experiments" / "kemri-1500"
    late = [f"Pool {number}" for number in (51, 209, 233, 234)]
    design = read_csv(folder / "design.csv")
    doubted = {row["Sample"] for row in design if any(row[pool] == "1" for pool in late)}
    alone = {row["Sample ID"]: row["Ct"] for row in read_csv(folder / "retests.csv")}
    positives = {id_ for id_, ct in alone.items() if ct != "Negative" and float(ct) <= 37}
    assert (len(positives), len(positives & doubted)) == (112, 4)
    cgt("new", "K", "--design", folder / "design.csv", "--no-controls")
    window = start()
    view = window.batch_view
    yield

    yield drop(window, folder / "results.csv")
    preview = dialog(ImportDialog)
    yield write(preview.chooser.rule.positive.number, 37)
    yield click(preview.chooser.for_pools_only)
    (flag,) = (each for each in preview.findings.messages if each.tag == "Check")
    assert re.findall(r"Pool \d+", flag.text) == late
    assert set(re.findall(r"K\d+", flag.samples)) == doubted
    assert not preview.accept_button.isEnabled()
    yield click(preview.retest)
    yield click(preview.accept_button)
    yield click(view.buttons.save_retests)
    yield pick_file(tmp_path / "retests.xlsx")
    assert doubted <= {row["Sample ID"] for row in read_xlsx(tmp_path / "retests.xlsx")}

    yield drop(window, folder / "retests.csv")
    preview = dialog(ImportDialog)
    yield write(preview.chooser.rule.positive.number, 37)
    assert "Still unexplained" in preview.findings.text
    yield click(preview.checked)
    yield click(preview.accept_button)
    yield click(view.buttons.save_report)
    yield pick_file(tmp_path / "report.xlsx")
    report = read_xlsx(tmp_path / "report.xlsx")
    assert {row["Sample ID"] for row in report if row["Result"] == "positive"} == positives
    assert {row["Report"] for row in report} == {"final"}


@scripted
def test_a_repeats_export_leaves_the_plates_other_results_standing(start, cgt, tmp_path):
    pools = true_cts(pools_of_eight(cgt, 16), ["S1"])
    cgt("import", "B", write_csv(tmp_path / "pools.csv", ct_rows(pools)))
    cgt("retest", "B", "-o", tmp_path / "list.csv")
    empty = {f"{row}1": "Undetermined" for row in "ABCDEFGH"} | {"A2": "Undetermined", "B2": 21.0}
    cgt(
        "confirm", "B", write_csv(tmp_path / "first.csv", ct_rows(empty | {"A1": 24.6, "B1": 33.2}))
    )
    cgt("retest", "B", "--also", "S2", "-o", tmp_path / "list.csv")
    window = start()
    yield
    yield drop(window, write_csv(tmp_path / "repeat.csv", ct_rows(empty | {"B1": 33.5})))
    yield click(dialog(ImportDialog).accept_button)
    assert ids_in(cgt("status", "B", "--json").json, "positive") == ["S1", "S2"]
