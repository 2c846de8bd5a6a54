"""The few kinds of mark that a page is made of, and how each is drawn."""

from dataclasses import dataclass
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPen

MM = 72 / 25.4
# Fonts come only in whole pixels, so pages are drawn on a grid much finer than a point.
GRID = 10
BLACK, GREY, PALE, WHITE = 0, 150, 236, 255
_FAMILIES = ["Segoe UI", "Arial", "Liberation Sans", "DejaVu Sans"]


@dataclass(frozen=True)
class Style:
    size: float = 9
    is_bold: bool = False
    shade: int = BLACK

    @property
    def line_height(self) -> float:
        return self.size * 1.3

    def width(self, text: str) -> float:
        return _width(self, text)

    def wrap(self, text: str, width: float) -> list[str]:
        """Break at spaces, or anywhere in a word that is too long. Nothing is ever cut off."""
        if self.width(text) <= width and "\n" not in text:
            return [text]
        lines = [""]
        for word in text.split():
            joined = f"{lines[-1]} {word}".lstrip()
            if self.width(joined) <= width:
                lines[-1] = joined
                continue
            if lines[-1]:
                lines.append("")
            for letter in word:
                if lines[-1] and self.width(lines[-1] + letter) > width:
                    lines.append("")
                lines[-1] += letter
        return lines

    def shrunk_to_fit(self, text: str, width: float) -> "Style":
        natural = self.width(text)
        size = self.size if natural <= width else int(GRID * self.size * width / natural) / GRID
        return Style(max(size, 1), self.is_bold, self.shade)


@cache
def _font(style: Style) -> QFont:
    font = QFont(_FAMILIES)
    font.setPixelSize(round(style.size * GRID))
    font.setBold(style.is_bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


@lru_cache(maxsize=20_000)
def _width(style: Style, text: str) -> float:
    return QFontMetricsF(_font(style)).horizontalAdvance(text) / GRID


@dataclass(frozen=True)
class Text:
    """One line, whose top is at `y`. `anchor` is 0 if `x` is its left end, and 1 if its right."""

    x: float
    y: float
    text: str
    style: Style = Style()
    anchor: float = 0

    def draw(self, painter: QPainter) -> None:
        left = self.x - self.anchor * self.style.width(self.text) if self.anchor else self.x
        painter.setFont(_font(self.style))
        painter.setPen(_colour(self.style.shade))
        painter.drawText(QPointF(left, self.y + self.style.size) * GRID, self.text)


@dataclass(frozen=True)
class Shape:
    x: float
    y: float
    width: float
    height: float
    outline: int | None = BLACK
    fill: int | None = None
    thickness: float = 0.6
    is_round: bool = False

    def draw(self, painter: QPainter) -> None:
        if self.outline is None:
            painter.setPen(Qt.PenStyle.NoPen)
        else:
            painter.setPen(QPen(_colour(self.outline), self.thickness * GRID))
        painter.setBrush(Qt.BrushStyle.NoBrush if self.fill is None else _colour(self.fill))
        box = QRectF(self.x * GRID, self.y * GRID, self.width * GRID, self.height * GRID)
        (painter.drawEllipse if self.is_round else painter.drawRect)(box)


@dataclass(frozen=True)
class Picture:
    x: float
    y: float
    width: float
    height: float
    image: QImage

    def draw(self, painter: QPainter) -> None:
        box = QRectF(self.x * GRID, self.y * GRID, self.width * GRID, self.height * GRID)
        painter.drawImage(box, self.image)


Mark = Text | Shape | Picture
Pages = list[list[Mark]]


def rule(x: float, y: float, width: float, shade: int = BLACK, thickness: float = 0.6) -> Shape:
    return Shape(x, y - thickness / 2, width, thickness, outline=None, fill=shade)


def centred(x: float, y: float, text: str, style: Style) -> Text:
    return Text(x, y - style.line_height / 2, text, style, anchor=0.5)


def lines_of(x: float, y: float, lines: list[str], style: Style) -> list[Mark]:
    return [Text(x, y + at * style.line_height, line, style) for at, line in enumerate(lines)]


def _colour(shade: int) -> QColor:
    return QColor(shade, shade, shade)
