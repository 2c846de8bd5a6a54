"""Whether a series holds Ct values, signals, calls, or no results at all."""

from statistics import median_high, median_low

from cgt_gui.lab.cycles import HIGHEST_CT, LOWEST_USUAL_CT, LikeCts, like_cts, may_stand_in
from cgt_gui.lab.measurements import Call, Kind
from cgt_gui.readers.containers.sheet import notes_say
from cgt_gui.readers.flag_meanings import worded_call
from cgt_gui.readers.numerals import is_number, to_number
from cgt_gui.readers.series import Series
from cgt_gui.readers.vocabulary import captions, cell_words, plain
from cgt_gui.readers.vocabulary.cell_words import call_in, word_in
from cgt_gui.readers.vocabulary.headings import Heading, heading_of

_MEDIANS = (median_low, median_high)
_SHORTEST_BARCODE = 9
# Words that instruments write in place of a number.
_VALUE_WORDS = (
    cell_words.NO_CT | cell_words.NO_NUMBER | cell_words.SATURATED | cell_words.NOT_MEASURED
)


def is_value(cell: str) -> bool:
    """Whether a cell could be any kind of result."""
    if not cell:
        return False
    return is_number(cell) or plain(cell) in _VALUE_WORDS or call_in(cell) is not None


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
    is_headed_as_amount = series.is_quantity and not series.is_result
    if are_mostly_values and _are_cts(numbers, words) and not is_headed_as_amount:
        return Kind.CT
    if series.is_quantity:
        return Kind.SIGNAL
    if series.is_result and not is_saturated and (are_flags or len(words) > len(numbers)):
        return Kind.CALL
    if 2 * sum(map(_is_worded_call, words)) > len(cells):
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


def _is_worded_call(word: str) -> bool:
    """A positive or a negative that names its analyte, as "HPV not detected" does."""
    call = None if call_in(word) else worded_call(word, frozenset())
    return call is not None and call.is_valid


def _are_far_from_cts(numbers: list[float]) -> bool:
    """Whether these cannot be Ct values. Each counts once: most may be the same stand-in."""
    measured = {number for number in numbers if not may_stand_in(number)}
    if not measured or (len(measured) == 1 and max(measured) > HIGHEST_CT):
        return False
    return not any(LOWEST_USUAL_CT <= middle(measured) <= HIGHEST_CT for middle in _MEDIANS)


def _are_barcodes(cells: list[str]) -> bool:
    digits = [cell for cell in cells if is_number(cell)]
    lengths = {len(cell) if cell.isdigit() else 0 for cell in digits}
    return len(lengths) == 1 and min(lengths) >= _SHORTEST_BARCODE


def _are_cts(numbers: list[float], words: list[str]) -> bool:
    is_too_high = any(number > HIGHEST_CT and not may_stand_in(number) for number in numbers)
    if is_too_high or Call.POSITIVE in map(call_in, words):
        return False
    if any(word_in(word) in cell_words.NO_CT for word in words):
        # Among calls, "undetermined" means that the test did not decide.
        return bool(numbers) or Call.NEGATIVE not in map(call_in, words)
    says_negative = any(call_in(w) is Call.NEGATIVE and plain(w) != "-" for w in words)
    return says_negative and like_cts(numbers) is LikeCts.WHOLLY


def are_stated_signals(series: Series) -> bool:
    """Whether the file clearly says that these numbers are signals.

    Thermal cyclers speak of fluorescence too, so numbers like Ct values need their own heading.
    """
    if captions.SIGNAL.search(captions.VAGUE_SIGNAL.sub("", series.heading)):
        return True
    if captions.AMOUNT.search(series.heading) or series.units:
        return True
    sheet = series.sheet
    is_readers_export = notes_say(sheet, captions.READER_STAMP)
    is_counted = is_readers_export and notes_say(sheet, captions.COUNTS)
    likeness = like_cts(to_number(entry.cell) or 0 for entry in series.entries)
    if heading_of(series.heading) is Heading.CT or (
        likeness >= LikeCts.PROBABLY and not is_counted
    ):
        return False
    return (
        captions.SIGNAL.search(f"{series.label} {series.group}") is not None
        or notes_say(sheet, captions.READING_MODE)
        or (is_readers_export and notes_say(sheet, captions.SIGNAL))
    )
