"""The chosen design at a glance: its plate, and its expected tests against the lower bound."""

from contextlib import suppress

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.options import Option
from cgt_gui.ui.widgets.basics import row, shrinkable
from cgt_gui.ui.widgets.plate_panel import PlatePanel
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.workflow.planning import BatchRequest, draw_up


class _Bars(QWidget):
    """A bar for each figure, all on one scale."""

    def __init__(self) -> None:
        super().__init__()
        self.figures: dict[str, float] = {}
        self.setFixedHeight(3 * (self.fontMetrics().lineSpacing() + 8))

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.figures:
            return
        metrics, palette, pitch = self.fontMetrics(), self.palette(), self.height() / 3
        left = max(map(metrics.horizontalAdvance, self.figures)) + 12
        room = self.width() - left - metrics.horizontalAdvance(" 00,000.0 tests")
        brushes = (palette.mid(), palette.highlight(), QBrush(QColor("#00806a")))
        with QPainter(self) as painter:
            painter.setPen(palette.text().color())
            for at, ((name, tests), brush) in enumerate(
                zip(self.figures.items(), brushes, strict=True)
            ):
                line = QRectF(0, at * pitch, self.width(), pitch)
                length = max(room * tests / max(self.figures.values()), 1)
                painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, name)
                painter.fillRect(QRectF(left, line.top() + 4, length, pitch - 8), brush)
                line.setLeft(left + length + 6)
                painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, f"{tests:,.1f} tests")


class DesignPicture(QWidget):
    """`words` stand under the bars."""

    def __init__(self, words: QWidget) -> None:
        super().__init__()
        self.plates, self.bars = PlatePanel(shows_key=False), _Bars()
        right = QVBoxLayout()
        right.addWidget(self.bars)
        right.addWidget(words, stretch=1)
        self.setLayout(sides := row(shrinkable(self.plates, 11), right))
        sides.setContentsMargins(0, 4, 0, 0)
        sides.setSpacing(20)
        sides.setStretch(0, 2)
        sides.setStretch(1, 3)
        self.clear()

    def clear(self) -> None:
        self.plates.hide()
        self.bars.hide()

    def show_design(self, option: Option, order: BatchRequest) -> None:
        # A missed positive saves tests, and must not seem to bring a design nearer the bound.
        tests = max(option.tests_with_follow_up, option.tests_if_none_missed)
        self.bars.figures = {
            "No pooling": option.plan.design.sample_count,
            "This design"
            if tests == option.tests_with_follow_up
            else "This, if none missed": tests,
            "Lower bound": option.plan.lower_bound,
        }
        self.bars.show()
        self.bars.update()
        self.plates.hide()
        with suppress(BadInput):  # the next page says why it does not fit this plate
            plan = draw_up(order, option.plan)
            self.plates.show_plates(PlatePicture(Batch(plan), Stage.POOLS))
            self.plates.setVisible(bool(plan.pools))
