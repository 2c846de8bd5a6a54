"""Samples, and the rules that every list of them must meet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain

from cgt_gui.errors import BadInput
from cgt_gui.lab.names import folded
from cgt_gui.pooling.request import check_sample_count
from cgt_gui.wording import listed


@dataclass(frozen=True)
class Sample:
    id: str
    rack: str = ""
    position: str = ""
    extras: tuple[tuple[str, str], ...] = ()
    """The sample list's other columns, as (heading, text). No two have the same heading."""

    def __post_init__(self) -> None:
        headings = tuple(heading for heading, _ in self.extras)
        if (apart := _told_apart(headings)) != headings:
            texts = (text for _, text in self.extras)
            object.__setattr__(self, "extras", tuple(zip(apart, texts, strict=True)))

    @property
    def whereabouts(self) -> str:
        return " ".join(part for part in (self.rack, self.position) if part)


@lru_cache(maxsize=64)
def _told_apart(headings: tuple[str, ...]) -> tuple[str, ...]:
    """The headings, with a number after each that comes again: Owner, Owner (2)."""
    written, named = set(map(folded, headings)), dict[str, str]()
    for heading in headings:
        name, number = heading, 1
        while folded(name) in named or (number > 1 and folded(name) in written):
            number += 1
            name = f"{heading} ({number})"
        named[folded(name)] = name
    return tuple(named.values())


def check_samples(samples: Sequence[Sample]) -> None:
    """Refuse an empty list, and IDs that differ at most in letter case or spacing."""
    check_sample_count(len(samples))
    seen: set[str] = set()
    repeated: dict[str, None] = {}
    for sample in samples:
        if folded(sample.id) in seen:
            repeated[sample.id] = None
        seen.add(folded(sample.id))
    if repeated:
        raise BadInput(
            f"The sample list has {listed(repeated)} more than once.",
            "Give each tube an ID of its own, or remove the repeated rows.",
        )


def numbered_samples(count: int, first: int = 1) -> tuple[Sample, ...]:
    """Samples named S1, S2, … for a batch that is given by its count alone."""
    check_sample_count(count)
    return tuple(Sample(f"S{number}") for number in range(first, first + count))


def joined(*lists: Sequence[Sample]) -> tuple[Sample, ...]:
    """Several lists as one. A column that only some of them have is blank in the others."""
    samples, headings = list(chain(*lists)), dict[str, str]()
    for heading, _ in chain.from_iterable(sample.extras for sample in samples):
        headings.setdefault(folded(heading), heading)

    def with_all_columns(sample: Sample) -> Sample:
        cells = {folded(heading): text for heading, text in sample.extras}
        return replace(sample, extras=tuple((h, cells.get(key, "")) for key, h in headings.items()))

    are_alike = len({tuple(heading for heading, _ in each.extras) for each in samples}) <= 1
    return tuple(samples if are_alike else map(with_all_columns, samples))
