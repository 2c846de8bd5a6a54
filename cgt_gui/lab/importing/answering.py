"""Applying what an assay was taught, and what a person answers, to a file's measurements.

An answer gives a word its meaning. It never changes a number, or a word that the program knows.
"""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.control_names import control_named
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.cells import Cell
from cgt_gui.lab.importing import whole_file
from cgt_gui.lab.importing.inquiry import Inquiry
from cgt_gui.lab.importing.rows import RowKey, keyed
from cgt_gui.lab.measurements import Call, Flag, Kind, Measurement, Read, ResultsFile, Says
from cgt_gui.lab.questions import About, Meaning, Subject, Unclear, Weight, names_analyte

_BLANK = Subject(About.VALUE)


@dataclass(frozen=True)
class Answered:
    """A file once the answers are applied. For a taught assay, what is open is flagged."""

    file: ResultsFile
    rule: Rule
    """It ignores the reads that were said to be harmless."""
    inquiry: Inquiry


def apply_answers(
    file: ResultsFile, rule: Rule, lessons: Lessons | None, given: Mapping[str, str]
) -> Answered:
    """The file as an assay understands it. `lessons` is None if that was never taught."""
    seen = set(lessons.seen if lessons else seen_in(file, rule))
    inquiry = Inquiry(lessons.answers if lessons else (), given)
    by_name = {read.name: read for read in file.reads}
    targets = [(target, by_name[target.name]) for target in rule.targets]
    hearing = _Hearing(rule, targets, seen, inquiry, is_taught=lessons is not None)

    # What is open about a well's internal control, or about another read, is so for its targets.
    heard: dict[str, Read] = {}
    if rule.internal_control:
        heard[rule.internal_control] = hearing.internal_control(by_name[rule.internal_control])
    for read in whole_file.reads_without_role(file, rule) if lessons else ():
        if hearing.is_harmless(read):
            rule = replace(rule, ignore=(*rule.ignore, read.name))
    used = [by_name[name] for name in rule.read_names]
    settled, of_file = whole_file.answer_remarks(used, inquiry, is_taught=lessons is not None)
    for _, read in targets:
        heard[read.name] = hearing.target(read, of_file)

    reads = [whole_file.tidied(heard.get(read.name, read), settled) for read in file.reads]
    file = whole_file.with_plates_answered(replace(file, reads=tuple(reads)), rule, inquiry)
    return Answered(whole_file.with_pool_numbers_answered(file, inquiry), rule, inquiry)


def seen_in(example: ResultsFile, rule: Rule) -> Iterator[str]:
    """The ids of all that an example teaches without a question."""
    for read in example.reads:
        yield whole_file.read_subject(read).id
        if read.name in rule.read_names:
            yield from _usual_in(read)


def _usual_in(example: Read) -> Iterator[str]:
    """The ids of the unclear cells that a good run shows to be how the lab's file looks."""
    for measurement in example.measurements:
        is_negative = _reads_as_negative(measurement, example)
        for unclear in measurement.unclear:
            if unclear.weight is Weight.UNKNOWN or (unclear.is_note and is_negative):
                continue
            # A word that only positives have must still be asked about beside a negative.
            if unclear.is_number or is_negative:
                yield unclear.subject.id


def as_untaught(file: ResultsFile) -> ResultsFile:
    """A file as it is read with no assay at all: each of its reads as if that were the target."""
    reads: list[Read] = []
    for read in file.reads:
        rule = Rule(read.kind, (Target(read.name),))
        reads += apply_answers(ResultsFile((read,)), rule, None, {}).file.reads
    return replace(file, reads=tuple(reads))


