"""What the cells of a series mean. Whatever is unclear is invalid or refused, never negative."""

from collections.abc import Iterable
from statistics import median_high

from cgt_gui.errors import BadInput
from cgt_gui.lab.results.measurements import SATURATED, Call, Kind, Measurement, Value
from cgt_gui.readers.numerals import ambiguous_mark, decimal_marks, is_number, to_number
from cgt_gui.readers.series import Series, SeriesCell
from cgt_gui.readers.vocabulary import cell_words, plain
from cgt_gui.readers.vocabulary.cell_words import call_in, word_in
from cgt_gui.wording import listed

HIGHEST_CT = 70
_USUAL_CTS = (5, 50)
_SHORTEST_BARCODE = 9
_NEARBY_ROWS = 200
# Words that instruments write in place of a number.
_STAND_INS = (
    cell_words.NO_CT | cell_words.NO_NUMBER | cell_words.SATURATED | cell_words.NOT_MEASURED
)
_OTHER_MARK = {".": ",", ",": "."}


def is_value(cell: str) -> bool:
    """Whether a cell could be any kind of result."""
    if not cell:
        return False
    return is_number(cell) or plain(cell) in _STAND_INS or call_in(cell) is not None


def kind_of(series: Series) -> Kind | None:
    """The kind that the heading or else the cells show; None if they are no results at all."""
    cells = [entry.cell for entry in series.entries if entry.cell]
    if not cells:
        return series.kind or (Kind.CALL if series.is_result else None)
    numbers = [number for cell in cells if (number := to_number(cell)) is not None]
    words = [cell for cell in cells if not is_number(cell)]
    are_mostly_values = 2 * sum(map(is_value, cells)) > len(cells)
    has_calls = any(_is_plain_call(word) for word in words)
    is_saturated = any(plain(word) in cell_words.SATURATED for word in words)
    are_flags = not words and set(numbers) <= {0, 1}

    # "CT" also stands for chlamydia, so even a heading must agree with its cells.
    if series.kind is Kind.CT and (numbers or not has_calls):
        if _are_far_from_cts(numbers) and not words and not series.blank_is_negative:
            return Kind.SIGNAL
        return Kind.CT if are_mostly_values or not series.is_grid else None
    if are_mostly_values and _are_cts(numbers, words):
        return Kind.CT
    if series.is_result and not is_saturated and (are_flags or len(words) > len(numbers)):
        return Kind.CALL
    if not are_mostly_values or (are_flags and not series.is_grid) or _are_barcodes(cells):
        return None
    if has_calls and len(words) > len(numbers):
        return Kind.CALL
    return Kind.SIGNAL if numbers or is_saturated else None


def _is_plain_call(word: str) -> bool:
    """A positive or a negative, and not a dash that may only stand for a missing number."""
    call = call_in(word)
    return call is not None and call.is_valid and plain(word) not in cell_words.NO_NUMBER


def _are_far_from_cts(numbers: list[float]) -> bool:
    measured = [number for number in numbers if number]
    return bool(measured) and not _USUAL_CTS[0] <= median_high(measured) <= HIGHEST_CT


def _are_barcodes(cells: list[str]) -> bool:
    digits = [cell for cell in cells if is_number(cell)]
    lengths = {len(cell) if cell.isdigit() else 0 for cell in digits}
    return len(lengths) == 1 and min(lengths) >= _SHORTEST_BARCODE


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


def read_values(series: Series, kind: Kind) -> tuple[list[Measurement], list[str]]:
    """Each entry's measurement, and the warnings that they call for."""
    thousands_mark, warnings = _thousands_mark(series) if kind is Kind.SIGNAL else (None, [])
    measurements = []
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
        measurements.append(Measurement(value, entry.well, entry.name, entry.plate, is_blank))
    return measurements, warnings + _warnings(series, measurements)


def says_no_amplification(cell: str) -> bool:
    word = word_in(cell)
    is_word = word in cell_words.NO_CT or word in cell_words.NO_NUMBER
    return is_word or call_in(cell) is Call.NEGATIVE or to_number(cell) == 0


def _ct(entry: SeriesCell, blank_is_negative: bool) -> Value:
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
    return SATURATED if is_saturated else Call.INVALID


def _call(entry: SeriesCell, series: Series) -> Call:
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
    rows = series.sheet.rows[max(series.top - _NEARBY_ROWS, 0) : series.top + _NEARBY_ROWS]
    nearby = decimal_marks(cell for row in rows for cell in row if cell).most_common(1)
    if nearby and nearby[0][0] == mark:
        return None, []
    # Decimals seldom stand among whole numbers such as 987.
    has_counts = any(cell.isdigit() and len(cell) > 1 for cell in cells)
    if mark == "," and (nearby or (has_counts and series.sheet.separator == ",")):
        return mark, [] if has_counts else [f"The comma in {unclear} is taken to part thousands."]
    if has_counts:
        raise BadInput(
            f"It is unclear whether {unclear} has a decimal mark or a thousands mark "
            f"({series.origin}).",
            "Export the values without thousands marks, or as an Excel workbook.",
        )
    return None, [f"The comma in {unclear} is taken as a decimal mark."] if mark == "," else []


def _warnings(series: Series, measurements: list[Measurement]) -> list[str]:
    pairs = list(zip(series.entries, measurements, strict=True))
    unread = [
        f"{_place(entry)} (“{entry.cell}”)"
        for entry, measurement in pairs
        if measurement.value is Call.INVALID and entry.cell and not entry.is_omitted
        if call_in(entry.cell) is not Call.INVALID
    ]
    kept = (e for e, read in pairs if e.amplified is False and isinstance(read.value, float))
    missed = (
        entry for entry, measurement in pairs if entry.amplified and measurement.value is None
    )
    has_word = any(measurement.value is None for measurement in measurements)
    blank = [e for e, measurement in pairs if measurement.is_blank and series.kind is Kind.CT]
    findings = {
        "A blank Ct is invalid here; write Undetermined for none": []
        if has_word
        else _places(blank),
        "Unreadable or doubted by the instrument, so invalid": unread,
        "Omitted in the file, so invalid": _places(e for e in series.entries if e.is_omitted),
        "Flagged “No Amp” but given a Ct, which is kept": _places(kept),
        "Flagged as amplified but given no Ct, so check the curves": _places(missed),
    }
    return [f"{finding}: {listed(places)}." for finding, places in findings.items() if places]


def _place(entry: SeriesCell) -> str:
    return entry.well or entry.name or ""


def _places(entries: Iterable[SeriesCell]) -> list[str]:
    return [_place(entry) for entry in entries]
