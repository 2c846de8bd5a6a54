"""What a lab asks the planner for. Imports no numpy, so that `cgt` starts quickly."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from enum import StrEnum
from math import fsum, inf

from cgt_gui.errors import BadInput
from cgt_gui.pooling.design import Design
from cgt_gui.pooling.dilution import Dilution
from cgt_gui.wording import counted, percent

MAX_SAMPLES = 50_000
MAX_SPLITS = 16
"""The most pools that a planned design puts one sample into."""
DEFAULT_SEED = 2020
_HIGHEST_COST = 1e6

_SHARE = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[-+]?\d{1,3})?)\s*(%?)", re.I | re.A)


class Family(StrEnum):
    OPTIMISED = "optimised"
    DORFMAN = "dorfman"
    GRID = "grid"
    DOUBLY_CONSTANT = "doubly-constant"
    CONSTANT_TESTS = "constant-tests"
    BERNOULLI = "bernoulli"
    INDIVIDUAL = "individual"

    @property
    def label(self) -> str:
        return {
            Family.OPTIMISED: "Optimised design",
            Family.DORFMAN: "Simple pools",
            Family.GRID: "Rows and columns",
            Family.DOUBLY_CONSTANT: "Random, doubly constant",
            Family.CONSTANT_TESTS: "Random, constant tests per sample",
            Family.BERNOULLI: "Random, Bernoulli",
            Family.INDIVIDUAL: "No pooling",
        }[self]

    @property
    def is_random(self) -> bool:
        return self is Family.DOUBLY_CONSTANT or self.has_random_pool_sizes

    @property
    def has_random_pool_sizes(self) -> bool:
        return self in (Family.CONSTANT_TESTS, Family.BERNOULLI)


_SPLITS_OF_FAMILY = {Family.DORFMAN: 1, Family.GRID: 2}


def parse_share(text: str, name: str) -> float:
    """Read "2.7%", "2,7 %" or "0.027". `name` says what it is, for the refusal."""
    match = _SHARE.fullmatch(" ".join(text.split()))
    if match is None:
        raise BadInput(
            f"The {name} “{text}” is not a number.",
            "Write a percentage such as 2.7%, or a fraction such as 0.027.",
        )
    number = Decimal(match[1].replace(",", "."))
    if not match[2] and 1 < number <= 100:
        raise BadInput(
            f"A {name} of {match[1]} is outside 0–100%: without a % sign it is a fraction.",
            f"If you mean {match[1]} per cent, write {match[1]}% or {number / 100}.",
        )
    share = float(number / 100 if match[2] else number)
    _check_share(share, name)
    return abs(share)  # "-0" is 0


def parse_prevalence(text: str) -> float:
    return parse_share(text, "prevalence")


def _check_share(share: float, name: str) -> None:
    if not 0 <= share <= 1:
        raise BadInput(
            f"A {name} of {100 * share:g}% is outside 0–100%.", f"Give a {name} from 0% to 100%."
        )


def check_sample_count(count: int) -> None:
    if count < 1:
        raise BadInput("There are no samples.", "Give at least one sample.")
    if count > MAX_SAMPLES:
        raise BadInput(
            f"{count:,} samples are too many for one batch.",
            f"Split them into batches of at most {MAX_SAMPLES:,}.",
        )


def check_at_least_one(value: float | None, name: str) -> None:
    if value is not None and not 1 <= value < inf:
        raise BadInput(f"The {name} cannot be {value}.", "Give a number of 1 or more.")


@dataclass(frozen=True)
class Accuracy:
    """How good the test is: on a pool, and on one sample alone. Shares from 0 to 1."""

    sensitivity: float = 1.0
    specificity: float = 1.0
    individual_sensitivity: float = 1.0
    individual_specificity: float = 1.0

    def __post_init__(self) -> None:
        for field in fields(self):
            name = field.name.replace("individual_", "retest ")
            _check_share(getattr(self, field.name), name)
        for tested, sensitivity, specificity in (
            ("pool", self.sensitivity, self.specificity),
            ("retest", self.individual_sensitivity, self.individual_specificity),
        ):
            if sensitivity + specificity <= 1:
                raise BadInput(
                    f"A {tested} sensitivity of {percent(sensitivity)} with a specificity of "
                    f"{percent(specificity)} is no better than tossing a coin.",
                    "Check both figures against the assay's validation.",
                )

    @property
    def is_perfect(self) -> bool:
        return self == Accuracy()


@dataclass(frozen=True)
class Costs:
    """What a pool's test and one pipetting step cost, where a retest costs 1."""

    pool: float = 1
    transfer: float = 0

    def __post_init__(self) -> None:
        if not 0 < self.pool <= _HIGHEST_COST:
            raise BadInput(
                f"A pool's test cannot cost {self.pool:g} retests.",
                "Give a cost above 0: 1 if it costs the same as a retest.",
            )
        if not 0 <= self.transfer <= _HIGHEST_COST:
            raise BadInput(
                f"A pipetting step cannot cost {self.transfer:g} retests.",
                "Give a cost from 0: 0.01 if 100 steps are worth one test.",
            )

    def of(self, design: Design, tests: float) -> float:
        """The cost of a batch that takes so many tests, its pools' included."""
        return tests + (self.pool - 1) * len(design.pools) + self.transfer * design.transfers


