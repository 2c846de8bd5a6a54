"""The colour and the symbol of each call and state: Okabe and Ito's colours, safe for all eyes."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from cgt_gui.lab.reads import Call
from cgt_gui.lab.verdicts import State


@dataclass(frozen=True)
class Look:
    symbol: str
    fill: str
    ink: str = "#101010"


CALL_LOOKS: dict[Call | None, Look] = {
    None: Look("", "#dfe3e8"),
    Call.NEGATIVE: Look("−", "#8ccdf2"),
    Call.POSITIVE: Look("+", "#c24e00", "#ffffff"),
    Call.INCONCLUSIVE: Look("?", "#f0e442"),
    Call.INVALID: Look("×", "#63676c", "#ffffff"),
}
STATE_LOOKS = {
    State.WAITING: Look("…", CALL_LOOKS[None].fill),
    State.CLEARED: Look("✓", CALL_LOOKS[Call.NEGATIVE].fill),
    State.RETEST: Look("!", "#f0b030"),
    State.NEGATIVE: CALL_LOOKS[Call.NEGATIVE],
    State.POSITIVE: CALL_LOOKS[Call.POSITIVE],
    State.WITHDRAWN: CALL_LOOKS[Call.INVALID],
}


def draw_text(painter: QPainter, box: QRectF, text: str, height: float, bold: bool = False) -> None:
    """Centre a line in a box, smaller than `height` pixels if need be."""
    font = painter.font()
    font.setBold(bold)
    font.setPixelSize(max(round(height), 1))
    painter.setFont(font)
    if (width := painter.fontMetrics().horizontalAdvance(text)) > box.width():
        font.setPixelSize(max(int(height * box.width() / width), 7))
        painter.setFont(font)
        text = painter.fontMetrics().elidedText(
            text, Qt.TextElideMode.ElideLeft, int(box.width()) + 3
        )
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)


def draw_shape(painter: QPainter, box: QRectF, look: Look, is_square: bool = False) -> None:
    """A disc, or a control's square. The pen is left in the look's ink, to write on it."""
    radius = box.width() * (0.12 if is_square else 0.5)
    painter.setPen(QColor(look.fill).darker(140))
    painter.setBrush(QColor(look.fill))
    painter.drawRoundedRect(box, radius, radius)
    painter.setPen(QColor(look.ink))


def badge(look: Look, size: int = 16, is_square: bool = False) -> QPixmap:
    picture = QPixmap(size * 3, size * 3)
    picture.setDevicePixelRatio(3)
    picture.fill(Qt.GlobalColor.transparent)
    box = QRectF(0.5, 0.5, size - 1, size - 1)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw_shape(painter, box, look, is_square)
        draw_text(painter, box, look.symbol, size * 0.75, bold=True)
    return picture
