"""Telling which pool, sample, control or batch a name in a results file stands for."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from cgt_gui.lab.assays.control_names import control_named
from cgt_gui.lab.assays.controls import Control, first_expecting
from cgt_gui.lab.bench.codes import batch_code_in, label_code, without_edition
from cgt_gui.lab.importing.rows import Row
from cgt_gui.lab.names import folded, unmarked
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.records.same_test import TakenRows
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch

_BESIDE = " @ "
_PLAIN = re.compile(r"\w[\w .#+()/-]{0,39}", re.ASCII)
_STAND_IN = re.compile(r"no\. ([1-9]\d{0,5})")
_POOL_NUMBER = re.compile(r"(?<![a-z])pool[ _#-]*0*(\d{1,6})(?!\d)")
_EDITION = re.compile(r" v\d+$")
_BARE_NUMBER = re.compile(r"p?[ _#-]*0*(\d{1,6})")


@dataclass(frozen=True)
class OtherBatches:
    """What the lab's other batches have to do with a file."""

    names: Sequence[str] = ()
    samples: Mapping[str, str] = field(default_factory=dict)
    """The batch of each name in the file that is one of their samples, by folded name."""
    file_uses: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """Those that have imported this very file, each with the wells or names that it took."""
    aliases: Mapping[str, str] = field(default_factory=dict)
    """Today's name for each of their former names and barcodes, folded."""
    taken_rows: Mapping[str, Sequence[TakenRows]] = field(default_factory=dict)
    """What each has taken from lists, newest batch first."""
    awaited: Sequence[PlateOutline] = ()
    """Their plates that await results, newest first."""
    plates: Mapping[str, Sequence[PlateOutline]] = field(default_factory=dict)
    """All the plates of those that the file's name or titles name."""
    awaits_pools: bool = False
    """Whether one of them, with the same assay, has yet to import its pools' results."""

    @cached_property
    def by_any_name(self) -> dict[str, str]:
        """Today's name for all that they were ever called, folded."""
        return {**self.aliases, **{folded(name): name for name in self.names}}

    def called(self, text: str) -> str | None:
        """The batch that this is, or once was, the name, the tag or the barcode of."""
        code = batch_code_in(text)
        key = folded(without_edition(code) if code else text)
        return self.by_any_name.get(key) or self.by_any_name.get(_EDITION.sub("", key))


def is_plain_pool_name(name: str) -> bool:
    """Whether it is like "Pool 2", which any batch may have."""
    return _POOL_NUMBER.fullmatch(folded(name)) is not None


def _fits_instruments(name: str) -> bool:
    """Instruments differ in code page, length and forbidden signs; this suits them all."""
    return _PLAIN.fullmatch(name) is not None


def tagged(plan: BatchPlan, name: str, subject: int | None = None) -> str:
    """A well's name with its batch beside it, for an instrument to hand back.

    A name that would not survive gives way to the subject's number, or to the batch's code.
    """
    label = name if subject is None or _fits_instruments(name) else f"No. {subject + 1}"
    return f"{label}{_BESIDE}{plan.tag if _fits_instruments(plan.tag) else plan.barcode}"


