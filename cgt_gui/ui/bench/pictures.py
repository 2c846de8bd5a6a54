"""The rack and the plates of bench mode, with the wells to pipette lit."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PlateFormat
from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.lab.plates.racks import RackPlace
from cgt_gui.lab.stages import Stage
from cgt_gui.ui.widgets.basics import label
from cgt_gui.ui.widgets.looks import Look
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.plate_view import PlateView, Well

_LIT, _SOURCE, _UNLIT = Look("", "#ffc800"), Look("", "#56b4e9"), Look("", "#8a9099", "#101010")
_MOST_PICTURES, _MOST_ACROSS = 6, 3


class _Picture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.view = label(bold=True, scale=1.7), PlateView()
        self.title.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.view.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.view.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.title)
        layout.addWidget(self.view, stretch=1)


class BenchPictures(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.pictures = [_Picture() for _ in range(_MOST_PICTURES)]
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        for at, picture in enumerate(self.pictures):
            grid.addWidget(picture, *divmod(at, _MOST_ACROSS))

    def lit(self) -> dict[str, set[str]]:
        """The lit wells of each picture on show, by its title."""
        return {
            each.title.text(): set(each.view.lit) for each in self.pictures if not each.isHidden()
        }

    def show_step(
        self, batch: Batch, stage: Stage, sources: Sequence[RackPlace], targets: Sequence[Place]
    ) -> None:
        drawn = PlatePicture(batch, stage)
        shown: list[tuple[str, PlateFormat, dict[str, Well], set[str]]] = []
        if sources:
            lit = {source.well for source in sources}
            rack = PLATE_96 if lit <= PLATE_96.positions.keys() else PLATE_384
            shown.append(
                (
                    f"From {sources[0].rack}",
                    rack,
                    {well: Well(_SOURCE, well, "") for well in lit},
                    lit,
                )
            )
        for plate in sorted({target.plate for target in targets}) or [1]:
            lit = {target.well for target in targets if target.plate == plate}
            wells = {well: Well(_UNLIT, "", "") for well in drawn.plate_map.subjects_on(plate)}
            wells |= {
                well: Well(_UNLIT, each.name, "", True)
                for well, each in drawn.plate_map.controls_on(plate).items()
            }
            wells |= {well: Well(_LIT, well, "") for well in lit}
            shown.append((drawn.title(plate), drawn.format, wells, lit))
        for at, picture in enumerate(self.pictures):
            picture.setVisible(at < len(shown))
        for picture, (title, form, wells, lit) in zip(self.pictures, shown, strict=False):
            picture.title.setText(title)
            picture.view.show_wells(form, wells)
            picture.view.light(lit)
