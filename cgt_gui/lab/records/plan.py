"""Everything about a batch that is fixed when it is planned."""

from dataclasses import dataclass, replace
from functools import cached_property

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.names import check_name, folded
from cgt_gui.lab.plates.formats import PLATE_FORMATS, PlateFormat
from cgt_gui.lab.plates.plate_map import PlateMap
from cgt_gui.lab.samples import Sample
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.stamp import Stamp
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.request import Family, Request


@dataclass(frozen=True)
class BatchPlan:
    """A batch's samples, assay, pools and plates."""

    name: str
    code: str
    """What the batch's barcode holds: unlike a name, it is short and safe on any keyboard."""
    stamp: Stamp
    samples: tuple[Sample, ...]
    assay: Assay
    """A copy, so that editing the assay changes no past result."""
    prevalence: float | None
    family: Family | None
    """None for a lab's own design."""
    pool_names: tuple[str, ...]
    pools: tuple[tuple[int, ...], ...]
    strips: tuple[int, ...]
    """The lengths of the runs of pools that a multichannel pipette fills together."""
    plate_map: PlateMap
    plate_key: str
    has_controls: bool
    expected_tests: float | None
    lower_bound: float | None
    is_practice: bool = False
    risks: tuple[float, ...] = ()
    """Each sample's own, where they differ. `prevalence` is then their mean."""
    parts: tuple[tuple[int, ...], ...] | None = None
    """The sets of samples that the assay's rules let share pools. None if all may."""
    expected_missed: float | None = None
    """The share of positives, where the assay says what its pools miss."""
    edition: int = 1
    """Goes up when a batch is planned again after papers were made, which are then out of date."""
    former_names: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_name(self.name, "batch")

    @cached_property
    def design(self) -> Design:
        return Design(len(self.samples), self.pools)

    @cached_property
    def request(self) -> Request:
        """The batch as the planner saw it."""
        request = self.assay.request(len(self.samples), self.prevalence or 0)
        return replace(request, risks=self.risks, parts=self.parts)

    @property
    def plate(self) -> PlateFormat:
        return PLATE_FORMATS[self.plate_key]

    @property
    def title(self) -> str:
        """The name, with a mark on a practice batch that no page or screen leaves off."""
        return f"{self.name} (made-up data)" if self.is_practice else self.name

    @property
    def barcode(self) -> str:
        """The batch's code, and from the second plan on which plan it is."""
        return self.code if self.edition == 1 else f"{self.code}V{self.edition}"

    @property
    def tag(self) -> str:
        """The name by which a results sheet or an instrument's file says what it was made for."""
        return _tag(self.name, self.edition)

    @cached_property
    def own_tags(self) -> frozenset[str]:
        """All that this plan's files may bear, folded. A new name leaves them as good as before."""
        return self._tags(self.edition)

    @cached_property
    def outdated_tags(self) -> frozenset[str]:
        """All that the files made for an earlier plan may bear, folded."""
        return frozenset().union(*map(self._tags, range(1, self.edition)))

    def _tags(self, edition: int) -> frozenset[str]:
        names = (_tag(name, edition) for name in (self.name, *self.former_names))
        return frozenset(map(folded, (*names, replace(self, edition=edition).barcode)))

    def pool_title(self, pool: int) -> str:
        """A pool's name for use in a sentence, where a lab's bare "31" would puzzle."""
        name = self.pool_names[pool]
        return f"Pool {name}" if name.isdigit() else name

    def pool_label(self, pool: int) -> str:
        """A pool's name, short enough for a well."""
        return self.pool_names[pool].removeprefix("Pool ")

    def subject_title(self, stage: Stage, subject: int) -> str:
        return self.pool_title(subject) if stage is Stage.POOLS else self.sample_ids[subject]

    def subject_names(self, stage: Stage) -> tuple[str, ...]:
        return self.pool_names if stage is Stage.POOLS else self.sample_ids

    @cached_property
    def sample_ids(self) -> tuple[str, ...]:
        return tuple(sample.id for sample in self.samples)


def _tag(name: str, edition: int) -> str:
    return name if edition == 1 else f"{name} v{edition}"
