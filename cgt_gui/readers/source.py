"""A user's file as bytes, so that what is read is exactly what the history keeps."""

from dataclasses import dataclass, field
from pathlib import Path

from cgt_gui.errors import BadInput

MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 2**20


@dataclass(frozen=True)
class SourceFile:
    name: str
    data: bytes = field(repr=False)


def open_file(path: Path) -> SourceFile:
    try:
        if path.is_dir():
            raise BadInput(f"{path.name or path} is a folder.", "Choose a file inside it.")
        with path.open("rb") as file:
            source = SourceFile(path.name, file.read(MAX_BYTES + 1))
    except (FileNotFoundError, NotADirectoryError, ValueError):
        raise BadInput(f"There is no file {path}.", "Check its name and its folder.") from None
    except OSError as error:
        raise BadInput(
            f"{path.name} cannot be opened ({error.strerror}).",
            "Close it in any other program, check that you may read it, and try again.",
        ) from None
    check_size(source)
    return source


def pasted(text: str) -> SourceFile:
    return SourceFile("Pasted text", text.encode("utf-8", errors="replace"))


def check_size(source: SourceFile) -> None:
    if not source.data:
        raise empty_file(source)
    if len(source.data) > MAX_BYTES:
        raise too_large(source, f"it is over {MAX_MEGABYTES} MB")


def empty_file(source: SourceFile) -> BadInput:
    return BadInput(f"{source.name} is empty.", "Export or copy it again, and check what it holds.")


def too_large(source: SourceFile, why: str) -> BadInput:
    return BadInput(
        f"{source.name} is too large: {why}.",
        "Export the results alone, without raw curves, or copy just the table into a new file.",
    )


def damaged(source: SourceFile) -> BadInput:
    return BadInput(
        f"{source.name} is damaged or cut short.",
        "Export or copy it again, and let the copy finish before you open it.",
    )


def password_protected(source: SourceFile) -> BadInput:
    return BadInput(
        f"{source.name} is protected by a password.",
        "Open it in Excel and save a copy without the password.",
    )


def not_analysed(source: SourceFile) -> BadInput:
    return BadInput(
        f"{source.name} is a run that is not yet analysed: it has no Ct values.",
        "Open it in the instrument's software, analyse it, and save or export it again.",
    )


def not_a_table(source: SourceFile, what: str) -> BadInput:
    return BadInput(
        f"{source.name} is not a table that can be read: it is {what}.",
        "Export or save the table as an Excel workbook (.xlsx) or as CSV, and use that file.",
    )
