"""The colour and the symbol of each call and state: Okabe and Ito's colours, safe for all eyes."""

import math
from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.records.verdicts import State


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
    State.INCONCLUSIVE: CALL_LOOKS[Call.INCONCLUSIVE],
    State.WITHDRAWN: CALL_LOOKS[Call.INVALID],
}
STRAY_LOOK = STATE_LOOKS[State.RETEST]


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


@lru_cache(maxsize=1024)  # drawing 384 wells afresh for each repaint is slow enough to be felt
def badge(
    look: Look, size: int = 16, is_square: bool = False, label: str = "", pixel_ratio: float = 3
) -> QPixmap:
    """A disc, or a control's square, with its symbol and its label."""
    side = math.ceil(size * pixel_ratio)
    picture = QPixmap(side, side)
    picture.setDevicePixelRatio(pixel_ratio)
    picture.fill(Qt.GlobalColor.transparent)
    box, radius = QRectF(0.5, 0.5, size - 1, size - 1), size * (0.12 if is_square else 0.5)
    symbol, inner = look.symbol, box.adjusted(size * 0.06, 0, -size * 0.06, 0)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(look.fill).darker(140))
        painter.setBrush(QColor(look.fill))
        painter.drawRoundedRect(box, radius, radius)
        painter.setPen(QColor(look.ink))
        if symbol and label:
            draw_text(painter, inner.translated(0, -size * 0.19), symbol, size * 0.46, bold=True)
            draw_text(painter, inner.translated(0, size * 0.17), label, size * 0.3)
        else:
            draw_text(painter, inner, symbol or label, size * (0.75 if symbol else 0.42), True)
    return picture
