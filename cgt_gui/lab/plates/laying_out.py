"""Giving tests and controls their wells."""

from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import dropwhile, groupby

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.competitive import is_competitive
from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.assays.rule import Fill, Rule
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_FORMATS, TUBES, PlateFormat
from cgt_gui.lab.plates.marking import Marker, Seating, extra_mark
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.plates.plate_map import PlacedControl, PlateMap, Site, Slot
from cgt_gui.wording import counted


def lay_out(
    subjects: Sequence[int],
    plate: PlateFormat,
    rule: Rule,
    with_controls: bool = True,
    strips: Sequence[int] | None = None,
    first_plate: int = 1,
    start_well: str | None = None,
    marked_among: Sequence[PlateOutline] | None = None,
) -> PlateMap:
    """The plates that these subjects fill, in order.

    `strips` are the lengths of the runs of subjects that a multichannel pipette fills at once,
    and that must therefore share a column. With a `start_well`, the first plate is shared.
    With `marked_among`, each plate is marked to differ from those and from the other new ones.
    """
    check_fits(plate, rule, with_controls, start_well)
    controls = rule.controls if with_controls else ()
    if not plate.has_wells:
        return _tubes(subjects, rule, controls, first_plate)
    strips = [1] * len(subjects) if strips is None else strips
    plates = _filled(strips, plate, rule, controls, start_well, marked_among is not None)
    seatings = [each.seating() for each in plates]
    if marked_among is not None:
        marker = Marker(plate, is_competitive(rule), marked_among)
        seatings = [marker.marked(p.seating(), p.slots, p.in_strips, p.is_shared) for p in plates]
    sites, placed = [], []
    for number, seating in enumerate(seatings, start=first_plate):
        sites += [Site(number, wells) for wells in seating.tests]
        placed += [PlacedControl(each, Site(number, wells)) for each, wells in seating.controls]
    shared = (first_plate,) if start_well and plates else ()
    return PlateMap(dict(zip(subjects, sites, strict=True)), tuple(placed), shared)


def marked_anew(
    ours: PlateOutline, plate: PlateFormat, rule: Rule, others: Sequence[PlateOutline]
) -> PlateMap:
    """A plate's controls alone, moved so that it differs from the others. No test moves."""
    slots = slots_of(plate, rule, {well for each in ours.controls for well in each.control.wells})
    if ours.is_shared:
        slots = list(dropwhile(ours.used_wells.isdisjoint, slots))
    tests = tuple(slot for slot in slots if slot[0] in ours.test_wells)
    usual = Seating(tests, tuple((each.control, each.site.wells) for each in ours.controls))
    seating = Marker(plate, ours.is_competitive, others).marked(usual, slots, tests, ours.is_shared)
    placed = (PlacedControl(c, Site(ours.name.number, wells)) for c, wells in seating.controls)
    return PlateMap({}, tuple(placed))


def count_plates(
    strips: Sequence[int], plate: PlateFormat, rule: Rule, with_controls: bool, is_marked: bool
) -> int:
    """How many plates `lay_out` would fill. It is quicker, since it chooses no marks."""
    check_fits(plate, rule, with_controls)
    if not plate.has_wells:
        return 1 if strips else 0
    controls = rule.controls if with_controls else ()
    return len(_filled(strips, plate, rule, controls, None, is_marked))


def _filled(
    strips: Sequence[int],
    plate: PlateFormat,
    rule: Rule,
    controls: Sequence[Control],
    start_well: str | None,
    is_marked: bool,
) -> "list[_Plate]":
    left = deque(strips if suits_multichannel(plate, rule) else [1] * sum(strips))
    plates: list[_Plate] = []
    while left:
        plates.append(
            _Plate.empty(plate, rule, controls, None if plates else start_well, is_marked)
        )
        while left and plates[-1].take(left[0]):
            left.popleft()
        if not plates[-1].taken:  # no column has room for this strip, so it goes tip by tip
            plates.pop()
            left.extendleft([1] * left.popleft())
    return plates


def tests_per_plate(
    plate: PlateFormat, rule: Rule, with_controls: bool, is_marked: bool = False
) -> int | None:
    """How many tests a plate holds beside its controls; None for tubes."""
    check_fits(plate, rule, with_controls)
    if not plate.has_wells:
        return None
    empty = _Plate.empty(plate, rule, rule.controls if with_controls else (), None, is_marked)
    return len(empty.slots) - len(empty.reserved)


def next_free_well(plate: PlateFormat, rule: Rule, plate_map: PlateMap, number: int) -> str | None:
    """Where other work can start on a shared plate; None if it is full."""
    fixed = {well for control in rule.controls for well in control.wells}
    used, free = plate_map.used_wells(number), None
    for slot in reversed(slots_of(plate, rule, fixed)):
        if not used.isdisjoint(slot):
            break
        free = slot[0]
    return free


def suits_multichannel(plate: PlateFormat, rule: Rule) -> bool:
    """Whether tests follow one another down the columns, as a pipette's channels do."""
    return plate.is_plate and rule.wells_per_test == 1 and rule.fill is Fill.COLUMNS


