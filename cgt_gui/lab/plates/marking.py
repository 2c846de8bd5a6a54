"""Marking a plate: giving its positive control a well in which other plates do not have theirs.

Another plate's file then fails this one's controls, unless that plate has a positive test in the
very well. So the best mark stands where the others have nothing, or their negative control.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.plates.plate_map import Slot

_POSITIVE_SHARE = 0.25
"""Of a plate's tests, roughly. It only ranks one choice of wells against another."""
_MOST_WEIGHED = 12
"""Of the other plates, the newest are weighed well by well. The rest only keep their marks."""

Seated = tuple[Control, Slot]


@dataclass(frozen=True)
class Seating:
    """The wells of one plate's tests, in order, and of its controls."""

    tests: tuple[Slot, ...]
    controls: tuple[Seated, ...]


@dataclass(frozen=True)
class Pattern:
    """What a plate's file is likely to look like, and what its controls ask of a file."""

    chances: Mapping[str, float]
    """That each used well reads as positive."""
    elsewhere: float
    """The same chance for any other well."""
    controls: tuple[Seated, ...]

    @staticmethod
    def of(
        test_wells: Iterable[str], controls: Sequence[Seated], is_shared: bool, is_competitive: bool
    ) -> "Pattern":
        empty = 1.0 if is_competitive else 0.0
        of_controls = {Call.POSITIVE: 1.0, Call.NEGATIVE: 0.0, None: _POSITIVE_SHARE}
        chances = dict.fromkeys(test_wells, _POSITIVE_SHARE)
        for control, wells in controls:
            chances.update(dict.fromkeys(wells, of_controls[control.expect]))
        elsewhere = max(empty, _POSITIVE_SHARE) if is_shared else empty
        return Pattern(chances, elsewhere, tuple(controls))

    @staticmethod
    def of_outline(plate: PlateOutline) -> "Pattern":
        controls = [(each.control, each.site.wells) for each in plate.controls]
        return Pattern.of(plate.test_wells, controls, plate.is_shared, plate.is_competitive)

    def chance_to_pass(self, controls: Iterable[Seated]) -> float:
        """The chance that this plate's file passes controls which stand in these wells."""
        chance = 1.0
        for control, wells in controls:
            positive = [self.chances.get(well, self.elsewhere) for well in wells]
            if control.expect is Call.POSITIVE:
                chance *= min(positive)
            elif control.expect is Call.NEGATIVE:
                chance *= 1 - max(positive)
        return chance


class _Cost(NamedTuple):
    """What speaks against a choice of wells, gravest first."""

    may_pass_turned: bool
    plates_with_that_mark: int
    room_taken_from_others: int
    """On a shared plate, how much further it reaches than it need."""
    chance_of_mix_up: float
    tests_moved: bool
    negative_moved: bool
    distance: int


def extra_mark(controls: Sequence[Control]) -> Control | None:
    """One more well of the positive control, for a kit that fixes the wells of all that it has."""
    positives = [control for control in controls if control.expect is Call.POSITIVE]
    if not positives or not all(control.wells for control in positives):
        return None
    return replace(positives[0], wells=(), is_mark=True)


class Marker:
    """Marks new plates, so that each differs from those awaited and from those marked before it."""

    def __init__(
        self, plate: PlateFormat, is_competitive: bool, awaited: Sequence[PlateOutline]
    ) -> None:
        """`awaited` is newest first."""
        self.is_competitive = is_competitive
        self.opposite = dict(zip(plate.wells, reversed(plate.wells), strict=True))
        self.others: list[Pattern] = []
        self.marks: Counter[str] = Counter()
        for other in reversed(awaited):
            if other.plate_key == plate.key:
                self._remember(Pattern.of_outline(other))

    def marked(
        self, usual: Seating, slots: Sequence[Slot], in_strips: Collection[Slot], is_shared: bool
    ) -> Seating:
        """The plate with its mark. The tests `in_strips` keep their wells."""
        choice = _Choice(self, usual, slots, in_strips, is_shared)
        seating = choice.best()
        self._remember(choice.pattern(seating))
        return seating

    def _remember(self, plate: Pattern) -> None:
        self.others = [plate, *self.others][:_MOST_WEIGHED]
        for control, wells in plate.controls:
            if control.expect is Call.POSITIVE:
                self.marks.update(wells)


