"""What stands in each well of a stage's plates."""

from dataclasses import dataclass
from functools import cached_property

from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.stages import Stage

Slot = tuple[str, ...]
"""Neighbouring wells, as many as one test takes."""


@dataclass(frozen=True, order=True)
class Place:
    """One well of one plate."""

    plate: int
    well: str

    def __str__(self) -> str:
        return f"plate {self.plate}, {self.well}" if self.well else f"plate {self.plate}"


@dataclass(frozen=True, order=True)
class Site:
    """The wells of one test or control. A tube or a cartridge has none, and goes by its name."""

    plate: int
    wells: tuple[str, ...]

    @property
    def well(self) -> str:
        """The first well, in which a pool is mixed."""
        return self.wells[0] if self.wells else ""

    @property
    def places(self) -> list[Place]:
        return [Place(self.plate, well) for well in self.wells]

    def places_from_tubes(self, stage: Stage) -> list[Place]:
        """The wells that are filled from a sample's tube. A pool's others get it from its first."""
        return self.places[:1] if stage is Stage.POOLS else self.places

    def __str__(self) -> str:
        return f"plate {self.plate}, {'+'.join(self.wells)}" if self.wells else ""


@dataclass(frozen=True)
class PlacedControl:
    """A control on one plate."""

    control: Control
    site: Site


@dataclass(frozen=True)
class PlateMap:
    """The site of each *subject*: a pool's index in stage one, a sample's in stage two."""

    sites: dict[int, Site]
    controls: tuple[PlacedControl, ...] = ()
    shared_plates: tuple[int, ...] = ()
    """Those whose other wells hold other work. On the rest, they are empty."""

    @cached_property
    def plates(self) -> range:
        return range(1, max((site.plate for site in self.sites.values()), default=0) + 1)

    @cached_property
    def subjects(self) -> dict[Place, int]:
        return {
            place: subject
            for subject, site in self.sites.items()
            for place in site.places or [self.vessel(subject)]
        }

    def vessel(self, subject: int) -> Place:
        """Where a test is mixed: its first well, or its tube."""
        site = self.sites[subject]
        return Place(site.plate, site.well or f"tube {subject + 1}")

    def sites_on(self, plate: int) -> dict[int, Site]:
        return {subject: site for subject, site in self.sites.items() if site.plate == plate}

    def subjects_on(self, plate: int) -> dict[str, int]:
        """The subject in each used well."""
        sites = self.sites_on(plate).items()
        return {well: subject for subject, site in sites for well in site.wells}

    def controls_of(self, plate: int | None) -> list[PlacedControl]:
        return [each for each in self.controls if each.site.plate == plate]

    def controls_on(self, plate: int) -> dict[str, Control]:
        """The control in each of the controls' wells."""
        return {well: each.control for each in self.controls_of(plate) for well in each.site.wells}

    def used_wells(self, plate: int) -> set[str]:
        return {*self.subjects_on(plate), *self.controls_on(plate)}

    def joined(self, other: "PlateMap") -> "PlateMap":
        """Both maps. Where both have controls for a plate, the other's count."""
        theirs = {each.site.plate for each in other.controls}
        kept = tuple(each for each in self.controls if each.site.plate not in theirs)
        return PlateMap(
            self.sites | other.sites,
            kept + other.controls,
            self.shared_plates + other.shared_plates,
        )
