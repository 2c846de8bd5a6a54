"""What a list or a study leaves in doubt is said in the window."""

from PySide6.QtWidgets import QMessageBox

from cgt_gui.ui.assays.validation_dialog import ValidationDialog
from tests.labwork import write_csv
from tests.ui.technician import click, dialog, pick_file, scripted, write
from tests.ui.test_wizard import open_wizard


@scripted
def test_the_wizard_quotes_a_footer(start, tmp_path):
    path = write_csv(tmp_path / "list.csv", [["Sample ID"], ["K1"], ["K2"], ["Total: 2"]])
    wizard = yield from open_wizard(start())
    yield click(wizard.samples.choose)
    yield pick_file(path)
    assert "“Total: 2” (row 4)" in wizard.samples.problem.text
    yield wizard.reject


@scripted
def test_a_study_quotes_its_mean(start, tmp_path):
    rows = [["ID", "Alone", "Pooled"], ["SD-1", 20, 23], ["Mean", 20, 23]]
    study = ValidationDialog(start(), "Kit", None)
    yield study.open
    yield write(study.pool_size, 8)
    yield click(study.choose)
    yield pick_file(write_csv(tmp_path / "study.csv", rows))
    assert "“Mean, 20, 23” (row 3)" in study.warnings.text
    yield study.reject


@scripted
def test_two_spellings_get_one_report_or_two(cgt, start, tmp_path):
    owners = ["HillFarm", "Hill Farm", "Hill Farm", "Dale", "Vale", "Ward 1", "Ward 2"]
    rows = [["Sample ID", "Owner"], *([f"K{n}", owner] for n, owner in enumerate(owners))]
    path = write_csv(tmp_path / "list.csv", rows)
    options = ("--prevalence", "2%", "--no-controls", "--json")
    pools = cgt("new", "B", "--samples", path, *options).json["pools"]
    results = [["Well", "Result"], *([pool["well"], "negative"] for pool in pools)]
    cgt("import", "B", write_csv(tmp_path / "run.csv", results))

    view = start().batch_view
    yield
    yield view.buttons.owners.menu().actions()[0].trigger
    assert "“HillFarm” (1 sample) and “Hill Farm” (2 samples)" in dialog(QMessageBox).text()
    yield click(dialog(QMessageBox).button(QMessageBox.StandardButton.Yes))
    yield click(dialog(QMessageBox).button(QMessageBox.StandardButton.No))
    yield pick_file(tmp_path / "r.csv")
    names = sorted(each.stem for each in tmp_path.glob("r *.csv"))
    assert names == ["r Dale", "r Hill Farm", "r Vale", "r Ward 1", "r Ward 2"]
    assert all(f"K{n}" in (tmp_path / "r Hill Farm.csv").read_text() for n in range(3))

    answer = cgt("report", "B", "-o", tmp_path / "all.csv", "--per", "Owner", "--json").json
    assert len(answer["files"]) == 6 and sum("may be one" in w for w in answer["warnings"]) == 2
