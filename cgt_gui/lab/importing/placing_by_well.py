"""Placing a file that gives wells. Its names, where it has any, must agree with them."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.importing import identity
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.placing import (
    Destination,
    GatheredControl,
    PlacedPlate,
    WrongWell,
    gathered_at,
)
from cgt_gui.lab.importing.rows import Gathered, Row
from cgt_gui.lab.plates.plate_map import Place, Site
from cgt_gui.lab.state.batch import Batch
from cgt_gui.wording import counted


class ByWell:
    """Places rows on the plates of one stage of a batch."""

    def __init__(
        self, batch: Batch, to: Destination, names: NameResolver, others: OtherBatches
    ) -> None:
        self._batch, self._to, self._names, self._others = batch, to, names, others
        self._plan, self._stage = batch.plan, to.stage
        self._map = batch.ledger.stage(to.stage).plate_map

    def plates(self, rows: Sequence[Row]) -> list[PlacedPlate]:
        if not self._map.sites:
            self._check_names(rows)
            raise BadInput(
                "This file goes by well, but no sample has been given a retest well yet.",
                "Export the retest list and pipette by it, or import results by sample ID.",
            )
        identity.check_plates(rows, self._stage, self._to.plate)
        told = self._plate_named(rows) if self._to.plate is None else self._to.plate
        is_unclear = len(self._map.plates) > 1 and not all(row.plate for row in rows)
        is_assumed = told is None and is_unclear
        if is_assumed and self._to.asks_for_plate:
            raise BadInput("The file does not say which plate it is of.", "Choose the plate.")
        plates: dict[int, list[Row]] = defaultdict(list)
        for row in rows:
            # An instrument may list a larger plate than ours, with the other wells empty.
            if row.well in self._plan.plate.positions or not row.is_blank:
                plates[row.plate or (1 if told is None else told)].append(row)
        # On a sheet of several plates, one that is wholly blank has not been run yet.
        return [
            self._plate(number, some, is_assumed)
            for number, some in plates.items()
            if not all(row.is_blank for row in some)
        ]

    def _check_names(self, rows: Sequence[Row]) -> None:
        identity.check_names(rows, self._batch, self._stage, self._names, self._others)

    def _site_named(self, row: Row) -> Site | None:
        subject = self._names.subject(row.name)
        return None if subject is None else self._map.sites.get(subject)

    def _plate_named(self, rows: Sequence[Row]) -> int | None:
        """The plate that the file's names are of. Those in their own wells count most."""
        votes: Counter[int] = Counter()
        for row in rows:
            if site := self._site_named(row):
                votes[site.plate] += len(rows) if row.well in site.wells else 1
        return votes.most_common(1)[0][0] if votes else None

    def _plate(self, number: int, rows: list[Row], is_assumed: bool) -> PlacedPlate:
        if number not in self._map.plates:
            raise BadInput(
                f"This batch has no {self._stage.plate_title(number).lower()}.",
                f"It has {counted(len(self._map.plates), 'plate')}. Check the file and the plate.",
            )
        used = self._map.used_wells(number)
        own_rows = rows
        if number in self._map.shared_plates:
            own_rows = [row for row in rows if row.well in used]
        self._check_names(own_rows)
        self._check_wells_exist(rows)
        spare = self._spare_replicates(number, rows)

        wells = {row.well: row for row in rows if row.well and not row.is_blank}
        tests = {
            subject: self._test(site, wells, spare[subject])
            for subject, site in self._map.sites_on(number).items()
        }
        planned = [
            GatheredControl(each.control, each.site, gathered_at(each.site, wells))
            for each in self._map.controls_of(number)
        ]
        # Other work's controls vouch for a shared plate only if this batch brought none.
        named = self._named_controls(number, own_rows if planned else rows)
        taken = {id(row) for each in named for row in each.wells.rows}
        taken |= {id(row) for replicates in spare.values() for row in replicates}
        return PlacedPlate(
            number,
            tests,
            (*planned, *named),
            left_over=tuple(r for r in own_rows if r.well not in used and id(r) not in taken),
            strangers=self._strangers(tests),
            has_our_names=any(map(self._site_named, own_rows)),
            is_assumed=is_assumed,
            wells=wells,
        )

    def _check_wells_exist(self, rows: list[Row]) -> None:
        plate = self._plan.plate
        for row in rows:
            if row.well and row.well not in plate.positions:
                raise BadInput(
                    f"The file has a result for {'tube' if row.well.isdigit() else 'well'} "
                    f"{row.well}, which this batch's {plate.title} does not have.",
                    "Check that it is this batch's file.",
                )

    def _spare_replicates(self, number: int, rows: list[Row]) -> dict[int, list[Row]]:
        """Each test's further rows, outside its wells. A name in a wrong well is refused."""
        used, is_shared = self._map.used_wells(number), number in self._map.shared_plates
        at_home, away = set(), []
        for row in rows:
            if (subject := self._names.subject(row.name)) is None:
                continue
            if self._map.subjects.get(Place(number, row.well or "")) == subject:
                at_home.add(subject)
            else:
                away.append((subject, row))
        spare: dict[int, list[Row]] = defaultdict(list)
        for subject, row in away:
            site = self._map.sites.get(subject)
            is_of_another_plate = site is None or site.plate != number
            is_in_a_free_well = row.well not in used
            if is_shared and is_in_a_free_well and (subject in at_home or is_of_another_plate):
                continue  # other work may well have a Pool 1 too
            has_moved = bool(row.well) and subject not in at_home
            if not is_in_a_free_well or is_of_another_plate or has_moved:
                raise self._wrong_well(subject, Place(number, row.well or ""))
            if not row.is_blank:
                spare[subject].append(row)
        return spare

    def _wrong_well(self, subject: int, place: Place) -> WrongWell:
        name, home = self._plan.subject_names(self._stage)[subject], self._map.sites.get(subject)
        return WrongWell(
            f"The file has {name} in {place}, but "
            + (f"it belongs in {home}." if home else "it is not on that retest plate."),
            "Check the plate's number, and the plate against its sheet.",
        )

    def _test(self, site: Site, wells: Mapping[str, Row], spare: Sequence[Row]) -> Gathered:
        own = gathered_at(site, wells)
        is_named_as_control = any(map(self._names.control_in, own.rows))
        return Gathered((*own.rows, *spare), own.is_whole, is_named_as_control)

    def _strangers(self, tests: dict[int, Gathered]) -> dict[int, str]:
        strangers = {}
        for subject, test in tests.items():
            for row in test.rows:
                if identity.is_stranger(row, subject, self._names):
                    expected = self._plan.subject_names(self._stage)[subject]
                    identity.check_stranger(row, expected, self._plan, self._others)
                    strangers[subject] = row.name or ""
        return strangers

    def _named_controls(self, number: int, rows: list[Row]) -> list[GatheredControl]:
        """The controls that the file names, where the plate map has none or another."""
        planned, found = self._map.controls_on(number), defaultdict(list)
        for row in rows:
            control, ours = self._names.control_in(row), planned.get(row.well or "")
            if control is None:
                continue
            is_as_planned = ours is not None and control.expect in (None, ours.expect)
            if not is_as_planned:
                found[replace(control, wells=(), internal_control=None)].append(row)
        controls = []
        for control, some in found.items():
            site = Site(number, tuple(row.well for row in some if row.well))
            controls.append(GatheredControl(control, site, Gathered(tuple(some))))
        return controls
