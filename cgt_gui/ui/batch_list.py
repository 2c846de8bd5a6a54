"""The batches, each with its next step, and the search across them."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from cgt_gui.store.catalogue import Catalogue, Hit
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import label, scaled_font, tooltip
from cgt_gui.ui.widgets.icons import icon
from cgt_gui.ui.widgets.text_table import Index, Role


class _TwoLines(QStyledItemDelegate):
    """A bold line over a quiet one."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, 2 * self._view.fontMetrics().lineSpacing() + 14)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, roles = self._view, QPalette.ColorRole
        view.style().drawPrimitive(
            QStyle.PrimitiveElement.PE_PanelItemViewItem, option, painter, view
        )
        is_chosen = view.item(index.row()).isSelected()
        box = view.visualRect(index).adjusted(8, 6, -6, -6)
        painter.save()
        for line, role, edge in zip(
            str(index.data()).split("\n", 1),
            (roles.Text, roles.PlaceholderText),
            (Qt.AlignmentFlag.AlignTop, Qt.AlignmentFlag.AlignBottom),
            strict=True,
        ):
            painter.setFont(scaled_font(view.font(), bold=role == roles.Text))
            painter.setPen(view.palette().color(roles.HighlightedText if is_chosen else role))
            text = painter.fontMetrics().elidedText(line, Qt.TextElideMode.ElideMiddle, box.width())
            painter.drawText(box, edge, text)
        painter.restore()


class BatchList(QWidget):
    chosen = Signal(str, str)
    """A batch's name, and the ID of the sample that was searched for, if any."""

    def __init__(self, catalogue: Catalogue) -> None:
        super().__init__()
        self._catalogue = catalogue
        self._hits: list[Hit] = []
        self._open: Hit | None = None
        self.search = QLineEdit(placeholderText="Sample or batch", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a sample or batch")
        self.search.addAction(icon("search"), QLineEdit.ActionPosition.LeadingPosition)
        self.items = QListWidget()
        self.items.setAccessibleName("Batches")
        self.items.setItemDelegate(_TwoLines(self.items))
        self.items.setUniformItemSizes(True)
        self.items.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._nothing = label("Nothing starts with that.", muted=True)
        self.show_closed = QCheckBox()

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.search, self._nothing, self.items, self.show_closed):
            layout.addWidget(widget)

        self.search.textChanged.connect(self.refresh)
        self.search.returnPressed.connect(self._open_first)
        self.show_closed.toggled.connect(self.refresh)
        self.items.currentRowChanged.connect(self._choose)

    def mark_open(self, hit: Hit | None) -> None:
        self._open = hit
        self.refresh()

    def refresh(self) -> None:
        with errors_shown(self):
            self._hits = self._find()
            closed = self._catalogue.closed_count()
            self.show_closed.setText(f"Show finishe&d ({closed:,})")
            self.show_closed.setVisible(closed > 0)
        self._nothing.setVisible(bool(self.search.text().strip()) and not self._hits)
        self.show_hits()

    def show_hits(self) -> None:
        """List what was last found, with the batch that is on show highlighted."""
        with QSignalBlocker(self.items):
            self.items.clear()
            for hit in self._hits:
                item = QListWidgetItem(_lines(hit), self.items)
                item.setData(Role.ToolTipRole, tooltip(hit.batch.name))
                if self._open and (hit.batch.name, hit.sample_id) == (
                    self._open.batch.name,
                    self._open.sample_id,
                ):
                    self.items.setCurrentItem(item)

    def _find(self) -> list[Hit]:
        if text := self.search.text().strip():
            return self._catalogue.search(text)
        batches = self._catalogue.batches(is_open=True)
        if self.show_closed.isChecked():
            batches += self._catalogue.batches(is_open=False)
        if self._open and self._open.batch.name not in {batch.name for batch in batches}:
            batches.append(self._open.batch)  # a batch stays listed for as long as it is on show
        return [Hit(batch, None) for batch in batches]

    def _open_first(self) -> None:
        if self._hits and self.search.text().strip():
            self._choose(0)
            self.search.selectAll()

    def _choose(self, index: int) -> None:
        if index >= 0:
            hit = self._hits[index]
            self.chosen.emit(hit.batch.name, hit.sample_id or "")


def _lines(hit: Hit) -> str:
    batch = hit.batch
    if hit.sample_id:
        return f"{' '.join(hit.sample_id.split())}\nin {batch.name}"
    is_in_doubt = batch.is_readable and batch.is_open and not batch.next.is_open
    step = "Check its findings" if is_in_doubt else batch.next_step
    return f"{batch.name}{' (made up)' * batch.is_practice}\n{step}"
