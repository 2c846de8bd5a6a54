"""Which of a file's reads an import takes, and what it takes them for."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.results.measurements import Kind, Read, ResultsFile
from cgt_gui.readers.results import UnknownLayout, read_results
from cgt_gui.readers.source import SourceFile
from cgt_gui.wording import listed

_CT_RANGE = (8, 50)


class MissingChoice(BadInput):
    """The file has no read that is surely the measurement."""


class UnclearKind(BadInput):
    """Bare numbers that could be either Ct values or signals."""


def read_for_batch(source: SourceFile, plate: PlateFormat, usual: Rule) -> ResultsFile:
    """Read a file, and also where the assay's pointer points if its read is not found without."""
    try:
        file = read_results(source, plate)
    except UnknownLayout:
        if usual.pointer is None:
            raise
        return read_results(source, plate, usual.pointer)
    is_found = any(read.name in usual.targets or read.kind is Kind.CALL for read in file.reads)
    if usual.pointer and not is_found:
        with suppress(BadInput):
            pointed = read_results(source, plate, usual.pointer)
            return replace(file, reads=(*pointed.reads, *file.reads))
    return file


def find_read(file: ResultsFile, name: str) -> Read:
    exact = [read for read in file.reads if read.name == name]
    alike = [read for read in file.reads if folded(read.name) == folded(name)]
    if len(exact or alike) != 1:
        raise BadInput(
            f"The file has no read named {name}.",
            f"Choose from its reads: {listed((read.name for read in file.reads), 12)}.",
        )
    return (exact or alike)[0]


def chosen_reads(file: ResultsFile, rule: Rule) -> list[Read]:
    names = (*rule.targets, rule.internal_control, rule.reference)
    return [find_read(file, name) for name in names if name is not None]


def could_be_ct(read: Read) -> bool:
    """Taken as signals, Ct values would turn the strongest positives into negatives."""
    numbers = [each.value for each in read.measurements if isinstance(each.value, float | int)]
    low, high = _CT_RANGE
    in_range = any(numbers) and all(number == 0 or low <= number <= high for number in numbers)
    return not read.kind_is_stated and in_range


def default_targets(
    file: ResultsFile, usual_targets: Sequence[str], internal_control: str | None
) -> tuple[str, ...]:
    """The assay's own reads if the file has them all, else the one that is surely meant."""
    names = [folded(read.name) for read in file.reads]
    found = [name for name in usual_targets if names.count(folded(name)) == 1]
    if found and len(found) == len(usual_targets):
        return tuple(find_read(file, name).name for name in found)
    # Other targets than the assay's, or only some of them, clear no one unless someone says so.
    if found or (usual_targets and any(read.kind is not Kind.CALL for read in file.reads)):
        return ()
    others = [read for read in file.reads if folded(read.name) != folded(internal_control or "")]
    if len(others) == 1 and len(file.reads) == 2:
        return (others[0].name,)
    return tuple(read.name for read in others if read.preselected)


def remembered_kind(targets: Sequence[str], usual: Rule) -> Kind | None:
    """What the assay takes these very reads for, if it has met them before."""
    return usual.kind if list(map(folded, targets)) == list(map(folded, usual.targets)) else None


def kind_of(reads: Sequence[Read], told: Kind | None) -> Kind:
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


def rule_for(kind: Kind, usual: Rule) -> Rule:
    """The assay's rule, if it is for this kind of value: a Ct cutoff means nothing for a signal."""
    return usual if usual.kind is kind else Rule(kind, pointer=usual.pointer)


def fitted(rule: Rule, file: ResultsFile) -> Rule:
    """The rule with the file's own spelling of each read, checked as complete."""
    if rule.internal_control and rule.kind is Kind.SIGNAL:
        raise BadInput("An internal control is for Ct values, not signals.", "Leave it out.")
    if rule.reference and rule.kind is not Kind.SIGNAL:
        raise BadInput("A reference read is only subtracted from signals.", "Leave it out.")
    if (kind := kind_of(chosen_reads(file, rule), rule.kind)) is not rule.kind:
        raise BadInput(
            f"The file's values are of the kind “{kind}”, not “{rule.kind}”.",
            "Take them as the file gives them, or choose another read.",
        )
    rule.check_complete()
    return replace(
        rule,
        targets=tuple(dict.fromkeys(find_read(file, name).name for name in rule.targets)),
        internal_control=rule.internal_control and find_read(file, rule.internal_control).name,
        reference=rule.reference and find_read(file, rule.reference).name,
    )
