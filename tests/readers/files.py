"""Small files made in memory, and what a test wants to know of their reads."""

import io
import zipfile
from textwrap import dedent

import openpyxl
import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.importing.answering import as_untaught
from cgt_gui.lab.words.remarks import remark_text
from cgt_gui.readers.results import read_results
from cgt_gui.readers.source import SourceFile

LETTERS = "ABCDEFGHIJKLMNOP"


def text(content, encoding="utf-8"):
    """A text file; → stands for a tab."""
    content = dedent(content).removeprefix("\n").replace("→", "\t")
    return SourceFile("run.csv", content.encode(encoding))


def table(rows, separator=",", encoding="utf-8", line_end="\n"):
    def quoted(cell):
        return f'"{cell}"' if separator in str(cell) else str(cell)

    lines = (separator.join(map(quoted, row)) + line_end for row in rows)
    return SourceFile("run.csv", "".join(lines).encode(encoding))


def workbook(sheets, formats=None, hidden=(), hidden_rows=()):
    """`sheets` maps names to rows; `formats` maps the first sheet's cells to number formats."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    for cell, number_format in (formats or {}).items():
        book.worksheets[0][cell].number_format = number_format
    for row in hidden_rows:
        book.worksheets[0].row_dimensions[row].hidden = True
    data = io.BytesIO()
    book.save(data)
    return SourceFile("run.xlsx", data.getvalue())


def repacked(source, change):
    """A workbook with `change(name, data)` applied to each of its parts."""
    data = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(source.data)) as old,
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return SourceFile(source.name, data.getvalue())


def signals(seed=0, rows=8, columns=12):
    """A plate of values that differ from well to well and from seed to seed."""
    return {
        f"{LETTERS[row]}{column + 1}": round((row * 37 + column * 101) % 997 / 400 + seed + 0.01, 4)
        for row in range(rows)
        for column in range(columns)
    }


def lines(plate, rows=8, columns=12):
    return [
        [plate.get(f"{letter}{column + 1}", "") for column in range(columns)]
        for letter in LETTERS[:rows]
    ]


def grid(plate, corner="", rows=8, columns=12):
    lettered = zip(LETTERS, lines(plate, rows, columns), strict=False)
    return [[corner, *range(1, columns + 1)], *([letter, *line] for letter, line in lettered)]


def values_of(read):
    return {reading.well or reading.name: reading.value for reading in read.measurements}


def untaught(source, **options):
    """The file as `cgt read` shows it."""
    return as_untaught(read_results(source, **options))


def reads(source, **options):
    return {read.name: values_of(read) for read in read_results(source, **options).reads}


def only_read(source, **options):
    (read,) = untaught(source, **options).reads
    return read


def values(source, **options):
    return values_of(only_read(source, **options))


def preselected(source):
    """The values that an import takes unasked; None if the technician must choose."""
    chosen = [values_of(read) for read in read_results(source).reads if read.preselected]
    assert len(chosen) <= 1
    return chosen[0] if chosen else None


def sentences(read):
    return [remark_text(remark) for remark in read.remarks]


def refusal(source, reader=untaught, **options):
    with pytest.raises(BadInput) as caught:
        reader(source, **options)
    assert caught.value.remedy
    return caught.value.headline
