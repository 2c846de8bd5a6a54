"""A plate as other batches know it: where its tests and its controls stand."""

from dataclasses import dataclass

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.plates.plate_map import PlacedControl
from cgt_gui.lab.stages import Stage


@dataclass(frozen=True)
class PlateName:
    """Which plate of the lab is meant."""

    batch: str
    stage: Stage
    number: int

    def __str__(self) -> str:
        return f"{self.stage.plate_title(self.number).lower()} of {self.batch}"


@dataclass(frozen=True)
class PlateOutline:
    """All that it takes to tell a plate's file from another's, without opening its batch."""

    name: PlateName
    plate_key: str
    test_wells: tuple[str, ...]
    controls: tuple[PlacedControl, ...]
    is_shared: bool
    is_competitive: bool
    """Whether its empty wells read as positive."""

    @property
    def used_wells(self) -> set[str]:
        return {*self.test_wells, *(well for each in self.controls for well in each.site.wells)}

    @property
    def mark(self) -> set[str]:
        """The wells of its positive controls, less those that the kit fixes."""
        placed = (each for each in self.controls if not each.control.wells)
        positive = (each for each in placed if each.control.expect is Call.POSITIVE)
        return {well for each in positive for well in each.site.wells}

    def has_mark_of(self, other: "PlateOutline") -> bool:
        return self.plate_key == other.plate_key and not self.mark.isdisjoint(other.mark)

    def may_share_with(self, other: "PlateOutline") -> bool:
        """Whether the other's tests can stand on this very plate, in the wells left for that."""
        has_room = self.is_shared and self.used_wells.isdisjoint(other.test_wells)
        return has_room and self.plate_key == other.plate_key
