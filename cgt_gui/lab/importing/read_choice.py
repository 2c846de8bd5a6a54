"""Which of a file's reads an import takes, and what it takes them for."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.cycles import LikeCts, like_cts
from cgt_gui.lab.measurements import Kind, Read, ResultsFile
from cgt_gui.lab.names import folded, spaced_words
from cgt_gui.wording import listed


class MissingChoice(BadInput):
    """The file has no read that is surely the measurement."""


class UnclearKind(BadInput):
    """Bare numbers that could be either Ct values or signals."""


def find_read(file: ResultsFile, name: str) -> Read:
    reads = (*file.reads, *file.verdicts)
    exact = [read for read in reads if read.name == name]
    alike = [read for read in reads if folded(read.name) == folded(name)]
    if len(exact or alike) != 1:
        raise BadInput(
            f"The file has no read named {name}.",
            f"Choose from its reads: {listed((read.name for read in reads), 12)}.",
        )
    return (exact or alike)[0]


def under_former_names(file: ResultsFile, wanted: Iterable[str]) -> ResultsFile:
    """The file with each read that is wanted under its former name called by that name again."""
    names = set(map(folded, wanted))
    lacking = names - {folded(read.name) for read in file.reads}
    pairs = (pair for pair in file.former_names if folded(pair[0]) not in names)
    former = {name: was for name, was in pairs if folded(was) in lacking}
    reads = (replace(read, name=former.get(read.name, read.name)) for read in file.reads)
    return replace(file, reads=tuple(reads)) if former else file


def with_verdicts(file: ResultsFile, rule: Rule) -> tuple[ResultsFile, Rule]:
    """The file with the analyser's verdicts that a rule takes as reads, and the rule for that.

    The probes behind a verdict are kept as evidence, and are not judged.
    """
    used = set(map(folded, rule.read_names))
    verdicts = [read for read in file.verdicts if folded(read.name) in used]
    if not verdicts:
        return file, rule
    known = used | set(map(folded, rule.ignore))
    probes = (read.name for read in file.reads if folded(read.name) not in known)
    file = replace(file, reads=(*verdicts, *file.reads), verdicts=())
    return file, replace(rule, ignore=(*rule.ignore, *probes))


def could_be_ct(read: Read) -> bool:
    """Whether a read has bare numbers that may be Ct values, so that someone must say."""
    numbers = (each.value for each in read.measurements if isinstance(each.value, float | int))
    return not read.kind_is_stated and like_cts(numbers) >= LikeCts.POSSIBLY


def default_targets(
    file: ResultsFile, usual: Rule, diseases: Sequence[str], helpers: Sequence[str | None] = ()
) -> tuple[str, ...]:
    """The assay's own reads if the file has them all, else the one that is surely meant.

    `helpers` are reads that are known to be no targets, besides those that the assay names.
    """
    names = [folded(read.name) for read in (*file.reads, *file.verdicts)]

    def found(wanted: Sequence[str]) -> tuple[str, ...]:
        return tuple(find_read(file, n).name for n in wanted if names.count(folded(n)) == 1)

    for wanted in (usual.target_names, diseases):
        if wanted and len(found(wanted)) == len(wanted):
            return found(wanted)
    # A call that names no target may sum them all up. One such as "Chlamydia result" does not.
    calls = [read.name for read in file.reads if read.kind is Kind.CALL]
    for wanted in (usual.target_names, diseases):
        of_one = {name: one for name in calls if (one := _only_one_in(name, wanted))}
        if of_one and len(wanted) > 1:
            return tuple(of_one) if sorted(of_one.values()) == sorted(wanted) else ()
    # Other targets than the assay's, or only some of them, clear no one unless someone says so.
    has_numbers = any(read.kind is not Kind.CALL for read in file.reads)
    if found(usual.target_names) or (usual.targets and has_numbers):
        return ()
    taken = {folded(name) for name in (*usual.read_names, *usual.ignore, *helpers) if name}
    others = [read for read in file.reads if folded(read.name) not in taken]
    if len(others) == 1 < len(file.reads):
        return (others[0].name,)
    return tuple(read.name for read in others if read.preselected)


def _only_one_in(read_name: str, names: Sequence[str]) -> str | None:
    """The one target or disease whose name stands among the words of a read's name."""
    found = [name for name in names if spaced_words(name) in spaced_words(read_name)]
    return found[0] if len(found) == 1 else None