@dataclass(frozen=True)
class Request:
    """A batch as the planner sees it, and the limits and wishes that its design must meet."""

    sample_count: int
    prevalence: float
    """The samples' mean risk of being positive."""
    max_pool: int | None = 32
    max_splits: int | None = None
    negatives: int = 1
    """Negative pools needed to clear a sample."""
    family: Family = Family.OPTIMISED
    splits: int | None = None
    pool_size: float | None = None
    """Whole, except in the families where it is a mean."""
    pool_count: int | None = None
    accuracy: Accuracy = Accuracy()
    seed: int = DEFAULT_SEED
    rack_places: tuple[tuple[int, int, int], ...] | None = None
    """Each sample's (rack, row, column) from 0. None: 8 × 12 racks, filled down the columns."""
    max_missed: float | None = None
    """The largest share of positives that the lab accepts to miss, with the follow-up."""
    risks: tuple[float, ...] = ()
    """Each sample's own, where they differ. Set them through `with_risks`."""
    parts: tuple[tuple[int, ...], ...] | None = None
    """The sets of samples that may share pools. One in no set is tested alone. None: all may."""
    costs: Costs = Costs()
    dilution: Dilution | None = None

    def __post_init__(self) -> None:
        self._check_ranges()
        self._check_splits()
        self._check_pools()

    @property
    def fixes_parameters(self) -> bool:
        return (self.splits, self.pool_size, self.pool_count) != (None, None, None)

    @property
    def pool_limit(self) -> int:
        """The largest pool that is both allowed and possible."""
        return min(self.max_pool or self.sample_count, self.sample_count)

    @property
    def split_choices(self) -> range:
        """The numbers of pools per sample that a design may use."""
        if fixed := self.splits or _SPLITS_OF_FAMILY.get(self.family):
            return range(fixed, fixed + 1)
        return range(self.negatives, min(self.max_splits or MAX_SPLITS, MAX_SPLITS) + 1)

    @property
    def poolable(self) -> Sequence[Sequence[int]]:
        """The sets of samples within which pools are made."""
        if self.parts is None:
            return [range(self.sample_count)]
        return [part for part in self.parts if len(part) > 1]

    @property
    def is_test_perfect(self) -> bool:
        return self.accuracy.is_perfect and self.dilution is None

    def with_risks(self, risks: Sequence[float]) -> "Request":
        """The request for samples with these risks."""
        if len(set(risks)) == 1:
            return replace(self, sample_count=len(risks), prevalence=risks[0], risks=())
        mean = fsum(risks) / len(risks)
        return replace(self, sample_count=len(risks), prevalence=mean, risks=tuple(risks))

    def of_samples(self, samples: Sequence[int]) -> "Request":
        """The request for just these samples, which may all share pools, counted anew from 0."""
        some = replace(self, sample_count=len(samples), risks=(), parts=None, rack_places=None)
        return some.with_risks([self.risks[sample] for sample in samples]) if self.risks else some

    def left_to_the_planner(self) -> "Request":
        """The same batch and limits, with no family or parameter fixed."""
        return replace(self, family=Family.OPTIMISED, splits=None, pool_size=None, pool_count=None)

    def without_false_negatives(self) -> "Request":
        """For judging designs: a false negative saves tests, and must not count in their favour."""
        return replace(
            self, accuracy=Accuracy(specificity=self.accuracy.specificity), dilution=None
        )

    def _check_ranges(self) -> None:
        check_sample_count(self.sample_count)
        for risk in (min(self.risks), max(self.risks)) if self.risks else ():
            _check_share(risk, "risk")
        _check_share(self.prevalence, "prevalence")
        _check_share(self.max_missed or 0, "limit on missed positives")
        check_at_least_one(self.max_pool, "pool limit")
        check_at_least_one(self.max_splits, "limit on pools per sample")
        check_at_least_one(self.negatives, "number of negative pools needed")
        check_at_least_one(self.splits, "number of pools per sample")
        check_at_least_one(self.pool_size, "pool size")
        check_at_least_one(self.pool_count, "number of pools")
        if self.seed < 0:
            raise BadInput(f"The seed cannot be {self.seed}.", "Give a whole number from 0.")
        if self.rack_places is not None and len(self.rack_places) != self.sample_count:
            raise BadInput(
                f"There are {counted(len(self.rack_places), 'rack position')} for "
                f"{counted(self.sample_count, 'sample')}.",
                "Give every sample its place in a rack, or none of them.",
            )

    def _check_splits(self) -> None:
        own = _SPLITS_OF_FAMILY.get(self.family)
        if own and self.splits not in (None, own):
            raise BadInput(
                f"The {self.family} family has {counted(own, 'pool')} per sample, "
                f"not {self.splits}.",
                "Leave out the pools per sample (splits), or choose another family.",
            )
        splits = own or self.splits
        limit = min(self.max_splits or MAX_SPLITS, MAX_SPLITS)
        if splits and splits > limit:
            raise BadInput(
                f"{splits} pools per sample (splits) are above the limit of {limit}.",
                "Use fewer pools per sample"
                + (", or raise the limit." if self.max_splits else "."),
            )
        if self.negatives > (splits or limit):
            raise BadInput(
                f"No sample can have {self.negatives} negative pools (negatives) with at most "
                f"{counted(splits or limit, 'pool')} per sample (splits).",
                "Ask for fewer negative pools, or allow more pools per sample.",
            )

    def _check_pools(self) -> None:
        size = self.pool_size
        if size and self.max_pool and size > self.max_pool:
            raise BadInput(
                f"A pool size of {size:g} is above the pool limit of {self.max_pool} (max pool).",
                "Use smaller pools, or raise the limit if the assay is validated for it.",
            )
        if size and size % 1 and not self.family.has_random_pool_sizes:
            raise BadInput(f"A pool cannot hold {size:g} samples.", "Give a whole pool size.")
        if self.pool_count and self.pool_count > MAX_SPLITS * self.sample_count:
            raise BadInput(
                f"{self.pool_count:,} pools are too many for "
                f"{counted(self.sample_count, 'sample')}.",
                "Use fewer pools, or leave their number to the planner.",
            )
        if self.pool_count and len(self.poolable) > 1:
            raise BadInput(
                "The number of pools cannot be fixed where samples are kept apart.",
                "Fix the pool size instead, or leave both to the planner.",
            )
        if self.family is Family.INDIVIDUAL and self.fixes_parameters:
            raise BadInput(
                "Individual testing has no pools, so no pool size, pools or splits can be fixed.",
                "Leave those out, or choose another family.",
            )
