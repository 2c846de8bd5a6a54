"""A figure as a PNG picture, an SVG drawing or an Excel workbook."""

import html
import textwrap
from collections.abc import Callable, Collection
from functools import partial
from math import isnan
from pathlib import Path

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QIODevice, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter, QPalette

from cgt_gui.errors import BadInput
from cgt_gui.ui.plots.drawing import draw, new_plot
from cgt_gui.ui.plots.figure import Curve, Figure, Mark
from cgt_gui.ui.plots.pens import SWATCH_SIZE, paint_swatch
from cgt_gui.ui.plots.svg import svg_bytes
from cgt_gui.writers.output import write_whole
from cgt_gui.writers.tables import Cell, Table

SUFFIXES = (".png", ".svg", ".xlsx")
_WIDTH, _HEIGHT = 1100, 680
_PIXEL_RATIO = 2
_LEGEND_WIDTH, _ROW_HEIGHT = 270, 24
_TITLE_LETTERS, _CAPTION_LETTERS = 80, 135


def export_job(figure: Figure, shown: Collection[str], path: Path) -> Callable[[], None]:
    """Draw now, on the window's thread, and give back the rest of the work for another thread.

    Pictures have the curves that are `shown`; a workbook has them all.
    """
    match path.suffix.lower():
        case ".xlsx":
            return lambda: write_whole(path, _workbook(figure))
        case ".png":
            picture = _picture(_page(figure, shown, _PIXEL_RATIO))
            return lambda: write_whole(path, _png(picture))
        case ".svg":
            page = _page(figure, shown, 1)
            return partial(write_whole, path, svg_bytes(page.scene()))
    raise BadInput(
        f"A plot cannot be saved as “{path.name}”.", "End the name in .png, .svg or .xlsx."
    )


def _workbook(figure: Figure) -> bytes:
    from cgt_gui.writers.workbook import workbook_bytes

    columns: dict[str, list[Cell]] = {
        figure.x_axis.label: list(figure.cursor_texts if figure.names_its_xs else figure.xs)
    }
    for curve in figure.curves:
        columns[curve.name] = [None if isnan(y) else round(y, 6) for y in curve.ys]
        for side, name in enumerate(("95% interval from", "to") if curve.intervals else ()):
            columns[name] = [round(interval[side], 6) for interval in curve.intervals]
    about: list[list[Cell]] = [
        ["Plot", figure.title],
        ["Values", figure.y_axis.label],
        ["Notes", figure.caption],
    ]
    tables = [
        Table("Values", list(columns), list(zip(*columns.values(), strict=True))),
        Table("About", ("Item", "Text"), about),
    ]
    if figure.marks:
        marks = [(mark.name, mark.x, mark.y) for mark in figure.marks]
        tables.append(Table("Marks", ("Mark", figure.x_axis.label, figure.y_axis.label), marks))
    return workbook_bytes(tables)


def _page(figure: Figure, shown: Collection[str], pixel_ratio: int) -> pg.GraphicsLayoutWidget:
    """The plot with its words and legend, on white whatever the window's theme."""
    palette = QPalette(QColor("white"))
    page = pg.GraphicsLayoutWidget(size=(_WIDTH, _HEIGHT))
    page.setBackground(None)
    paper = page.scene().addRect(QRectF(page.rect()), pg.mkPen(None), palette.base())
    paper.setZValue(-1000)
    words = {"color": "black", "justify": "left", "colspan": 2, "col": 0}
    page.addLabel(_as_html(figure.title, _TITLE_LETTERS), row=0, size="13pt", bold=True, **words)
    page.addLabel(_as_html(figure.caption, _CAPTION_LETTERS), row=1, **words)
    plot = new_plot()
    page.addItem(plot, row=2, col=0)
    for name, items in draw(plot, figure, palette, pixel_ratio).items():
        for item in items if name not in shown else ():
            plot.removeItem(item)
    entries = [entry for entry in figure.entries if entry.name in shown]
    page.addItem(_Key(figure, entries, palette), row=2, col=1)
    # Only a widget that is shown lays itself out.
    page.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    page.show()
    page.grab()
    page.deleteLater()
    return page


def _as_html(text: str, letters_per_line: int) -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    lines = textwrap.wrap(printable, letters_per_line, max_lines=4, placeholder="…")
    return "<br>".join(map(html.escape, lines))


def _picture(page: pg.GraphicsLayoutWidget) -> QImage:
    picture = QImage(page.size() * _PIXEL_RATIO, QImage.Format.Format_RGB32)
    picture.setDevicePixelRatio(_PIXEL_RATIO)
    with QPainter(picture) as painter:
        page.render(painter, QRectF(page.rect()))
    return picture


def _png(picture: QImage) -> bytes:
    file = QBuffer()
    file.open(QIODevice.OpenModeFlag.WriteOnly)
    QImageWriter(file, b"png").write(picture)
    return bytes(file.data().data())


class _Key(pg.GraphicsWidget):  # type: ignore[misc]  # pyqtgraph has no types
    """A picture's legend."""

    def __init__(self, figure: Figure, entries: list[Curve | Mark], palette: QPalette) -> None:
        super().__init__()
        self._figure, self._entries, self._palette = figure, entries, palette
        self.setFixedWidth(_LEGEND_WIDTH)

    def paint(self, painter: QPainter, *_: object) -> None:
        for row, entry in enumerate(self._entries, start=1):
            box = QRectF(0, row * _ROW_HEIGHT, SWATCH_SIZE.width(), SWATCH_SIZE.height())
            paint_swatch(painter, box, entry.style, self._palette)
            value = f": {self._figure.reading(entry, 0)}" if isinstance(entry, Mark) else ""
            painter.setPen(self._palette.text().color())
            painter.drawText(int(box.right()) + 8, int(box.bottom()) - 2, entry.name + value)
