"""What a sample list's columns say: who may share a pool, and who is at risk."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.names import folded
from cgt_gui.lab.samples import Sample
from cgt_gui.pooling.request import parse_share
from cgt_gui.wording import listed

_RACK = "Rack"
_WRITTEN_AS_A_SHARE = re.compile(r".*%|[-+]?\d*[.,]\d+(e[-+]?\d+)?|\d+e-\d+", re.IGNORECASE)


def headings(samples: Sequence[Sample]) -> list[str]:
    """The list's columns, besides the IDs and the tubes' places."""
    return [heading for heading, _ in samples[0].extras] if samples else []


def has_column(samples: Sequence[Sample], column: str) -> bool:
    return folded(column) in _all_headings(samples)


def cells(samples: Sequence[Sample], column: str) -> list[str]:
    """Each sample's text in a column."""
    known = _all_headings(samples)
    if folded(column) not in known:
        its = f"Its columns are {listed(known.values(), 20)}. " if known else ""
        raise BadInput(
            f"The sample list has no column “{column}”.",
            f"{its}Give a list with that column, or correct the name in the rule.",
        )
    heading = known[folded(column)]
    return [dict(sample.extras).get(heading, sample.rack) for sample in samples]


def groups(samples: Sequence[Sample], column: str) -> dict[str, list[int]]:
    """The samples that have each value in a column, under the value's first spelling."""
    spellings: dict[str, str] = {}
    found = defaultdict(list)
    for sample, cell in enumerate(cells(samples, column)):
        found[spellings.setdefault(folded(cell), cell)].append(sample)
    return dict(found)


def _all_headings(samples: Sequence[Sample]) -> dict[str, str]:
    racks = [_RACK] if any(sample.rack for sample in samples) else []
    return {folded(heading): heading for heading in (*racks, *headings(samples))}


def tested_alone(samples: Sequence[Sample], assay: Assay) -> set[int]:
    return {
        sample
        for column, value in assay.alone
        for sample, cell in enumerate(cells(samples, column))
        if folded(cell) == folded(value)
    }


def pooling_parts(samples: Sequence[Sample], assay: Assay) -> tuple[tuple[int, ...], ...] | None:
    """The sets of samples that the assay's rules let share pools. None if all may."""
    alone, columns = tested_alone(samples, assay), [cells(samples, each) for each in assay.apart]
    pooled = [sample for sample in range(len(samples)) if sample not in alone]
    for column, values in zip(assay.apart, columns, strict=True):
        if blank := [samples[sample].id for sample in pooled if not values[sample].strip()]:
            raise BadInput(
                f"Samples are kept apart by “{column}”, but it is blank for {listed(blank)}.",
                "Fill it in, so that it is clear whom they may be pooled with.",
            )
    parts = defaultdict(list)
    for sample in pooled:
        parts[tuple(folded(values[sample]) for values in columns)].append(sample)
    return tuple(map(tuple, parts.values())) if alone or len(parts) > 1 else None


@dataclass(frozen=True)
class RiskColumn:
    """A column in which each cell is a sample's risk, or the name of its group."""

    heading: str
    of_groups: dict[str, float] = field(default_factory=dict)

    def risks(self, samples: Sequence[Sample], otherwise: float | None) -> list[float]:
        """A blank, or a group that has no risk of its own, gets the risk `otherwise`."""
        named = {folded(name): risk for name, risk in self.of_groups.items()}
        risks = []
        for sample, cell in zip(samples, cells(samples, self.heading), strict=True):
            risk = named.get(folded(cell), otherwise)
            if folded(cell) not in named and (is_share(cell) if named else cell):
                risk = self._share(sample, cell)
            if risk is None:
                raise BadInput(
                    f"{sample.id} has no risk in “{self.heading}”, and there is no prevalence.",
                    "Give the estimated prevalence of such samples.",
                )
            risks.append(risk)
        return risks

    def _share(self, sample: Sample, cell: str) -> float:
        try:
            return parse_share(cell, "risk")
        except BadInput as error:
            raise BadInput(
                f"{sample.id}, in “{self.heading}”: {error.headline}",
                f"{error.remedy} If it is a group's name, give that group's risk.",
            ) from error


def is_share(cell: str) -> bool:
    """Whether a cell is written as a risk. A bare 1 or 25 may as well be a group's name."""
    return _WRITTEN_AS_A_SHARE.fullmatch(cell) is not None
