"""Delimited text, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import locale
import re
from collections.abc import Sequence

from cgt_gui.readers.containers.sheet import LOST_LETTER, MAX_CELLS, Sheet, trimmed
from cgt_gui.readers.source import SourceFile, damaged, not_a_table, too_large

SEPARATORS = "\t;,|"
MAX_LINES = 1_000_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL_CHARACTER = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
# Read as Western, other scripts give runs of accents, or signs that no word has in its middle.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f\xa0]{4}|[\x80-\x9f]|(ƒ.){2}|\w[„†‡ˆ‰¤¦¨¬¯¶¸]\w")
_DOCUMENT = re.compile(r'\s*(\{\\rtf|\[?\s*\{\s*"|MIME-Version:)', re.IGNORECASE)
# A whole line of Western letters in UTF-8.
_UTF8_LINE = re.compile(rb"^[^\x80-\xff\n]*(\xc3[\x80-\xbf][^\x80-\xff\n]*)+$", re.MULTILINE)
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_WHOLE_CELL = re.compile(r"[^\t;,|]+|[-+]?[\d.]+,\d+([eE][-+]?\d+)?")
_TEXT_FORMULA = re.compile(r'="(.*)"')
# Some rack scanners write "Mar 3, 2026" into comma-separated lines without quoting it.
_SPLIT_DATE = re.compile(
    r"(?<![^,\n])((?:Jan|Feb|Mar|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec)[a-z]* \d\d?, \d{4}[^,\n\"]*)"
    r"(?![^,\n])",
    re.IGNORECASE,
)


def read_text(source: SourceFile) -> Sheet:
    return text_sheet(source, *decoded(source))


def text_sheet(source: SourceFile, text: str, is_western_guess: bool) -> Sheet:
    is_garbled = is_western_guess and bool(_NOT_WESTERN.search(text))
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x00\x1a")
    if _CONTROL_CHARACTER.search(text):
        raise not_a_table(source, "neither text nor an Excel workbook")
    if _DOCUMENT.match(text[:1000]):
        raise not_a_table(source, "a program's own document")
    declared = _DECLARED_SEPARATOR.match(text)
    if declared and declared[1] in SEPARATORS:
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = find_separator(text)
    if text.count("\n") > MAX_LINES or text.count(separator) > MAX_CELLS:
        raise too_large(source, "it has millions of cells")
    try:
        rows = split_lines(text, separator)
    except csv.Error:
        raise not_a_table(source, "one long run of text") from None
    ends_mid_row = not text.endswith("\n") and _is_last_row_short(rows)
    return Sheet("Text", rows, separator, ends_mid_row, is_garbled=is_garbled)


def decoded(source: SourceFile) -> tuple[str, bool]:
    """The text, and whether it is only a guess that its letters are Western ones."""
    data = source.data
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if marked := marked or _unmarked_utf16(data[:2000]):
        try:
            return data.decode(marked), False
        except UnicodeDecodeError:
            raise damaged(source) from None
    text = data.decode("utf-8-sig", errors="replace")
    flaws = text.count(LOST_LETTER)
    is_mostly_utf8 = 2 * flaws < len(text) - len(text.encode("ascii", errors="ignore"))
    if not flaws or is_mostly_utf8 or data.startswith(codecs.BOM_UTF8) or _UTF8_LINE.search(data):
        return text, False  # UTF-8, at worst with a stray byte or some lines in another encoding.
    # Any other file most likely has the code page of the PC that it is opened on.
    for encoding in (locale.getencoding(), "cp1252"):
        try:
            return data.decode(encoding), encoding == "cp1252"
        except (UnicodeDecodeError, LookupError):
            continue
    return data.decode("latin-1"), True


def _unmarked_utf16(start: bytes) -> str | None:
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) <= len(start) / 4:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def find_separator(text: str) -> str:
    """The separator that leaves most cells whole; counting marks would fall for decimal commas."""
    lines = _QUOTED.sub("quoted", text[:200_000]).split("\n")

    def whole_cells(separator: str) -> int:
        parted = (line.split(separator) for line in lines if separator in line)
        return sum(bool(_WHOLE_CELL.fullmatch(cell.strip())) for row in parted for cell in row)

    return max(SEPARATORS, key=lambda separator: (whole_cells(separator), separator in text))


def split_lines(text: str, separator: str) -> list[list[str]]:
    """The trimmed cells of each line. Raises `csv.Error` for a cell of absurd length."""
    if separator == "," and ", " in text:
        text = _SPLIT_DATE.sub(r'"\1"', text)
    tidy = str.strip if text.isascii() and "\x1a" not in text and '="' not in text else _cell
    try:
        rows = csv.reader(
            io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True
        )
        return [list(map(tidy, row)) for row in rows]
    except csv.Error:
        # A stray quotation mark must not swallow the lines after it.
        return [
            list(map(tidy, next(csv.reader([line], delimiter=separator, skipinitialspace=True))))
            for line in text.removesuffix("\n").split("\n")
        ]


def _cell(text: str) -> str:
    formula = _TEXT_FORMULA.fullmatch(text) if text.startswith("=") else None
    return trimmed(formula[1] if formula else text)


def _is_last_row_short(rows: Sequence[Sequence[str]]) -> bool:
    widths = [len(row) for row in rows[-4:]]
    return len(widths) == 4 and min(widths[:3]) > max(widths[3], 2)
