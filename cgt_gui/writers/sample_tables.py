"""Tables with a row for each of some samples, which carry the sample list's own columns."""

from collections.abc import Mapping, Sequence

from cgt_gui.lab import columns
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.state.batch import Batch
from cgt_gui.writers.tables import Cell, Table


def with_sample_details(
    plan: BatchPlan,
    title: str,
    headings: Sequence[str],
    rows: Mapping[int, Sequence[Cell]],
    for_paper: bool = False,
) -> Table:
    """Add each sample's extra columns; on paper, where there is less room, as one."""
    extras = columns.headings(plan.samples)
    if for_paper and len(extras) > 2:
        details = [
            [*row, "; ".join(f"{name}: {text}" for name, text in plan.samples[at].extras if text)]
            for at, row in rows.items()
        ]
        return Table(title, [*headings, "Details"], details)
    # A second "Result" column, from the sample list, must not be taken for ours.
    ours = {heading.casefold() for heading in (*headings, "Result")}
    named = [f"{name} (sample list)" if name.casefold() in ours else name for name in extras]
    full = [
        [*row, *(dict(plan.samples[at].extras).get(name, "") for name in extras)]
        for at, row in rows.items()
    ]
    return Table(title, [*headings, *named], full, has_row_for_each_sample=True)


def disease_cells(batch: Batch, sample: int) -> list[Cell]:
    """A sample's state for each disease that the assay names."""
    rulings = batch.verdicts[sample].rulings
    return [str(rulings[disease].state) for disease in batch.plan.assay.named_diseases]
