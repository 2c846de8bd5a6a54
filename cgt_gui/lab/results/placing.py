"""Matching the rows of a results file to a batch's pools or samples, and to its controls."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.plates.plate_map import Layout, Place
from cgt_gui.lab.results.calling import Values
from cgt_gui.lab.results.measurements import Call, Read, Value
from cgt_gui.lab.results.name_resolver import NameResolver
from cgt_gui.wording import counted, listed


@dataclass
class Observation:
    """All that the chosen reads say of one well, or of one name."""

    plate: int | None
    well: str | None
    name: str | None
    values: dict[str, Value] = field(default_factory=dict)
    is_blank: bool = True

    @property
    def given(self) -> Values:
        """A row that was left blank says as little as one that is not there."""
        return {} if self.is_blank else self.values


@dataclass(frozen=True)
class ControlRun:
    expected: Call
    values: Values
    place: Place | None


@dataclass(frozen=True)
class PlateRun:
    """Wells that stand or fall together, with their controls. A missing well has no values."""

    plate: int | None
    subjects: dict[int, Values]
    controls: tuple[ControlRun, ...]
    is_by_well: bool = False
    has_our_names: bool = True
    unused_wells: tuple[Observation, ...] = ()
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Destination:
    """Where in a batch a file's results are meant to go."""

    stage: Stage
    plate: int | None = None
    """The plate, if the technician said which."""
    ignore_wells: bool = False
    """Go by sample ID alone, for retests that were not laid out as the retest list said."""
    asks_for_plate: bool = False
    """If no one says which of several plates it is, ask, instead of taking the first."""


class WrongWell(BadInput):
    """A name stands in a well other than its own."""


def observations(reads: Iterable[Read], ignore_wells: bool = False) -> list[Observation]:
    found: dict[tuple[int | None, str | None], Observation] = {}
    for read in reads:
        for reading in read.measurements:
            well = None if ignore_wells else reading.well
            if not (key := well or reading.name):
                continue
            seen = found.setdefault(
                (reading.plate, key), Observation(reading.plate, well, reading.name)
            )
            if seen.values.setdefault(read.name, reading.value) != reading.value:
                raise BadInput(
                    f"The file gives {key} twice, with different results.",
                    "Export it with one result for each, or enter the results by hand.",
                )
            seen.name = seen.name or reading.name
            seen.is_blank &= reading.is_blank
    return list(found.values())


def whole_plate(layout: Layout, plate: int, by_well: dict[str, Values]) -> PlateRun:
    """Every well that the plate should have, whether or not it has values."""
    subjects = {at: by_well.get(well, {}) for well, at in layout.subjects_on(plate).items()}
    controls = tuple(
        ControlRun(control.expected, by_well.get(well, {}), control.place)
        for well, control in layout.controls_on(plate).items()
    )
    return PlateRun(plate, subjects, controls, is_by_well=True)


