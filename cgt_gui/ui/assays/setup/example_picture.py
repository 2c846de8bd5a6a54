"""An example's plate and values. Results that go by name are shown as a table."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from cgt_gui.lab.importing.trial import Trial
from cgt_gui.lab.measurements import Kind, Read
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.ui.assays.trial_dialog import TRIAL_HEADINGS, trial_rows, trial_summary, why_unsettled
from cgt_gui.ui.widgets import run_pictures
from cgt_gui.ui.widgets.basics import label, row
from cgt_gui.ui.widgets.plate_view import PlateView
from cgt_gui.ui.widgets.strip_chart import StripChart
from cgt_gui.ui.widgets.text_table import TextModel, fit_columns, table_view


class ExamplePicture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.detail = label(bold=True), label(muted=True)
        self.view, self.chart, self._model = PlateView(), StripChart(), TextModel()
        self.table = table_view(self._model, "The example's results")
        self._usual_detail = ""
        """What is said while no well is chosen."""
        layout = QVBoxLayout(self)
        layout.addWidget(self.title)
        layout.addLayout(row(self.view, self.table, self.chart), stretch=1)
        layout.addWidget(self.detail)
        self.view.selectionChanged.connect(self._describe)

    def show_read(self, read: Read, plate: PlateFormat, kind: Kind) -> None:
        """One read's values, with no calls."""
        self.title.setText(read.name)
        self._usual_detail = ""
        self.view.show_wells(plate, run_pictures.bare_wells(read))
        self.chart.show_strip(run_pictures.bare_strip(read, kind))
        rows = [[m.name or "", run_pictures.bare_words(m.value)] for m in read.measurements]
        self._show_table(plate, ["Test", "Value"], rows)

    def show_trial(self, trial: Trial, plate: PlateFormat) -> None:
        self.title.setText(trial_summary(trial))
        self._usual_detail = why_unsettled(trial)
        self.view.show_wells(plate, run_pictures.tried_wells(trial.called))
        self.chart.show_strip(run_pictures.called_strip(trial.called))
        self._show_table(plate, TRIAL_HEADINGS, [] if plate.has_wells else trial_rows(trial))

    def _show_table(self, plate: PlateFormat, headings: list[str], rows: list[list[str]]) -> None:
        self.view.setVisible(plate.has_wells)
        self.table.setVisible(not plate.has_wells)
        self._model.fill(headings, rows)
        fit_columns(self.table, self._model)
        self._describe()

    def _describe(self) -> None:
        chosen = [self.view.wells[well] for well in self.view.selection if well in self.view.wells]
        self.detail.setText(chosen[0].description if chosen else self._usual_detail)
