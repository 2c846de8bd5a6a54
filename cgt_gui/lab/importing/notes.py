"""Which unclear cells stand out as notes, and which are just how the lab's file looks."""

from collections import Counter
from collections.abc import Iterator

from cgt_gui.lab.measurements import Call, Kind, Measurement, Read
from cgt_gui.lab.questions import Unclear, Weight


class Notes:
    """The unclear cells of a read that stand where most of its rows have nothing.

    They are all that holds a negative back in an assay that was never taught.
    """

    def __init__(self, read: Read) -> None:
        negatives = [each for each in read.measurements if _reads_as_negative(each, read)]
        in_all = Counter(map(_column, _weighty(read.measurements)))
        beside_negatives = Counter(map(_column, _weighty(negatives)))
        warnings = {_column(each) for each in _weighty(negatives) if each.weight is Weight.WARNING}
        self._columns = set()
        for column, count in beside_negatives.items():
            is_sparse = 2 * count < len(negatives) or 2 * in_all[column] <= len(read.measurements)
            if is_sparse or (column in warnings and count < len(negatives)):
                self._columns.add(column)
        self._read = read

    def include(self, unclear: Unclear) -> bool:
        return unclear.weight is not Weight.PLAIN and _column(unclear) in self._columns

    def hold_back(self, measurement: Measurement, unclear: Unclear) -> bool:
        """Whether the cell is a note beside a sample's negative. A control may well differ."""
        is_negative = _reads_as_negative(measurement, self._read)
        return is_negative and not measurement.is_reference and self.include(unclear)


def usual_in(example: Read) -> Iterator[str]:
    """The ids of what a good run shows to be usual, so that no one need be asked about it."""
    notes = Notes(example)
    for measurement in example.measurements:
        for unclear in measurement.unclear:
            if unclear.weight in (Weight.UNKNOWN, Weight.WARNING) or notes.include(unclear):
                continue
            # A word that only positives have must still be asked about beside a negative.
            if unclear.is_number or _reads_as_negative(measurement, example):
                yield unclear.subject.id


def _reads_as_negative(measurement: Measurement, read: Read) -> bool:
    """Any signal may be one, since only the cutoff will tell."""
    return read.kind is Kind.SIGNAL or measurement.value in (None, Call.NEGATIVE)


def _weighty(measurements: list[Measurement] | tuple[Measurement, ...]) -> Iterator[Unclear]:
    for measurement in measurements:
        yield from (each for each in measurement.unclear if each.weight is not Weight.PLAIN)


def _column(unclear: Unclear) -> tuple[str, str, bool]:
    """An objection stands out among a column's other words, so it is counted apart."""
    return unclear.about, unclear.heading, unclear.weight is Weight.OBJECTION
