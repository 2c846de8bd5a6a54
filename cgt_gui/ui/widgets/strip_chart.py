"""Each well's value beside the cutoff, so that near misses catch the eye."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.ui.widgets.looks import CALL_LOOKS, badge, draw_text

_BAND = 26
"""The height of the band at the top, for values beyond the scale."""
_LEFT, _DOT = 58, 13


@dataclass(frozen=True)
class Dot:
    value: float
    """Infinite for no amplification, and for a saturated signal."""
    call: Call | None
    is_control: bool = False


@dataclass(frozen=True)
class Strip:
    kind: Kind
    dots: Sequence[Dot]
    cutoffs: Sequence[tuple[float, float]] = ()
    """Each cutoff, with the far edge of its grey zone."""
    title: str = ""


class StripChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.strip = Strip(Kind.CALL, ())
        self.setAccessibleName("Values and cutoff")
        self.setFixedWidth(210 if self.screen().availableSize().width() > 1100 else 160)

    def show_strip(self, strip: Strip) -> None:
        self.strip = strip
        self.setVisible(strip.kind is not Kind.CALL and bool(strip.dots))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        strip, ink = self.strip, self.palette().text().color()
        frame = QRectF(_LEFT, 24, self.width() - _LEFT - 2, self.height() - 30)
        scale = frame.adjusted(10, _BAND + 10, -10, -10)
        values = [dot.value for dot in strip.dots] + [end for ends in strip.cutoffs for end in ends]
        ticks = _ticks([value for value in values if math.isfinite(value)] or [0, 40])

        def y_of(value: float) -> float:
            if math.isinf(value):
                return frame.top() + _BAND / 2
            return scale.bottom() - scale.height() * (value - ticks[0]) / (ticks[-1] - ticks[0])

        def write(y: float, text: str) -> None:
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(QRectF(0, y - 20, _LEFT - 5, 40), right, text)

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(self.palette().mid().color())
            painter.setBrush(self.palette().base())
            painter.drawRect(frame)
            painter.drawRect(QRectF(frame.left(), frame.top(), frame.width(), _BAND))
            painter.setPen(ink)
            is_ct = strip.kind is Kind.CT
            draw_text(painter, QRectF(_LEFT, 0, frame.width(), 22), strip.title, 12)
            write(y_of(math.inf), "no Ct" if is_ct else "over")
            for tick in ticks:
                write(y_of(tick), f"{tick:.6g}")
            pixel_ratio = self.devicePixelRatioF()
            for at, dot in enumerate(strip.dots):
                x = scale.left() + scale.width() * (at + 0.5) / len(strip.dots)
                picture = badge(CALL_LOOKS[dot.call], _DOT, dot.is_control, "", pixel_ratio)
                painter.drawPixmap(QPointF(x - _DOT / 2, y_of(dot.value) - _DOT / 2), picture)
            for cutoff, edge in strip.cutoffs:
                if math.isfinite(cutoff):
                    self._draw_cutoff(
                        painter, frame, y_of(cutoff), y_of(edge), f"cutoff {cutoff:.4g}"
                    )

    def _draw_cutoff(
        self, painter: QPainter, frame: QRectF, y: float, edge: float, text: str
    ) -> None:
        zone = QRectF(frame.left(), y, frame.width(), edge - y).normalized()
        painter.fillRect(zone, QColor(128, 128, 128, 70))
        painter.setPen(QPen(self.palette().text(), 1.2, Qt.PenStyle.DashLine))
        painter.drawLine(QPointF(frame.left(), y), QPointF(frame.right(), y))
        tag = QRectF(painter.fontMetrics().boundingRect(text).adjusted(-3, 0, 3, 0))
        tag.moveCenter(QPointF(0, y))
        tag.moveLeft(0)
        painter.fillRect(tag, self.palette().text())
        painter.setPen(self.palette().base().color())
        painter.drawText(tag, Qt.AlignmentFlag.AlignCenter, text)


def _ticks(values: list[float]) -> list[float]:
    """Round numbers, a few steps apart, that span the values."""
    low, high = min(values), max(values)
    rough = (high - low or abs(high) or 1) / 5
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= rough)
    first = math.floor(low / step)
    return [step * count for count in range(first, max(math.ceil(high / step), first + 1) + 1)]