def with_targets_meant(rule: Rule, usual: Rule) -> Rule:
    """The rule, with the disease of the assay's target CT for a call that is headed "CT result"."""
    diseases, targets = {target.name: target.disease for target in usual.targets}, []
    for target in rule.targets:
        meant = _only_one_in(target.name, usual.target_names) if rule.kind is Kind.CALL else None
        targets.append(replace(target, disease=target.disease or diseases.get(meant or "", "")))
    return replace(rule, targets=tuple(targets))


def known_kind(reads: Sequence[Read], usual: Rule) -> Kind | None:
    """What the assay takes these reads for, if it has met them before or has but one read."""
    names = [folded(read.name) for read in reads]
    if names and names == list(map(folded, usual.target_names)):
        return usual.kind
    is_settled = not usual.is_blank and not usual.targets and usual.kind is not Kind.CALL
    return usual.kind if is_settled and any(map(could_be_ct, reads)) else None


def kind_of(reads: Sequence[Read], told: Kind | None) -> Kind:
    """What these reads hold: as the file says, else as we are told. It is never guessed."""
    if not reads:
        raise MissingChoice(
            "It is not certain which of the file's reads count for this assay.",
            "Choose each one that counts.",
        )
    if told is None and any(map(could_be_ct, reads)):
        raise UnclearKind(
            "The file does not say whether its numbers are Ct values or signals.", "Say which."
        )
    kinds = {read.kind if read.kind_is_stated or told is None else told for read in reads}
    if len(kinds) > 1:
        raise BadInput(
            f"{listed(read.name for read in reads)} hold different kinds of value.",
            "Choose reads that are all Ct values, all signals or all calls.",
        )
    return kinds.pop()


def resolve_rule(rule: Rule, file: ResultsFile, diseases: Sequence[str]) -> Rule:
    """The rule with the file's own spelling of each read, checked as complete."""
    reads = [find_read(file, name) for name in rule.read_names]
    if (kind := kind_of(reads, rule.kind)) is not rule.kind:
        raise BadInput(
            f"The file's values are of the kind “{kind}”, not “{rule.kind}”.",
            "Take them as the file gives them, or choose another read.",
        )
    rule.check_complete()
    rule = replace(
        rule.with_targets([find_read(file, name).name for name in rule.target_names]),
        internal_control=rule.internal_control and find_read(file, rule.internal_control).name,
        reference=rule.reference and find_read(file, rule.reference).name,
    )
    return _with_diseases(rule, diseases)


def _with_diseases(rule: Rule, diseases: Sequence[str]) -> Rule:
    """A read that is named after a disease is its whole result."""
    by_name = {folded(disease): disease for disease in diseases}

    def disease_of(target: Target) -> str:
        is_call = rule.kind is Kind.CALL
        mentioned = _only_one_in(target.name, diseases) if is_call else None
        return target.disease or by_name.get(folded(target.name)) or mentioned or ""

    targets = tuple(replace(target, disease=disease_of(target)) for target in rule.targets)
    if rule.kind is Kind.CALL:
        counts = {d: sum(t.disease == d for t in targets) for d in rule.needed}
        needed = {d: count for d, count in rule.needed.items() if counts[d] > 1}
        return replace(rule, targets=targets, needed=needed)
    if len(diseases) > 1 and (unknown := [t.name for t in targets if not t.disease]):
        raise BadInput(
            f"The assay does not say which disease {listed(unknown)} is for.",
            "Choose the assay's own targets, or name the targets in the instrument as it does.",
        )
    return replace(rule, targets=targets)