class _Hearing:
    """Goes through the unclear cells of the reads that a rule uses."""

    def __init__(
        self,
        rule: Rule,
        targets: Sequence[tuple[Target, Read]],
        seen: Collection[str],
        inquiry: Inquiry,
        is_taught: bool,
    ) -> None:
        self._rule, self._seen, self._inquiry, self._is_taught = rule, seen, inquiry, is_taught
        self._negative: dict[str, set[RowKey]] = {}
        """For each target, the rows in which it may be negative."""
        self._reactive: set[RowKey] = set()
        self._plates_run: set[int | None] = set()
        for target, read in targets:
            negative = self._negative[read.name] = set()
            for key, each in keyed(read):
                if _may_be_negative(rule, target, each):
                    negative.add(key)
                elif each.value is not Call.INVALID:
                    self._reactive.add(key)
                if not each.is_blank:
                    self._plates_run.add(each.plate)
        self._any_negative = set().union(*self._negative.values())
        self._of_rows: dict[RowKey, list[Flag]] = {}
        """The flags that other reads hand on to each row's targets."""

    def internal_control(self, read: Read) -> Read:
        """The read with its answers. Its numbers and plain words are no news: it should amplify."""
        self._plates_run |= {each.plate for each in read.measurements if not each.is_blank}
        measurements = []
        for key, each in keyed(read):
            words = [cell for cell in each.unclear if _is_news_of_a_control(cell)]
            heard = self._heard(each, words, read, matters=key in self._any_negative)
            if heard.value is Call.POSITIVE and read.kind is not Kind.CALL:
                heard = heard._replace(value=Call.INVALID)  # Only a Ct shows that it worked.
            self._of_rows[key] = [flag for flag in heard.flags if flag.says is Says.OPEN]
            # Each target of a well has its own task, and this one's makes the well no control.
            measurements.append(heard._replace(control=None))
        return replace(read, measurements=tuple(measurements))

    def is_harmless(self, read: Read) -> bool:
        """Whether a read that has no role can be ignored. If no one has said, it is asked."""
        subject = whole_file.read_subject(read)
        if subject.id in self._seen:
            return True
        if meaning := self._inquiry.meaning_of(subject):
            return meaning is Meaning.HARMLESS
        for key, each in keyed(read):
            if key in self._any_negative and not each.is_blank:
                self._inquiry.ask(subject, [Cell(key.label, _shown(each))])
                flag = Flag(read.name, Says.OPEN, question=subject.id)
                self._of_rows.setdefault(key, []).append(flag)
        return False

    def target(self, read: Read, of_file: Sequence[Flag]) -> Read:
        """The read with its answers, and with a flag on each negative that something holds back."""
        measurements = []
        for key, each in keyed(read):
            is_negative = key in self._negative[read.name]
            # What is said of a whole well may be about its positive target.
            own = [c for c in each.unclear if not (c.is_shared and key in self._reactive)]
            heard = self._heard(each, own, read, is_negative)
            if is_negative:
                more = (*self._of_rows.get(key, ()), *(() if each.is_reference else of_file))
                heard = heard._replace(flags=tuple(dict.fromkeys(heard.flags + more)))
            measurements.append(heard)
        return replace(read, measurements=tuple(measurements))

    def _heard(
        self, cell: Measurement, unclear: list[Unclear], read: Read, matters: bool
    ) -> Measurement:
        """A measurement once each of its unclear cells is answered, asked about or passed over."""
        heard = cell
        for each in unclear:
            is_of_idle_plate = cell.is_blank and cell.plate not in self._plates_run
            if is_of_idle_plate or self._is_no_news(each):
                continue
            is_held = each.is_note and _reads_as_negative(cell, read) and not cell.is_reference
            if each.weight is Weight.OBJECTION:
                if is_held or (self._is_taught and matters and not cell.is_reference):
                    heard = _with_flag(heard, each, Says.UNUSUAL)
                continue
            subject = self._subject_of(each)
            if meaning := self._inquiry.meaning_of(subject) or self._verdict_of(each):
                heard = _with_meaning(heard, each, meaning, self._rule.kind)
                continue
            if expected := self._expected_of(cell):
                self._inquiry.note_control(subject, expected)
            # A control may differ from the samples, unless that is why it would fail.
            is_asked = matters and (not cell.is_reference or _voids(cell, each))
            if is_asked and each.subject.id not in self._seen:
                self._inquiry.ask(subject, [Cell(cell.well or cell.name or "", each.text)])
            if self._is_taught and is_asked:
                heard = _with_flag(heard, each, Says.OPEN, subject.id)
            elif not self._is_taught:
                _check_is_known_call(cell, each, read)
                if is_held and not _voids(cell, each):
                    heard = _with_flag(heard, each, Says.UNUSUAL)
        return heard

    def _is_no_news(self, unclear: Unclear) -> bool:
        """Whether what the reader made of a cell stands, with no question and no answer."""
        if unclear.is_among_blanks:
            return self._inquiry.meaning_of(_BLANK) is not Meaning.NEGATIVE
        return self._is_taught and unclear.subject.id in self._seen and not unclear.analyte

    def _verdict_of(self, unclear: Unclear) -> Meaning | None:
        """What a verdict says, if the assay has met its analyte in a negative."""
        if not unclear.analyte or not self._is_taught:
            return None
        is_seen = any(names_analyte(known, unclear.analyte) for known in self._seen)
        is_known = is_seen or self._inquiry.has_negative_for(unclear.analyte)
        return unclear.verdict if is_known else None

    def _subject_of(self, unclear: Unclear) -> Subject:
        """What to ask about a cell: its column first, and its word once the column speaks."""
        if unclear.about is About.COMMENT and unclear.is_note:
            return Subject(About.COMMENT, word=unclear.text)
        if unclear.is_the_value or unclear.about is About.WORD:
            return unclear.subject
        column = Subject(About.COLUMN, unclear.heading)
        return unclear.subject if self._inquiry.meaning_of(column) is Meaning.SPEAKS else column

    def _expected_of(self, cell: Measurement) -> Call | None:
        """What a measurement should be, if the file says that it is a control's."""
        if not cell.is_reference:
            return None
        named = control_named(cell.name or "", self._rule.controls)
        return named.expect if named else cell.control


