"""The way out for any layout: the technician points at the values."""

from collections.abc import Sequence
from string import ascii_uppercase

from PySide6.QtWidgets import QDialog, QRadioButton, QTableView, QVBoxLayout, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import Kind, Pointer
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.readers.cells import Sheet, load_sheets
from cgt_gui.readers.results import read_results
from cgt_gui.readers.source import SourceFile
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, caption_for, combo, label, row, select
from cgt_gui.ui.widgets.dialogs import answer_row, ask, fit_screen
from cgt_gui.ui.widgets.text_table import Index, Role, TextModel, table_view
from cgt_gui.ui.widgets.waiting import wait_for


def point_at(
    parent: QWidget, source: SourceFile, plate: PlateFormat | None, kind: Kind | None = None
) -> Pointer | None:
    """None if the person cancels. They are asked for the `kind` of value unless it is given."""
    sheets = wait_for(parent, "Reading…", lambda: load_sheets(source))
    dialog = PointerDialog(
        parent, source, sheets, plate if plate and plate.has_wells else None, kind
    )
    return dialog.found if ask(dialog) else None


def column_letters(column: int) -> str:
    """As Excel heads its columns: 0 is A, and 26 is AA."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + ascii_uppercase[last]


class _SheetModel(TextModel):
    """Makes text only of the cells that are in view, since a sheet may be very long."""

    def show_sheet(self, sheet: Sheet) -> None:
        self._sheet = sheet
        width = max(map(len, sheet.rows), default=0)
        self.fill([column_letters(column) for column in range(width)], [()] * len(sheet.rows))

    def data(self, index: Index, role: int = Role.DisplayRole) -> object:
        return self._sheet.text(index.row(), index.column()) if role == Role.DisplayRole else None


class PointerDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        source: SourceFile,
        sheets: Sequence[Sheet],
        plate: PlateFormat | None,
        kind: Kind | None,
    ) -> None:
        super().__init__(parent)
        self._source, self._sheets, self._plate = source, sheets, plate
        self.found: Pointer | None = None
        self.setWindowTitle(f"Point at the values in {source.name}")
        self.sheet, self.kind, self.well_column = combo(20), combo(20), combo(4)
        self.sheet.addItems([sheet.name for sheet in sheets])
        self.kind.addItem("(choose)", None)
        self.kind.addItem("Ct values", Kind.CT)
        self.kind.addItem("signals (OD, RFU, RLU)", Kind.SIGNAL)
        self.kind.addItem("calls (positive, negative)", Kind.CALL)
        select(self.kind, kind)
        self.as_grid = QRadioButton("well A1 of a &grid")
        self.as_grid.setChecked(True)
        self.as_list = QRadioButton("the first value of a &list, with wells or names in column")
        self._model = _SheetModel()
        self.table = table_view(self._model, "The file's cells")
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectItems)
        self.table.setShowGrid(True)
        self.table.verticalHeader().show()
        self.table.horizontalHeader().setDefaultSectionSize(110)
        self.table.horizontalHeader().setStretchLastSection(False)
        self.use = button("Read these values", self._read, primary=True)
        sheet_caption = caption_for("&Sheet", self.sheet)

        layout = QVBoxLayout(self)
        layout.addWidget(label("Where are the results?", bold=True, scale=1.3))
        layout.addWidget(
            label("Click the first value, and say what it is. You will see a preview next.")
        )
        layout.addLayout(row(sheet_caption, self.sheet, None))
        layout.addWidget(self.table, stretch=1)
        cell_is = caption_for("The cell is", self.as_grid)
        layout.addLayout(row(cell_is, self.as_grid, self.as_list, self.well_column, None))
        kind_caption = caption_for("The &values are", self.kind)
        layout.addLayout(row(kind_caption, self.kind, None))
        layout.addLayout(answer_row(self, self.use))
        for widget in (sheet_caption, self.sheet):
            widget.setVisible(len(sheets) > 1)
        for widget in (kind_caption, self.kind):
            widget.setVisible(kind is None)
        fit_screen(self, 1000, 620)

        self.sheet.currentIndexChanged.connect(self._show_sheet)
        self.well_column.activated.connect(lambda: self.as_list.setChecked(True))
        self._show_sheet()

    def _show_sheet(self) -> None:
        self._model.show_sheet(self._sheets[self.sheet.currentIndex()])
        self.well_column.clear()
        self.well_column.addItems(list(self._model.headings))

    def _pointer(self) -> Pointer:
        cell = self.table.currentIndex()
        if not self.table.selectionModel().hasSelection():
            raise BadInput("No cell is chosen.", "Click the first value in the table.")
        if self.kind.currentData() is None:
            raise BadInput("What are these values?", "Choose Ct values, signals or calls.")
        column = self.well_column.currentIndex() if self.as_list.isChecked() else None
        sheet = self._sheets[self.sheet.currentIndex()].name
        return Pointer(sheet, cell.row(), cell.column(), Kind(self.kind.currentData()), column)

    def _read(self) -> None:
        with errors_shown(self):
            pointer = self._pointer()
            wait_for(self, "Reading…", lambda: read_results(self._source, self._plate, pointer))
            self.found = pointer
            self.accept()
