"""Many imagined batches at once. A fact about a sample or pool is a row with one bit per batch."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from cgt_gui.pooling.dilution import Dilution
from cgt_gui.pooling.incidence import Bits, Floats, Incidence, Indexes, occurrence_numbers
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.risks import risks_of
from cgt_gui.pooling.stable_rng import StableRng

_BITS_AT_ONCE = 1 << 22


@dataclass(frozen=True)
class Trials:
    """So many batches, with their positive samples drawn once."""

    request: Request
    runs: int
    chance: StableRng

    @cached_property
    def positives(self) -> Bits:
        return self._bits(self.request.sample_count, self._positive_cells)

    def test_pools(self, design: Incidence) -> Bits:
        accuracy, dilution = self.request.accuracy, self.request.dilution
        infected = design.pools_holding(self.positives)
        amplified = self._amplified(design, dilution) if dilution else infected
        return self._test(infected, amplified, accuracy.sensitivity, accuracy.specificity)

    def test_alone(self) -> Bits:
        accuracy, truth = self.request.accuracy, self.positives
        return self._test(
            truth, truth, accuracy.individual_sensitivity, accuracy.individual_specificity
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
        if not facts.any():
            return 0
        bits = np.unpackbits(facts, axis=1, count=self.runs, bitorder="little")
        return int(np.count_nonzero(bits))

    @cached_property
    def _positive_cells(self) -> Indexes:
        """Each positive, as its sample × runs + its run."""
        request = self.request
        if not request.risks:
            return self.chance.successes(request.sample_count * self.runs, request.prevalence)
        cells = []
        for samples, risks in _risk_bands(request):
            # Drawn at the band's highest risk, and then thinned to each sample's own.
            drawn = self.chance.successes(len(samples) * self.runs, float(risks.max()))
            if risks.min() < risks.max():
                luck = self.chance.uniform(len(drawn))
                drawn = drawn[luck * risks.max() < risks[drawn // self.runs]]
            rows = drawn // self.runs
            cells.append(drawn + (samples[rows] - rows) * self.runs)
        return np.concatenate(cells)

    @cached_property
    def _which_positive(self) -> Floats:
        """For each positive, a place in the lab's list of Ct values, from 0 to 1."""
        return self.chance.uniform(len(self._positive_cells))

    def _amplified(self, design: Incidence, dilution: Dilution) -> Bits:
        """The pools whose reaction happens to get a molecule of their positives."""
        known = np.array(dilution.molecules)
        molecules = known[(self._which_positive * len(known)).astype(np.intp)]
        samples, runs = np.divmod(self._positive_cells, self.runs)
        pools_of = np.full((design.splits.max(), design.sample_count), design.pool_count)
        pools_of[occurrence_numbers(design.samples), design.samples] = design.pools
        in_pool = np.zeros((design.pool_count + 1) * self.runs)  # the last row is for no pool
        for pools in pools_of:
            np.add.at(in_pool, pools[samples] * self.runs + runs, molecules)
        cells = np.flatnonzero(in_pool[: -self.runs] > 0)
        in_reaction = in_pool[cells] / design.pool_sizes[cells // self.runs]
        amplifies = self.chance.uniform(len(cells)) >= np.exp(-np.minimum(in_reaction, 50))
        return self._bits(design.pool_count, cells[amplifies])

    def _test(self, truth: Bits, signal: Bits, sensitivity: float, specificity: float) -> Bits:
        if sensitivity < 1:
            signal = signal & ~self._random_bits(len(truth), 1 - sensitivity)
        if specificity < 1:
            signal = signal | (~truth & self._random_bits(len(truth), 1 - specificity))
        return signal

    def _random_bits(self, rows: int, probability: float) -> Bits:
        return self._bits(rows, self.chance.successes(rows * self.runs, probability))

    def _bits(self, rows: int, cells: Indexes) -> Bits:
        bits = np.zeros((rows, self.runs), bool)
        bits.ravel()[cells] = True
        return np.packbits(bits, axis=1, bitorder="little")


@lru_cache(maxsize=4)
def _risk_bands(request: Request) -> list[tuple[Indexes, Floats]]:
    """The samples whose risks are within a factor of two, with those risks."""
    risks = risks_of(request)
    _, powers = np.frexp(np.maximum(risks, 1e-6))
    bands = (np.flatnonzero(powers == power) for power in sorted(set(powers.tolist())))
    return [(samples, risks[samples]) for samples in bands]


def trials_in_parts(request: Request, runs: int, chance: StableRng) -> Iterator[Trials]:
    """So many runs, in parts small enough for the processor's cache."""
    at_once = 64 * max(1, _BITS_AT_ONCE // (64 * request.sample_count))
    for start in range(0, runs, at_once):
        yield Trials(request, min(at_once, runs - start), chance)
