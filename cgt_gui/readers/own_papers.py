"""Our own workbooks. "Save as CSV" keeps one sheet of them, and often not the one with results."""

from collections.abc import Sequence

from cgt_gui.errors import BadInput
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.source import SourceFile
from cgt_gui.readers.vocabulary import captions


def is_own_summary(sheets: Sequence[Sheet]) -> bool:
    """Whether the file is just the first sheet of one of our workbooks."""
    return len(sheets) == 1 and sheets[0].text(0, 0) in captions.OWN_SUMMARIES


def is_own_sheet_without_results(sheets: Sequence[Sheet]) -> bool:
    """Whether the file is just a summary, a plate map or a list for pipetting, as we wrote it."""
    sheet = sheets[0]
    cells = [cell for row in sheet.rows[1:20] for cell in row[1:] if cell]
    is_map = sheet.text(1, 0) == "A" and bool(cells) and all(map(captions.OWN_WELL.match, cells))
    is_list = tuple(sheet.filled(0)) in captions.OWN_LISTS
    return len(sheets) == 1 and (is_map or is_list or is_own_summary(sheets))


def wrong_sheet(source: SourceFile, wanted: str) -> BadInput:
    return BadInput(
        f"{source.name} is one sheet of this program's workbook, and not the one with {wanted}.",
        "A CSV file keeps only the sheet in view. Use the whole workbook, or the right sheet.",
    )
