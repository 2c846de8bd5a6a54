"""What barcodes hold: CGT0123456789 for a batch, then P1 or R1 for a plate, then W and a well."""

import re
import secrets

from cgt_gui.lab.stages import Stage

_CODE_AT_END = re.compile(r"(CGT\d{10})([PR]\d+(W[A-P]?\d+)?)?$", re.IGNORECASE | re.ASCII)


def new_code() -> str:
    return f"CGT{secrets.randbelow(10**10):010}"


def plate_code(batch_code: str, stage: Stage, plate: int, well: str = "") -> str:
    return f"{batch_code}{'P' if stage is Stage.POOLS else 'R'}{plate}" + (well and f"W{well}")


def batch_code_in(typed: str) -> str | None:
    """The batch's code, if the text ends in one of our barcodes."""
    match = _CODE_AT_END.search(typed.strip())
    return match[1].upper() if match else None
