"""A batch's samples from several files at once."""

from collections.abc import Sequence
from pathlib import Path

from cgt_gui.lab.plates.racks import in_racks_of_their_own
from cgt_gui.lab.samples import Sample, check_samples, joined
from cgt_gui.readers.sample_lists import HiddenRowsChoice, read_samples
from cgt_gui.readers.source import SourceFile


def read_lists(
    sources: Sequence[SourceFile],
    id_column: str | None = None,
    hidden_rows: HiddenRowsChoice | None = None,
) -> tuple[Sample, ...]:
    """The samples of all the files, in their order."""
    lists = [(Path(each.name).stem, read_samples(each, id_column, hidden_rows)) for each in sources]
    if len(lists) == 1:
        return lists[0][1]
    check_samples(samples := joined(*in_racks_of_their_own(lists)))
    return samples
