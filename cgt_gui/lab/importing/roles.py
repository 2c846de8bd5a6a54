"""What each read of a file is to an assay, and what it probably is where no one has said."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import StrEnum

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing.read_choice import could_be_ct
from cgt_gui.lab.measurements import Call, Kind, Read, ResultsFile, Value, ct_in
from cgt_gui.lab.names import folded
from cgt_gui.lab.remarks import Topic
from cgt_gui.wording import listed

_CONTROL_NAME = re.compile(
    r"""(?<![a-z])(rnas[ea]\W?p|rp|rpp30|ms2|i[pa]?c|eic|cic|ik|spc|sac|pr?c|xeno|eav|ph[ho]?dv|phhv
    |spike\w*|intern\w*|(extraction|process)\W?control|gapdh|actb|(beta|β|b)?\W?(actin|globin)|b2m)
    (?![a-z])""",
    re.VERBOSE,
)
_WAVELENGTH = re.compile(r"(?<!\d)[2-9]\d\d(?!\d)")
_MEASURING_NM, _REFERENCE_NM = (
    {"405", "450", "490", "492"},
    {"540", "570", "620", "630", "650", "690"},
)
NEARLY_ALL = 0.9


class Role(StrEnum):
    """What a read is to an assay."""

    TARGET = "target"
    INTERNAL_CONTROL = "internal-control"
    REFERENCE = "reference"
    NOT_USED = "not-used"


def roles_in(rule: Rule) -> dict[str, Role]:
    """The role of each read that a rule names."""
    roles = dict.fromkeys(rule.ignore, Role.NOT_USED) | dict.fromkeys(
        rule.target_names, Role.TARGET
    )
    if rule.internal_control:
        roles[rule.internal_control] = Role.INTERNAL_CONTROL
    if rule.reference:
        roles[rule.reference] = Role.REFERENCE
    return roles


def with_roles(rule: Rule, roles: Mapping[str, Role]) -> Rule:
    """The rule with these roles. A read that is not among them stays ignored if it was."""

    def named(role: Role) -> list[str]:
        return [name for name, its in roles.items() if its is role]

    for role in (Role.INTERNAL_CONTROL, Role.REFERENCE):
        if len(named(role)) > 1:
            raise BadInput(
                f"{listed(named(role))} cannot all be the {role.replace('-', ' ')}.",
                "Give that role to one read.",
            )
    given = set(map(folded, roles))
    ignore = (*(name for name in rule.ignore if folded(name) not in given), *named(Role.NOT_USED))
    control = next(iter(named(Role.INTERNAL_CONTROL)), None)
    bare = replace(rule, internal_control=None, reference=None, ignore=())
    if len(rule.targets) == len(named(Role.TARGET)) == 1:
        # Another read in the one target's place keeps its disease and its cutoffs.
        bare = replace(bare, targets=(replace(rule.targets[0], name=named(Role.TARGET)[0]),))
    return replace(
        bare.with_targets(named(Role.TARGET)),
        internal_control=control,
        internal_control_valid=rule.internal_control_valid if control else None,
        reference=next(iter(named(Role.REFERENCE)), None),
        ignore=ignore,
    )


def suggested_roles(file: ResultsFile, rule: Rule) -> dict[str, Role]:
    """A role for each read, from its name and its values. `rule` is the assay's as it stands."""
    roles = {read.name: Role.NOT_USED for read in (*file.reads, *file.verdicts)}
    if file.verdicts and rule.kind is Kind.CALL:
        return roles | {file.verdicts[0].name: Role.TARGET}
    measured = [read for read in file.reads if not _is_calculated(read)] or list(file.reads)
    measured = [read for read in measured if read.kind is rule.kind] or measured
    first = next((read for read in measured if read.preselected), measured[0])
    alike = [read for read in measured if read.kind is first.kind]
    if first.kind is Kind.SIGNAL and not (rule.kind is Kind.CT and could_be_ct(first)):
        return roles | _signal_roles(first, alike)
    controls = _like_controls(alike)
    targets = [read for read in alike if read not in controls]
    roles |= {read.name: Role.TARGET for read in targets}
    # In other wells than the targets', it vouches for nothing unless a test has several wells.
    if controls and (rule.wells_per_test > 1 or shares_wells(controls[0], targets[0])):
        roles[controls[0].name] = Role.INTERNAL_CONTROL
    return roles


def is_named_as_control(name: str) -> bool:
    """Whether a read has one of the usual names for an internal control."""
    return _CONTROL_NAME.search(folded(name)) is not None


def _is_calculated(read: Read) -> bool:
    return any(remark.topic is Topic.NOT_MEASURED for remark in read.remarks)


def _signal_roles(first: Read, signals: Sequence[Read]) -> dict[str, Role]:
    """One signal counts, less a reference wavelength if the file has the usual pair."""

    def read_at(wavelengths: set[str]) -> list[Read]:
        return [read for read in signals if wavelengths & set(_WAVELENGTH.findall(read.name))]

    measuring, reference = read_at(_MEASURING_NM), read_at(_REFERENCE_NM)
    if len(measuring) == len(reference) == 1 and measuring != reference:
        return {measuring[0].name: Role.TARGET, reference[0].name: Role.REFERENCE}
    return {first.name: Role.TARGET}


def _like_controls(reads: Sequence[Read]) -> list[Read]:
    """The reads that seem to be internal controls, the likeliest first. It is never all of them."""
    named = [read for read in reads if is_named_as_control(read.name)]
    if 0 < len(named) < len(reads):
        return sorted(named, key=share_amplified, reverse=True)
    everywhere = [read for read in reads if share_amplified(read) >= NEARLY_ALL]
    # Of two that come everywhere, either may be a target in a run of positives.
    return everywhere if len(everywhere) == 1 < len(reads) else []


def has_amplified(value: Value) -> bool:
    return value is Call.POSITIVE or ct_in(value, Kind.CT) is not None


def share_amplified(read: Read) -> float:
    """How many of the samples' wells amplified. One may be a negative control that has no name."""
    values = [each.value for each in read.measurements if not each.is_reference]
    count = sum(map(has_amplified, values))
    has_controls = len(values) < len(read.measurements)
    return count / max(len(values) - (not has_controls), count, 1)


def shares_wells(first: Read, second: Read) -> bool:
    ours, theirs = ({m.well or m.name for m in read.measurements} for read in (first, second))
    return 2 * len(ours & theirs) > len(theirs)
