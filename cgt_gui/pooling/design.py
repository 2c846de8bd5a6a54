"""Which samples go into which pools."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Design:
    """Each pool lists its samples, counted from 0 and ascending. No pools means no pooling."""

    sample_count: int
    pools: tuple[tuple[int, ...], ...]

    @cached_property
    def pools_of(self) -> tuple[tuple[int, ...], ...]:
        """Each sample's pools, ascending."""
        found: list[list[int]] = [[] for _ in range(self.sample_count)]
        for pool, samples in enumerate(self.pools):
            for sample in samples:
                found[sample].append(pool)
        return tuple(map(tuple, found))

    @cached_property
    def largest_pool(self) -> int:
        return max(map(len, self.pools), default=0)

    @cached_property
    def most_splits(self) -> int:
        """The most pools that any one sample goes into."""
        return max(map(len, self.pools_of), default=0)

    @cached_property
    def transfers(self) -> int:
        """Pipetting steps from a tube to a pool."""
        return sum(map(len, self.pools))

    def repeated(self, copies: int) -> "Design":
        """The same design with each pool made `copies` times."""
        return Design(self.sample_count, tuple(pool for pool in self.pools for _ in range(copies)))
