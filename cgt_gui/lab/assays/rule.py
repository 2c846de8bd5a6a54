"""A kit's rule for one test: how it is laid out, and how its values are called."""

from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext, suppress
from dataclasses import dataclass, field, replace
from enum import StrEnum

from cgt_gui.errors import BadSetting
from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control, check_controls
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.formula import OWN_VALUE, parse_comparison, parse_formula
from cgt_gui.lab.measurements import Kind, Pointer
from cgt_gui.lab.names import folded
from cgt_gui.wording import counted, listed

UNNAMED = ""
"""The disease of an assay that names none."""

# No kit stops this early, so a lower figure is a signal's cutoff given for the wrong file.
LOWEST_CT_CUTOFF = 10
MOST_WELLS_PER_TEST = 8


class MissingCutoff(BadSetting):
    """Told apart so that the command line can name its option."""


class Fill(StrEnum):
    """The way in which tests follow one another on a plate."""

    COLUMNS = "columns"
    ROWS = "rows"


@dataclass(frozen=True)
class Target:
    """A read that counts, and the disease that it shows."""

    name: str
    disease: str = UNNAMED
    cutoffs: Cutoffs | None = None
    """None for those of its rule."""


@dataclass(frozen=True)
class AwaitedCutoff:
    """What is known of a cutoff whose number is given anew with each import."""

    grey_zone: float = 0
    is_competitive: bool = False


