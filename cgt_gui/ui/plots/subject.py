"""What the window tells the Plots tab. Imports no pyqtgraph."""

from dataclasses import dataclass
from datetime import datetime

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.request import Request


@dataclass(frozen=True)
class PlottedBatch:
    name: str
    design: Design
    request: Request


@dataclass(frozen=True)
class TrendPoint:
    """How many samples of one finished batch were positive."""

    when: datetime
    batch: str
    positives: int
    samples: int