def check_fits(
    plate: PlateFormat, rule: Rule, with_controls: bool = True, start_well: str | None = None
) -> None:
    """Refuse a plate on which no test of this rule can stand."""
    if not with_controls and (rule.uses_controls or rule.valid):
        raise BadInput("This assay's rule needs its controls.", "Plan the batch with controls.")
    if start_well is not None and start_well not in plate.positions:
        remedy = f"Give one up to {plate.wells[-1]}." if plate.has_wells else "Leave it out."
        where = f"A {plate.title} has" if plate.has_wells else "Tubes have"
        raise BadInput(f"{where} no start well {start_well}.", remedy)
    if not plate.has_wells:
        return
    controls = rule.controls if with_controls else ()
    for control in controls:
        if lacking := [well for well in control.wells if well not in plate.positions]:
            raise BadInput(
                f"The control {control.name} stands in the well {lacking[0]}, which a "
                f"{plate.title} lacks.",
                "Choose another plate, or change the wells of the assay's controls.",
            )
    if not _Plate.empty(plate, rule, controls, start_well).take(1):
        where = f" from {start_well} on" if start_well else ""
        raise BadInput(
            f"The controls leave no room{where} for a test of "
            f"{counted(rule.wells_per_test, 'well')} on a {plate.title}.",
            "Start at an earlier well." if start_well else "Choose a larger plate.",
        )


def fitting_plate(rules: Sequence[Rule], preferred: PlateFormat = PLATE_96) -> PlateFormat:
    """The preferred format if these rules' controls and tests fit on it, or else the first."""
    for plate in (preferred, *PLATE_FORMATS.values()):
        with suppress(BadInput):
            for rule in rules:
                check_fits(plate, rule)
            return plate
    return TUBES


def _tubes(
    subjects: Sequence[int], rule: Rule, controls: Sequence[Control], number: int
) -> PlateMap:
    """A cartridge carries its own controls, so tubes get only those that the kit asks for."""
    is_asked_for = rule.controls != USUAL_CONTROLS or rule.valid
    site = Site(number, ())
    placed = (PlacedControl(control, site) for control in controls if is_asked_for and subjects)
    return PlateMap(dict.fromkeys(subjects, site), tuple(placed))


@dataclass
class _Plate:
    """One plate while it is being filled."""

    format: PlateFormat
    controls: Sequence[Control]
    slots: list[Slot]
    reserved: range
    """The slots for the controls that the program places, should the tests reach that far."""
    is_shared: bool
    taken: list[int] = field(default_factory=list)
    in_strips: set[Slot] = field(default_factory=set)

    @staticmethod
    def empty(
        plate: PlateFormat,
        rule: Rule,
        controls: Sequence[Control],
        start_well: str | None,
        is_marked: bool = False,
    ) -> "_Plate":
        fixed = {well for control in controls for well in control.wells}
        slots = slots_of(plate, rule, fixed, start_well)
        count = min(sum(not control.wells for control in controls), len(slots))
        has_room_for_mark = len(slots) > count + 1
        if is_marked and has_room_for_mark and (mark := extra_mark(controls)):
            controls, count = (*controls, mark), count + 1
        # On a plate turned by 180°, the middle slots face one another, and those before them
        # face empty wells. A shared plate has no such promise, and must leave the rest free.
        first = len(slots) - count if start_well else (len(slots) - count) // 2
        return _Plate(plate, controls, slots, range(first, first + count), bool(start_well))

    def take(self, length: int) -> bool:
        """Take the next free slots for a strip of tests, if there is room."""
        used = {*self.taken, *self.reserved}
        if length == 1:
            later = range(self.taken[-1] + 1 if self.taken else 0, len(self.slots))
            found = next(([slot] for slot in later if slot not in used), [])
        else:
            found = self._free_strip(length, used)
            self.in_strips.update(self.slots[slot] for slot in found)
        self.taken += found
        return bool(found)

    def seating(self) -> Seating:
        """The tests where they were taken, and the controls after them or in the middle."""
        free = iter(self.slots[min(max(self.taken) + 1, self.reserved.start) :])
        controls = tuple((each, each.wells or next(free)) for each in self.controls)
        return Seating(tuple(self.slots[slot] for slot in self.taken), controls)

    def _free_strip(self, length: int, used: set[int]) -> list[int]:
        # A pipette's channels are 9 mm apart, which is every second row of a 384-well plate.
        step = max(self.format.rows // 8, 1)
        free = {
            self.format.positions[wells[0]]: slot
            for slot, wells in enumerate(self.slots)
            if slot not in used
        }
        for row, column in free:
            cells = [(row + step * channel, column) for channel in range(length)]
            if all(cell in free for cell in cells):
                return [free[cell] for cell in cells]
        return []


def slots_of(
    plate: PlateFormat, rule: Rule, fixed: set[str], start_well: str | None = None
) -> list[Slot]:
    """Where tests can stand, in filling order: never over a line's end, or past a fixed well."""
    axis = 0 if rule.fill is Fill.ROWS else 1
    line = {well: 0 if plate.is_rotor else cell[axis] for well, cell in plate.positions.items()}
    wells = sorted(plate.wells, key=line.__getitem__)
    wells = wells[wells.index(start_well) :] if start_well else wells
    size, slots = rule.wells_per_test, []
    for (_, is_fixed), neighbours in groupby(wells, lambda well: (line[well], well in fixed)):
        run = () if is_fixed else tuple(neighbours)
        slots += [run[first : first + size] for first in range(0, len(run) - size + 1, size)]
    return slots
