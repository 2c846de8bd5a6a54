"""The questions about a file as a whole: its other reads and tables, its layout and numbers."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.bench.codes import batch_code_in
from cgt_gui.lab.cells import Cell
from cgt_gui.lab.importing.inquiry import Inquiry
from cgt_gui.lab.measurements import Call, Flag, Measurement, Read, ResultsFile, Says
from cgt_gui.lab.names import folded
from cgt_gui.lab.questions import About, Meaning, Subject
from cgt_gui.lab.remarks import Remark, Topic

PLATE_NUMBER = Subject(About.PLATE)
POOL_NUMBERS = Subject(About.NAMES)

_NUMBERED_POOL = re.compile(r"pool[ _#-]*(\d{1,9})")
_MOST_PLATES_OF_A_BATCH = 9
# Whoever gave a read its role has said that it is the measurement. A plate's size is assumed only
# for a batch of tubes, whose results go by name.
_SETTLED_BY_TEACHING = (Topic.NOT_MEASURED, Topic.BESIDE_CURVES, Topic.PLATE_SIZE_ASSUMED)
_ASSUMPTIONS = (
    *(Topic.TWO_WELL_COLUMNS, Topic.TUBES_AS_WELLS, Topic.WELLS_FROM_ZERO, Topic.ROWS_UNLETTERED),
    *(Topic.THOUSANDS_COMMA, Topic.DECIMAL_COMMA),
)


def reads_without_role(file: ResultsFile, rule: Rule) -> list[Read]:
    known = {folded(name) for name in (*rule.read_names, *rule.ignore)}
    return [read for read in file.reads if folded(read.name) not in known]


def read_subject(read: Read) -> Subject:
    """The subject of a read that has no role. The numbers in a title may be the day's."""
    return Subject(About.READ, re.sub(r"\d+", "", read.name) if read.is_titled else read.name)


def answer_remarks(
    reads: Sequence[Read], inquiry: Inquiry, is_taught: bool
) -> tuple[set[Remark], list[Flag]]:
    """The remarks that need no finding any more, and a flag for each that is an open question.

    A remark that `speaks`, or that an untaught assay has no answer to, stays as it is.
    """
    settled, flags = set(), []
    for remark in dict.fromkeys(each for read in reads for each in read.remarks):
        if is_taught and remark.topic in _SETTLED_BY_TEACHING:
            settled.add(remark)
        elif subject := _subject_of(remark):
            meaning = inquiry.meaning_of(subject)
            if meaning is None:
                inquiry.ask(subject, remark.cells)
            if meaning is None and is_taught:
                flags.append(Flag(subject.heading or subject.word, Says.OPEN, question=subject.id))
            if meaning is Meaning.HARMLESS or (meaning is None and is_taught):
                settled.add(remark)
    return settled, flags


def tidied(read: Read, settled: Collection[Remark]) -> Read:
    """The read as it is stored: without its unclear cells, or remarks that no longer hold."""
    measurements = tuple(
        each._replace(unclear=()) if each.unclear else each for each in read.measurements
    )
    has_invalid = any(each.value is Call.INVALID for each in measurements)
    remarks = tuple(
        remark
        for remark in read.remarks
        if remark not in settled and remark.topic is not Topic.OTHER_TABLE
        if has_invalid or remark.topic not in (Topic.BLANK_CT, Topic.UNREADABLE)
    )
    return replace(read, measurements=measurements, remarks=remarks)


def stated_plates(file: ResultsFile, rule: Rule) -> list[int]:
    """The plate numbers of a rule's reads, unless they come from our own sheet or barcode."""
    if file.batch_name or any(map(batch_code_in, file.labels)):
        return []
    used = (read for read in file.reads if read.name in rule.read_names)
    return sorted({each.plate for read in used for each in read.measurements if each.plate})


def with_plates_answered(file: ResultsFile, rule: Rule, inquiry: Inquiry) -> ResultsFile:
    """The file without its plate numbers, if they are the lab's own. Until then they are believed.

    Several plates are counted from the lowest, so the caller must check that they are all there.
    """
    numbers = stated_plates(file, rule)
    counted = {number: place for place, number in enumerate(numbers, 1)}
    are_counted_from_one = len(numbers) > 1 and numbers[-1] == len(numbers)
    if not numbers or are_counted_from_one:
        return file
    meaning = inquiry.meaning_of(PLATE_NUMBER)
    if meaning is None:
        suggested = Meaning.HARMLESS if numbers[0] > _MOST_PLATES_OF_A_BATCH else None
        inquiry.ask(PLATE_NUMBER, [Cell("", str(number)) for number in numbers], suggested)
    if meaning is not Meaning.HARMLESS:
        return file

    def renumbered(each: Measurement) -> Measurement:
        if each.plate not in counted:
            return each
        return each._replace(plate=counted[each.plate] if each.well and len(counted) > 1 else None)

    return _with_each(file, renumbered)


def running_numbers(file: ResultsFile) -> list[Cell]:
    """The wells that are named as pools, if their numbers do not start at 1 as a batch's do."""
    pools = [each for read in file.reads for each in read.measurements if _pool_number(each)]
    if 1 in map(_pool_number, pools):
        return []
    return list(dict.fromkeys(Cell(each.well or "", each.name or "") for each in pools))


def with_pool_numbers_answered(file: ResultsFile, inquiry: Inquiry) -> ResultsFile:
    """The file without its wells' numbers of pools, if those are the lab's own."""
    has_numbers = any(_pool_number(each) for read in file.reads for each in read.measurements)
    if not has_numbers or inquiry.meaning_of(POOL_NUMBERS) is not Meaning.HARMLESS:
        return file

    def unnamed(each: Measurement) -> Measurement:
        return each._replace(name=None) if _pool_number(each) else each

    return _with_each(file, unnamed)


def _with_each(file: ResultsFile, changed: Callable[[Measurement], Measurement]) -> ResultsFile:
    reads = (replace(r, measurements=tuple(map(changed, r.measurements))) for r in file.reads)
    return replace(file, reads=tuple(reads))


def _pool_number(measurement: Measurement) -> int | None:
    """The 7 of a well that is named "Pool 7", with no batch beside that."""
    match = _NUMBERED_POOL.fullmatch(folded(measurement.name or ""))
    return int(match[1]) if match and measurement.well else None


def _subject_of(remark: Remark) -> Subject | None:
    if remark.topic in (Topic.NOT_TAKEN, Topic.OTHER_TABLE):
        return Subject(About.TABLE, remark.text)
    if remark.topic is Topic.PINNED_COMMENT:
        return Subject(About.COMMENT, word=remark.cells[0].text)
    return Subject(About.ASSUMPTION, remark.topic) if remark.topic in _ASSUMPTIONS else None
