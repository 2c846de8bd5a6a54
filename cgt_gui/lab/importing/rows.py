"""A file's measurements, gathered by the well or the name that they are for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from cgt_gui.lab.measurements import Call, Measurement, Read, Says

_Key = tuple[int | None, str, int]


@dataclass
class Row:
    """All that a file says of one well, or of one mention of a name."""

    plate: int | None
    well: str | None
    name: str | None
    values: dict[str, Measurement] = field(default_factory=dict)
    """By read, for those that the rule uses."""
    other_values: dict[str, Measurement] = field(default_factory=dict)
    """By read, for those that no one asked for."""

    @property
    def label(self) -> str:
        return self.well or self.name or ""

    @property
    def is_blank(self) -> bool:
        """Whether it was left empty, and so says as little as a row that is not there."""
        return all(each.is_blank and not each.flags for each in self.values.values())

    @property
    def declared_control(self) -> Call | None:
        return next((each.control for each in self.values.values() if each.control), None)


def rows_of(used: Sequence[Read], others: Sequence[Read] = ()) -> list[Row]:
    """The rows that the used reads have, with what the other reads say of the same."""
    rows: dict[_Key, Row] = {}
    for read in used:
        for key, each in _keyed(read):
            row = rows.setdefault(key, Row(each.plate, each.well, each.name))
            row.name = row.name or each.name
            row.values[read.name] = each
    by_name = {row.name: row for row in rows.values() if row.name}
    for read in others:
        for key, each in _keyed(read):
            if found := rows.get(key) or (None if each.well else by_name.get(each.name or "")):
                found.other_values[read.name] = each
    return list(rows.values())


def _keyed(read: Read) -> Iterator[tuple[_Key, Measurement]]:
    """A name that comes again is a replicate, and gets a row of its own."""
    seen: Counter[tuple[int | None, str]] = Counter()
    for measurement in read.measurements:
        if label := measurement.well or measurement.name:
            seen[measurement.plate, label] += 1
            yield (measurement.plate, label, seen[measurement.plate, label]), measurement


@dataclass(frozen=True)
class Gathered:
    """The rows of one test or control, from all its wells."""

    rows: tuple[Row, ...] = ()
    is_whole: bool = True
    """False if the file lacks some of its wells."""
    is_named_as_control: bool = False

    def as_control(self) -> "Gathered":
        """The rows without the flags that only say that they differ from the samples'."""

        def usual(each: Measurement) -> Measurement:
            return each._replace(flags=tuple(f for f in each.flags if f.says is not Says.UNUSUAL))

        rows = (replace(r, values={k: usual(v) for k, v in r.values.items()}) for r in self.rows)
        return replace(self, rows=tuple(rows))
