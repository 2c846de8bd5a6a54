"""The record of what going back to a backup undid."""

from dataclasses import dataclass, field
from datetime import datetime

from cgt_gui.lab.plates.plate_map import Site
from cgt_gui.lab.records.papers import Exported
from cgt_gui.lab.records.verdicts import States
from cgt_gui.lab.stages import Stage


@dataclass(frozen=True)
class TubeResults:
    """What lost steps had found and reported of tubes that the batch no longer has."""

    ids: tuple[str, ...]
    """The samples are numbered as they stand here."""
    states: States
    exports: tuple[Exported, ...]


@dataclass(frozen=True)
class Restored:
    """The batch went back to a backup. This keeps what the steps that were lost had shown."""

    lost_steps: int
    """Counted as the history showed them."""
    last_lost: datetime
    states: States
    """All but those of samples that were waiting or cleared."""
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
    retest_sites: dict[str, Site] = field(default_factory=dict)
    """Where the lost retest lists put each sample, by its folded ID. Format 2 did not keep it."""
    is_unreadable: bool = False
    """Whether the steps were damaged, so that `states` is only the worst that they could hold."""
    tube_results: tuple[TubeResults, ...] = ()
    """Those of the lost tubes, which count again once the tubes are added again."""
