"""The rack and the plates of bench mode, with the wells to pipette lit and finished ones shaded."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from cgt_gui.lab.bench.moves import tube_places
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PlateFormat
from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.lab.plates.racks import RackPlace, listed_places
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.ui.widgets.basics import label
from cgt_gui.ui.widgets.looks import Look
from cgt_gui.ui.widgets.plate_picture import PlatePicture
from cgt_gui.ui.widgets.plate_view import PlateView, Well

_LIT, _TO_DO = Look("", "#ffc800"), Look("", "#dfe3e8")
_DONE, _SKIPPED = Look("✓", "#00806a", "#ffffff"), Look("!", "#c24e00", "#ffffff")
_MOST_PICTURES, _MOST_ACROSS = 6, 3


_Drawing = tuple[str, PlateFormat, dict[str, Well], set[str]]
"""A title, a format, its wells, and those that are lit."""


class _Picture(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.title, self.view = label(bold=True, scale=1.4), PlateView()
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
        self,
        batch: Batch,
        stage: Stage,
        sources: Sequence[RackPlace],
        targets: Sequence[Place],
        skipped: Sequence[int],
    ) -> None:
        still = batch.still_to_pipette(stage)
        plates = sorted({target.plate for target in targets}) or [1]
        shown = [
            _rack(batch, stage, {sample for sample, _ in still}, sources, skipped),
            *(_plate(batch, stage, {s for _, s in still}, n, targets) for n in plates),
        ]
        for at, picture in enumerate(self.pictures):
            picture.setVisible(at < len(shown))
        for picture, (title, form, wells, lit) in zip(self.pictures, shown, strict=False):
            picture.title.setText(title)
            picture.view.show_wells(form, wells)
            picture.view.light(lit)


def _rack(
    batch: Batch, stage: Stage, left: set[int], sources: Sequence[RackPlace], skipped: Sequence[int]
) -> _Drawing:
    """The rack of the tubes in hand, or else of the first that is left."""
    places, made = tube_places(batch.plan), batch.ledger.stage(stage).bench.made
    name = (sources[0] if sources else places[min(left, default=0)]).rack
    tubes = {place.well: sample for sample, place in enumerate(places) if place.rack == name}
    looks = {sample: _DONE for sample in made if made[sample]} | dict.fromkeys(left, _TO_DO)
    looks |= dict.fromkeys(skipped, _SKIPPED)
    wells = {well: Well(looks[s], str(s + 1), "") for well, s in tubes.items() if s in looks}
    lit = {source.well for source in sources}
    wells |= {well: Well(_LIT, str(tubes[well] + 1), "") for well in lit}
    rack = PLATE_96 if tubes.keys() <= PLATE_96.positions.keys() else PLATE_384
    order = "" if listed_places(batch.plan.samples) else ", in the list's order"
    return f"From {name}{order}", rack, wells, lit


def _plate(
    batch: Batch, stage: Stage, unfinished: set[int], plate: int, targets: Sequence[Place]
) -> _Drawing:
    drawn, lit = PlatePicture(batch, stage), {each.well for each in targets if each.plate == plate}
    begun = set().union(*batch.ledger.stage(stage).bench.made.values())
    finished = begun - unfinished
    wells = {
        well: Well(_DONE if subject in finished else _TO_DO, "", "")
        for well, subject in drawn.plate_map.subjects_on(plate).items()
    }
    for well, control in drawn.plate_map.controls_on(plate).items():
        wells[well] = Well(_TO_DO, control.name, "", True)
    wells |= {well: Well(_LIT, well, "") for well in lit}
    return drawn.title(plate), drawn.format, wells, lit
