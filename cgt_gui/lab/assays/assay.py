"""An assay: how its results are called, how far it may be pooled, and its volumes."""

import math
from collections.abc import Iterable
from dataclasses import astuple, dataclass, field, replace

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import UNNAMED, Rule
from cgt_gui.lab.assays.validation import Validation
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.names import check_name
from cgt_gui.lab.stages import Stage
from cgt_gui.pooling.dilution import Dilution
from cgt_gui.pooling.request import Accuracy, Costs, Request


@dataclass(frozen=True)
class Volumes:
    """How much is pipetted, and how much the vessels hold."""

    aliquot_ul: float = 10
    """From one tube into one pool. A batch takes more if its pools would lack `test_ul`."""
    retest_ul: float = 100
    tube_ul: float | None = 1000
    """What can be drawn from a sample's tube; None if the lab gave `test_ul` but not this."""
    well_ul: float | None = None
    """What a well holds; None for a deep-well plate of the batch's format."""
    test_ul: float | None = None
    """What a pool's test needs in each of its wells; None if the lab has not said."""

    def __post_init__(self) -> None:
        for volume in astuple(self):
            if volume is not None and not 0 < volume < math.inf:
                raise BadInput(f"A volume of {volume:g} µL is not possible.", "Give one above 0.")


def unsaid_volumes(has_test_volume: bool) -> Volumes:
    """What an assay's file means where it is silent. A usual tube need not suit a given test."""
    return Volumes(tube_ul=None) if has_test_volume else Volumes()


@dataclass(frozen=True)
class Assay:
    """All that stays the same from batch to batch."""

    name: str = "Standard"
    test: Rule = field(default_factory=Rule)
    """The kit's rule for one sample."""
    pool_test: Rule | None = None
    """The rule for pools; None for the kit's, allowing for dilution."""
    max_pool: int | None = 32
    """The largest pool that the lab has validated."""
    negatives: int = 1
    """How many negative pools it takes to clear a sample."""
    accuracy: Accuracy = field(default_factory=Accuracy)
    max_missed: float | None = None
    """The largest share of positives that the lab accepts to miss."""
    positive_cts: tuple[float, ...] = ()
    """Ct values of the lab's own positives, which show what dilution would lose."""
    volumes: Volumes = Volumes()
    is_max_pool_given: bool = False
    """False while `max_pool` is only the program's default."""
    detection_limit: float | None = None
    """The Ct at which the test detects 95% of samples."""
    pool_cost: float = 1
    """Of a pool's test, in retests."""
    transfer_cost: float = 0
    """Of one pipetting step, in retests."""
    apart: tuple[str, ...] = ()
    """Columns of the sample list: samples that differ in one never share a pool."""
    alone: tuple[tuple[str, str], ...] = ()
    """Each a column and a value: the samples that have it go into no pool."""
    simple_pools_only: bool = False
    """Whether a sample may go into one pool at most."""
    validation: Validation | None = None
    """The study behind `max_pool`."""
    lessons: dict[Kind, Lessons] = field(default_factory=dict)
    """What it was taught about the files of each method. A method that is not here is untaught."""
    mark_plates: bool = False
    """Whether plates that await results have their positive control in different wells."""
    looks_for: str = ""
    """What the test is for, in a client's words."""
    plate_key: str | None = None
    """The format that its batches start on, if it has one of its own."""

    def __post_init__(self) -> None:
        check_name(self.name, "assay")
        self.request(1, 0)  # the planner knows which limits make sense
        pooled = self.rule(Stage.POOLS).diseases
        if pooled != (UNNAMED,) and set(pooled) != set(self.diseases):
            raise BadSetting(
                "targets",
                "Pools and samples are tested for different diseases.",
                "Name the same diseases for both.",
            )

    @property
    def diseases(self) -> tuple[str, ...]:
        return self.test.diseases

    @property
    def named_diseases(self) -> tuple[str, ...]:
        """The diseases that get a result of their own in tables and reports."""
        return tuple(disease for disease in self.diseases if disease != UNNAMED)

    def check_complete(self) -> None:
        """Refuse an assay that could call no run, whatever is chosen at its import."""
        for rule in map(self.rule, Stage):
            rule.check_can_work()

    def rule(self, stage: Stage) -> Rule:
        if stage is Stage.RETESTS:
            return self.test
        return self.pool_test or replace(self.test, allows_for_dilution=True)

    def with_rule(self, stage: Stage, rule: Rule) -> "Assay":
        """The assay with another rule for one stage, and the other stage called as before."""
        if stage is Stage.POOLS:
            return replace(self, pool_test=rule)
        return replace(self, test=rule, pool_test=self.rule(Stage.POOLS))

    def with_lessons(self, kind: Kind, lessons: Lessons) -> "Assay":
        return replace(self, lessons=self.lessons | {kind: lessons})

    @property
    def dilution(self) -> Dilution | None:
        """What pooling loses can be told only from both the positives and the detection limit."""
        limit = self.detection_limit
        dilution = None if limit is None else Dilution(self.positive_cts, limit)
        return dilution if self.positive_cts else None

    def request(self, sample_count: int, prevalence: float) -> Request:
        return Request(
            sample_count,
            prevalence,
            max_pool=self.max_pool,
            max_splits=1 if self.simple_pools_only else None,
            negatives=self.negatives,
            accuracy=self.accuracy,
            max_missed=self.max_missed,
            costs=Costs(self.pool_cost, self.transfer_cost),
            dilution=self.dilution,
        )

    def with_limits_of(self, request: Request) -> "Assay":
        dilution = request.dilution or self
        return replace(
            self,
            max_pool=request.max_pool,
            simple_pools_only=self.simple_pools_only and request.max_splits == 1,
            negatives=request.negatives,
            accuracy=request.accuracy,
            max_missed=request.max_missed,
            pool_cost=request.costs.pool,
            transfer_cost=request.costs.transfer,
            positive_cts=dilution.positive_cts,
            detection_limit=dilution.detection_limit,
        )

    def with_more_rules(self, apart: Iterable[str], alone: Iterable[tuple[str, str]]) -> "Assay":
        return replace(
            self,
            apart=tuple(dict.fromkeys([*self.apart, *apart])),
            alone=tuple(dict.fromkeys([*self.alone, *alone])),
        )

    def validated_by(self, study: Validation) -> "Assay":
        return replace(self, max_pool=study.pool_size, is_max_pool_given=True, validation=study)


def parse_alone_rule(text: str) -> tuple[str, str]:
    """The column and the value of "Priority=urgent"."""
    column, sign, value = (part.strip() for part in text.partition("="))
    if not column or not sign:
        raise BadInput(
            f"“{text}” does not say which samples to test alone.",
            "Write a column and a value, as in Priority=urgent.",
        )
    return column, value
