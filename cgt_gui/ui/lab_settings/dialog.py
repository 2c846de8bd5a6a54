"""The dialog of the lab's settings."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QSize, Qt
from PySide6.QtGui import QImage, QImageReader, QImageWriter, QPixmap
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QLineEdit, QTabWidget, QWidget

from cgt_gui.errors import BadInput
from cgt_gui.lab import columns
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.ui.file_dialogs import ask_open_path
from cgt_gui.ui.lab_settings.lims_form import LimsForm
from cgt_gui.ui.messages import errors_shown
from cgt_gui.ui.widgets.basics import button, hint, row, scrolling
from cgt_gui.ui.widgets.dialogs import fit_screen
from cgt_gui.ui.widgets.form_dialog import FormDialog
from cgt_gui.workflow.laboratory import laboratory, save_laboratory

_LOGO_PIXELS = QSize(600, 200)


class LabDialog(FormDialog):
    def __init__(self, parent: QWidget, store: Store, batch: Batch | None = None) -> None:
        """`batch` lends its sample list's columns to the LIMS export."""
        super().__init__(parent, "Lab settings", "Save")
        self._store, lab = store, laboratory(store)
        self.name, self._picture = QLineEdit(lab.name), QLabel()
        self.choose_logo = button("Choose a &picture…", self._choose_logo)
        self.remove_logo = button("Remove", lambda: self._show_logo(b""))
        self.review = QCheckBox("A named person must &review each report")
        self.review.setChecked(lab.requires_review)
        self.lims = LimsForm(lab.lims, columns.headings(batch.plan.samples) if batch else [])

        form = QFormLayout(page := QWidget())
        form.addRow("The lab's &name", self.name)
        form.addRow("Logo", row(self._picture, self.choose_logo, self.remove_logo, None))
        form.addRow("", hint("Both head the report."))
        form.addRow("Review", self.review)
        form.addRow("", hint("Until then a report is provisional. This is a record, not a login."))
        self.tabs = QTabWidget()
        self.tabs.addTab(page, "Report")
        self.tabs.addTab(scrolling(self.lims), "LIMS export")
        self.body.addWidget(self.tabs)
        self._show_logo(lab.logo)
        fit_screen(self, 860, 450)

    def storing(self) -> Callable[[], object]:
        name = " ".join(self.name.text().split())
        lab = Laboratory(name, self._logo, self.review.isChecked(), self.lims.value())
        return partial(save_laboratory, self._store, lab)

    def _choose_logo(self) -> None:
        if path := ask_open_path(self, "Choose the logo", ["Pictures (*.png *.jpg *.jpeg *.svg)"]):
            with errors_shown(self):
                self._show_logo(_as_png(path))

    def _show_logo(self, logo: bytes) -> None:
        self._logo, picture = logo, QPixmap.fromImage(QImage.fromData(logo))
        picture.setDevicePixelRatio(max(picture.height() / 56, picture.width() / 240, 1))
        self._picture.setPixmap(picture)
        for widget in (self._picture, self.remove_logo):
            widget.setVisible(bool(logo))


def _as_png(path: Path) -> bytes:
    """The picture, no larger than a letterhead needs."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    if (image := reader.read()).isNull():
        raise BadInput(f"{path.name} cannot be read as a picture.", "Choose a PNG or JPEG file.")
    size, buffer = _LOGO_PIXELS.boundedTo(image.size()), QBuffer()
    how = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
    QImageWriter(buffer, b"png").write(image.scaled(size, *how))
    return bytes(buffer.data().data())
