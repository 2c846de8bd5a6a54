"""Painting pages onto a printer or into a PDF."""

import sys
from collections.abc import Callable

from PySide6.QtCore import QBuffer, QMarginsF, Qt
from PySide6.QtGui import QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from cgt_gui.errors import BadInput
from cgt_gui.writers.document import Document
from cgt_gui.writers.output import BrokenOff
from cgt_gui.writers.painter.marks import GRID, Pages
from cgt_gui.writers.painter.typeset import typeset


def page_size(paper: str) -> QPageSize:
    return QPageSize(QPageSize.PageSizeId[paper])


def pages_for(document: Document, device: QPagedPaintDevice) -> Pages:
    page = device.pageLayout().fullRect(QPageLayout.Unit.Point)
    return typeset(document, page.width(), page.height())


def paint(pages: Pages, device: QPagedPaintDevice, first: int = 0, last: int = 0) -> None:
    """`first` and `last` count from 1, with 0 for no limit, as a printer gives them.

    The device's origin must be the corner of the paper, not of its printable area.
    """
    painter = QPainter()
    if not painter.begin(device):
        raise BadInput("The printer did not take the job.", "Check it, or save a PDF instead.")
    try:
        painter.scale(device.logicalDpiX() / 72 / GRID, device.logicalDpiY() / 72 / GRID)
        for number, marks in enumerate(pages[max(first - 1, 0) : last or None]):
            if number:
                device.newPage()
            # A preview drops a black pen as the default, and would then write in the theme's ink.
            painter.setPen(Qt.PenStyle.NoPen)
            painter.drawPoint(0, 0)
            for mark in marks:
                mark.draw(painter)
    finally:
        has_ended = painter.end()
    if not has_ended:
        raise BrokenOff("The printer broke the job off.", "Check it, and print again.")


def pdf_bytes(document: Document, paper: str) -> bytes:
    title = f"{document.title}: {document.batch}"
    return pdf_of(lambda writer: pages_for(document, writer), title, paper)


def pdf_of(lay_out: Callable[[QPagedPaintDevice], Pages], title: str, paper: str) -> bytes:
    _start_qt()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setPageSize(page_size(paper))
    writer.setPageMargins(QMarginsF())
    paint(lay_out(writer), writer)
    return bytes(buffer.data().data())


def _start_qt() -> None:
    """Fonts need an application object, even in `cgt`, which may have no display."""
    if QApplication.instance() is None:
        # Windows always has a desktop, and only its own platform plugin finds its fonts.
        QApplication(["cgt"] if sys.platform == "win32" else ["cgt", "-platform", "offscreen"])
