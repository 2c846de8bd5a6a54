"""A plate's picture with its title, its key, and a line on the chosen well."""

from collections.abc import Callable, Collection, Mapping, Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.ui.widgets.basics import label, row, scaled_font
from cgt_gui.ui.widgets.looks import CALL_LOOKS, Look, badge
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.plate_view import PlateView, Well
from cgt_gui.wording import counted, listed


class PlatePanel(QWidget):
    plateChanged = Signal()

    def __init__(self, allows_many: bool = False, shows_key: bool = True) -> None:
        super().__init__()
        self._wells_of: Callable[[int], Mapping[str, Well]] = lambda _: {}
        self._lit: Collection[Place] = ()
        self._why_lit = ""
        self.view = PlateView(allows_many)
        self.chooser = QComboBox()
        self.chooser.setAccessibleName("Plate shown")
        self.chooser.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self._title = label(bold=True)
        self.detail = label()
        self.detail.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._key, self._shows_key = QWidget(), shows_key
        self._key.setLayout(_key())
        self._key.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self._title)
        layout.addWidget(self.chooser, alignment=Qt.AlignmentFlag.AlignLeft)
        layout.addWidget(self.view, stretch=1)
        layout.addWidget(self._key)
        layout.addWidget(self.detail)

        self._fit()

        self.chooser.activated.connect(self._turn_to_chosen)
        self.view.selectionChanged.connect(self._describe)

    @property
    def plate(self) -> int:
        return int(self.chooser.currentData() or 1)

    def show_plates(
        self,
        picture: PlatePicture,
        plates: Sequence[int] | None = None,
        wells_of: Callable[[int], Mapping[str, Well]] | None = None,
        title: str = "",
    ) -> None:
        """By default all its plates, as they stand. The one on show stays, if it can."""
        shown, self._wells_of = self.plate, wells_of or picture.wells
        plates = picture.plate_map.plates if plates is None else plates
        self.chooser.clear()
        for plate in plates:
            self.chooser.addItem(picture.title(plate), plate)
        self.chooser.setCurrentIndex(max(self.chooser.findData(shown), 0))
        self.chooser.setVisible(len(plates) > 1)
        self._title.setText(title or self.chooser.currentText())
        self._title.setVisible(len(plates) <= 1)
        self.view.show_wells(picture.format, {})
        self.refresh()

    def turn_to(self, plate: int) -> None:
        if plate != self.plate and (index := self.chooser.findData(plate)) >= 0:
            self.chooser.setCurrentIndex(index)
            self._turn_to_chosen()

    def light(self, places: Sequence[Place], why: str = "The chosen sample is in") -> None:
        """Mark wells on any plates, turning to one that has some."""
        self._lit, self._why_lit = places, why
        if places and self.plate not in {place.plate for place in places}:
            self.turn_to(places[0].plate)
        self._show_lit()

    def refresh(self) -> None:
        self.view.show_wells(self.view.plate, self._wells_of(self.plate))
        self._show_lit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def minimumSizeHint(self) -> QSize:
        return self.view.minimumSizeHint() + QSize(0, 3 * self.fontMetrics().lineSpacing())

    def _fit(self) -> None:
        """On a small screen the plate itself gets the room."""
        line = self.fontMetrics().lineSpacing()
        is_roomy = self.height() > 15 * line and self.width() >= self._key.sizeHint().width()
        self._key.setHidden(not (self._shows_key and is_roomy))
        self.detail.setFixedHeight((1 + is_roomy) * line + 2)

    def _show_lit(self) -> None:
        self.view.light([place.well for place in self._lit if place.plate == self.plate])
        self._describe()

    def _turn_to_chosen(self) -> None:
        self.view.select(())
        self.refresh()
        self.plateChanged.emit()

    def _describe(self) -> None:
        chosen = [self.view.wells[well] for well in self.view.selection if well in self.view.wells]
        if len(chosen) == 1:
            self.detail.setText(chosen[0].description)
        elif chosen:
            self.detail.setText(f"{counted(len(chosen), 'well')} chosen")
        else:
            places = [place if self.chooser.count() > 1 else place.well for place in self._lit]
            self.detail.setText(f"{self._why_lit} {listed(places, 8)}" if places else "")


def _key() -> QHBoxLayout:
    entries = [(str(call), badge(look)) for call, look in CALL_LOOKS.items() if call]
    entries.append(("control", badge(Look("", CALL_LOOKS[None].fill), is_square=True)))
    layout = row(None)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for text, picture in entries:
        layout.addWidget(QLabel(pixmap=picture))
        layout.addWidget(name := QLabel(text))
        name.setFont(scaled_font(name.font(), 0.85))
        layout.addSpacing(2)
    layout.addStretch()
    return layout
