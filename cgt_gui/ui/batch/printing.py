"""Printing, with a preview."""

from collections.abc import Callable
from functools import partial

from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewWidget
from PySide6.QtWidgets import QDialog, QLabel, QVBoxLayout, QWidget

from cgt_gui.ui.settings import paper_size
from cgt_gui.ui.widgets.basics import button
from cgt_gui.ui.widgets.dialogs import answer_row, ask, fit_screen
from cgt_gui.ui.widgets.waiting import Cancelled, wait_for
from cgt_gui.wording import counted
from cgt_gui.writers.document import Document
from cgt_gui.writers.painter.marks import Pages
from cgt_gui.writers.painter.pages import page_size, pages_for, paint
from cgt_gui.writers.painter.typeset import typeset

# The preview is painted in the window's thread, which many more pages would hold up.
_PAGES_PREVIEWED = 12


class PrintPreview(QDialog):
    """Accepted once a printer has been chosen."""

    def __init__(self, parent: QWidget, document: Document, pages: Pages) -> None:
        """`pages` are the document's, laid out for the usual paper."""
        super().__init__(parent)
        self.setWindowTitle(f"Print the {document.title.lower()}")
        self.printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        self.printer.setPageSize(page_size(paper_size()))
        self.printer.setFullPage(True)
        self.printer.setDocName(f"{document.title}: {document.batch}")
        self.preview = QPrintPreviewWidget(self.printer, self)
        self.preview.setZoomMode(QPrintPreviewWidget.ZoomMode.FitToWidth)
        self.print = button("&Print…", self._print, primary=True)
        self.print.setDefault(True)
        shown = f" The first {_PAGES_PREVIEWED} are shown." if pages[_PAGES_PREVIEWED:] else ""
        count = QLabel(f"{counted(len(pages), 'page')} of {paper_size()}.{shown}")

        layout = QVBoxLayout(self)
        layout.addWidget(self.preview)
        layout.addLayout(answer_row(self, self.print, count))
        fit_screen(self, 900, 700)
        self.preview.paintRequested.connect(partial(paint, pages[:_PAGES_PREVIEWED]))

    def _print(self) -> None:
        if ask(QPrintDialog(self.printer, self)):
            self.accept()


def ask_print_job(parent: QWidget, document_for: Callable[[], Document]) -> Callable[[], None]:
    """A function that prints the document as the person chose. Nothing has been printed yet."""
    page = page_size(paper_size()).sizePoints()

    def prepare() -> tuple[Document, Pages]:
        document = document_for()
        return document, typeset(document, page.width(), page.height())

    document, pages = wait_for(parent, "Laying out the pages…", prepare)
    preview = PrintPreview(parent, document, pages)
    printer = preview.printer
    if not ask(preview):
        raise Cancelled
    # Laid out anew, since the printer's dialog may have changed the paper.
    pages = wait_for(parent, "Laying out the pages…", lambda: pages_for(document, printer))
    return partial(paint, pages, printer, printer.fromPage(), printer.toPage())
