"""The readers' remarks as sentences."""

from cgt_gui.lab.results.remarks import Remark


def remark_text(remark: Remark) -> str:
    return "This may be a layout or a calculation, not the measurement itself."
