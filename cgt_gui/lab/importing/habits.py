"""What changes harmlessly from one of a lab's files to the next, once an example has shown it."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from cgt_gui.lab.assays.control_names import control_named
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.importing.identity import is_default_name
from cgt_gui.lab.importing.plate_calling import CalledPlate
from cgt_gui.lab.importing.read_choice import under_former_names
from cgt_gui.lab.importing.rows import Row
from cgt_gui.lab.measurements import Call, Kind, Measurement, Read, ResultsFile
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_384

_STANDARDS, _IDLE_WELLS, _FREE_NAMES = "standards", "idle-wells", "free-names"
_OUR_POOL = re.compile(r"pool \d+|.+ @ .+")
_AMOUNT = re.compile(r"load|copies|quantit|conc", re.IGNORECASE)
_WAVELENGTH = re.compile(r"^\d{3}$|\d{3}(?=\s?nm)|(?:(?<=\bod)|(?<=\bod )|(?<=\ba))\d{3}\b")


def as_taught(file: ResultsFile, rule: Rule, lessons: Lessons | None) -> ResultsFile:
    """The file with its reads under the names, and of the kind, that the assay knows them by."""
    file = under_former_names(file, (*rule.read_names, *rule.ignore))
    if lessons is None:
        return file
    known = {folded(name) for name in (*rule.read_names, *rule.ignore)}
    reads = _with_plates_joined(file.reads, known)
    file = replace(file, reads=tuple(reads))
    present = {folded(read.name) for read in reads}
    lacking = [n for n in rule.read_names if n in lessons.titled_reads and folded(n) not in present]
    for name in lacking:
        fitting = [
            at
            for at, read in enumerate(reads)
            if folded(read.name) not in known and _may_be(read, name, rule.kind, file)
        ]
        if len(fitting) == 1 and sum(_wavelengths(n) == _wavelengths(name) for n in lacking) == 1:
            reads[fitting[0]] = replace(reads[fitting[0]], name=name)
    for at, read in enumerate(reads):
        # On a day with no positive, a column of quantities has nothing but words.
        is_ours = read.name in rule.target_names or (not rule.targets and _AMOUNT.search(read.name))
        if rule.kind is Kind.SIGNAL and read.kind is Kind.CALL and is_ours:
            reads[at] = replace(read, kind=Kind.SIGNAL)
    return replace(file, reads=tuple(reads))


def habits_in(example: ResultsFile, rule: Rule) -> Iterator[str]:
    """The ids of what else an example has on its plate, which a plate map will not."""
    for read in (read for read in example.reads if read.name in rule.target_names):
        if _calls_idle_wells(read):
            yield _IDLE_WELLS
        if any(_is_standard(each, rule) for each in read.measurements):
            yield _STANDARDS
        tests = (each for each in read.measurements if not each.is_reference)
        names = {each.name for each in tests if each.name and _is_labs_own(each.name, each.well)}
        yield from map(_name_habit, names)
        # Names of farms or wards follow no pattern, and tomorrow's will be other ones.
        if sum(not any(map(str.isdigit, name)) for name in names) > max(1, len(names) / 2):
            yield _FREE_NAMES


def without_habits(plate: CalledPlate, lessons: Lessons, sample_ids: Sequence[str]) -> CalledPlate:
    """The plate without the further wells and the strange names that the lab always has."""
    placed, rule = plate.placed, plate.caller.rule

    def is_usual(row: Row) -> bool:
        values = row.values.values()
        if _STANDARDS in lessons.seen and any(_is_standard(each, rule) for each in values):
            return True
        is_idle = not row.name and all(each.value is Call.NEGATIVE for each in values)
        return is_idle and _IDLE_WELLS in lessons.seen

    placed = replace(placed, left_over=tuple(row for row in placed.left_over if not is_usual(row)))
    if placed.strangers and not placed.has_our_names:
        names = placed.strangers.values()
        # Names of the same series as the batch's IDs are more likely another plate of samples.
        are_samples = not set(map(_series_of, names)).isdisjoint(map(_series_of, sample_ids))
        habits = {_FREE_NAMES, *map(_name_habit, names)}
        if not are_samples and not habits.isdisjoint(lessons.seen):
            placed = replace(placed, strangers={})
    if placed.strangers is not None:
        placed = replace(placed, strangers=placed.strangers | _blanks_as_tests(plate))
    return replace(plate, placed=placed)


def _blanks_as_tests(plate: CalledPlate) -> dict[int, str]:
    """The negative tests in whose wells the file has a blank or a standard, with what it has."""
    rule, blanks = plate.caller.rule, {}
    for subject in plate.tests_where(lambda attempt: attempt.has_negative):
        for row in plate.placed.tests[subject].rows:
            values = (row.values[name] for name in rule.target_names if name in row.values)
            if any(_is_standard(each, rule) for each in values):
                blanks[subject] = row.name or row.label
    return blanks


def _with_plates_joined(reads: Sequence[Read], known: Collection[str]) -> list[Read]:
    """The reads, with "Plate 1 OD" and "Plate 2 OD" as the one "OD" of a day with one plate."""
    alike: defaultdict[tuple[str, Kind] | int, list[Read]] = defaultdict(list)
    for at, read in enumerate(reads):
        rest = _name_without_plate(read)
        alike[at if rest is None else (rest, read.kind)].append(read)
    joined, taken = [], {read.name for read in reads}
    for key, parts in alike.items():
        are_of_other_plates = len({_plate_of(part) for part in parts}) == len(parts) > 1
        name = "" if isinstance(key, int) else key[0]
        # An assay that names one plate's read means that plate alone.
        is_named = bool(name) and any(folded(part.name) in known for part in parts)
        if not are_of_other_plates or is_named or name in taken:
            joined += parts
            continue
        whole = replace(
            parts[0],
            name=name or parts[0].name,
            measurements=tuple(each for part in parts for each in part.measurements),
            remarks=tuple(dict.fromkeys(each for part in parts for each in part.remarks)),
        )
        joined.append(whole)
    return joined


def _plate_of(read: Read) -> int | None:
    plates = {each.plate for each in read.measurements}
    return plates.pop() if len(plates) == 1 else None


def _name_without_plate(read: Read) -> str | None:
    """What follows its plate's number in a read's name. None if that does not name the plate."""
    match = re.match(rf"\D*0*{_plate_of(read)}\b\s*", read.name)
    return read.name[match.end() :] if match and _plate_of(read) else None


def _calls_idle_wells(read: Read) -> bool:
    """Whether every well of a whole plate has a call, or a blank that may be one."""
    is_whole_plate = len(read.measurements) in (PLATE_96.capacity, PLATE_384.capacity)
    has_gaps = any(each.is_blank and not each.unclear for each in read.measurements)
    return read.kind is Kind.CALL and is_whole_plate and not has_gaps


def _is_labs_own(name: str, well: str | None) -> bool:
    return not is_default_name(name, well) and _OUR_POOL.fullmatch(folded(name)) is None


def _series_of(name: str) -> str:
    return re.sub(r"\d+", "9", folded(name))


def _may_be(read: Read, name: str, kind: Kind, file: ResultsFile) -> bool:
    """Whether a read may be the one of that name, under another day's title."""
    is_of_kind = read.kind is kind or not read.kind_is_stated
    if not read.is_titled or not is_of_kind or _wavelengths(read.name) != _wavelengths(name):
        return False
    if len(file.reads) == 1 or read.preselected or _wavelengths(name):
        return True
    return re.sub(r"\b\d+\b", "", read.name) == re.sub(r"\b\d+\b", "", name)


def _wavelengths(name: str) -> list[str]:
    return _WAVELENGTH.findall(folded(name))


def _is_standard(measurement: Measurement, rule: Rule) -> bool:
    """Whether the file says that a well holds a standard, a calibrator or a blank."""
    is_control = measurement.control or control_named(measurement.name or "", rule.controls)
    return measurement.is_reference and not is_control


def _name_habit(name: str) -> str:
    """What the names of one series have in common. It keeps nothing of whose they are."""
    shape = re.sub(r"\d+", "9", re.sub(r"[^\W\d]+", "a", folded(name)))
    return "names:" + re.sub(r"\W+", "-", shape)
