"""The readers' remarks as sentences."""

from cgt_gui.lab.remarks import Remark, Topic
from cgt_gui.wording import listed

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
    Topic.TABLES_DISAGREE: "Two of the file's tables disagree about {}. Check which is right.",
}


def remark_text(remark: Remark) -> str:
    """The remark as a sentence that names every one of its facts."""
    facts = list(remark.facts)
    if remark.topic is Topic.UNREADABLE:
        facts = [f"{place} (“{cell}”)" for place, cell in zip(facts[::2], facts[1::2], strict=True)]
    return _SENTENCES[remark.topic].format(listed(facts, most=len(facts)))
