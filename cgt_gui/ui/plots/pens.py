"""Turns a figure's styles into Qt's colours and pens, for a light or a dark palette."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPen, QPixmap

from cgt_gui.ui.plots.figure import Form, Ink, Style

SWATCH_SIZE = QSize(38, 14)


def colour_of(ink: Ink, palette: QPalette) -> QColor:
    on_light, on_dark = ink.value
    return QColor(on_dark if palette.base().color().lightness() < 128 else on_light)


def fill_of(ink: Ink, palette: QPalette) -> QColor:
    """Pale enough for lines to stand out against it."""
    colour = colour_of(ink, palette)
    colour.setAlpha(130)
    return colour


def pen_of(style: Style, palette: QPalette) -> QPen:
    pen = QPen(colour_of(style.ink, palette), style.width)
    pen.setCosmetic(True)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if style.stroke.value:
        pen.setDashPattern(style.stroke.value)
    return pen


def cursor_pen(palette: QPalette) -> QPen:
    """A pale band, which cannot be taken for one of the figure's own lines."""
    colour = colour_of(Ink.GREY, palette)
    colour.setAlpha(70)
    pen = QPen(colour, 7)
    pen.setCosmetic(True)
    return pen


def paint_swatch(painter: QPainter, box: QRectF, style: Style, palette: QPalette) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    middle = box.center()
    if style.form is Form.BARS:
        painter.fillRect(box.adjusted(8, 1, -8, -1), fill_of(style.ink, palette))
    elif style.form is Form.POINTS:
        painter.setPen(palette.text().color())
        painter.setBrush(colour_of(style.ink, palette))
        painter.drawEllipse(middle, 5, 5)
    else:
        pen = pen_of(style, palette)
        pen.setCosmetic(False)
        painter.setPen(pen)
        painter.drawLine(QPointF(box.left(), middle.y()), QPointF(box.right(), middle.y()))


def swatch(style: Style, palette: QPalette, pixel_ratio: float) -> QIcon:
    picture = QPixmap(SWATCH_SIZE * pixel_ratio)
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        paint_swatch(painter, QRectF(QPointF(), SWATCH_SIZE.toSizeF()), style, palette)
    return QIcon(picture)
