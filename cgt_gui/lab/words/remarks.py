"""The readers' remarks as sentences."""

from cgt_gui.lab.cells import Cell
from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.wording import in_full

_SENTENCES = {
    Topic.NOT_MEASURED: "This may be a layout or a calculation, not the measurement itself.",
    Topic.BESIDE_CURVES: (
        "The file holds a kinetic run or curves. Check that this is the final reading."
    ),
    Topic.TWO_WELL_COLUMNS: "Two columns look like wells. Check that the first is the right one.",
    Topic.TUBES_AS_WELLS: (
        "This file is from a rotor: A1, A2, … name its tubes, not a plate's wells."
    ),
    Topic.PLATE_SIZE_ASSUMED: (
        "The wells are only numbered, and are taken as those of a 96-well plate."
    ),
    Topic.WELLS_FROM_ZERO: "The file has a well 0, which is taken as the first. Check the wells.",
    Topic.GARBLED_NAMES: (
        "The file is in another country's text encoding, so its names show wrong letters."
    ),
    Topic.ROWS_UNLETTERED: "The grid has no row letters, and is not a whole plate of {} rows. "
    "Check each row's place.",
    Topic.THOUSANDS_COMMA: "The comma in {} is taken to part thousands.",
    Topic.DECIMAL_COMMA: "The comma in {} is taken as a decimal mark.",
    Topic.STAND_IN: "A Ct of exactly {} is taken as this file's way to say “no amplification”.",
    Topic.BLANK_CT: "A blank Ct is invalid here; write Undetermined for none: {}.",
    Topic.OMITTED: "Omitted in the file, so invalid: {}.",
    Topic.UNMEASURED_CELL: (
        "A formula without a result, or the hidden part of a merged cell, so invalid: {}."
    ),
    Topic.UNREADABLE: "Unreadable or doubted by the instrument, so invalid: {}.",
    Topic.NOT_TAKEN: "The file has more results, which no read holds: {}. Check them.",
    Topic.OTHER_TABLE: "The file has more negatives, which no read holds: {}.",
    Topic.PINNED_COMMENT: "A comment is pinned to the row of a result: {}. Check it.",
    Topic.TABLES_DISAGREE: "Two of the file's tables disagree about {}. Check which is right.",
}


def remark_text(remark: Remark) -> str:
    """The remark as a sentence that names every one of its facts."""
    cells = [_cell_words(remark.topic, cell) for cell in remark.cells]
    return _SENTENCES[remark.topic].format(in_full(cells) or remark.text)


def _cell_words(topic: Topic, cell: Cell) -> str:
    where = f" ({cell.origin})" if cell.origin else ""
    if topic is Topic.UNREADABLE:
        return f"{cell.place} (“{cell.text}”)"
    if topic is Topic.PINNED_COMMENT:
        return f"“{cell.text}”{where}"
    if topic in (Topic.NOT_TAKEN, Topic.OTHER_TABLE):
        return f"{cell.place} {cell.text}{where}".strip()
    return cell.place
