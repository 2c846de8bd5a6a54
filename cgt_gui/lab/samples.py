"""Samples, and the rules that every list of them must meet."""

from collections.abc import Sequence
from dataclasses import dataclass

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
    """The sample list's other columns, as (heading, text)."""

    @property
    def whereabouts(self) -> str:
        return " ".join(part for part in (self.rack, self.position) if part)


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


def numbered_samples(count: int) -> tuple[Sample, ...]:
    """Samples named S1, S2, … for a batch that is given by its count alone."""
    check_sample_count(count)
    return tuple(Sample(f"S{number}") for number in range(1, count + 1))


def list_headings(samples: Sequence[Sample]) -> list[str]:
    """The headings of the sample list's other columns."""
    return list(dict.fromkeys(heading for sample in samples for heading, _ in sample.extras))
