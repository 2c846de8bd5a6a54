"""Placing a file's rows on the plate map: which belong to which test, or to which control."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing import identity
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.rows import Gathered, Row, rows_of
from cgt_gui.lab.measurements import Kind, ResultsFile
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.plates.plate_map import Place, Site
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.wording import counted, listed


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


@dataclass(frozen=True)
class GatheredControl:
    """A control's rows on one plate."""

    control: Control
    site: Site | None
    wells: Gathered


@dataclass(frozen=True)
class PlacedPlate:
    """Tests that stand or fall together, with their controls, and the rows left over."""

    plate: int | None
    tests: dict[int, Gathered]
    controls: tuple[GatheredControl, ...]
    left_over: tuple[Row, ...] = ()
    """Wells that should be empty, or names that the batch does not have."""
    strangers: dict[int, str] | None = None
    """The tests whose wells bear a name that is not theirs; None for results by name."""
    has_our_names: bool = True
    is_assumed: bool = False
    """Nothing says that it is this plate rather than another."""

    @property
    def is_by_well(self) -> bool:
        return self.strangers is not None


class WrongWell(BadInput):
    """A name stands in a well other than its own."""


def place(
    batch: Batch, file: ResultsFile, rule: Rule, destination: Destination, others: OtherBatches
) -> list[PlacedPlate]:
    """The plates that a file holds. A file that contradicts the batch is refused."""
    return _Placer(batch, file, rule, destination, others).plates()


