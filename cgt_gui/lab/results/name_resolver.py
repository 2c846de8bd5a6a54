"""Telling which pool, sample or control a name in a results file stands for."""

import re
from collections.abc import Collection

from cgt_gui.errors import BadInput
from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.names import folded
from cgt_gui.lab.plan import BatchPlan
from cgt_gui.lab.results.measurements import Call

_BESIDE = " @ "
_PLAIN = re.compile(r"\w[\w .#+()/-]{0,39}", re.ASCII)
_STAND_IN = re.compile(r"no\. ([1-9]\d{0,5})")
_POOL_NUMBER = re.compile(r"(?<![a-z])pool[ _#-]*0*(\d{1,6})(?!\d)")
_BARE_NUMBER = re.compile(r"p?[ _#-]*0*(\d{1,6})")
_CONTROL = r"[ ._-]*(control|ctrl|ctl|kontrolle)"
_CONTROL_NAMES = {
    Call.NEGATIVE: re.compile(rf"(neg(ative?)?({_CONTROL})?|no template control|nt?c)[ _-]*\d*"),
    Call.POSITIVE: re.compile(rf"(pos(itive?)?({_CONTROL})?|pt?c)[ _-]*\d*"),
}


def _fits_instruments(name: str) -> bool:
    """Instruments differ in code page, length and forbidden signs; this suits them all."""
    return _PLAIN.fullmatch(name) is not None


def tagged(plan: BatchPlan, name: str, subject: int | None = None) -> str:
    """A well's name with its batch beside it, for an instrument to hand back.

    A name that would not survive gives way to the subject's number, or to the batch's code.
    """
    label = name if subject is None or _fits_instruments(name) else f"No. {subject + 1}"
    return f"{label}{_BESIDE}{plan.name if _fits_instruments(plan.name) else plan.code}"


def another_batch(name: str, plan: BatchPlan) -> BadInput:
    return BadInput(
        f"This file belongs to the batch {name}, not to {plan.name}.",
        "Import it into that batch, or choose this batch's own file.",
    )


class NameResolver:
    def __init__(
        self,
        plan: BatchPlan,
        stage: Stage,
        other_batches: Collection[str] = (),
        numbers_are_pools: bool = False,
    ) -> None:
        self._plan = plan
        self._subjects = {folded(name): at for at, name in enumerate(plan.subject_names(stage))}
        self._own_tags = {folded(plan.name), folded(plan.code)}
        self._other_batches = {folded(name): name for name in other_batches}
        self._holds_pools = stage is Stage.POOLS
        self._numbers_are_pools = numbers_are_pools and self._holds_pools

    def subject(self, name: str | None) -> int | None:
        """The pool or sample of that name. A name that belongs to another batch is refused."""
        key = self._untagged(name or "")
        # Our CSV files put an apostrophe before an ID that looks like a formula.
        for spelling in (key, key.removeprefix("'")):
            if spelling in self._subjects:
                return self._subjects[spelling]
        if key != folded(name or "") and (match := _STAND_IN.fullmatch(key)):
            return int(match[1]) - 1 if int(match[1]) <= len(self._subjects) else None
        if self._numbers_are_pools and (match := _BARE_NUMBER.fullmatch(key)):
            return self._numbered_pool(match[1])
        if self._holds_pools and (match := _POOL_NUMBER.search(key)):
            rest = f"{key[: match.start()]} {key[match.end() :]}".strip(" _-:/|,;()[]")
            if not rest or rest in self._own_tags:
                return self._numbered_pool(match[1])
            if rest in self._other_batches:
                raise another_batch(self._other_batches[rest], self._plan)
        return None

    def control(self, name: str | None) -> Call | None:
        """What a control of that name should give."""
        key = self._untagged(name or "")
        return next((call for call, words in _CONTROL_NAMES.items() if words.fullmatch(key)), None)

    def _numbered_pool(self, number: str) -> int | None:
        return self._subjects.get(f"pool {number}", self._subjects.get(number))

    def _untagged(self, name: str) -> str:
        key = folded(name)
        if key in self._subjects or _BESIDE not in key:
            return key
        subject, _, tag = key.rpartition(_BESIDE)
        if tag in self._own_tags:
            return subject
        is_like_ours = _POOL_NUMBER.search(subject) or _STAND_IN.fullmatch(subject)
        if is_like_ours or subject in self._subjects or tag in self._other_batches:
            raise another_batch(name.rpartition(_BESIDE.strip())[2].strip(), self._plan)
        return key
