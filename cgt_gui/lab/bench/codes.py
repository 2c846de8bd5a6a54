"""What barcodes hold: CGT0123456789 for a batch, then P1 or R1 for a plate.

V2 follows the batch's code once it is planned again.
A test's label adds W and its first well, or for a tube T and the pool's or sample's number.
"""

import re
import secrets

from cgt_gui.lab.bench.keyboards import ungarbled
from cgt_gui.lab.plates.plate_map import Site
from cgt_gui.lab.stages import Stage

_CODE_AT_END = re.compile(
    r"(CGT\d{10}(?:V\d+)?)([PR]\d+(W[A-P]?\d+|T\d+)?)?$", re.IGNORECASE | re.ASCII
)


def new_code() -> str:
    return f"CGT{secrets.randbelow(10**10):010}"


def plate_code(batch_code: str, stage: Stage, plate: int) -> str:
    return f"{batch_code}{'P' if stage is Stage.POOLS else 'R'}{plate}"


def label_code(batch_code: str, stage: Stage, subject: int, site: Site) -> str:
    place = f"W{site.well}" if site.wells else f"T{subject + 1}"
    return plate_code(batch_code, stage, site.plate) + place


def batch_code_in(typed: str) -> str | None:
    """The batch's barcode, if the text ends in one of our barcodes."""
    match = _CODE_AT_END.search(typed.strip())
    return match[1].upper() if match else None


def batch_code_scanned(typed: str) -> str | None:
    """The batch's code, if a scanner typed one of our barcodes, under any layout that we know."""
    readings = (typed, *(meant for _, meant in ungarbled(typed)))
    return next(filter(None, map(batch_code_in, readings)), None)


def without_edition(barcode: str) -> str:
    """The code that a batch keeps through all its plans."""
    return barcode.partition("V")[0]