class _Placer:
    def __init__(
        self, batch: Batch, file: ResultsFile, rule: Rule, to: Destination, others: OtherBatches
    ) -> None:
        self._plan, self._file, self._rule, self._to = batch.plan, file, rule, to
        self._batch, self._stage, self._others = batch, to.stage, others
        self._map = batch.ledger.stage(to.stage).plate_map
        used = [read for read in file.reads if read.name in rule.read_names]
        numbers_are_pools = all(read.names_are_pools for read in used)
        self._names = NameResolver(batch, to.stage, others, numbers_are_pools)
        self._rows = self._settle_keys(rows_of(used, [r for r in file.reads if r not in used]))

    def plates(self) -> list[PlacedPlate]:
        is_shared = bool(self._map.shared_plates) or not self._plan.plate.has_wells
        identity.check_labels(self._file, self._plan, self._names, is_shared)
        subjects = {self._names.subject(row.name) for row in self._rows} - {None}
        is_laid_out = not subjects or not subjects.isdisjoint(self._map.sites)
        has_wells = self._plan.plate.has_wells and any(row.well for row in self._rows)
        if has_wells and is_laid_out and not self._to.ignore_wells:
            return self._by_well()
        return self._by_name()

    def _settle_keys(self, rows: list[Row]) -> list[Row]:
        """P1 may be a well or a pool. Where the file's reading fits nothing, try the other."""
        wells, find = self._plan.plate.positions, self._names.subject
        if all(not row.name and find(row.well) is not None for row in rows):
            if any(row.well not in wells for row in rows):
                return [replace(row, well=None, name=row.well) for row in rows]
        elif all(not row.well and find(row.name) is None for row in rows):
            as_wells = [replace(row, well=parse_well(row.name or ""), name=None) for row in rows]
            if self._stage is Stage.POOLS and all(row.well in wells for row in as_wells):
                return as_wells
        return rows

    def _check_names(self, rows: Sequence[Row]) -> None:
        identity.check_names(rows, self._batch, self._stage, self._names, self._others)

    def _site_named(self, row: Row) -> Site | None:
        subject = self._names.subject(row.name)
        return None if subject is None else self._map.sites.get(subject)

    def _by_well(self) -> list[PlacedPlate]:
        if not self._map.sites:
            self._check_names(self._rows)
            raise BadInput(
                "This file goes by well, but no sample has been given a retest well yet.",
                "Export the retest list and pipette by it, or import results by sample ID.",
            )
        identity.check_plates(self._rows, self._stage, self._to.plate)
        told = self._plate_named() if self._to.plate is None else self._to.plate
        is_unclear = len(self._map.plates) > 1 and not all(row.plate for row in self._rows)
        is_assumed = told is None and is_unclear
        if is_assumed and self._to.asks_for_plate:
            raise BadInput("The file does not say which plate it is of.", "Choose the plate.")
        plates: dict[int, list[Row]] = defaultdict(list)
        for row in self._rows:
            # An instrument may list a larger plate than ours, with the other wells empty.
            if row.well in self._plan.plate.positions or not row.is_blank:
                plates[row.plate or (1 if told is None else told)].append(row)
        # On a sheet of several plates, one that is wholly blank has not been run yet.
        return [
            self._plate(number, rows, is_assumed)
            for number, rows in plates.items()
            if not all(row.is_blank for row in rows)
        ]

    def _plate_named(self) -> int | None:
        """The plate that the file's names are of. Those in their own wells count most."""
        votes: Counter[int] = Counter()
        for row in self._rows:
            if site := self._site_named(row):
                votes[site.plate] += len(self._rows) if row.well in site.wells else 1
        return votes.most_common(1)[0][0] if votes else None

    def _plate(self, number: int, rows: list[Row], is_assumed: bool) -> PlacedPlate:
        if number not in self._map.plates:
            raise BadInput(
                f"This batch has no {self._stage.plate_title(number).lower()}.",
                f"It has {counted(len(self._map.plates), 'plate')}. Check the file and the plate.",
            )
        used, planned = self._map.used_wells(number), self._map.controls_on(number)
        is_shared = number in self._map.shared_plates
        own_rows = [row for row in rows if row.well in used or not is_shared]
        self._check_names(own_rows)
        extra_replicates = self._check_wells(number, rows, used, is_shared)
        by_well = {row.well: row for row in rows if row.well and not row.is_blank}
        tests = {
            subject: self._gather(site, by_well, extra_replicates[subject])
            for subject, site in self._map.sites_on(number).items()
        }
        controls = [
            GatheredControl(each.control, each.site, self._gather(each.site, by_well))
            for each in self._map.controls_of(number)
        ]
        # Other work's controls vouch for a shared plate only if this batch brought none.
        named = self._named_controls(number, own_rows if planned else rows)
        taken = {id(row) for each in named for row in each.wells.rows}
        taken |= {id(row) for extra in extra_replicates.values() for row in extra}
        return PlacedPlate(
            number,
            tests,
            (*controls, *named),
            tuple(row for row in own_rows if row.well not in used and id(row) not in taken),
            self._strangers(tests),
            any(self._site_named(row) for row in own_rows),
            is_assumed,
        )

    def _check_wells(
        self, number: int, rows: list[Row], used: set[str], is_shared: bool
    ) -> dict[int, list[Row]]:
        """Refuse wells and names that are out of place. Returns the replicates in spare wells."""
        at_home = {
            self._names.subject(row.name)
            for row in rows
            if (site := self._site_named(row)) and site.plate == number and row.well in site.wells
        }
        spare: dict[int, list[Row]] = defaultdict(list)
        for row in rows:
            if row.well and row.well not in self._plan.plate.positions:
                raise BadInput(
                    f"The file has a result for {'tube' if row.well.isdigit() else 'well'} "
                    f"{row.well}, which this batch's {self._plan.plate.title} does not have.",
                    "Check that it is this batch's file.",
                )
            subject, here = self._names.subject(row.name), Place(number, row.well or "")
            if subject is None or self._map.subjects.get(here) == subject:
                continue
            is_elsewhere = self._map.sites.get(subject, Site(0, ())).plate != number
            if row.well not in used and is_shared and (subject in at_home or is_elsewhere):
                continue  # other work may well have a Pool 1 too
            if row.well in used or is_elsewhere or (row.well and subject not in at_home):
                raise self._wrong_well(subject, here)
            spare[subject] += [] if row.is_blank else [row]
        return spare

    def _wrong_well(self, subject: int, place: Place) -> WrongWell:
        name, home = self._plan.subject_names(self._stage)[subject], self._map.sites.get(subject)
        return WrongWell(
            f"The file has {name} in {place}, but "
            + (f"it belongs in {home}." if home else "it is not on that retest plate."),
            "Check the plate's number, and the plate against its sheet.",
        )

    def _gather(self, site: Site, by_well: dict[str, Row], extra: Sequence[Row] = ()) -> Gathered:
        rows = [by_well[well] for well in site.wells if well in by_well]
        is_control = any(map(self._control_in, rows))
        return Gathered((*rows, *extra), len(rows) == len(site.wells), is_control)

    def _strangers(self, tests: dict[int, Gathered]) -> dict[int, str]:
        strangers = {}
        for subject, test in tests.items():
            for row in test.rows:
                if identity.is_stranger(row, subject, self._names):
                    expected = self._plan.subject_names(self._stage)[subject]
                    identity.check_stranger(row, expected, self._plan, self._others)
                    strangers[subject] = row.name or ""
        return strangers

    def _control_in(self, row: Row) -> Control | None:
        """The control that the file says a row is, by its name or by its role."""
        named, declared = self._names.control(row.name), row.declared_control
        if declared and (named is None or named.expect not in (None, declared)):
            return self._names.usual_control(declared)
        return named

    def _named_controls(self, number: int, rows: list[Row]) -> list[GatheredControl]:
        """The controls that the file names, where the plate map has none or another."""
        planned, found = self._map.controls_on(number), defaultdict(list)
        for row in rows:
            control, ours = self._control_in(row), planned.get(row.well or "")
            if control and not (ours and control.expect in (None, ours.expect)):
                found[replace(control, wells=(), internal_control=None)].append(row)
        return [
            GatheredControl(
                control,
                Site(number, tuple(row.well for row in some if row.well)),
                Gathered(tuple(some)),
            )
            for control, some in found.items()
        ]

    def _by_name(self) -> list[PlacedPlate]:
        self._check_names(self._rows)
        tests: dict[int | None, dict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
        controls, left_over = [], []
        for row in self._rows:
            if (subject := self._names.subject(row.name)) is not None:
                tests[self._plate_of(subject, row)][subject].append(row)
            elif self._control_in(row):
                controls.append(row)
            elif row.name or not row.is_blank:
                left_over.append(row)
        if not tests:
            raise self._no_names(left_over)
        return [
            PlacedPlate(
                plate,
                {subject: self._gather_by_name(rows) for subject, rows in on_plate.items()},
                self._listed_controls(plate, controls),
                tuple(left_over),
            )
            for plate, on_plate in tests.items()
        ]

    def _plate_of(self, subject: int, row: Row) -> int | None:
        site = self._map.sites.get(subject)
        if (
            site
            and site.wells
            and row.plate not in (None, site.plate)
            and not self._to.ignore_wells
        ):
            raise WrongWell(
                f"The file has {row.name} on plate {row.plate}, but it belongs in {site}.",
                "Check that it is this batch's file.",
            )
        return site.plate if site else None

    def _gather_by_name(self, rows: list[Row]) -> Gathered:
        given, rule = [row for row in rows if not row.is_blank], self._rule
        values = sum(name != rule.reference for row in given for name in row.values)
        # A call may sum up all the wells of its test; a number is of one well.
        is_whole = given == rows and (rule.kind is Kind.CALL or values >= rule.wells_per_test)
        return Gathered(tuple(given), is_whole, any(row.declared_control for row in given))

    def _listed_controls(self, plate: int | None, rows: list[Row]) -> tuple[GatheredControl, ...]:
        """Rows that name no plate speak for all. Once any control is listed, all must be."""
        sites = {each.control: each.site for each in self._map.controls_of(plate)} if rows else {}
        found: dict[Control, list[Row]] = {control: [] for control in sites}
        for row in rows:
            if (control := self._control_in(row)) and (plate is None or row.plate in (None, plate)):
                found.setdefault(control, []).append(row)
        return tuple(
            GatheredControl(control, sites.get(control), self._gather_by_name(some))
            for control, some in found.items()
        )

    def _no_names(self, rows: list[Row]) -> BadInput:
        noun, names = self._stage.subject, [row.name for row in rows if row.name]
        given = listed(names, 3) or ("it has none" if rows else "only controls")
        return BadInput(
            f"None of the file's names ({given}) is a {noun} of {self._plan.name}.",
            f"Check that it is this batch's file. Its {noun}s are named like "
            f"{self._plan.subject_names(self._stage)[0]}.",
        )
