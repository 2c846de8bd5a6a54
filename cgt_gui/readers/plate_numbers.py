"""A plate's number, as people and our own barcodes write it."""

import re

from cgt_gui.lab.bench.codes import batch_code_in
from cgt_gui.readers.cells import Sheet
from cgt_gui.readers.containers.sheet import notes_say
from cgt_gui.readers.vocabulary import captions, plain, run_words

_PLATE_IN_BARCODE = re.compile(r"\d[PR](\d+)(W\w+)?$", re.IGNORECASE)


def plate_number(text: str) -> int | None:
    """The number in "2", "Plate 2", "P2" or one of our barcodes; None in any other name."""
    if batch_code_in(text):
        match = _PLATE_IN_BARCODE.search(text)
    else:
        match = run_words.PLATE_NUMBER.match(plain(text))
    return (int(match[1]) or None) if match else None


def is_readers_default(text: str, sheet: Sheet) -> bool:
    """Whether this is the "Plate 1" that a plate reader's software calls any plate."""
    is_worded = run_words.WORDED_PLATE.match(plain(text)) is not None
    return is_worded and notes_say(sheet, captions.READER_STAMP)
