"""Settling an import's rule: the assay's, with what a person chose laid over it."""

from dataclasses import dataclass, field, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Threshold
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.shorthand import Shorthand
from cgt_gui.lab.importing import read_choice
from cgt_gui.lab.importing.roles import Role, roles_in, with_roles
from cgt_gui.lab.measurements import Kind, ResultsFile
from cgt_gui.lab.names import folded
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.wording import listed


class FewerTargets(BadInput):
    """A file that has fewer targets than the batch's earlier runs, and no one said so."""


@dataclass(frozen=True)
class RuleChoices:
    """What a person chose about an import's rule. What is left out stays as the assay has it."""

    targets: tuple[str, ...] = ()
    kind: Kind | None = None
    """What the numbers are, where the file does not say."""
    internal_control: str | None = None
    internal_control_limit: float | None = None
    reference: str | None = None
    ignore: tuple[str, ...] = ()
    cutoffs: Shorthand = field(default_factory=Shorthand)
    written: Rule | None = None
    """A whole rule, which takes the place of the assay's."""

    @property
    def read_names(self) -> tuple[str, ...]:
        """The reads that were named, in any role."""
        names = (*self.targets, self.internal_control, self.reference, *self.ignore)
        return tuple(filter(None, names))

    @staticmethod
    def of(rule: Rule) -> "RuleChoices":
        """The choices of a person who has written out the whole rule."""
        return RuleChoices(rule.target_names, rule.kind, written=rule)


def usual_rule(batch: Batch, stage: Stage, saved: Assay) -> Rule:
    """The rule that a batch was planned with, its gaps filled by what the assay has learnt since.

    `saved` is the assay as it is now. The plates are laid out, so its controls must be the same.
    """
    planned, learnt = batch.plan.assay.rule(stage), saved.rule(stage)
    if planned.is_blank and learnt.controls == planned.controls:
        return learnt
    if learnt.kind is not planned.kind or learnt.kind not in saved.lessons:
        return planned
    is_pointed_since = learnt.pointer is not None and learnt.pointer != planned.pointer
    if is_pointed_since and len(planned.targets) == len(learnt.targets) == 1:
        planned = replace(with_roles(planned, roles_in(learnt)), pointer=learnt.pointer)
    roles = roles_in(planned)
    is_filled = set(roles.values()) - {Role.NOT_USED}
    for name, role in roles_in(learnt).items():
        if role not in is_filled and folded(name) not in map(folded, roles):
            roles[name] = role
    usual = replace(with_roles(planned, roles), pointer=planned.pointer or learnt.pointer)
    if usual.internal_control and not planned.internal_control:
        return replace(usual, internal_control_valid=learnt.internal_control_valid)
    return usual


def lessons_for(batch: Batch, kind: Kind, saved: Assay) -> Lessons | None:
    """What a batch's assay has been taught by now. If it is gone, the plan's copy counts."""
    return saved.lessons.get(kind) or batch.plan.assay.lessons.get(kind)


def settle_rule(batch: Batch, usual: Rule, file: ResultsFile, choices: RuleChoices) -> Rule:
    """The complete rule by which a file is called. What is still unclear is refused."""
    assay = batch.plan.assay
    helpers = (choices.internal_control, choices.reference, *choices.ignore)
    names = choices.targets or read_choice.default_targets(
        file, usual, assay.named_diseases, helpers
    )
    reads = [read_choice.find_read(file, name) for name in names]
    kind = read_choice.kind_of(reads, choices.kind or read_choice.known_kind(reads, usual))
    rule = (choices.written or usual).for_kind(choices.kind or kind).with_targets(names)
    rule = read_choice.with_targets_meant(rule, usual)
    rule = choices.cutoffs.checked_over(_with_helpers(rule, choices))
    rule = read_choice.resolve_rule(rule, file, assay.diseases)
    if not choices.targets:
        _check_has_every_target(rule, rules_to_keep_to(batch, usual))
    return rule


def rules_to_keep_to(batch: Batch, usual: Rule) -> list[Rule]:
    """The assay's rule; if that names no reads, also the rules of the results that stand."""
    if usual.targets:
        return [usual]
    return [usual, *(event.run.rule for event in batch.ledger.standing_runs().values())]


def has_fewer_targets(rule: Rule, other: Rule) -> bool:
    """Whether both rules are for Ct values, and the first looks at fewer of them."""
    return rule.kind is other.kind is Kind.CT and len(rule.targets) < len(other.targets)


def _with_helpers(rule: Rule, choices: RuleChoices) -> Rule:
    """The rule with the chosen reads that are no targets."""
    limit = rule.internal_control_valid
    if choices.internal_control_limit is not None:
        limit = Threshold("<=", choices.internal_control_limit)
    return replace(
        rule,
        internal_control=choices.internal_control or rule.internal_control,
        internal_control_valid=limit,
        reference=choices.reference or rule.reference,
        ignore=choices.ignore or rule.ignore,
    )


def _check_has_every_target(rule: Rule, earlier_rules: list[Rule]) -> None:
    for earlier in earlier_rules:
        if has_fewer_targets(rule, earlier):
            raise FewerTargets(
                f"The file has only {listed(rule.target_names)}, but "
                f"{listed(earlier.target_names)} were used before.",
                "Export it with every target.",
            )
