"""What was recorded at the bench: which transfers were made, and what went wrong."""

from collections import defaultdict
from dataclasses import dataclass, field

from cgt_gui.lab.plates.plate_map import Place, PlateMap
from cgt_gui.lab.records.events import Mishap, Pipetted, TubesFound


@dataclass(frozen=True)
class BenchState:
    """What the bench's steps come to, at one stage."""

    made: dict[int, set[int]]
    """The subjects that each sample has gone into."""
    mishaps: dict[int, Mishap]
    """Those that still stand: pipetting the tube afresh ends one."""
    strays: list[tuple[int, Place]]
    """Each sample that went into a well not its own, with that well."""
    plates_in_use: set[int]
    """Once bench mode is used on a plate, a transfer to it counts only if it is recorded."""
    found: set[int]
    """The tubes that a person has had at hand since their last mishap at this stage."""

    def is_in(self, sample: int, subject: int, plate: int) -> bool:
        """Whether a planned transfer can be relied on."""
        if sample in self.mishaps or plate in self.plates_in_use:
            return subject in self.made.get(sample, ())
        return True


@dataclass
class BenchLog:
    """One stage's steps at the bench, less those that were undone."""

    steps: list[Pipetted | Mishap | TubesFound] = field(default_factory=list)
    sealed: int = 0
    """How many steps came before the last results. Undoing those would change a call's meaning."""

    @property
    def can_undo(self) -> bool:
        return len(self.steps) > self.sealed

    def state(self, plate_map: PlateMap) -> BenchState:
        made: dict[int, set[int]] = defaultdict(set)
        mishaps: dict[int, Mishap] = {}
        strays, found = [], set()
        for step in self.steps:
            match step:
                case Pipetted(transfers=transfers):
                    for sample, subject in transfers:
                        made[sample].add(subject)
                        mishaps.pop(sample, None)
                        found.add(sample)
                case Mishap(sample=sample):
                    made[sample], mishaps[sample] = set(step.made), step
                    strays += [(sample, step.stray)] if step.stray else []
                    found.discard(sample)
                case TubesFound(samples):
                    found.update(samples)
                    for sample in mishaps.keys() & samples:
                        del mishaps[sample], made[sample]
        # Noting one tube's mishap is not using bench mode: the rest may have gone by the sheets.
        subjects = (subject for sample in made.keys() - mishaps.keys() for subject in made[sample])
        plates = {plate_map.sites[subject].plate for subject in subjects}
        return BenchState(dict(made), mishaps, strays, plates, found)
