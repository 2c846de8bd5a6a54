"""The record of what going back to a backup undid."""

from dataclasses import dataclass
from datetime import datetime

from cgt_gui.lab.records.papers import Exported
from cgt_gui.lab.records.verdicts import State, States
from cgt_gui.lab.stages import Stage

IN_DOUBT_IF_LOST = (State.RETEST, State.POSITIVE, State.INCONCLUSIVE, State.WITHDRAWN)
"""The states from which no restore may take a sample back to a negative in silence."""


@dataclass(frozen=True)
class Restored:
    """The batch went back to a backup. This keeps what the steps that were lost had shown."""

    lost_steps: int
    last_lost: datetime
    states: States
    exports: tuple[Exported, ...] = ()
    unpipetted: tuple[tuple[Stage, int], ...] = ()
    """The samples whose tubes had a problem, or were skipped, by the steps that were lost."""
    had_other_plan: bool = False
    """Whether a new plan was lost, so that the pools on the bench may not be the stored ones."""
    had_other_wells: bool = False
    """Whether the retests' wells were lost, so that the same wells may be given out anew."""
    lost_tubes: tuple[str, ...] = ()
    """The IDs of the samples that the lost steps had added."""
    lost_batch: str = ""
    """If the steps were those of a lost batch with this one's name or samples, its name."""
