"""Who is cleared and who is retested: the one rule, for the lab and for the simulator.

Arrays have one entry for each pool or sample: a bool, or a row of bits for many batches at once.
"""

from dataclasses import dataclass

import numpy as np

from cgt_gui.pooling.design import Design
from cgt_gui.pooling.incidence import Bits, Incidence, incidence_of


@dataclass(frozen=True, eq=False)
class FollowUp:
    unexplained: Bits
    """Positive pools in which no sample is left that could be the cause."""
    suspects: Bits
    """Cleared samples that lose their clearance."""


def cleared(design: Design | Incidence, negative: Bits, negatives_needed: int) -> Bits:
    """The samples that are in enough negative pools."""
    return _arrays(design).samples_in(negative, at_least=negatives_needed)


def follow_up(
    design: Design | Incidence, negative: Bits, positive: Bits, cleared: Bits, negative_alone: Bits
) -> FollowUp:
    """One round of the follow-up rule. All pools are judged before any sample moves.

    A positive pool is unexplained when each of its samples is cleared or negative alone. Its
    suspects are those of its cleared samples that have the fewest negative pools.
    """
    arrays = _arrays(design)
    unexplained = positive & ~arrays.pools_holding(~(cleared | negative_alone))
    unexplained[arrays.pool_sizes == 0] = 0

    suspects = np.zeros_like(cleared)
    without_suspect = unexplained & arrays.pools_holding(cleared)
    negative_pools = 0
    while without_suspect.any():
        weakest = cleared & ~arrays.samples_in(negative, at_least=negative_pools + 1)
        suspects |= weakest & arrays.samples_in(without_suspect)
        without_suspect &= ~arrays.pools_holding(weakest)
        negative_pools += 1
    return FollowUp(unexplained, suspects)


def definite_defectives(design: Design | Incidence, positive: Bits, cleared: Bits) -> Bits:
    """The samples that are the only uncleared one in some positive pool."""
    arrays = _arrays(design)
    with_one_cause = positive & ~arrays.pools_holding(~cleared, at_least=2)
    found: Bits = ~cleared & arrays.samples_in(with_one_cause)
    return found


def _arrays(design: Design | Incidence) -> Incidence:
    return incidence_of(design) if isinstance(design, Design) else design
