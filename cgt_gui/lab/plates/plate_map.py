"""Where pools, retests and controls stand on plates."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.results.measurements import Call


@dataclass(frozen=True, order=True)
class Place:
    plate: int
    well: str

    def __str__(self) -> str:
        return f"plate {self.plate}, {self.well}"


@dataclass(frozen=True)
class Control:
    expected: Call
    place: Place

    @property
    def name(self) -> str:
        return control_name(self.expected)

    @property
    def abbreviation(self) -> str:
        return "NC" if self.expected is Call.NEGATIVE else "PC"


def control_name(expected: Call) -> str:
    return f"{expected.capitalize()} control"


@dataclass(frozen=True)
class Layout:
    """The place of each *subject*: a pool's index in stage one, a sample's in stage two."""

    places: dict[int, Place]
    controls: tuple[Control, ...] = ()

    @cached_property
    def plates(self) -> range:
        return range(1, max((place.plate for place in self.places.values()), default=0) + 1)

    @cached_property
    def subjects(self) -> dict[Place, int]:
        return {place: subject for subject, place in self.places.items()}

    def subjects_on(self, plate: int) -> dict[str, int]:
        return {place.well: at for at, place in self.places.items() if place.plate == plate}

    def controls_on(self, plate: int) -> dict[str, Control]:
        return {each.place.well: each for each in self.controls if each.place.plate == plate}

    def joined(self, other: "Layout") -> "Layout":
        return Layout(self.places | other.places, self.controls + other.controls)


def usable_wells(plate: PlateFormat, with_controls: bool) -> int:
    return plate.capacity - 2 * with_controls


def lay_out(
    subjects: Sequence[int],
    plate: PlateFormat,
    with_controls: bool,
    strips: Sequence[int] | None = None,
    first_plate: int = 1,
) -> Layout:
    """Fill plates down their columns.

    `strips` are the lengths of the runs of subjects that a multichannel pipette fills at once,
    and that must therefore share a column.
    """
    if strips is None or plate.is_rotor:
        strips = [1] * len(subjects)
    reserved = _middle_pair(plate) if with_controls else ()
    plates: list[set[int]] = []
    places: list[Place] = []
    search_from = 0
    for length in strips:
        spots = _free_strip(plate, plates[-1], length, search_from) if plates else None
        if spots is None:
            plates.append(set(reserved))
            spots = _free_strip(plate, plates[-1], length, 0)
            assert spots is not None
        plates[-1].update(spots)
        search_from = spots[-1] + 1
        places += [Place(first_plate + len(plates) - 1, plate.wells[spot]) for spot in spots]
    controls = [
        Control(expected, Place(number, plate.wells[spot]))
        for number, taken in enumerate(plates if with_controls else (), start=first_plate)
        for expected, spot in zip(
            (Call.NEGATIVE, Call.POSITIVE), _control_spots(plate, taken), strict=True
        )
    ]
    return Layout(dict(zip(subjects, places, strict=True)), tuple(controls))


def _middle_pair(plate: PlateFormat) -> tuple[int, int]:
    """Two wells, next in filling order, that swap places when the plate is turned by 180°."""
    return plate.capacity // 2 - 1, plate.capacity // 2


def _control_spots(plate: PlateFormat, taken: set[int]) -> tuple[int, int]:
    """Place the controls so that, on a turned plate, they face empty wells or one another."""
    middle = _middle_pair(plate)
    first = min(max(taken - set(middle)) + 1, middle[0])
    return first, first + 1


def _free_strip(plate: PlateFormat, taken: set[int], length: int, start: int) -> range | None:
    # A pipette's channels are 9 mm apart, which is every second row of a 384-well plate.
    step = max(plate.rows // 8, 1) if length > 1 else 1
    for first in range(start if length == 1 else 0, plate.capacity):
        spots = range(first, first + length * step, step)
        if first // plate.rows == spots[-1] // plate.rows and taken.isdisjoint(spots):
            return spots
    return None
