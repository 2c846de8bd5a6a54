"""What the record of the pipetting shows."""

from collections.abc import Iterator

from cgt_gui.lab.checks.check import note, stop
from cgt_gui.lab.checks.concerns import Concern
from cgt_gui.lab.checks.reach import Doubt
from cgt_gui.lab.records.observations import Observation
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch


@stop(
    "tube-missing",
    Concern.TUBE_MISSING,
    doubt=Doubt.NAMED_SAMPLES,
).of_batch
def tube_missing(batch: Batch) -> Iterator[Observation]:
    """Each sample that has no result, and whose tube has yet to be found."""
    for sample in sorted(batch.ledger.missing_tubes):
        if batch.verdicts[sample].state.is_open:
            yield Observation(samples=(sample,))


@stop("bench-unfinished", Concern.BENCH_UNFINISHED).of_batch
def bench_unfinished(batch: Batch) -> Iterator[Observation]:
    """The samples that bench mode never saw go into pools that have been tested."""
    if samples := sorted({sample for sample, _ in batch.unrecorded_transfers}):
        yield Observation(tuple(samples), stage=Stage.RETESTS)


@note("mishap", doubt=Doubt.NAMED_SAMPLES).of_batch
def mishap(batch: Batch) -> Iterator[Observation]:
    """The tubes that did not go where they should."""
    for stage in Stage:
        if mishaps := batch.ledger.stage(stage).bench.mishaps:
            yield Observation(stage=stage, samples=tuple(mishaps))
