"""What the cells of a series mean. Whatever is unclear is invalid or refused, never negative."""

from collections.abc import Iterable
from itertools import islice

from cgt_gui.errors import BadInput
from cgt_gui.lab.reads import Call, Kind, Reading, Saturation, Value
from cgt_gui.readers.numerals import ambiguous_mark, decimal_marks, is_number, to_number
from cgt_gui.readers.series import Entry, Series
from cgt_gui.readers.vocabulary import cell_words, plain
from cgt_gui.readers.vocabulary.cell_words import call_in, word_in
from cgt_gui.wording import listed

HIGHEST_CT = 70
_USUAL_CTS = (5, 50)
_OTHER_MARK = {".": ",", ",": "."}


def is_value(cell: str) -> bool:
    """Whether a cell could be any kind of result."""
    if not cell:
        return False
    return is_number(cell) or _is_stand_in(cell) or call_in(cell) is not None


def _is_stand_in(cell: str) -> bool:
    """Whether this is a word that instruments write in place of a number."""
    word = plain(cell)
    lists = (cell_words.NO_CT, cell_words.NO_NUMBER, cell_words.SATURATED, cell_words.NOT_MEASURED)
    return any(word in words for words in lists)


def kind_of(series: Series) -> Kind | None:
    """The kind that the heading or else the cells show; None if they are no results at all."""
    cells = [entry.cell for entry in series.entries if entry.cell]
    numbers = [number for cell in cells if (number := to_number(cell)) is not None]
    words = [cell for cell in cells if not is_number(cell)]
    calls = [call_in(word) for word in words if plain(word) not in cell_words.NO_NUMBER]
    if series.kind is Kind.CT:
        if not numbers and Call.POSITIVE in calls:
            return Kind.CALL
        is_layout = series.is_grid and 2 * sum(map(is_value, cells)) < len(cells)
        return None if is_layout else Kind.CT
    if not cells:
        return Kind.CALL if series.is_result else None
    are_mostly_values = 2 * sum(map(is_value, cells)) > len(cells)
    if are_mostly_values and _are_cts(numbers, words):
        return Kind.CT
    if series.is_result and (len(words) > len(numbers) or (not words and {*numbers} <= {0, 1})):
        if not any(plain(word) in cell_words.SATURATED for word in words):
            return Kind.CALL
    if not are_mostly_values:
        return None
    if len(words) > len(numbers) and (Call.POSITIVE in calls or Call.NEGATIVE in calls):
        return Kind.CALL
    return Kind.SIGNAL if numbers or cell_words.SATURATED & {*map(plain, words)} else None


def _are_cts(numbers: list[float], words: list[str]) -> bool:
    if any(number > HIGHEST_CT for number in numbers) or Call.POSITIVE in map(call_in, words):
        return False
    if any(word_in(word) in cell_words.NO_CT for word in words):
        # Among calls, "undetermined" means that the test did not decide.
        return bool(numbers) or Call.NEGATIVE not in map(call_in, words)
    says_negative = any(call_in(w) is Call.NEGATIVE and plain(w) != "-" for w in words)
    return says_negative and could_be_cts(numbers)


def could_be_cts(numbers: list[float]) -> bool:
    return any(numbers) and all(_USUAL_CTS[0] <= n <= _USUAL_CTS[1] for n in numbers if n)


def read_values(series: Series, kind: Kind) -> tuple[list[Reading], list[str]]:
    """Each entry's reading, and the warnings that they call for."""
    thousands_mark, warnings = _thousands_mark(series) if kind is Kind.SIGNAL else (None, [])
    readings = []
    for entry in series.entries:
        value: Value
        if entry.is_omitted:
            value = Call.INVALID
        elif kind is Kind.CT:
            value = _ct(entry, series.blank_is_negative)
        elif kind is Kind.SIGNAL:
            value = _signal(entry.cell, thousands_mark)
        else:
            value = _call(entry, series)
        is_blank = value is Call.INVALID and not entry.cell and not entry.is_omitted
        readings.append(Reading(value, entry.well, entry.name, entry.plate, is_blank))
    return readings, warnings + _warnings(series, readings)


