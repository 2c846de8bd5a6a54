"""What pooling costs a weak sample. No rule repairs this: it is missed in all its pools at once."""

from collections.abc import Sequence
from math import log2


def ct_delay(pool_size: float) -> float:
    """Cycles by which a pool delays its one positive sample, with a doubling in each cycle."""
    return log2(max(pool_size, 1))


def share_lost(positive_cts: Sequence[float], cutoff: float, pool_size: float) -> float:
    """Of the samples that are positive alone, the share that a pool pushes past the cutoff."""
    detected = [ct for ct in positive_cts if 0 < ct <= cutoff]
    if not detected:
        return 0.0
    delay = ct_delay(pool_size)
    return sum(ct + delay > cutoff for ct in detected) / len(detected)
