"""What a run made of each test and each control."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.measurements import Call, Flag, Kind, Says, Value, ct_in
from cgt_gui.lab.plates.outline import PlateName
from cgt_gui.lab.plates.plate_map import Site

_WORST_FIRST = (Call.POSITIVE, Call.INCONCLUSIVE, Call.INVALID, Call.NEGATIVE)


class Reading(NamedTuple):
    """One value of one target, and its call."""

    target: str
    diseases: tuple[str, ...]
    well: str | None
    value: Value
    compared: float | None
    """What the formula made of the value; None where that is no finite number."""
    call: Call
    flags: tuple[Flag, ...] = ()
    is_borderline: bool = False
    """A pool's Ct that lies past the cutoff by no more than dilution would delay it."""

    @property
    def has_signal(self) -> bool:
        """Whether it speaks against a negative, whatever became of its test."""
        return self.call.is_reactive or self.is_borderline

    @property
    def is_sound(self) -> bool:
        """Whether the instrument stands by the value well enough for it to pass a control."""
        if any(flag.says is Says.NEGATIVE and not flag.is_shared for flag in self.flags):
            return False
        return not self.is_flagged(Says.NO_CURVE, Says.INCONCLUSIVE, Says.INVALID)

    def is_flagged(self, *words: Says) -> bool:
        return any(flag.says in words for flag in self.flags)


class Fault(StrEnum):
    """Why a test's values do not count as they stand."""

    NOT_IN_FILE = "not-in-file"
    WELL_MISSING = "well-missing"
    CONTROL_FAILED = "control-failed"
    INTERNAL_CONTROL = "internal-control"
    NAMED_AS_CONTROL = "named-as-control"
    TUBE_MISSING = "tube-missing"
    NOT_PIPETTED = "not-pipetted"
    STRAY_TUBE = "stray-tube"


@dataclass(frozen=True)
class Attempt:
    """One pool's or sample's test in one run, with a call for each disease."""

    calls: dict[str, Call]
    readings: tuple[Reading, ...] = ()
    internal_control: tuple[Reading, ...] = ()
    fault: Fault | None = None
    kind: Kind = Kind.CALL
    formula: str = OWN_VALUE
    old_evidence: str = ""
    """The words that storage format 1 kept in place of readings."""

    @property
    def call(self) -> Call:
        """The gravest of its calls."""
        return min(self.calls.values(), key=_WORST_FIRST.index)

    @property
    def is_valid(self) -> bool:
        return all(call.is_valid for call in self.calls.values())

    @property
    def has_negative(self) -> bool:
        return Call.NEGATIVE in self.calls.values()

    def readings_for(self, disease: str) -> list[Reading]:
        return [reading for reading in self.readings if disease in reading.diseases]

    def readings_behind(self, call: Call) -> list[Reading]:
        """The readings for the diseases that have this call."""
        diseases = {disease for disease, each in self.calls.items() if each is call}
        return [reading for reading in self.readings if diseases.intersection(reading.diseases)]

    def ct_of(self, reading: Reading) -> float | None:
        """The Ct of one of its readings, if that amplified."""
        return ct_in(reading.value, self.kind)

    def cts(self, readings: Iterable[Reading]) -> list[float]:
        """The Ct values of those among its readings that amplified."""
        return [ct for ct in map(self.ct_of, readings) if ct is not None]

    def has_signal(self, disease: str) -> bool:
        """Whether anything in it speaks against a negative, even if it is void."""
        readings = self.readings_for(disease)
        return self.calls[disease].is_reactive or any(each.has_signal for each in readings)

    def has_amplified(self, disease: str | None = None) -> bool:
        """Whether it has a signal or any Ct, however late: for one disease, or else for any."""
        if disease is None:
            return any(self.has_amplified(each) for each in self.calls)
        return self.has_signal(disease) or bool(self.cts(self.readings_for(disease)))

    def voided(self, fault: Fault, only: Call | None = None) -> "Attempt":
        """The attempt with its calls, or `only` those of one kind, made invalid."""
        void = [disease for disease, call in self.calls.items() if only in (None, call)]
        if not void:
            return self
        return replace(self, calls=self.calls | dict.fromkeys(void, Call.INVALID), fault=fault)


@dataclass(frozen=True)
class ControlCheck:
    """A control's values, and whether they are what the kit expects."""

    control: Control
    site: Site | None
    """None for a control that a list of results names, but that is on no plate of ours."""
    attempt: Attempt
    passed: bool


@dataclass(frozen=True)
class ValidityCheck:
    """One of the kit's validity rules, tried on one target."""

    comparison: str
    target: str
    passed: bool
    means: dict[str, float | None] = field(default_factory=dict)
    """Of each control that it names; None where that is no finite number."""


@dataclass(frozen=True)
class PlateCheck:
    """All that a plate had to pass in one run."""

    plate: int | None
    controls: tuple[ControlCheck, ...] = ()
    validity: tuple[ValidityCheck, ...] = ()
    seems_to_be: tuple[PlateName, ...] = ()
    """The other plates whose controls the file fits, where it does not fit this one's."""

    @property
    def passed(self) -> bool:
        are_controls_good = all(each.passed for each in self.controls)
        is_valid = all(each.passed for each in self.validity)
        return are_controls_good and is_valid and not self.seems_to_be