def says_no_amplification(cell: str) -> bool:
    word = word_in(cell)
    is_word = word in cell_words.NO_CT or word in cell_words.NO_NUMBER
    return is_word or call_in(cell) is Call.NEGATIVE or to_number(cell) == 0


def _ct(entry: Entry, blank_is_negative: bool) -> Value:
    number = to_number(entry.cell)
    if number:
        return number if 0 < number <= HIGHEST_CT else Call.INVALID
    is_negative = says_no_amplification(entry.cell) if entry.cell else blank_is_negative
    return None if is_negative and not entry.is_doubted else Call.INVALID


def _signal(cell: str, thousands_mark: str | None) -> Value:
    number = to_number(cell, thousands_mark)
    if number is not None:
        return number
    is_above_range = cell.startswith(">") and is_number(cell[1:].strip())
    is_saturated = is_above_range or plain(cell) in cell_words.SATURATED
    return Saturation.OVER if is_saturated else Call.INVALID


def _call(entry: Entry, series: Series) -> Call:
    if not entry.cell:
        return Call.INVALID
    call = call_in(entry.cell)
    if call is None and series.is_result:
        call = cell_words.TERSE_CALLS.get(entry.cell.casefold())
    if call is None:
        raise BadInput(
            f"“{entry.cell}” is not a known result ({_place(entry)}, "
            f"{series.sheet.place(entry.row)}).",
            "Write positive, negative, inconclusive or invalid there.",
        )
    return call


def _thousands_mark(series: Series) -> tuple[str | None, list[str]]:
    """Settle whether 1,234 is about one or about a thousand, from the numbers around it."""
    cells = [entry.cell for entry in series.entries]
    unclear = next(filter(ambiguous_mark, cells), None)
    if unclear is None:
        return None, []
    marks = decimal_marks(cells)
    if marks:
        return (_OTHER_MARK[next(iter(marks))] if len(marks) == 1 else None), []
    mark = ambiguous_mark(unclear)
    rows = islice(series.sheet.rows, max(series.top - 100, 0), series.top + 500)
    nearby = decimal_marks(cell for row in rows for cell in row if cell).most_common(1)
    has_counts = any(cell.isdigit() and len(cell) > 1 for cell in cells)
    is_decimal_nearby = bool(nearby) and nearby[0][0] == mark
    if mark == "," and not is_decimal_nearby and (has_counts or nearby):
        if nearby or series.sheet.separator == ",":
            return mark, []
    if has_counts and not is_decimal_nearby:
        raise BadInput(
            f"It is unclear whether {unclear} has a decimal mark or a thousands mark "
            f"({series.origin}).",
            "Export the values without thousands marks, or as an Excel workbook.",
        )
    if mark == "," and not is_decimal_nearby:
        return None, [f"The comma in {unclear} is taken as a decimal mark."]
    return None, []


def _warnings(series: Series, readings: list[Reading]) -> list[str]:
    pairs = list(zip(series.entries, readings, strict=True))
    unread = [
        f"{_place(entry)} (“{entry.cell}”)"
        for entry, reading in pairs
        if reading.value is Call.INVALID and entry.cell and not entry.is_omitted
        if call_in(entry.cell) is not Call.INVALID
    ]
    kept = (e for e, read in pairs if e.amplified is False and isinstance(read.value, float))
    missed = (entry for entry, reading in pairs if entry.amplified and reading.value is None)
    findings = {
        "Unreadable or doubted by the instrument, so invalid": unread,
        "Omitted in the file, so invalid": _places(e for e in series.entries if e.is_omitted),
        "Flagged “No Amp” but given a Ct, which is kept": _places(kept),
        "Flagged as amplified but given no Ct, so check the curves": _places(missed),
    }
    return [f"{finding}: {listed(places)}." for finding, places in findings.items() if places]


def _place(entry: Entry) -> str:
    return entry.well or entry.name or ""


def _places(entries: Iterable[Entry]) -> list[str]:
    return [_place(entry) for entry in entries]