def _may_be_negative(rule: Rule, target: Target, measurement: Measurement) -> bool:
    """Whether a value could clear someone, as far as can be told without its plate's controls."""
    value, cutoffs = measurement.value, rule.cutoffs_of(target)
    if isinstance(value, Call):
        is_unclear = any(each.is_the_value for each in measurement.unclear)
        return value is Call.NEGATIVE or is_unclear
    if value is None or (value == 0 and rule.kind is Kind.CT):
        return True
    if cutoffs.positive is None:
        return rule.kind is not Kind.CT
    if rule.formula != OWN_VALUE or rule.reference:
        return True
    return cutoffs.call(value if isinstance(value, float | int) else math.inf) is Call.NEGATIVE


def _reads_as_negative(measurement: Measurement, read: Read) -> bool:
    """Whether a value is negative by any rule. Any signal may be, since only a cutoff can tell."""
    return read.kind is Kind.SIGNAL or measurement.value in (None, Call.NEGATIVE)


def _is_news_of_a_control(unclear: Unclear) -> bool:
    is_unknown = unclear.weight is Weight.UNKNOWN and not unclear.is_number
    return is_unknown and not unclear.is_shared


def _voids(measurement: Measurement, unclear: Unclear) -> bool:
    """Whether the reader has already made the value count for nothing because of this cell."""
    is_flagged = any(flag.text == unclear.text for flag in measurement.flags)
    is_void = unclear.is_the_value and measurement.value is Call.INVALID
    return is_void or (is_flagged and unclear.weight is Weight.UNKNOWN)


def _check_is_known_call(measurement: Measurement, unclear: Unclear, read: Read) -> None:
    """Refuse an unknown word among calls. For an untaught assay, it is likeliest a slip."""
    is_word = unclear.is_the_value and unclear.text and measurement.value is Call.INVALID
    if read.kind is Kind.CALL and is_word:
        cells = (cell for remark in read.remarks for cell in remark.cells)
        cell = next(cell for cell in cells if cell.text == unclear.text)
        raise BadInput(
            f"“{cell.text}” is not a known result ({cell.place}, {cell.origin}).",
            "Write positive, negative, inconclusive or invalid there, or teach the assay the word.",
        )


def _with_flag(cell: Measurement, unclear: Unclear, says: Says, question: str = "") -> Measurement:
    text = f"{unclear.heading}: {unclear.text or '(blank)'}".removeprefix(": ")
    return cell._replace(flags=(*cell.flags, Flag(text, says, question=question)))


def _with_meaning(cell: Measurement, unclear: Unclear, meaning: Meaning, kind: Kind) -> Measurement:
    """The measurement with an answer in place of what the reader made of an unclear cell."""
    if _voids(cell, unclear):
        cell = cell._replace(flags=tuple(flag for flag in cell.flags if flag.text != unclear.text))
    if unclear.is_the_value:
        has_no_ct = meaning is Meaning.NEGATIVE and kind is Kind.CT
        return cell._replace(value=None if has_no_ct else Call(meaning), is_blank=False)
    return cell if meaning is Meaning.HARMLESS else _with_flag(cell, unclear, Says(meaning))


def _shown(measurement: Measurement) -> str:
    value = measurement.value
    return f"{value:g}" if isinstance(value, float) else str(value or "")
