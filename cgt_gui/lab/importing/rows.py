"""A file's measurements, gathered by the well or the name that they are for."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cgt_gui.lab.measurements import Call, Measurement, Read, Says, When
from cgt_gui.lab.names import folded
from cgt_gui.lab.records.same_test import RowId


class RowKey(NamedTuple):
    """What the measurements of one row have in common, from read to read."""

    plate: int | None
    label: str
    when: When | None
    mention: int
    """A name that comes again is a replicate, and gets a row of its own."""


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
    def when(self) -> When:
        return next((each.when for each in self.values.values() if each.when), When())

    @property
    def batch_labels(self) -> list[str]:
        """What it calls its batch, run or plate, where the file's rows differ in that."""
        return [label for each in self.values.values() for label in each.labels]

    @property
    def id(self) -> RowId:
        """It goes by all reads, so that it is the same whichever of them a rule uses."""
        values = []
        for each in (*self.values.values(), *self.other_values.values()):
            if isinstance(each.value, float | int):
                values.append(f"{round(each.value, 2):.10g}")
            elif each.value not in (None, Call.INVALID):
                values.append(str(each.value))
        return RowId(folded(self.name or self.label), self.when, " ".join(sorted(values)))

    @property
    def is_blank(self) -> bool:
        """Whether it was left empty, and so says as little as a row that is not there."""
        return all(each.is_blank and not each.flags for each in self.values.values())

    @property
    def declared_control(self) -> Call | None:
        return next((each.control for each in self.values.values() if each.control), None)


def rows_of(used: Sequence[Read], others: Sequence[Read] = ()) -> list[Row]:
    """The rows that the used reads have, with what the other reads say of the same."""
    rows: dict[RowKey, Row] = {}
    for read in used:
        for key, each in keyed(read):
            row = rows.setdefault(key, Row(each.plate, each.well, each.name))
            row.name = row.name or each.name
            row.values[read.name] = each
    by_name = {row.name: row for row in rows.values() if row.name}
    for read in others:
        for key, each in keyed(read):
            if found := rows.get(key) or (None if each.well else by_name.get(each.name or "")):
                found.other_values[read.name] = each
    return [row for key, row in rows.items() if key.label]


def keyed(read: Read) -> Iterator[tuple[RowKey, Measurement]]:
    """Each measurement of a read, with its row."""
    seen: Counter[tuple[int | None, str, When | None]] = Counter()
    for measurement in read.measurements:
        # A well is tested once in a run, but a name may be tested again at another time.
        when = None if measurement.well else measurement.when
        place = measurement.plate, measurement.well or measurement.name or "", when
        seen[place] += 1
        yield RowKey(*place, seen[place]), measurement


@dataclass(frozen=True)
class Gathered:
    """The rows of one test or control, from all its wells."""

    rows: tuple[Row, ...] = ()
    is_whole: bool = True
    """False if the file lacks some of its wells."""
    is_named_as_control: bool = False

    @property
    def open_questions(self) -> list[str]:
        """The ids of the questions that its values are flagged with."""
        values = (each for row in self.rows for each in row.values.values())
        return [flag.question for each in values for flag in each.flags if flag.question]

    def count_of(self, read: str) -> int:
        """How many values it has of a read."""
        return sum(read in row.values for row in self.rows)

    def as_control(self) -> "Gathered":
        """The rows without the flags that only say that something else stands beside them."""

        def usual(each: Measurement) -> Measurement:
            flags = (flag for flag in each.flags if flag.says not in (Says.UNUSUAL, Says.OPEN))
            return each._replace(flags=tuple(flags))

        rows = (replace(r, values={k: usual(v) for k, v in r.values.items()}) for r in self.rows)
        return replace(self, rows=tuple(rows))
