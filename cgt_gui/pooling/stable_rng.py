"""Random numbers that are the same on every platform and with every numpy.

numpy promises a fixed stream from a bit generator but not from `Generator`'s methods, so
everything here is made from the raw bits.
"""

from math import log1p, sqrt

import numpy as np

from cgt_gui.pooling.incidence import Floats, Indexes


class StableRng:
    def __init__(self, *seed: int) -> None:
        self._bits = np.random.PCG64(list(seed))

    def uniform(self, count: int) -> Floats:
        """Numbers from 0 up to, but not including, 1."""
        return (self._bits.random_raw(count) >> np.uint64(11)).astype(np.float64) * 2.0**-53

    def below(self, limit: int, count: int) -> Indexes:
        return (self.uniform(count) * limit).astype(np.intp)

    def permutation(self, count: int) -> Indexes:
        return np.argsort(self._bits.random_raw(count), kind="stable")

    def successes(self, trials: int, probability: float) -> Indexes:
        """Which of so many independent trials succeed. Draws only the gaps between them."""
        if probability in (0, 1):
            return np.arange(trials if probability else 0, dtype=np.intp)
        expected = trials * probability
        stretches, reached = [np.empty(0, np.intp)], -1
        while reached < trials:
            draws = self.uniform(int(expected + 4 * sqrt(expected)) + 1)
            gaps = np.log(1 - draws) / min(log1p(-probability), -1e-300)
            stretches.append(reached + np.cumsum(np.minimum(gaps, trials).astype(np.intp) + 1))
            reached = int(stretches[-1][-1])
        found = np.concatenate(stretches)
        return found[: np.searchsorted(found, trials)]
