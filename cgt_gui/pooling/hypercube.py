"""The scheme of Mutesa et al., simulated for comparison only.

It may need a third stage, and it calls a sample positive on the word of pools alone.
"""

import numpy as np

from cgt_gui.errors import BadInput
from cgt_gui.pooling.incidence import Incidence
from cgt_gui.pooling.request import Request
from cgt_gui.pooling.simulation import Simulation, check_runs, combined, enough_runs
from cgt_gui.pooling.stable_rng import StableRng
from cgt_gui.pooling.trials import Trials, trials_in_parts

SIDE = 3
_MOST_DIMENSIONS = 10


def best_dimensions(request: Request) -> int:
    """The k whose cubes of 3^k samples use the fewest tests, in a pilot simulation."""
    if request.negatives > 1 or request.pool_count or request.splits or request.max_missed:
        raise BadInput(
            "The hypercube scheme takes no negatives, splits, pools or limit on missed positives.",
            "Leave those out. A pool size of 3, 9, 27, … fixes its cubes.",
        )
    choices = [
        dimensions
        for dimensions in range(1, _MOST_DIMENSIONS + 1)
        if SIDE**dimensions <= (request.max_pool or SIDE**_MOST_DIMENSIONS)
        and SIDE ** (dimensions - 1) <= request.sample_count
        and dimensions < (request.max_splits or _MOST_DIMENSIONS + 1)
        and request.pool_size in (None, SIDE**dimensions)
    ]
    if not choices:
        raise BadInput(
            "No hypercube fits this pool size, pool limit and limit on pools per sample.",
            "Its pools hold 3, 9, 27, … samples, and each sample is in two pools or more.",
        )
    pilot_runs = enough_runs(request.sample_count)
    return min(choices, key=lambda choice: simulate_hypercube(request, choice, pilot_runs).mean)


def simulate_hypercube(request: Request, dimensions: int, runs: int) -> Simulation:
    check_runs(runs)
    count = request.sample_count
    samples = np.arange(count, dtype=np.intp)
    cube_of = samples // SIDE**dimensions
    cubes = Incidence(count, int(cube_of[-1]) + 1, samples, cube_of)
    slice_of = [
        (cube_of * dimensions + axis) * SIDE + samples // SIDE**axis % SIDE
        for axis in range(dimensions)
    ]
    slice_count = cubes.pool_count * dimensions * SIDE
    slices = Incidence(count, slice_count, np.tile(samples, dimensions), np.concatenate(slice_of))
    parts = trials_in_parts(request, runs, StableRng(request.seed, dimensions))
    return combined(_run(cubes, slices, trials) for trials in parts)


def _run(cubes: Incidence, slices: Incidence, trials: Trials) -> Simulation:
    truth = trials.positives
    in_positive_cube = cubes.samples_in(trials.test_pools(cubes))
    slices_tested = slices.pools_holding(in_positive_cube)
    negative_slices = ~trials.test_pools(slices)
    candidates = in_positive_cube & ~slices.samples_in(negative_slices)
    retested = candidates & cubes.samples_in(cubes.pools_holding(candidates, at_least=2))
    called_positive = candidates & (~retested | trials.test_alone())
    return Simulation(
        totals=cubes.pool_count + trials.count(slices_tested) + trials.count(retested),
        positives=trials.total(truth),
        left_cleared=trials.total(truth & ~candidates),
        reported=trials.total(truth & called_positive),
        definite_defectives=0,  # it confirms none, so has nothing left to save
    )
