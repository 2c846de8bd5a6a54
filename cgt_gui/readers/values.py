"""What the cells of a series mean. Whatever is unclear is invalid or refused, never negative."""

from collections import Counter

from cgt_gui.errors import BadInput
from cgt_gui.lab.cells import Cell
from cgt_gui.lab.cycles import HIGHEST_CT
from cgt_gui.lab.measurements import SATURATED, Call, Flag, Kind, Measurement, Says, Value
from cgt_gui.lab.questions import About, Unclear, Weight
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.readers.containers.sheet import Unmeasured
from cgt_gui.readers.flag_meanings import named_call, worded_call
from cgt_gui.readers.numerals import ambiguous_mark, decimal_marks, is_number, split_unit, to_number
from cgt_gui.readers.series import Role, Series, SeriesCell
from cgt_gui.readers.stand_ins import is_stand_in, says_no_amplification
from cgt_gui.readers.unclear import in_place_of_a_value, with_a_code, with_analyte
from cgt_gui.readers.vocabulary import cell_words, flag_words, plain
from cgt_gui.readers.vocabulary.cell_words import call_in
from cgt_gui.readers.vocabulary.run_words import is_named_as_standard

_NEARBY_ROWS = 200
_OTHER_MARK = {".": ",", ",": "."}
_EXPLAINS_A_BLANK = (Says.POSITIVE, Says.INCONCLUSIVE, Says.INVALID)


def read_values(series: Series, kind: Kind) -> tuple[list[Measurement], list[Remark]]:
    """Each entry's measurement, and the remarks that they call for."""
    thousands_mark, remarks = _thousands_mark(series) if kind is Kind.SIGNAL else (None, [])
    spellings = _spellings(series, kind)
    measurements = []
    for entry in series.entries:
        value: Value
        if entry.is_omitted or isinstance(entry.cell, Unmeasured):
            value = Call.INVALID
        elif kind is Kind.CT and (cap := _cap(entry, series)):
            value, entry = cap, entry.with_flags([Flag(str(entry.cell), Says.CAPPED)])
        elif kind is Kind.CT:
            value = _ct(entry, series)
        elif kind is Kind.SIGNAL:
            value = _signal(entry, series, thousands_mark)
        else:
            value = _call(entry, series)
        own = _unclear(entry, value, series, kind, spellings)
        measurements.append(
            Measurement(
                value,
                entry.well and str(entry.well),
                entry.name and str(entry.name),
                entry.plate,
                is_blank=value is Call.INVALID and _is_just_blank(entry),
                flags=entry.flags,
                control=entry.control,
                is_reference=not entry.is_sample or is_named_as_standard(entry.name or ""),
                unclear=(own, *entry.unclear) if own else entry.unclear,
                when=entry.when,
                labels=entry.labels,
            )
        )
    return measurements, remarks + _remarks(series, measurements)


def _spellings(series: Series, kind: Kind) -> Counter[str]:
    """How often a read has each way to write a negative. A blank is one if it may be the usual."""
    negatives = [entry for entry in series.entries if entry.cell and is_negative(entry, series)]
    spellings = Counter(plain(entry.cell) for entry in negatives)
    blanks = sum(entry.is_sample and _is_just_blank(entry) for entry in series.entries)
    # A few cells with "NaN" or "n/a" do not show that the blanks are anything else.
    are_vague = kind is Kind.CT and spellings.keys() <= cell_words.NO_NUMBER
    if negatives and are_vague and blanks > sum(entry.is_sample for entry in negatives):
        spellings[""] = blanks
    return spellings


def _unclear(
    entry: SeriesCell, value: Value, series: Series, kind: Kind, spellings: Counter[str]
) -> Unclear | None:
    """What is unclear about a value's own cell. `spellings` are its read's words for a negative."""
    text, word, is_among_blanks = str(entry.cell), plain(entry.cell), "" in spellings
    if entry.is_omitted or entry.is_doubted or isinstance(entry.cell, Unmeasured):
        return None
    for flag in entry.flags if kind is Kind.CT and (value is None or not text) else ():
        if plain(flag.text) in flag_words.FAILED_OR_FLAT:
            return Unclear(About.VALUE, "", flag.text)
    if value is Call.INVALID and not text:
        # Beside a word for a negative, or among signals, a blank is a test that was not done.
        may_be_usual = kind is not Kind.SIGNAL and (not spellings or is_among_blanks)
        blank = Unclear(About.VALUE, "", "", is_among_blanks=is_among_blanks)
        return blank if may_be_usual and _is_just_blank(entry) else None
    if value is Call.INVALID:
        unknown = in_place_of_a_value(text, kind)
        return with_analyte(unknown) if unknown and kind is Kind.CALL else unknown
    if value in (None, Call.NEGATIVE):
        is_vague = to_number(text) == 0 or word in cell_words.NO_NUMBER
        if is_vague and not cell_words.NO_CT.isdisjoint(spellings):
            return Unclear(About.VALUE, "", text, is_note=True)
        if is_among_blanks:
            return Unclear(About.VALUE, "", text, is_among_blanks=True)
        if coded := with_a_code(About.VALUE, "", text):
            return coded._replace(is_note=spellings[word] == 1 < len(spellings))
        # Only today's other calls show that it names an analyte, so an assay has to learn that.
        is_named = kind is Kind.CALL and named_call(text) is not None
        return with_analyte(Unclear(About.VALUE, "", text, Weight.PLAIN)) if is_named else None
    if unit := split_unit(text)[1]:
        is_mixed = len(series.units) > 1
        return Unclear(About.WORD, str(series.heading), unit, Weight.PLAIN, is_note=is_mixed)
    return None


