"""From a file's bytes to its sheets. The content decides the format; the extension often lies."""

from cgt_gui.errors import BadInput
from cgt_gui.readers.containers.sheet import Sheet
from cgt_gui.readers.containers.text import read_text
from cgt_gui.readers.source import SourceFile, check_size, empty_file, not_a_table

__all__ = ["Sheet", "load_sheets", "load_sheets_of_names"]

_XLSX = b"PK\x03\x04"
_XLS = (b"\xd0\xcf\x11\xe0", b"\x09\x00\x04\x00", b"\x09\x02\x06\x00", b"\x09\x04\x06\x00")
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
}


def load_sheets(source: SourceFile) -> tuple[Sheet, ...]:
    """The sheets that hold anything; a text file is one sheet."""
    check_size(source)
    sheets = tuple(sheet for sheet in _all_sheets(source) if any(map(any, sheet.rows)))
    if not sheets:
        raise empty_file(source)
    return sheets


def load_sheets_of_names(source: SourceFile) -> tuple[Sheet, ...]:
    """For a file whose words end up in the report, where every letter must be right."""
    sheets = load_sheets(source)
    if sheets[0].is_garbled:
        raise BadInput(
            f"{source.name} is in another country's text encoding, so its names would be garbled.",
            "Where it was made, save it as an Excel workbook or as “CSV UTF-8”.",
        )
    return sheets


def _all_sheets(source: SourceFile) -> list[Sheet]:
    for signature, what in _OTHER_FILES.items():
        if source.data.startswith(signature):
            raise not_a_table(source, what)
    if source.data.startswith(_XLSX):
        from cgt_gui.readers.containers.xlsx import read_xlsx

        return read_xlsx(source)
    if source.data.startswith(_XLS):
        from cgt_gui.readers.containers.xls import read_xls

        return read_xls(source)
    return [read_text(source)]
