"""Step 1: from samples and a design to a batch."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from itertools import count

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.bench.codes import new_code
from cgt_gui.lab.bench.volumes import samples_in_a_well, with_enough_in_each_pool
from cgt_gui.lab.columns import RiskColumn, pooling_parts
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384, PLATE_FORMATS, PlateFormat
from cgt_gui.lab.plates.laying_out import check_fits, count_plates, fitting_plate, lay_out
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.plates.plate_map import PlateMap
from cgt_gui.lab.plates.racks import listed_places
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.samples import Sample, check_samples, numbered_samples
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.options import Option, describe
from cgt_gui.pooling.planner import Plan, assess, plan
from cgt_gui.pooling.request import Request
from cgt_gui.readers.designs import OwnDesign
from cgt_gui.store.store import Store
from cgt_gui.wording import listed
from cgt_gui.workflow.stamp import stamp_now


@dataclass(frozen=True)
class BatchRequest:
    """All that a technician says about a new batch, apart from its design."""

    name: str
    samples: tuple[Sample, ...]
    assay: Assay
    prevalence: float | None
    plate: PlateFormat = PLATE_96
    has_controls: bool = True
    is_practice: bool = False
    start_well: str | None = None
    """Where the first plate starts, if it is shared with other work."""
    risk_column: RiskColumn | None = None
    """With one, `prevalence` is that of the samples to which it gives no risk."""
    awaited: tuple[PlateOutline, ...] = ()
    """The lab's plates that await results. Marked plates are made to differ from these."""

    @cached_property
    def request(self) -> Request:
        """What the planner is asked: the assay's limits and rules, and no well to overflow."""
        assay, samples = self.assay, self.samples
        in_a_well = samples_in_a_well(assay.volumes, self.plate)
        request = replace(
            assay.request(len(samples), self.prevalence or 0),
            max_pool=min(assay.max_pool or in_a_well, in_a_well),
            rack_places=rack_places(samples),
            parts=pooling_parts(samples, assay),
        )
        risks = self.risk_column and self.risk_column.risks(samples, self.prevalence)
        return request.with_risks(risks) if risks else request


def rack_places(samples: Sequence[Sample]) -> tuple[tuple[int, int, int], ...] | None:
    """Each sample's rack, row and column, if the list gives every tube a place of its own."""
    if not (places := listed_places(samples)):
        return None
    racks = {name: at for at, name in enumerate(dict.fromkeys(place.rack for place in places))}
    return tuple((racks[place.rack], *PLATE_384.positions[place.well]) for place in places)


def samples_for_own(own: OwnDesign, given: tuple[Sample, ...]) -> tuple[Sample, ...]:
    """The design's samples, with what the batch's list says of each. A bare count gives way."""
    if given == numbered_samples(len(given)):
        return own.samples
    known = {folded(sample.id): sample for sample in given}
    designed = {folded(sample.id): sample for sample in own.samples}
    if odd := [
        each.id for key, each in (known | designed).items() if (key in known) != (key in designed)
    ]:
        raise BadInput(
            f"The design and the sample list differ: {listed(odd, 3)} stand in only one of them.",
            "Choose the design for these samples, or go back and give just a count.",
        )
    return tuple(known[key] for key in designed)


def assess_own(own: OwnDesign, request: Request) -> Plan:
    assessed = assess(Design(len(own.samples), own.pools), request)
    return replace(assessed, pool_names=own.pool_names)


def with_follow_up(option: Option) -> Plan:
    """The plan as a batch keeps it: the follow-up's retests are tests that the lab will run."""
    return replace(
        option.plan, expected_tests=option.tests_with_follow_up, missed=option.missed or None
    )


def fitted_to_wells(pooling: Plan, order: BatchRequest) -> Plan:
    """The plan, or if it overflows the order's plate, one of its kind with smaller pools."""
    design = pooling.design
    if not pooling.family or design.largest_pool <= samples_in_a_well(
        order.assay.volumes, order.plate
    ):
        return pooling
    request = replace(order.request, family=pooling.family, max_splits=design.most_splits)
    return with_follow_up(describe("", plan(request), request))


def plate_for(assay: Assay, last: PlateFormat = PLATE_96, keeps_last: bool = False) -> PlateFormat:
    """The format that a batch starts on: the assay's own, or else the last batch's, if it fits."""
    own = None if keeps_last else PLATE_FORMATS.get(assay.plate_key or "")
    return fitting_plate([assay.rule(stage) for stage in Stage], own or last)


def plates_for(order: BatchRequest, pooling: Plan) -> int:
    """How many whole plates the pools take."""
    rule, is_marked = order.assay.rule(Stage.POOLS), order.assay.mark_plates
    return count_plates(pooling.strips, order.plate, rule, order.has_controls, is_marked)


def _plate_map(order: BatchRequest, pooling: Plan) -> PlateMap:
    return lay_out(
        range(len(pooling.design.pools)),
        order.plate,
        order.assay.rule(Stage.POOLS),
        order.has_controls,
        pooling.strips,
        start_well=order.start_well,
        marked_among=order.awaited if order.assay.mark_plates else None,
    )


def draw_up(order: BatchRequest, pooling: Plan) -> BatchPlan:
    """The plan of a batch, not yet stored."""
    check_samples(order.samples)
    check_fits(order.plate, order.assay.test, order.has_controls)  # or the retests would fail
    request = order.request
    has_estimate = order.prevalence is not None or order.risk_column is not None
    drawn_up = BatchPlan(
        name=order.name.strip(),
        code=new_code(),
        stamp=stamp_now(),
        samples=order.samples,
        assay=order.assay,
        prevalence=request.prevalence if has_estimate else None,
        family=pooling.family,
        pool_names=pooling.pool_names,
        pools=pooling.design.pools,
        strips=pooling.strips,
        plate_map=_plate_map(order, pooling),
        plate_key=order.plate.key,
        has_controls=order.has_controls,
        expected_tests=float(pooling.expected_tests) if has_estimate else None,
        lower_bound=float(pooling.lower_bound) if has_estimate else None,
        is_practice=order.is_practice,
        risks=request.risks,
        parts=request.parts,
        expected_missed=pooling.missed if has_estimate else None,
    )
    return with_enough_in_each_pool(drawn_up)


def free_name(store: Store, stem: str | None = None) -> str:
    """A name for a new batch: today's date, unless a stem is given."""
    stem = stem or f"Batch {date.today()}"
    names = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
    return next(name for name in names if store.is_name_free(name))


def last_batch(store: Store) -> Batch | None:
    """The newest real one, unless it cannot be read."""
    newest = next((each for each in store.catalogue.batches() if not each.is_practice), None)
    with suppress(BadInput):
        return store.load(newest.name) if newest else None
    return None
