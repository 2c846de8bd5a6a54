"""Barcodes as sharp vector marks."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np
import zxingcpp

from cgt_gui.writers.painter.marks import BLACK, Mark, Shape

Pattern = Sequence[Sequence[bool]]
"""Rows of modules, each dark or light."""


def code_128(text: str) -> Pattern:
    """Every hand-held scanner reads it."""
    return _pattern(text, zxingcpp.BarcodeFormat.Code128)[:1]


def data_matrix(text: str) -> Pattern:
    """Small enough for a tube, round which bars would curve out of a scanner's sight."""
    return _pattern(text, zxingcpp.BarcodeFormat.DataMatrix, force_square=True)


def draw(pattern: Pattern, x: float, y: float, module: float, height: float) -> list[Mark]:
    marks: list[Mark] = []
    row_height = height / len(pattern)
    for at, row in enumerate(pattern):
        left = x
        for is_dark, run in groupby(row):
            width = len(list(run)) * module
            if is_dark:
                marks.append(Shape(left, y + at * row_height, width, row_height, None, BLACK))
            left += width
    return marks


def _pattern(text: str, kind: zxingcpp.BarcodeFormat, **options: bool) -> Pattern:
    barcode = zxingcpp.create_barcode(text, kind, **options)
    image = zxingcpp.write_barcode_to_image(barcode, scale=1, add_quiet_zones=False)
    return [[bool(shade < 128) for shade in row] for row in np.asarray(image)]
