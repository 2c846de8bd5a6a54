"""From a file's bytes to its sheets. The content decides the format; the extension often lies."""

import io
import re
import zipfile
from xml.etree.ElementTree import Element

from cgt_gui.errors import BadInput
from cgt_gui.readers.containers import eds, ods, rdml, xml_tables
from cgt_gui.readers.containers.archive import open_archive, parts_by_name
from cgt_gui.readers.containers.light_cycler import OwnCalls, own_calls
from cgt_gui.readers.containers.sheet import Sheet
from cgt_gui.readers.containers.text import decoded, text_sheet
from cgt_gui.readers.containers.web_page import read_web_page
from cgt_gui.readers.containers.xml_tree import read_tree
from cgt_gui.readers.source import (
    SourceFile,
    check_size,
    damaged,
    empty_file,
    not_a_table,
    password_protected,
    too_large,
)
from cgt_gui.readers.unsplit import with_rows_split

__all__ = ["Sheet", "load_sheets", "load_sheets_of_names"]

MOST_ROWS_OF_NAMES = 100_000

_ZIP = (b"PK\x03\x04", b"PK\x07\x08")
_XLS = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
}
_WEB_PAGE = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?<(!--|!doctype\s+html|(html|head|body|table|meta|style|div|h\d|p)[\s>])",
    re.IGNORECASE,
)
_XML = re.compile(r"\s*<(\?xml|!doctype|(\w+:)?(workbook|rdml)\b)", re.IGNORECASE)
_NOT_RESULTS = (*rdml.CURVE_POINTS, *ods.NOT_CELLS)


def load_sheets(source: SourceFile) -> tuple[Sheet, ...]:
    """The sheets that hold anything; a text file is one sheet."""
    check_size(source)
    sheets = tuple(sheet for sheet in _all_sheets(source) if any(map(any, sheet.rows)))
    if not sheets:
        raise empty_file(source)
    return tuple(with_rows_split(source, sheet) for sheet in sheets)


def load_sheets_of_names(source: SourceFile) -> tuple[Sheet, ...]:
    """For a file whose words end up in the report, where every letter must be right."""
    sheets = load_sheets(source)
    if sheets[0].is_garbled:
        raise BadInput(
            f"{source.name} is in another country's text encoding, so its names would be garbled.",
            "Where it was made, save it as an Excel workbook or as “CSV UTF-8”.",
        )
    if sum(any(row) for sheet in sheets for row in sheet.rows) > MOST_ROWS_OF_NAMES:
        raise too_large(source, f"it has over {MOST_ROWS_OF_NAMES:,} rows")
    return sheets


def _all_sheets(source: SourceFile) -> list[Sheet]:
    for signature, what in _OTHER_FILES.items():
        if source.data.startswith(signature):
            raise not_a_table(source, what)
    if source.data.startswith(_ZIP):
        with open_archive(source) as archive:
            return _archive_sheets(source, archive)
    if source.data.startswith(_XLS):
        from cgt_gui.readers.containers.xls import read_xls

        return read_xls(source)
    text, is_western_guess = decoded(source)
    if _WEB_PAGE.match(text[:1000]):
        return [read_web_page(source, text)]
    if _XML.match(text[:1000]):
        document = io.BytesIO(text.lstrip().encode(errors="replace"))
        return _xml_sheets(source, read_tree(source, document, _NOT_RESULTS, "utf-8"))
    return [text_sheet(source, text, is_western_guess)]


def _archive_sheets(source: SourceFile, archive: zipfile.ZipFile) -> list[Sheet]:
    parts = parts_by_name(archive)
    if eds.is_eds(archive):  # Some hold an empty workbook too.
        return [eds.read_eds(source, archive)]
    if "workbook.xml" in parts:
        from cgt_gui.readers.containers.xlsx import read_xlsx

        return read_xlsx(source, archive)
    # RDML's part has its standard name, or is the archive's only one.
    names = [name for name in parts if name in ("content.xml", "rdml_data.xml")] or list(parts)
    if len(names) != 1 or not names[0].endswith((".xml", ".rdml")):
        raise not_a_table(source, "an archive or another program's document")
    with archive.open(parts[names[0]]) as part:
        if "manifest.xml" in parts and b"<" not in part.read(4):
            raise password_protected(source)
        part.seek(0)
        return _xml_sheets(
            source, read_tree(source, part, _NOT_RESULTS), own_calls(source, archive)
        )


def _xml_sheets(source: SourceFile, root: Element, own: OwnCalls | None = None) -> list[Sheet]:
    try:
        if root.tag == "rdml":
            return rdml.rdml_sheets(source, root, own)
        if root.tag == "Workbook":
            return xml_tables.excel_2003_sheets(source, root)
        if root.find("body/spreadsheet") is not None:
            return ods.ods_sheets(source, root)
        return xml_tables.record_sheets(source, root)
    except (ValueError, KeyError):
        raise damaged(source) from None
