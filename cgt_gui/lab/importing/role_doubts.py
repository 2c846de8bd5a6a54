"""Where a file's values cannot tell a read's role, or speak against the one that it was given."""

from collections.abc import Collection, Mapping

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.control_names import control_named
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.cells import Cell
from cgt_gui.lab.importing.roles import (
    NEARLY_ALL,
    Role,
    has_amplified,
    roles_in,
    share_amplified,
    shares_wells,
    suggested_roles,
)
from cgt_gui.lab.importing.rows import RowKey, keyed
from cgt_gui.lab.measurements import Call, Kind, Read, ResultsFile
from cgt_gui.lab.names import folded
from cgt_gui.lab.questions import About, Question, Subject
from cgt_gui.wording import counted, in_full


def unclear_reads(file: ResultsFile, usual: Rule) -> list[str]:
    """The reads that may as well be an internal control as a target, so that a person must say."""
    suggested, known = suggested_roles(file, usual), set(map(folded, roles_in(usual)))
    targets = [read for read in file.reads if suggested[read.name] is Role.TARGET]
    has_control = usual.internal_control or Role.INTERNAL_CONTROL in suggested.values()
    unclear = []
    for read in () if usual.targets else targets:
        others = [each for each in targets if each is not read and _meet(read, each, usual)]
        if not others or folded(read.name) in known:
            continue
        if has_control:
            # It may be a second control. In a run of positives, all the targets come everywhere.
            is_unclear = min(map(share_amplified, others)) < NEARLY_ALL <= share_amplified(read)
        else:
            is_unclear = _acts_as_control(read, others, usual)
        if is_unclear:
            unclear.append(read.name)
    return unclear


def check_chosen(file: ResultsFile, usual: Rule, roles: Collection[str]) -> None:
    """Refuse to go on while an unclear read is not among those that have `roles`."""
    if unchosen := [name for name in unclear_reads(file, usual) if name not in roles]:
        raise BadInput(
            f"{in_full(unchosen)} amplified much as an internal control would, but may be a "
            "target.",
            "Choose the role that the kit's insert gives.",
        )


def role_questions(
    file: ResultsFile, usual: Rule, roles: Mapping[str, Role], chosen: Collection[str]
) -> list[Question]:
    """A question for each role that is new to the assay, and that the values speak against.

    `chosen` are the reads whose roles a person gave.
    """
    suggested, unclear = suggested_roles(file, usual), unclear_reads(file, usual)
    known = {folded(name): role for name, role in roles_in(usual).items()}
    targets = [read for read in file.reads if roles.get(read.name) is Role.TARGET]
    questions = []
    for read in file.reads:
        role, likely = roles.get(read.name), suggested[read.name]
        if role is None or role is known.get(folded(read.name)) or read.kind is Kind.SIGNAL:
            continue
        tests = _tests(read)
        is_in_most = 2 * sum(tests.values()) > len(tests)
        if read.name in unclear:
            is_doubted = read.name not in chosen
        elif role is Role.TARGET:
            is_doubted = likely is Role.INTERNAL_CONTROL
        elif role is Role.INTERNAL_CONTROL:
            is_doubted = likely is Role.TARGET and not is_in_most
        else:
            is_beside_target = any(_meet(read, each, usual) for each in targets)
            has_signal = any(has_amplified(each.value) for each in read.measurements)
            acts_as_target = has_signal and not _is_in_negative_control(read, usual)
            is_doubted = likely is Role.TARGET and is_beside_target and acts_as_target
        if is_doubted:
            subject = Subject(About.ROLE, read.name, role)
            questions.append(Question(subject, (Cell(_where_amplified(read, usual)),), 1))
    return questions


def _acts_as_control(read: Read, others: list[Read], rule: Rule) -> bool:
    """Whether it came in most tests, in a negative control, or wherever no other target did."""
    if read.kind is Kind.SIGNAL and rule.kind is Kind.SIGNAL:
        return False
    tests = _tests(read)
    taken = {key for other in others for key, came in _tests(other).items() if came}
    free = [came for key, came in tests.items() if key not in taken]
    is_in_most = 2 * sum(tests.values()) > len(tests)
    return is_in_most or (bool(free) and all(free)) or _is_in_negative_control(read, rule)


def _meet(read: Read, other: Read, rule: Rule) -> bool:
    """Whether two reads can belong to one test."""
    return rule.wells_per_test > 1 or shares_wells(read, other)


def _tests(read: Read) -> dict[RowKey, bool]:
    """Whether it amplified, for each row that is not known to be a control's."""
    return {key: has_amplified(each.value) for key, each in keyed(read) if not each.is_reference}


def _controls_amplified(read: Read, rule: Rule) -> set[Call | None]:
    """What the controls in which it amplified should give."""
    expected = set()
    for each in read.measurements:
        if each.is_reference and has_amplified(each.value):
            named = control_named(each.name or "", rule.controls)
            expected.add(named.expect if named else each.control)
    return expected


def _is_in_negative_control(read: Read, rule: Rule) -> bool:
    return Call.NEGATIVE in _controls_amplified(read, rule)


def _where_amplified(read: Read, rule: Rule) -> str:
    """Such as "2 of 3 tests and the positive control"."""
    tests, controls = _tests(read), _controls_amplified(read, rule)
    places = [f"the {call} control" for call in Call if call in controls]
    if any(tests.values()) or not places:
        places.insert(0, f"{sum(tests.values()):,} of {counted(len(tests), 'test')}")
    return in_full(places)
