"""The moves of a multichannel pipette that make a rows-and-columns design."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

from cgt_gui.lab.plates.formats import well_position
from cgt_gui.lab.plates.laying_out import suits_multichannel
from cgt_gui.lab.plates.plate_map import Place
from cgt_gui.lab.plates.racks import RackPlace, in_list_order, listed_places
from cgt_gui.lab.records.events import Transfer
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.request import Family


@dataclass(frozen=True)
class Move:
    """Neighbouring tubes into neighbouring wells, first into first."""

    transfers: tuple[Transfer, ...]
    sources: tuple[RackPlace, ...]
    targets: tuple[Place, ...]

    @property
    def source_words(self) -> str:
        return f"{self.sources[0].rack}, {_stretch([each.well for each in self.sources])}"

    @property
    def target_words(self) -> str:
        return f"plate {self.targets[0].plate}, {_stretch([each.well for each in self.targets])}"


def tube_places(plan: BatchPlan) -> list[RackPlace]:
    """As the planner took them to be."""
    return listed_places(plan.samples) or in_list_order(len(plan.samples))


def multichannel_moves(plan: BatchPlan) -> list[Move]:
    """Empty for a design that a multichannel pipette cannot help with."""
    if plan.family is not Family.GRID or not suits_multichannel(
        plan.plate, plan.assay.rule(Stage.POOLS)
    ):
        return []
    tubes, moves = tube_places(plan), []
    for first, end in pairwise(accumulate(plan.strips, initial=0)):
        ways = [list(_runs(plan, tubes, range(first, end), axis)) for axis in (0, 1)]
        for run in min(ways, key=len):
            sources = tuple(tubes[sample] for sample, _ in run)
            targets = tuple(plan.plate_map.sites[pool].places[0] for _, pool in run)
            moves.append(Move(run, sources, targets))
    return moves


def _runs(
    plan: BatchPlan, tubes: list[RackPlace], strip: range, axis: int
) -> Iterator[tuple[Transfer, ...]]:
    """A strip's transfers, grouped for a pipette held along the rack's columns (0) or rows (1)."""
    lines: dict[tuple[str, int, int], list[Transfer]] = defaultdict(list)
    for pool in strip:
        for sample in plan.pools[pool]:
            position = well_position(tubes[sample].well)
            assert position
            lines[tubes[sample].rack, position[1 - axis], position[axis] - pool].append(
                (sample, pool)
            )
    for _, transfers in sorted(lines.items()):
        # A gap may hold another pool's tube, so a move never spans one.
        for _, run in groupby(enumerate(transfers), key=lambda item: item[1][1] - item[0]):
            yield tuple(transfer for _, transfer in run)


def _stretch(wells: list[str]) -> str:
    return wells[0] if len(wells) == 1 else f"{wells[0]}–{wells[-1]}"
