"""The manual, read from the pages that come with the program."""

from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QColor,
    QImage,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtPrintSupport import QPrintDialog, QPrinter
from PySide6.QtWidgets import QDialog, QListWidget, QTextBrowser, QVBoxLayout, QWidget

from cgt_gui.resource_files import manual_page
from cgt_gui.ui.settings import paper_size
from cgt_gui.ui.widgets.basics import button, row
from cgt_gui.ui.widgets.dialogs import ask, fit_screen
from cgt_gui.writers.painter.pages import page_size

PAGES = {
    "guide.md": "Technician's guide",
    "bench-card.md": "Bench card",
    "findings.md": "Findings",
    "reports.md": "Reports and LIMS",
    "assays.md": "Setting up an assay",
    "teaching.md": "Teaching an assay",
    "designs.md": "Choosing a design",
    "files.md": "Files and instruments",
    "robots.md": "Robots and labels",
    "storage.md": "Your data and backups",
    "command-line.md": "Command line",
    "installing.md": "Installing",
    "benchmark.md": "Benchmark",
    "architecture.md": "Architecture",
    "testing.md": "Testing",
}
_PICTURE_WIDTH = 780
_PRINT_POINTS = 10


def page_document(path: Path, parent: QWidget, pixel_ratio: float = 2) -> QTextDocument:
    document = QTextDocument(parent)
    document.setDefaultFont(parent.font())
    document.setDocumentMargin(14)
    document.setMarkdown(path.read_text(encoding="utf-8"))
    block = document.begin()
    while block.isValid():
        _space_out(block)
        _add_picture(document, block, path.parent, pixel_ratio)
        block = block.next()
    for table in document.rootFrame().childFrames():
        if isinstance(table, QTextTable):
            _rule(table)
    return document


def _space_out(block: QTextBlock) -> None:
    form = block.blockFormat()
    if form.headingLevel():
        form.setTopMargin(18 if form.headingLevel() > 1 else 0)
        form.setBottomMargin(6)
    form.setNonBreakableLines(False)
    QTextCursor(block).setBlockFormat(form)


def _add_picture(document: QTextDocument, block: QTextBlock, folder: Path, ratio: float) -> None:
    for stretch in block.textFormats():
        if name := stretch.format.toImageFormat().name():  # type: ignore[attr-defined, unused-ignore]
            picture = QImage(folder / name).scaledToWidth(
                round(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation
            )
            picture.setDevicePixelRatio(ratio)
            document.addResource(QTextDocument.ResourceType.ImageResource, QUrl(name), picture)


def _rule(table: QTextTable) -> None:
    form = table.format()
    form.setBorderCollapse(True)
    form.setBorder(1)
    form.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    form.setBorderBrush(QColor(128, 128, 128, 110))
    form.setTopMargin(8)
    form.setCellPadding(4)
    form.setBottomMargin(8)
    table.setFormat(form)


class Manual(QDialog):
    """Stays open beside the main window."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Manual")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.contents = QListWidget()
        self.contents.setSpacing(3)
        self.contents.setAccessibleName("Pages")
        self.contents.addItems(list(PAGES.values()))
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.page = QTextBrowser(openLinks=False)
        self.print = button("&Print this page…", self._print)

        layout = QVBoxLayout(self)
        layout.addLayout(row(self.contents, self.page))
        layout.addLayout(row(self.print, None, button("Close", self.reject)))
        fit_screen(self, 1080, 700)

        self.contents.currentRowChanged.connect(self._show_page)
        self.page.anchorClicked.connect(lambda link: self.turn_to(link.fileName()))

    def turn_to(self, page: str) -> None:
        if page in PAGES:
            self.contents.setCurrentRow(list(PAGES).index(page))

    def _document(self) -> QTextDocument:
        path = manual_page(list(PAGES)[self.contents.currentRow()])
        return page_document(path, self.page, self.devicePixelRatioF())

    def _show_page(self) -> None:
        self.page.setDocument(self._document())

    def _print(self) -> None:
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setPageSize(page_size(paper_size()))
        if ask(QPrintDialog(printer, self)):
            document, font = self._document(), self.font()
            font.setPointSize(_PRINT_POINTS)
            document.setDefaultFont(font)
            document.print_(printer)


def show_manual(parent: QWidget, page: str) -> None:
    manual = parent.findChild(Manual) or Manual(parent)
    manual.turn_to(page)
    manual.show()
    manual.raise_()
    manual.activateWindow()
