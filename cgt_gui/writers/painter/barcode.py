"""Code 128 barcodes, which every hand-held scanner reads, as sharp vector bars."""

from itertools import groupby

import numpy as np
import zxingcpp

from cgt_gui.writers.painter.marks import BLACK, MM, Mark, Shape

MODULE = 0.34 * MM
"""The narrowest bar: wide enough to scan from a page printed at 150 dpi."""


def modules(text: str) -> list[bool]:
    barcode = zxingcpp.create_barcode(text, zxingcpp.BarcodeFormat.Code128)
    image = zxingcpp.write_barcode_to_image(barcode, scale=1, add_quiet_zones=False)
    return [bool(shade < 128) for shade in np.asarray(image)[0]]


def bars(pattern: list[bool], x: float, y: float, height: float) -> list[Mark]:
    marks: list[Mark] = []
    for is_dark, run in groupby(pattern):
        width = len(list(run)) * MODULE
        if is_dark:
            marks.append(Shape(x, y, width, height, outline=None, fill=BLACK))
        x += width
    return marks
