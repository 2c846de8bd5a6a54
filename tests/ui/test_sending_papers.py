"""A report that leaves the window, or fails to, is told truly."""

import pytest
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtWidgets import QDialogButtonBox, QLineEdit

from cgt_gui.ui.batch.printing import PrintPreview
from tests.labwork import pdf_pages
from tests.ui.technician import click, dialog, dismiss_message, pick_file, scripted, until
from tests.workflow.test_sending import Farms


@pytest.fixture
def farms(cgt, tmp_path):
    return Farms(cgt, tmp_path)


def print_to(view, path, before_printing=lambda: None):
    yield click(view.buttons.print_report)
    yield click(dialog(PrintPreview).print)
    printing = dialog(QPrintDialog)
    printing.findChild(QLineEdit, "filename").setText(str(path))
    printing.accepted.connect(lambda: before_printing())
    yield click(printing.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Ok))


@scripted
def test_a_job_that_the_printer_refuses_finishes_nothing_and_can_be_repeated(farms, start):
    view = start().batch_view
    yield
    yield from print_to(view, farms.out / "printed.pdf", farms.out.rmdir)
    yield from dismiss_message()
    assert farms.history()[-1].startswith("Could not send the report to the printer")
    yield from until(lambda: view.batch.ledger.sent)
    assert farms.next() == "report" and "Sent to" not in dict(view.report.facts.facts)

    farms.out.mkdir()
    yield from print_to(view, farms.out / "printed.pdf")
    assert "S6" in "".join(pdf_pages(farms.out / "printed.pdf"))
    assert view.advice.text().startswith("Finished")
    assert dict(view.report.facts.facts)["Sent to"].startswith("the printer, ")


@scripted
def test_nothing_is_printed_that_cannot_be_put_on_record(farms, start):
    view = start().batch_view
    yield

    def change_the_batch():
        farms.cgt("withdraw", "B", "S1", "--reason", "leaked")

    yield from print_to(view, farms.out / "printed.pdf", change_the_batch)
    yield from dismiss_message()
    assert farms.files() == [] and farms.history()[-1].startswith("Withdrew S1")


@scripted
def test_each_owner_gets_a_file(farms, start):
    view = start().batch_view
    yield
    (action,) = view.buttons.owners.menu().actions()
    yield action.trigger
    yield pick_file(farms.out / "r.csv")
    assert farms.files() == ["r A.csv", "r B.csv", "r C.csv"]
    assert dict(view.report.facts.facts)["Sent to"].startswith("r A.csv, r B.csv and r C.csv, ")
