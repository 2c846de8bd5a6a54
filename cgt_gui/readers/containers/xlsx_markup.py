"""What a workbook's XML says and calamine does not: formulas, errors and merged cells.

Some instruments' own workbooks bend the standard, with backslashes and the wrong case in the
names of their parts, so openpyxl cannot be asked.
"""

import re
import zipfile
from collections.abc import Callable, Collection
from dataclasses import dataclass, field
from pathlib import PureWindowsPath
from xml.parsers import expat

from cgt_gui.readers.containers.sheet import ERROR_CELL
from cgt_gui.readers.containers.unmeasured import Area, CellPlace

HAS_MARKUP = re.compile(rb"<(?:\w+:)?(?:f|mergeCell)[\s/>]|\st=.e[\"']")

_ADDRESS = re.compile(r"([A-Za-z]+)\$?(\d+)")

OnElement = Callable[[str, dict[str, str]], None]


@dataclass
class Markup:
    """One sheet's special cells."""

    formulas: list[Area] = field(default_factory=list)
    errors: dict[CellPlace, str] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)


def read_markup(archive: zipfile.ZipFile, parts: Collection[str]) -> dict[str, Markup]:
    """The markup of those sheets that are stored in `parts`, by the sheet's name."""
    if not parts:
        return {}
    by_file = {_file_name(part): part for part in archive.namelist()}
    links = _elements(archive, by_file["workbook.xml.rels"], "Relationship")
    part_of = {link["Id"]: by_file.get(_file_name(link["Target"])) for link in links}
    return {
        sheet["name"]: _SheetScan(archive, part).markup
        for sheet in _elements(archive, by_file["workbook.xml"], "sheet")
        if (part := part_of.get(sheet["id"])) and part in parts
    }


def column_number(letters: bytes) -> int:
    """A column's number from its letters: 1 for A, 27 for AA."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


class _SheetScan:
    """One pass over a sheet's XML. A row or cell with no address follows the one before."""

    def __init__(self, archive: zipfile.ZipFile, part: str) -> None:
        self.markup = Markup()
        self._row = self._column = -1
        self._is_error = self._is_in_value = False
        _parse(archive, part, self._on_element, self._on_text)

    def _on_element(self, tag: str, attributes: dict[str, str]) -> None:
        self._is_in_value = tag == "v"
        if tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
        elif tag == "c":
            following = (self._row, self._column + 1)
            self._row, self._column = next(iter(_places(attributes.get("r", ""))), following)
            self._is_error = attributes.get("t") == "e"
            if self._is_error:
                self.markup.errors[self._row, self._column] = ERROR_CELL
        elif tag == "f":
            # An array formula is written in the first of its cells only.
            is_array = attributes.get("t") == "array"
            cell = Area.of_cell(self._row, self._column)
            self.markup.formulas.append(_area(attributes["ref"]) if is_array else cell)
        elif tag == "mergeCell":
            self.markup.merged.append(_area(attributes["ref"]))

    def _on_text(self, text: str) -> None:
        if self._is_error and self._is_in_value and text.strip():
            self.markup.errors[self._row, self._column] = text.strip()


def _places(addresses: str) -> list[CellPlace]:
    found = _ADDRESS.findall(addresses)
    return [(int(row) - 1, column_number(letters.encode()) - 1) for letters, row in found]


def _area(addresses: str) -> Area:
    corners = _places(addresses)
    (top, left), (bottom, right) = corners[0], corners[-1]
    return Area(range(top, bottom + 1), range(left, right + 1))


def _file_name(path: str) -> str:
    return PureWindowsPath(path).name.lower()


def _elements(archive: zipfile.ZipFile, part: str, wanted: str) -> list[dict[str, str]]:
    """The attributes of each element of one name, without their prefixes."""
    found: list[dict[str, str]] = []

    def keep(tag: str, attributes: dict[str, str]) -> None:
        if tag == wanted:
            found.append({key.rpartition(":")[2]: value for key, value in attributes.items()})

    _parse(archive, part, keep)
    return found


def _parse(
    archive: zipfile.ZipFile,
    part: str,
    on_element: OnElement,
    on_text: Callable[[str], None] | None = None,
) -> None:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse_entities
    parser.StartElementHandler = lambda tag, about: on_element(tag.rpartition(":")[2], about)
    parser.CharacterDataHandler = on_text
    with archive.open(part) as file:
        parser.ParseFile(file)


def _refuse_entities(*_: object) -> None:
    raise ValueError("a workbook's XML has no document type, which could declare entities")
