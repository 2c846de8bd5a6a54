"""A batch's samples from several files at once."""

from collections.abc import Sequence
from pathlib import Path

from cgt_gui.lab.plates.racks import in_racks_of_their_own
from cgt_gui.lab.samples import check_samples, joined
from cgt_gui.readers.sample_lists import HiddenRowsChoice, SampleList, read_list
from cgt_gui.readers.source import SourceFile


def read_lists(
    sources: Sequence[SourceFile],
    id_column: str | None = None,
    hidden_rows: HiddenRowsChoice | None = None,
) -> SampleList:
    """The samples of all the files, in their order."""
    lists = [read_list(each, id_column, hidden_rows) for each in sources]
    if len(lists) == 1:
        return lists[0]
    named = [(Path(file.name).stem, its.samples) for file, its in zip(sources, lists, strict=True)]
    check_samples(samples := joined(*in_racks_of_their_own(named)))
    return SampleList(samples, tuple(note for each in lists for note in each.notes))
