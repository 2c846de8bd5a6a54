"""Placing a list that goes by the names of pools or samples."""

from collections import defaultdict
from collections.abc import Sequence

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing import identity
from cgt_gui.lab.importing.earlier_tests import without_earlier_tests
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches, is_plain_pool_name
from cgt_gui.lab.importing.placing import Destination, GatheredControl, PlacedPlate, WrongWell
from cgt_gui.lab.importing.rows import Gathered, Row
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.plate_map import Site
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.wording import listed


class ByName:
    """Gathers rows into the tests of one stage of a batch."""

    def __init__(
        self, batch: Batch, to: Destination, rule: Rule, names: NameResolver, others: OtherBatches
    ) -> None:
        self._batch, self._to, self._rule = batch, to, rule
        self._names, self._others = names, others
        self._map = batch.ledger.stage(to.stage).plate_map

    def plates(self, rows: Sequence[Row]) -> list[PlacedPlate]:
        batch, stage, names = self._batch, self._to.stage, self._names
        today = without_earlier_tests(rows, batch, stage, names, self._others)
        identity.check_names(today.kept, batch, stage, names, self._others)
        tests: dict[int | None, dict[int, list[Row]]] = defaultdict(lambda: defaultdict(list))
        controls, left_over = [], []
        for row in today.kept:
            if (subject := names.subject(row.name)) is not None:
                tests[self._plate_of(subject, row)][subject].append(row)
            elif names.control_in(row):
                controls.append(row)
            elif row.name or not row.is_blank:
                left_over.append(row)
        if not tests:
            identity.check_samples(left_over, batch.plan, self._others)
            raise self._no_names(left_over)
        other_work = self._other_work(left_over)
        return [
            PlacedPlate(
                plate,
                {subject: self._gather(some) for subject, some in on_plate.items()},
                self._listed_controls(plate, controls),
                tuple(left_over),
                left_out=today.left_out,
                seems_taken_by={s: other for s, other in today.doubted.items() if s in on_plate},
                other_work=other_work,
            )
            for plate, on_plate in tests.items()
        ]

    def _other_work(self, rows: list[Row]) -> frozenset[str]:
        """The labels of other batches' samples, and of pools that another batch may be awaiting."""
        batch, others, labels = self._batch, self._others, set()
        samples = NameResolver(batch, Stage.RETESTS, others)
        # An analyser lists the day's tubes together, but a plate's list is of that plate alone.
        may_hold_their_pools = others.awaits_pools and not batch.plan.plate.has_wells
        for row in rows:
            name = folded(row.name or "")
            is_their_sample = name in others.samples and samples.subject(name) is None
            if is_their_sample or (may_hold_their_pools and is_plain_pool_name(name)):
                labels.add(row.label)
        return frozenset(labels)

    def _plate_of(self, subject: int, row: Row) -> int | None:
        """The plate that a test was given. A row that puts it on another is refused."""
        site = self._map.sites.get(subject)
        if site is None:
            return None
        is_on_another = bool(site.wells) and row.plate not in (None, site.plate)
        if is_on_another and not self._to.ignore_wells:
            raise WrongWell(
                f"The file has {row.name} on plate {row.plate}, but it belongs in {site}.",
                "Check that it is this batch's file.",
            )
        return site.plate

    def _gather(self, rows: list[Row]) -> Gathered:
        given, rule = [row for row in rows if not row.is_blank], self._rule
        values = sum(name != rule.reference for row in given for name in row.values)
        # A call may sum up all the wells of its test; a number is of one well.
        has_every_well = rule.kind is Kind.CALL or values >= rule.wells_per_test
        is_whole = has_every_well and len(given) == len(rows)
        return Gathered(tuple(given), is_whole, any(row.declared_control for row in given))

    def _listed_controls(self, plate: int | None, rows: list[Row]) -> tuple[GatheredControl, ...]:
        """Rows that name no plate speak for all. Once any control is listed, all must be.

        A mark need not be: it tells plates apart by their wells, which a list does not give.
        """
        sites: dict[Control, Site] = {e.control: e.site for e in self._map.controls_of(plate)}
        found: dict[Control, list[Row]] = {each: [] for each in sites if rows and not each.is_mark}
        for row in rows:
            is_of_this_plate = plate is None or row.plate in (None, plate)
            if is_of_this_plate and (control := self._names.control_in(row)):
                found.setdefault(control, []).append(row)
        return tuple(
            GatheredControl(control, sites.get(control), self._gather(some))
            for control, some in found.items()
        )

    def _no_names(self, rows: list[Row]) -> BadInput:
        plan, stage = self._batch.plan, self._to.stage
        names = [row.name for row in rows if row.name]
        given = listed(names, 3) or ("it has none" if rows else "only controls")
        return BadInput(
            f"None of the file's names ({given}) is a {stage.subject} of {plan.name}.",
            f"Check that it is this batch's file. Its {stage.subject}s are named like "
            f"{plan.subject_names(stage)[0]}.",
        )
