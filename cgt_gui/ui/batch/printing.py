"""Printing, with a preview."""

from functools import cache

from PySide6.QtCore import QLocale
from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog, QPrintPreviewWidget
from PySide6.QtWidgets import QWidget

from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.settings import recall
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.writers.document import Document
from cgt_gui.writers.painter.pages import page_size, paint
from cgt_gui.writers.painter.typeset import typeset


def paper_size() -> str:
    is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    return recall("paper", "Letter" if is_american else "A4")


def print_with_preview(parent: QWidget, document: Document) -> bool:
    """True if it was printed."""
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageSize(page_size(paper_size()))
    printer.setFullPage(True)
    printer.setDocName(f"{document.title}: {document.batch}")
    pages = cache(lambda width, height: typeset(document, width, height))
    dialog = QPrintPreviewDialog(printer, parent)

    def paint_pages(device: QPrinter) -> None:
        page = device.pageLayout().fullRect(QPageLayout.Unit.Point)
        with errors_shown(dialog):
            paint(pages(page.width(), page.height()), device, device.fromPage(), device.toPage())

    dialog.setWindowTitle(f"Print: {document.title.lower()}")
    dialog.paintRequested.connect(paint_pages)
    if preview := dialog.findChild(QPrintPreviewWidget):
        preview.setZoomMode(QPrintPreviewWidget.ZoomMode.FitToWidth)
    fit_screen(dialog, 900, 700)
    return ask(dialog)
