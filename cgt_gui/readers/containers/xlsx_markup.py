"""What a workbook's XML says and calamine does not: formulas, errors, formats, merges and the like.

Some instruments' own workbooks bend the standard, with backslashes and the wrong case in the
names of their parts, so openpyxl cannot be asked.
"""

import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from xml.etree.ElementTree import Element

from cgt_gui.readers.containers.archive import file_name, parts_by_name
from cgt_gui.readers.containers.number_formats import BUILT_IN
from cgt_gui.readers.containers.sheet import ERROR_CELL
from cgt_gui.readers.containers.unmeasured import Area, CellPlace
from cgt_gui.readers.containers.xml_tree import read_tree, safe_parser
from cgt_gui.readers.source import SourceFile

_SIGNS = r"""<(?:\w+:)?(?:f|mergeCell|legacyDrawing)[\s/>]|\st=.e["']|\shidden=.[1t]"""
_ADDRESS = re.compile(r"([A-Za-z]+)\$?(\d+)")


@dataclass
class Markup:
    """One sheet's special cells and rows."""

    formulas: list[Area] = field(default_factory=list)
    errors: dict[CellPlace, str] = field(default_factory=dict)
    formats: dict[CellPlace, str] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: list[int] = field(default_factory=list)
    comments: list[tuple[int, str]] = field(default_factory=list)


class MarkupReader:
    """Reads the markup of a workbook's sheets."""

    def __init__(self, source: SourceFile, archive: zipfile.ZipFile) -> None:
        self._source, self._archive, self._parts = source, archive, parts_by_name(archive)
        self._formats = self._number_formats() if "styles.xml" in self._parts else {}

    @property
    def signs(self) -> re.Pattern[bytes]:
        """What shows in a sheet's XML that it has any markup, so that the others are spared."""
        styles = rf"""|\ss=.(?:{"|".join(self._formats)})["']""" if self._formats else ""
        return re.compile((_SIGNS + styles).encode())

    def of_sheets(self, paths: Collection[str]) -> dict[str, Markup]:
        """The markup of those sheets that are stored at `paths`, by the sheet's name."""
        if not paths:
            return {}
        links = (link.attrib for link in self._tree("workbook.xml.rels").iter("Relationship"))
        path_of = {link["Id"]: self._parts.get(file_name(link["Target"])) for link in links}
        return {
            sheet.attrib["name"]: self._scan(path)
            for sheet in self._tree("workbook.xml").iter("sheet")
            if (path := path_of.get(sheet.attrib["id"])) and path in paths
        }

    def _tree(self, name: str) -> Element:
        with self._archive.open(self._parts[name]) as part:
            return read_tree(self._source, part)

    def _number_formats(self) -> dict[str, str]:
        """The format of each style that has one, by the style's number."""
        styles = self._tree("styles.xml")
        codes = {str(number): code for number, code in BUILT_IN.items()}
        for own in styles.iterfind("numFmts/numFmt"):
            codes[own.get("numFmtId", "")] = own.get("formatCode", "")
        used = (codes.get(xf.get("numFmtId", ""), "") for xf in styles.iterfind("cellXfs/xf"))
        return {str(at): code for at, code in enumerate(used) if code not in ("", "General", "@")}

    def _scan(self, path: str) -> Markup:
        scan, parser = _SheetScan(self._formats), safe_parser(self._source)
        parser.StartElementHandler, parser.CharacterDataHandler = scan.on_element, scan.on_text
        with self._archive.open(path) as part:
            parser.ParseFile(part)
        scan.markup.comments = list(self._comments(f"{file_name(path)}.rels"))
        return scan.markup

    def _comments(self, links: str) -> Iterator[tuple[int, str]]:
        for link in self._tree(links).iter("Relationship") if links in self._parts else ():
            name = file_name(link.get("Target", ""))
            if link.get("Type", "").endswith("/comments") and name in self._parts:
                for comment in self._tree(name).iter("comment"):
                    text = " ".join("".join(comment.itertext()).split())
                    yield from ((row, text) for row, _ in _places(comment.get("ref", "")))


@lru_cache(maxsize=1024)
def column_number(letters: bytes) -> int:
    """A column's number from its letters: 1 for A, 27 for AA."""
    return sum((letter - 64) * 26**power for power, letter in enumerate(letters.upper()[::-1]))


class _SheetScan:
    """One pass over a sheet's XML. A row or cell with no address follows the one before."""

    def __init__(self, formats: dict[str, str]) -> None:
        self.markup, self._formats = Markup(), formats
        self._row = self._column = -1
        self._style = ""
        self._is_error = self._is_in_value = False

    def on_element(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        self._is_in_value = tag == "v"
        if tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 2)) - 1, -1
            if attributes.get("hidden") in ("1", "true"):
                self.markup.hidden_rows.append(self._row)
        elif tag == "c":
            following = (self._row, self._column + 1)
            self._row, self._column = next(iter(_places(attributes.get("r", ""))), following)
            self._style, self._is_error = attributes.get("s", ""), attributes.get("t") == "e"
            if self._is_error:
                self.markup.errors[self._row, self._column] = ERROR_CELL
        elif tag in ("v", "is") and self._style in self._formats:
            self.markup.formats[self._row, self._column] = self._formats[self._style]
        elif tag == "f":
            # An array formula is written in the first of its cells only.
            is_array = attributes.get("t") == "array"
            cell = Area.of_cell(self._row, self._column)
            self.markup.formulas.append(_area(attributes["ref"]) if is_array else cell)
        elif tag == "mergeCell":
            self.markup.merged.append(_area(attributes["ref"]))

    def on_text(self, text: str) -> None:
        if self._is_error and self._is_in_value and text.strip():
            self.markup.errors[self._row, self._column] = text.strip()


def _places(addresses: str) -> list[CellPlace]:
    found = _ADDRESS.findall(addresses)
    return [(int(row) - 1, column_number(letters.encode()) - 1) for letters, row in found]


def _area(addresses: str) -> Area:
    corners = _places(addresses)
    (top, left), (bottom, right) = corners[0], corners[-1]
    return Area(range(top, bottom + 1), range(left, right + 1))
