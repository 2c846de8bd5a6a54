"""A sample's ID as its cell gives it, refused where Excel has already changed it."""

import re

from cgt_gui.errors import BadInput
from cgt_gui.readers.containers.sheet import LOST_LETTER, Covered, Moment, Numeral, Sheet, shown

EXCEL_DIGITS = 15
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d\d+", re.IGNORECASE)
_ERROR = re.compile(r"#(ERROR|N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!)")
_RETYPE = "Format the column as Text in Excel, then enter or scan the IDs again."


def checked_id(sheet: Sheet, row: int, column: int) -> str:
    cell, place = sheet.text(row, column), sheet.place(row)
    if not cell or isinstance(cell, Covered):
        raise BadInput(
            f"There is no sample ID in {place}.", "Give it an ID of its own, or remove the row."
        )
    is_too_long = isinstance(cell, Numeral) and len(cell.lstrip("0")) > EXCEL_DIGITS
    if is_too_long or _ROUNDED.fullmatch(cell):
        raise BadInput(f"Excel has cut the end off the long ID in {place} ({cell}).", _RETYPE)
    if isinstance(cell, Moment):
        raise BadInput(f"Excel has turned the ID in {place} into a date ({cell}).", _RETYPE)
    if LOST_LETTER in cell:
        raise BadInput(
            f"The file mixes text encodings, so a letter of the ID in {place} is lost ({cell}).",
            "Type that ID again, and save the list as an Excel workbook or as “CSV UTF-8”.",
        )
    if _ERROR.fullmatch(cell) or "\n" in cell:
        raise BadInput(f"The cell in {place} does not hold one ID: {cell!r}.", _RETYPE)
    return str(shown(cell))
