"""A file's rows as they stand on the plate map: which belong to which test, or to which control."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.importing.rows import Gathered, Row
from cgt_gui.lab.plates.plate_map import Site
from cgt_gui.lab.records.facts import Rows
from cgt_gui.lab.stages import Stage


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
    wells: Mapping[str, Row] = field(default_factory=dict)
    """All that a file by well has for the plate."""
    left_out: Rows | None = None
    """The earlier tests that a list still holds."""
    seems_taken_by: Mapping[int, str] = field(default_factory=dict)
    """The tests whose rows seem to be another batch's, each with that batch."""
    other_work: frozenset[str] = frozenset()
    """The labels of the rows left over that are plainly other batches' tests."""

    @property
    def is_by_well(self) -> bool:
        return self.strangers is not None


class WrongWell(BadInput):
    """A name stands in a well other than its own."""


def gathered_at(site: Site, wells: Mapping[str, Row]) -> Gathered:
    """The rows that a file has for a site's wells."""
    rows = tuple(wells[well] for well in site.wells if well in wells)
    return Gathered(rows, is_whole=len(rows) == len(site.wells))
