"""What was recorded at the bench: which transfers were made, and what went wrong."""

from collections import defaultdict
from dataclasses import dataclass, field

from cgt_gui.lab.history.events import Mishap, Pipetted
from cgt_gui.lab.plates.plate_map import Layout, Place


@dataclass(frozen=True)
class BenchState:
    made: dict[int, set[int]]
    """The subjects that each sample has gone into."""
    mishaps: dict[int, Mishap]
    """Those that still stand: pipetting the tube afresh ends one."""
    strays: list[tuple[int, Place]]
    """Each sample that went into a well not its own, with that well."""
    plates_in_use: set[int]
    """Once bench mode is used on a plate, a transfer to it counts only if it is recorded."""

    def is_in(self, sample: int, subject: int, plate: int) -> bool:
        """Whether a planned transfer can be relied on."""
        if sample in self.mishaps or plate in self.plates_in_use:
            return subject in self.made.get(sample, ())
        return True


@dataclass
class BenchLog:
    steps: list[Pipetted | Mishap] = field(default_factory=list)
    sealed: int = 0
    """How many steps came before the last results. Undoing those would change a call's meaning."""

    @property
    def can_undo(self) -> bool:
        return len(self.steps) > self.sealed

    def state(self, layout: Layout) -> BenchState:
        made: dict[int, set[int]] = defaultdict(set)
        mishaps: dict[int, Mishap] = {}
        strays = []
        for step in self.steps:
            if isinstance(step, Pipetted):
                for sample, subject in step.transfers:
                    made[sample].add(subject)
                    mishaps.pop(sample, None)
            else:
                made[step.sample], mishaps[step.sample] = set(step.made), step
                strays += [(step.sample, step.stray)] if step.stray else []
        # Noting one tube's mishap is not using bench mode: the rest may have gone by the sheets.
        subjects = (subject for sample in made.keys() - mishaps.keys() for subject in made[sample])
        return BenchState(dict(made), mishaps, strays, {layout.places[at].plate for at in subjects})