def is_negative(entry: SeriesCell, series: Series) -> bool:
    """Whether a cell by itself says no amplification, or is a negative call."""
    if entry.is_omitted or isinstance(entry.cell, Unmeasured):
        return False
    if series.kind is Kind.CALL:
        return _known_call(entry, series) is Call.NEGATIVE
    return series.kind is Kind.CT and _ct(entry, series) is None


def _is_just_blank(entry: SeriesCell) -> bool:
    """Whether a cell is empty, and nothing in the file gives another reason for that."""
    if entry.cell or entry.is_omitted or isinstance(entry.cell, Unmeasured):
        return False
    return not any(flag.says in _EXPLAINS_A_BLANK and not flag.is_shared for flag in entry.flags)


def _cap(entry: SeriesCell, series: Series) -> float | None:
    """The 35 of Roche's ">35"."""
    is_capped = series.caps_late_cts and ">" in entry.cell
    number = to_number(entry.cell.strip("> ")) if is_capped else None
    return number if number and 0 < number <= HIGHEST_CT else None


def _ct(entry: SeriesCell, series: Series) -> Value:
    if is_stand_in(entry, series):
        return None
    if number := to_number(entry.cell):
        return number if 0 < number <= HIGHEST_CT else Call.INVALID
    if entry.cell:
        has_none = says_no_amplification(entry.cell)
    else:
        has_none = series.blank_is_negative and _is_just_blank(entry)
    return None if has_none and not entry.is_doubted else Call.INVALID


def _signal(entry: SeriesCell, series: Series, thousands_mark: str | None) -> Value:
    cell, unit = split_unit(entry.cell)
    if unit and "log" not in unit.casefold():
        thousands_mark = ambiguous_mark(cell)  # The larger reading can hide no positive.
    number = to_number(cell, thousands_mark)
    if number is not None:
        return number
    is_above_range = cell.startswith(">") and is_number(cell[1:].strip())
    if is_above_range or plain(cell) in cell_words.SATURATED:
        return SATURATED
    is_worded = series.is_quantity and plain(cell) not in cell_words.NO_NUMBER
    return (_known_call(entry, series) if is_worded else None) or Call.INVALID


def _call(entry: SeriesCell, series: Series) -> Call:
    call = _known_call(entry, series) if entry.cell else Call.INVALID
    if call is None and series.role is not Role.MEASURED:
        raise BadInput(f"“{entry.cell}” is not a known result.", "Choose another read.")
    return call or Call.INVALID


def _known_call(entry: SeriesCell, series: Series) -> Call | None:
    terse = cell_words.TERSE_CALLS.get(entry.cell.casefold()) if series.is_result else None
    return call_in(entry.cell) or terse or worded_call(entry.cell, series.analytes)


def _thousands_mark(series: Series) -> tuple[str | None, list[Remark]]:
    """Settle whether 1,234 is about one or about a thousand, from the numbers around it."""
    cells = [entry.cell for entry in series.entries]
    unclear = next(filter(ambiguous_mark, cells), None)
    if unclear is None:
        return None, []
    marks = decimal_marks(cells)
    if marks:
        return (_OTHER_MARK[next(iter(marks))] if len(marks) == 1 else None), []
    mark = ambiguous_mark(unclear)
    rows = series.sheet.rows[max(series.top - _NEARBY_ROWS, 0) : series.top + _NEARBY_ROWS]
    nearby = decimal_marks(cell for row in rows for cell in row if cell).most_common(1)
    if nearby and nearby[0][0] == mark:
        return None, []
    # Decimals seldom stand among whole numbers such as 987.
    has_counts = any(cell.isdigit() and len(cell) > 1 for cell in cells)
    if mark == "," and (nearby or (has_counts and series.sheet.separator == ",")):
        return mark, [] if has_counts else [Remark(Topic.THOUSANDS_COMMA, text=str(unclear))]
    if has_counts:
        raise BadInput(
            f"It is unclear whether {unclear} has a decimal mark or a thousands mark "
            f"({series.origin}).",
            "Export the values without thousands marks, or as an Excel workbook.",
        )
    return None, [Remark(Topic.DECIMAL_COMMA, text=str(unclear))] if mark == "," else []


def _remarks(series: Series, measurements: list[Measurement]) -> list[Remark]:
    pairs = list(zip(series.entries, measurements, strict=True))
    invalid = [e for e, each in pairs if each.value is Call.INVALID and not e.is_omitted]
    unreadable = [
        entry
        for entry in invalid
        if entry.cell and not isinstance(entry.cell, Unmeasured)
        if call_in(entry.cell) is not Call.INVALID
    ]
    negative = [entry for entry, measurement in pairs if measurement.value is None]
    blank = [e for e, measurement in pairs if measurement.is_blank and series.kind is Kind.CT]
    cells = {
        Topic.BLANK_CT: [] if negative else blank,
        Topic.UNREADABLE: unreadable,
        Topic.UNMEASURED_CELL: [entry for entry in invalid if isinstance(entry.cell, Unmeasured)],
        Topic.OMITTED: [entry for entry in series.entries if entry.is_omitted],
    }
    remarks = [
        Remark(topic, tuple(_quoted(entry, series) for entry in entries))
        for topic, entries in cells.items()
        if entries
    ]
    if any(is_stand_in(entry, series) for entry in negative):
        remarks.append(Remark(Topic.STAND_IN, text=f"{series.stand_in:g}"))
    return remarks


def _quoted(entry: SeriesCell, series: Series) -> Cell:
    return Cell(str(entry.place), str(entry.cell), series.sheet.place(entry.row))