class NameResolver:
    """The names of one stage of one batch."""

    def __init__(
        self, batch: Batch, stage: Stage, others: OtherBatches, numbers_are_pools: bool = False
    ) -> None:
        plan, sites = batch.plan, batch.ledger.stage(stage).plate_map.sites.items()
        self._labels = {folded(label_code(plan.barcode, stage, s, site)): s for s, site in sites}
        self._subjects = {folded(name): n for n, name in enumerate(plan.subject_names(stage))}
        self._own_tags, self._outdated_tags = plan.own_tags, plan.outdated_tags
        self._others = others
        self._controls = plan.assay.rule(stage).controls
        placed = batch.ledger.stage(stage).plate_map.controls
        self._marks = {
            folded(each.control.title): each.control for each in placed if each.control.is_mark
        }
        self._holds_pools = stage is Stage.POOLS
        self._numbers_are_pools = numbers_are_pools

    def subject(self, name: str | None) -> int | None:
        """The pool or sample of that name."""
        key = self._untagged(name or "")
        # Our CSV files put an apostrophe before an ID that looks like a formula.
        for spelling in (key, key.removeprefix("'"), unmarked(key)):
            if spelling in self._subjects:
                return self._subjects[spelling]
        if key in self._labels:
            return self._labels[key]
        if key != folded(name or "") and (match := _STAND_IN.fullmatch(key)):
            return int(match[1]) - 1 if int(match[1]) <= len(self._subjects) else None
        if self._numbers_are_pools and (number := self.pool_by_bare_number(key)) is not None:
            return number
        if self._holds_pools and (match := _POOL_NUMBER.search(key)):
            rest = _without(match, key)
            if not rest or rest in self._own_tags:
                return self._numbered_pool(match[1])
        return None

    def pool_by_bare_number(self, name: str) -> int | None:
        """The pool that 7 or P7 would be."""
        match = _BARE_NUMBER.fullmatch(folded(name))
        return self._numbered_pool(match[1]) if match and self._holds_pools else None

    def control(self, name: str | None) -> Control | None:
        """The kit's control of that name, or the one that a usual name for a control means."""
        key = self._untagged(name or "")
        if self.subject(name) is not None:
            return None
        return self._marks.get(key) or control_named(key, self._controls)

    def control_in(self, row: Row) -> Control | None:
        """The control that the file says a row is, by its name or by its role."""
        named, declared = self.control(row.name), row.declared_control
        if declared and (named is None or named.expect not in (None, declared)):
            return first_expecting(self._controls, declared)
        return named

    def is_said_to_be_ours(self, row: Row) -> bool:
        """Whether a row's name or its labels name this batch."""
        is_tagged = self._untagged(row.name or "") != folded(row.name or "")
        texts = (row.name or "", *row.batch_labels)
        return is_tagged or any(folded(batch_code_in(t) or t) in self._own_tags for t in texts)

    def batch_of(self, row: Row) -> str | None:
        """The other batch that a row's name or its labels say it belongs to."""
        labelled = filter(None, map(self.batch_labelled, row.batch_labels))
        return self.other_batch(row.name) or next(labelled, None)

    def other_batch(self, name: str | None) -> str | None:
        """The other batch that a well's name says it belongs to."""
        key = self._untagged(name or "")
        if not name or key in self._subjects:
            return None
        if _BESIDE in key:
            subject, _, tag = key.rpartition(_BESIDE)
            is_like_ours = _POOL_NUMBER.search(subject) or _STAND_IN.fullmatch(subject)
            if known := self._others.called(tag):
                return known
            if is_like_ours or subject in self._subjects or tag in self._outdated_tags:
                return name.rpartition(_BESIDE.strip())[2].strip()
        match = _POOL_NUMBER.search(key)
        rest = _without(match, key) if match else batch_code_in(name) or ""
        return rest if folded(rest) in self._outdated_tags else self.batch_labelled(rest)

    def batch_labelled(self, label: str) -> str | None:
        """The other batch that this is the name or the barcode of. An unknown barcode is itself."""
        code = batch_code_in(label)
        if folded(code or label) in self._own_tags:
            return None
        return self._others.called(label) or code

    def _numbered_pool(self, number: str) -> int | None:
        return self._subjects.get(f"pool {number}", self._subjects.get(number))

    def _untagged(self, name: str) -> str:
        key = folded(name)
        subject, beside, tag = key.rpartition(_BESIDE)
        return subject if beside and tag in self._own_tags and key not in self._subjects else key


def _without(match: re.Match[str], text: str) -> str:
    return f"{text[: match.start()]} {text[match.end() :]}".strip(" _-:/|,;()[]")