class _Choice:
    """The search for one plate's mark. The negative control moves too, where that helps."""

    def __init__(
        self,
        marker: Marker,
        usual: Seating,
        slots: Sequence[Slot],
        in_strips: Collection[Slot],
        is_shared: bool,
    ) -> None:
        self._marker, self._usual, self._is_shared = marker, usual, is_shared
        self._order = {slot: at for at, slot in enumerate(slots)}
        self._mark = self._usual_slot(Call.POSITIVE)
        self._negative = self._usual_slot(Call.NEGATIVE)
        self._singles = [slot for slot in usual.tests if slot not in in_strips]
        used = [*usual.tests, *(wells for _, wells in usual.controls)]
        self._last = max(self._order.get(slot, 0) for slot in used)
        self._own = {*self._singles, *filter(None, (self._mark, self._negative))}
        kept = set(used) - self._own
        self._open = [slot for slot in slots if slot not in kept]
        unmarked = tuple(each for each in usual.controls if not each[0].is_mark)
        self._fails_turned = not self._chance_turned(self.pattern(Seating(usual.tests, unmarked)))

    def best(self) -> Seating:
        if self._mark is None:
            return self._usual
        pairs = [(mark, negative) for mark in self._open for negative in self._beside(mark)]
        mark, negative = min(pairs, key=self._cost)
        if negative is not None:
            # In the well of another plate's mark, the negative control is sure to fail its file.
            marks = self._marker.marks.keys()
            traps = [slot for slot in self._open if slot != mark and not marks.isdisjoint(slot)]
            mark, negative = min(((mark, each) for each in (negative, *traps)), key=self._cost)
        return self._seating(mark, negative)

    def pattern(self, seating: Seating) -> Pattern:
        wells = (well for slot in seating.tests for well in slot)
        return Pattern.of(wells, seating.controls, self._is_shared, self._marker.is_competitive)

    def _usual_slot(self, expected: Call) -> Slot | None:
        """That of the first such control which the program may place."""
        for control, wells in self._usual.controls:
            if control.expect is expected and not control.wells:
                return wells
        return None

    def _beside(self, mark: Slot) -> list[Slot | None]:
        """Where the negative control may go: where it was, or facing the mark on a turned plate."""
        if self._negative is None:
            return [None]
        facing = self._marker.opposite[mark[0]]
        usual = self._mark if mark == self._negative else self._negative
        return [usual, *(slot for slot in self._open if facing in slot and slot != mark)]

    def _seating(self, mark: Slot, negative: Slot | None) -> Seating:
        """The plate with the two controls there. Tests that they displace move along, in order."""
        moved = {self._mark: mark, self._negative: negative}
        controls = tuple((each, moved.get(wells) or wells) for each, wells in self._usual.controls)
        if mark not in self._singles and negative not in self._singles:
            return Seating(self._usual.tests, controls)
        left = sorted(self._own - {mark, negative}, key=self._order.__getitem__)
        new_slots = dict(zip(self._singles, left, strict=False))
        return Seating(tuple(new_slots.get(slot, slot) for slot in self._usual.tests), controls)

    def _cost(self, wells: tuple[Slot, Slot | None]) -> _Cost:
        mark, negative = wells
        seating = self._seating(mark, negative)
        ours = self.pattern(seating)
        chance = turned = self._chance_turned(ours)
        for other in self._marker.others:
            chance += other.chance_to_pass(ours.controls) + ours.chance_to_pass(other.controls)
        reach = max(self._last, self._order[mark], self._order[negative or mark])
        return _Cost(
            may_pass_turned=self._fails_turned and turned > 0,
            plates_with_that_mark=sum(self._marker.marks[well] for well in mark),
            room_taken_from_others=reach - self._last if self._is_shared else 0,
            chance_of_mix_up=round(chance, 9),
            tests_moved=seating.tests != self._usual.tests,
            negative_moved=negative != self._negative,
            distance=abs(self._order[mark] - self._order[self._mark or mark]),
        )

    def _chance_turned(self, plate: Pattern) -> float:
        """That the plate passes its own controls when it is read turned by 180°."""
        opposite = self._marker.opposite
        return plate.chance_to_pass(
            (control, tuple(opposite[well] for well in wells)) for control, wells in plate.controls
        )
