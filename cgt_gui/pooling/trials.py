"""Many imagined batches at once. A fact about a sample or pool is a row with one bit per batch."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cgt_gui.pooling.incidence import Bits, Indexes
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.stable_rng import StableRng

_BITS_AT_ONCE = 1 << 22


@dataclass(frozen=True)
class Trials:
    request: Request
    runs: int
    chance: StableRng

    def positives(self) -> Bits:
        return self._random_bits(self.request.sample_count, self.request.prevalence)

    def test_pools(self, infected: Bits) -> Bits:
        accuracy = self.request.accuracy
        return self._test(infected, accuracy.sensitivity, accuracy.specificity)

    def test_alone(self, positives: Bits) -> Bits:
        accuracy = self.request.accuracy
        return self._test(
            positives, accuracy.individual_sensitivity, accuracy.individual_specificity
        )

    def count(self, facts: Bits) -> Indexes:
        """For each batch, in how many rows the fact holds."""
        bits = np.unpackbits(facts, axis=1, count=self.runs, bitorder="little")
        counts = np.zeros(self.runs, np.intp)
        for start in range(0, len(bits), 255):  # bytes add fastest, and hold up to 255
            counts += bits[start : start + 255].sum(axis=0, dtype=np.uint8)
        return counts

    def total(self, facts: Bits) -> int:
        """How often the fact holds, over all rows and batches."""
        bits = np.unpackbits(facts, axis=1, count=self.runs, bitorder="little")
        return int(np.count_nonzero(bits))

    def _test(self, truth: Bits, sensitivity: float, specificity: float) -> Bits:
        result = truth
        if sensitivity < 1:
            result = result & ~self._random_bits(len(truth), 1 - sensitivity)
        if specificity < 1:
            result = result | (~truth & self._random_bits(len(truth), 1 - specificity))
        return result

    def _random_bits(self, rows: int, probability: float) -> Bits:
        bits = np.zeros((rows, self.runs), bool)
        bits.ravel()[self.chance.successes(bits.size, probability)] = True
        return np.packbits(bits, axis=1, bitorder="little")


def trials_in_parts(request: Request, runs: int, chance: StableRng) -> Iterator[Trials]:
    """So many runs, in parts small enough for the processor's cache."""
    at_once = 64 * max(1, _BITS_AT_ONCE // (64 * request.sample_count))
    for start in range(0, runs, at_once):
        yield Trials(request, min(at_once, runs - start), chance)