@dataclass(frozen=True)
class Rule:
    """How to run and call a test. It may be unfinished, as a new assay's is, until an import."""

    kind: Kind = Kind.CT
    targets: tuple[Target, ...] = ()
    cutoffs: Cutoffs = field(default_factory=Cutoffs)
    internal_control: str | None = None
    internal_control_valid: Threshold | None = None
    needed: dict[str, int] = field(default_factory=dict)
    """How many targets make each disease positive, where that is more than one."""
    ignore: tuple[str, ...] = ()
    reference: str | None = None
    """The read to subtract from each signal: a reference wavelength."""
    formula: str = OWN_VALUE
    valid: tuple[str, ...] = ()
    """Comparisons of the controls that each plate must meet."""
    wells_per_test: int = 1
    fill: Fill = Fill.COLUMNS
    controls: tuple[Control, ...] = USUAL_CONTROLS
    allows_for_dilution: bool = False
    """The cutoffs are for one sample, so a pool that amplified just past them is inconclusive."""
    awaited: AwaitedCutoff | None = None
    pointer: Pointer | None = None

    def __post_init__(self) -> None:
        check_controls(self.controls)
        self._check_reads()
        self._check_names()
        if self.kind is Kind.CT and self.formula == OWN_VALUE:
            self._check_ct_cutoffs()
        if not 1 <= self.wells_per_test <= MOST_WELLS_PER_TEST:
            raise BadSetting(
                "wells_per_test",
                f"A test cannot have {self.wells_per_test} wells.",
                f"Give from 1 to {MOST_WELLS_PER_TEST}.",
            )

    @property
    def target_names(self) -> tuple[str, ...]:
        return tuple(target.name for target in self.targets)

    @property
    def read_names(self) -> tuple[str, ...]:
        """Every read that a test needs."""
        helpers = (self.internal_control, self.reference)
        return (*self.target_names, *(name for name in helpers if name is not None))

    @property
    def diseases(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(target.disease for target in self.targets)) or (UNNAMED,)

    @property
    def all_cutoffs(self) -> list[Cutoffs]:
        """Each different pair of cutoffs, once."""
        return list(dict.fromkeys(map(self.cutoffs_of, self.targets))) or [self.cutoffs]

    @property
    def uses_controls(self) -> bool:
        """Whether the value that is compared depends on the controls."""
        return bool(parse_formula(self.formula).names - {OWN_VALUE})

    @property
    def is_blank(self) -> bool:
        """Whether nothing has been said yet about how to call a test."""
        return self.kind is Kind.CT and not self.read_names and self.cutoffs == Cutoffs()

    def cutoffs_of(self, target: Target) -> Cutoffs:
        return target.cutoffs or self.cutoffs

    def with_cutoffs(self, cutoffs: Cutoffs) -> "Rule":
        """The rule with these cutoffs for every target, meant for just what it tests."""
        targets = tuple(replace(target, cutoffs=None) for target in self.targets)
        return replace(
            self, targets=targets, cutoffs=cutoffs, allows_for_dilution=False, awaited=None
        )

    def with_targets(self, names: Sequence[str]) -> "Rule":
        """The rule for just these reads. Those that it knows keep their disease and cutoffs."""
        known = {folded(target.name): target for target in self.targets}
        targets = tuple(
            replace(known.get(folded(name), Target(name)), name=name)
            for name in dict.fromkeys(names)
        )
        ignore = tuple(name for name in self.ignore if folded(name) not in map(folded, names))
        return replace(self, targets=targets, ignore=ignore)

    def for_kind(self, kind: Kind) -> "Rule":
        """The rule for this kind of value. Of another, just the layout holds, not the cutoffs."""
        if kind is self.kind:
            return self
        controls = tuple(replace(control, internal_control=None) for control in self.controls)
        return Rule(
            kind,
            targets=tuple(replace(target, cutoffs=None) for target in self.targets),
            needed=self.needed,
            ignore=self.ignore,
            wells_per_test=self.wells_per_test,
            fill=self.fill,
            controls=controls,
            pointer=self.pointer,
        )

    def with_target_cutoffs(self, cutoffs: Sequence[Cutoffs]) -> "Rule":
        """The rule with a pair of cutoffs for each of its targets, in their order."""
        if len(set(cutoffs)) == 1:
            return self.with_cutoffs(cutoffs[0])
        pairs = zip(self.targets, cutoffs, strict=True)
        targets = tuple(replace(target, cutoffs=each) for target, each in pairs)
        return replace(self.with_cutoffs(Cutoffs()), targets=targets)

    def targets_for(self, disease: str) -> list[Target]:
        return [target for target in self.targets if target.disease == disease]

    def check_can_work(self) -> None:
        """Refuse a rule to be saved that no choice at an import could complete."""
        with suppress(MissingCutoff) if self.awaited else nullcontext():
            self.check_complete()
        if len(self.diseases) > 1 and (unnamed := self.targets_for(UNNAMED)):
            raise BadSetting(
                "targets",
                f"The target {unnamed[0].name} names no disease, though others do.",
                "Give every target its disease, or none.",
            )
        spellings = Counter(map(folded, self.diseases))
        if alike := [disease for disease in self.diseases if spellings[folded(disease)] > 1]:
            raise BadSetting(
                "targets",
                f"The diseases {listed(alike)} look alike.",
                "Spell each one way.",
            )
        for disease, needed in self.needed.items():
            if not 1 <= needed <= (count := len(self.targets_for(disease))):
                raise BadSetting(
                    "needed",
                    f"{disease or 'A test'} cannot need {needed} of {counted(count, 'target')}.",
                    "List the targets, and give a number from 1 to their count.",
                )
        if self.internal_control_valid and not self.internal_control:
            raise BadSetting(
                "internal_control_valid",
                "There is a limit for the internal control, but no internal control.",
                "Name its read, or leave out the limit.",
            )
        has_numbers = self.all_cutoffs != [Cutoffs()] or self.formula != OWN_VALUE or self.valid
        if self.kind is Kind.CALL and (has_numbers or self.internal_control_valid):
            raise BadSetting(
                "values",
                "Calls are taken as they are, so no cutoff, formula or validity rule applies.",
                "Leave those out, or choose Ct values or signals.",
            )

    def check_complete(self) -> None:
        """Refuse a rule that still lacks something that calling needs."""
        if self.kind is Kind.CT and self.awaited:
            raise MissingCutoff("positive", "A grey zone needs a cutoff.", "Give the kit's too.")
        needs_cutoff = self.kind is Kind.SIGNAL or self.formula != OWN_VALUE
        if needs_cutoff and any(cutoffs.positive is None for cutoffs in self.all_cutoffs):
            raise MissingCutoff(
                "positive",
                "A signal or a formula needs a cutoff for positive.",
                "Give the cutoff from the kit's instructions.",
            )
        if self.uses_controls and not self.valid:
            raise BadSetting(
                "valid",
                "A formula that uses the controls needs a validity rule for them.",
                "Give the kit's fixed limits, such as PC - NC >= 0.3. Otherwise a spoiled control "
                "would move the cutoff and pass.",
            )
        if self.internal_control and self.kind is Kind.SIGNAL:
            raise BadSetting(
                "internal_control",
                "An internal control is for Ct values, not signals.",
                "Leave it out.",
            )
        if self.reference and self.kind is not Kind.SIGNAL:
            raise BadSetting(
                "reference", "A reference read is only subtracted from signals.", "Leave it out."
            )

    def _check_reads(self) -> None:
        roles = [
            *(("targets", "a target", name) for name in self.target_names),
            ("internal_control", "the internal control", self.internal_control),
            ("reference", "the reference", self.reference),
            *(("ignore", "a read to ignore", name) for name in self.ignore),
        ]
        seen: dict[str, str] = {}
        for key, role, name in roles:
            if name is None:
                continue
            if folded(name) in seen:
                raise BadSetting(
                    key,
                    f"{name} is chosen both as {seen[folded(name)]} and as {role}.",
                    "Choose it for one of the two.",
                )
            seen[folded(name)] = role

    def _check_names(self) -> None:
        controls = [control.name for control in self.controls]
        names = parse_formula(self.formula).names
        if OWN_VALUE not in names:
            raise BadSetting(
                "formula",
                f"The formula “{self.formula}” lacks {OWN_VALUE}, the well's own value.",
                f"Write {OWN_VALUE} where the insert has the sample's value.",
            )
        uses = [("formula", self.formula, names - {OWN_VALUE})]
        uses += [("valid", text, parse_comparison(text).names) for text in self.valid]
        for key, text, used in uses:
            if unknown := sorted(used.difference(controls)):
                raise BadSetting(
                    key,
                    f"“{text}” names {listed(unknown)}, but there is no such control.",
                    f"Use {listed(controls) or 'no names'}, or add that control.",
                )
            if key == "valid" and not used:
                raise BadSetting(key, f"“{text}” names no control.", "Write one such as PC > 0.3.")

    def _check_ct_cutoffs(self) -> None:
        for positive in filter(None, (cutoffs.positive for cutoffs in self.all_cutoffs)):
            if positive.number < LOWEST_CT_CUTOFF or not positive.takes_low_values:
                raise BadSetting(
                    "positive",
                    f"Positive at Ct {positive} would call even strong positives negative.",
                    "Give the kit's cutoff in cycles, such as <= 38, or none.",
                )
