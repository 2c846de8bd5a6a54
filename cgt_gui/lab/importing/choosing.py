"""The roles that a person starts from with a file, and the rule that their choice comes to."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing import read_choice
from cgt_gui.lab.importing.role_doubts import check_chosen, unclear_reads
from cgt_gui.lab.importing.roles import Role, roles_in, suggested_roles, with_roles
from cgt_gui.lab.measurements import Kind, ResultsFile
from cgt_gui.lab.names import folded
from cgt_gui.wording import listed


def starting_roles(
    file: ResultsFile, usual: Rule, diseases: Sequence[str] = (), sibling: Rule | None = None
) -> dict[str, Role]:
    """Each read's role before a person has said anything: the assay's, or else a suggested one.

    A read that the assay needs is here even if the file lacks it. A read that is new to an assay
    with targets has no role, nor has an unclear one. `sibling` is the other stage's rule, whose
    roles are borrowed.
    """
    known = _as_spelt(file, roles_in(usual))
    found = read_choice.default_targets(file, usual, diseases)
    if usual.targets or (diseases and found):
        is_the_assay_s = not found or all(known.get(name) is Role.TARGET for name in found)
        return known if is_the_assay_s else dict.fromkeys(found, Role.TARGET)
    has_verdicts = usual.is_blank and bool(file.verdicts)
    suggested = suggested_roles(file, usual.for_kind(Kind.CALL) if has_verdicts else usual)
    if sibling and sibling.targets:
        borrowed = _as_spelt(file, roles_in(sibling))
        if borrowed.keys() <= suggested.keys():
            return borrowed | known
    is_filled = set(known.values())
    unfilled = {n: Role.NOT_USED if role in is_filled else role for n, role in suggested.items()}
    for name in () if has_verdicts else unclear_reads(file, usual):
        del unfilled[name]
    return unfilled | known


def pointed_roles(file: ResultsFile, usual: Rule) -> dict[str, Role]:
    """The roles once a person has pointed at a file's first read: that is the one target."""
    unused = {read.name: Role.NOT_USED for read in (*file.reads, *file.verdicts)}
    known = _as_spelt(file, roles_in(usual))
    helpers = {name: role for name, role in known.items() if role is not Role.TARGET}
    return unused | helpers | {file.reads[0].name: Role.TARGET}


def rule_with_roles(
    file: ResultsFile, usual: Rule, roles: Mapping[str, Role], told: Kind | None
) -> Rule:
    """The assay's rule with these roles, for the kind of value that its targets then hold."""
    reads = {read.name: read for read in (*file.reads, *file.verdicts)}
    if lacking := [n for n, role in roles.items() if n not in reads and role is not Role.NOT_USED]:
        raise BadInput(
            f"The file has no read named {listed(lacking)}, which the assay needs.",
            f"It has {listed(reads, 12)}. Export it with every read, or correct the name in the "
            "assay or the instrument.",
        )
    if not any(roles.get(read.name) is Role.TARGET for read in file.verdicts):
        check_chosen(file, usual, roles)
    # The assay's own order of targets is that of its wells and of its reports.
    order = {folded(name): at for at, name in enumerate(usual.target_names)}
    names = sorted((n for n in reads if n in roles), key=lambda n: order.get(folded(n), len(order)))
    targets = [reads[name] for name in names if roles[name] is Role.TARGET]
    kind = read_choice.kind_of(targets, told or read_choice.known_kind(targets, usual))
    return with_roles(usual.for_kind(kind), {name: roles[name] for name in names})


def only_with_roles(file: ResultsFile, rule: Rule) -> ResultsFile:
    """The file without the reads that the rule does not name, of which no one has said anything."""
    named = set(map(folded, roles_in(rule)))
    return replace(file, reads=tuple(read for read in file.reads if folded(read.name) in named))


def has_same_reads(rule: Rule, other: Rule) -> bool:
    """Whether two rules take the same reads for the same things, whatever their cutoffs."""

    def used(each: Rule) -> dict[str, Role]:
        return {folded(n): role for n, role in roles_in(each).items() if role is not Role.NOT_USED}

    return rule.kind is other.kind and rule.pointer == other.pointer and used(rule) == used(other)


def _as_spelt(file: ResultsFile, roles: Mapping[str, Role]) -> dict[str, Role]:
    """The roles under the file's own spelling of each name, less unused reads that it lacks."""
    names = [read.name for read in (*file.reads, *file.verdicts)]
    spelling = {folded(name): name for name in names}
    spelt = {}
    for name, role in roles.items():
        if folded(name) in spelling or role is not Role.NOT_USED:
            spelt[name if name in names else spelling.get(folded(name), name)] = role
    return spelt