class Matcher:
    def __init__(
        self, batch: Batch, destination: Destination, other_batches: Collection[str] = ()
    ) -> None:
        self._plan = batch.plan
        self._destination = destination
        self._stage = destination.stage
        self._layout = batch.ledger.stage(self._stage).layout
        self._other_batches = other_batches
        self._directory = NameResolver(self._plan, self._stage, other_batches)

    def match(self, reads: Sequence[Read]) -> list[PlateRun]:
        if all(read.names_are_pools for read in reads):
            self._directory = NameResolver(self._plan, self._stage, self._other_batches, True)
        rows = self._settle_keys(observations(reads, self._destination.ignore_wells))
        named = [self._directory.subject(row.name) for row in rows]
        subjects = [subject for subject in named if subject is not None]
        if not subjects:
            self._refuse_other_stage(rows)
        has_wells = any(row.well for row in rows)
        is_laid_out = not subjects or any(subject in self._layout.places for subject in subjects)
        if has_wells and is_laid_out:
            return self._by_well(rows, named)
        if has_wells:
            rows = observations(reads, ignore_wells=True)
        return self._by_name(rows)

    def _settle_keys(self, rows: list[Observation]) -> list[Observation]:
        """P1 may be a well or a pool. Where the file's reading fits nothing, try the other."""
        wells, find = self._plan.plate.positions, self._directory.subject
        if all(not row.name and find(row.well) is not None for row in rows):
            if any(row.well not in wells for row in rows):
                return [replace(row, well=None, name=row.well) for row in rows]
        elif all(not row.well and find(row.name) is None for row in rows):
            as_wells = [replace(row, well=parse_well(row.name or ""), name=None) for row in rows]
            if self._stage is Stage.POOLS and all(row.well in wells for row in as_wells):
                return as_wells
        return rows

    def _refuse_other_stage(self, rows: list[Observation]) -> None:
        other = Stage.RETESTS if self._stage is Stage.POOLS else Stage.POOLS
        directory = NameResolver(self._plan, other, self._other_batches)
        # Bare numbers prove nothing: instruments name their wells 1, 2, 3 by default.
        names = [row.name for row in rows if row.name and not row.name.isdigit()]
        if theirs := [name for name in names if directory.subject(name) is not None]:
            raise BadInput(
                f"This file holds results of {other.subject}s ({listed(theirs, 3)}), "
                f"not of {self._stage.subject}s.",
                f"Import it as {'retest' if other is Stage.RETESTS else 'pool'} results.",
            )

    def _by_well(self, rows: list[Observation], named: list[int | None]) -> list[PlateRun]:
        if not self._layout.places:
            raise BadInput(
                "This file goes by well, but no sample has been given a retest well yet.",
                "Export the retest list and pipette by it, or import results by sample ID.",
            )
        places = self._layout.places
        homes = [places[at].plate for at in named if at is not None and at in places]
        file_plate = self._destination.plate
        assumed: list[str] = []
        if file_plate is None:
            file_plate, assumed = (homes[0], []) if homes else (1, self._first_plate_assumed(rows))
        plates: dict[int, list[Observation]] = defaultdict(list)
        for row, subject in zip(rows, named, strict=True):
            # An instrument may list a larger plate than ours, with the other wells empty.
            if row.well and (row.well in self._plan.plate.positions or not row.is_blank):
                place = Place(row.plate or file_plate, row.well)
                self._check_place(place, subject)
                plates[place.plate].append(row)
        has_known_names = any(subject is not None for subject in named)
        # On a sheet of several plates, one that is wholly blank has not been run yet.
        return [
            self._plate_run(plate, on_plate, has_known_names, assumed)
            for plate, on_plate in plates.items()
            if not all(row.is_blank for row in on_plate)
        ]

    def _first_plate_assumed(self, rows: list[Observation]) -> list[str]:
        """A warning, if it might as well be another plate."""
        if len(self._layout.plates) == 1 or all(row.plate for row in rows):
            return []
        unclear = "The file does not say which plate it is of."
        if self._destination.asks_for_plate:
            raise BadInput(unclear, "Choose the plate.")
        return [f"{unclear} It was taken as {self._stage.plate_title(1).lower()}: check that."]

    def _check_place(self, place: Place, subject: int | None) -> None:
        plates = self._layout.plates
        if place.plate not in plates:
            raise BadInput(
                f"This batch has no {self._stage.plate_title(place.plate).lower()}.",
                f"It has {counted(len(plates), 'plate')}; choose one of those.",
            )
        if place.well not in self._plan.plate.positions:
            word = "tube" if place.well.isdigit() else "well"
            raise BadInput(
                f"The file has a result for {word} {place.well}, which this batch's "
                f"{self._plan.plate.title} does not have.",
                "Check that it is this batch's file.",
            )
        if subject is None or self._layout.places.get(subject) == place:
            return
        name, home = (
            self._plan.subject_names(self._stage)[subject],
            self._layout.places.get(subject),
        )
        raise WrongWell(
            f"The file has {name} in {place}, but "
            + (f"it belongs in {home}." if home else "it is not on that retest plate."),
            "Check the plate's number, and the plate against its sheet.",
        )

    def _plate_run(
        self, plate: int, rows: list[Observation], has_known_names: bool, assumed: list[str]
    ) -> PlateRun:
        run = whole_plate(self._layout, plate, {row.well or "": row.given for row in rows})
        subjects, controls = self._layout.subjects_on(plate), self._layout.controls_on(plate)
        strangers = [
            row.name
            for row in rows
            if row.well in subjects
            and row.name not in (None, "", row.well)
            and self._directory.subject(row.name) is None
        ]
        warnings = list(assumed)
        if strangers:
            some = "Some of the file's" if has_known_names else "The file's"
            warnings.append(
                f"{some} names ({listed(dict.fromkeys(strangers), 3)}) are not this plate's "
                f"{self._stage.subject}s, so it was read by well. Check that it is the right file."
            )
        unused = tuple(row for row in rows if row.well not in subjects and row.well not in controls)
        return replace(
            run, has_our_names=has_known_names, unused_wells=unused, warnings=tuple(warnings)
        )

    def _by_name(self, rows: list[Observation]) -> list[PlateRun]:
        plates: dict[int | None, dict[int, Values]] = defaultdict(dict)
        controls: list[tuple[Call, Observation]] = []
        strangers: list[str] = []
        for row in rows:
            if (subject := self._directory.subject(row.name)) is not None:
                place = self._layout.places.get(subject)
                on_plate = plates[place.plate if place else None]
                if on_plate.setdefault(subject, row.given) != row.given:
                    raise BadInput(
                        f"The file gives {row.name} twice, with different results.",
                        "Keep one result for each, or enter the results by hand.",
                    )
            elif expected := self._directory.control(row.name):
                controls.append((expected, row))
            elif row.name:
                strangers.append(row.name)
        noun, names = self._stage.subject, listed(strangers, 3) or "only controls"
        if not plates:
            raise BadInput(
                f"None of the file's names ({names}) is a {noun} of {self._plan.name}.",
                f"Check that it is this batch's file. Its {noun}s are named like "
                f"{self._plan.subject_names(self._stage)[0]}.",
            )
        ignored = f"Left out, because this batch has no such {noun}: {names}."
        warnings = (ignored,) if strangers else ()
        return [
            PlateRun(plate, subjects, self._named_controls(plate, controls), warnings=warnings)
            for plate, subjects in plates.items()
        ]

    def _named_controls(
        self, plate: int | None, rows: list[tuple[Call, Observation]]
    ) -> tuple[ControlRun, ...]:
        """Rows that name no plate speak for all. Once any control is listed, both must be."""
        if not rows:
            return ()
        planned = {
            each.expected: each.place for each in self._layout.controls_on(plate or 0).values()
        }
        listed_here = [
            ControlRun(expected, row.given, planned.get(expected))
            for expected, row in rows
            if plate is None or row.plate in (None, plate)
        ]
        absent = planned.keys() - {control.expected for control in listed_here}
        return (*listed_here, *(ControlRun(call, {}, planned[call]) for call in sorted(absent)))
