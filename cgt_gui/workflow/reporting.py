"""Step 5 beyond one report: its release, a report for each owner, and the file for a LIMS."""

import os
from collections.abc import Iterator, Mapping
from itertools import count
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.names import check_name
from cgt_gui.lab.records.events import Released
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.store import Store
from cgt_gui.wording import counted, in_full
from cgt_gui.workflow.exports import Export, PageOptions
from cgt_gui.workflow.laboratory import laboratory
from cgt_gui.workflow.stamp import stamp_now
from cgt_gui.writers.lims_file import lims_bytes
from cgt_gui.writers.output import safe_file_name, write_whole


def release(store: Store, batch: Batch, reviewer: str) -> Batch:
    """Record that a named person has reviewed the results as they stand."""
    check_name(reviewer := " ".join(reviewer.split()), "reviewer")
    if not batch.is_decided:
        raise BadInput("Some results are still out.", "Release the report once they are all in.")
    if unconfirmed(batch):
        raise BadInput(
            f"A negative may be wrong: {counted(len(unconfirmed(batch)), 'finding')} to answer.",
            "Retest the samples in doubt, or confirm that they were checked.",
        )
    return store.append(batch, [Released(reviewer)], stamp_now())


def reports_by(export: Export, column: str, path: Path) -> dict[Path, bytes]:
    """A file for each value of the column, named as `path` is, with the value added."""
    files: dict[Path, bytes] = {}
    for part in export.split_by(column):
        assert part.report.only
        stem = f"{path.stem} {safe_file_name(part.report.only.name or 'others')}"
        # "A/1" and "A:1" come to one name, and no owner's report may overwrite another's.
        taken = {each.name.casefold() for each in files}
        name = next(n for n in _names(stem, path.suffix) if n.casefold() not in taken)
        files[path.with_name(name)] = part.render(path)
    return files


def save_reports(store: Store, export: Export, files: Mapping[Path, bytes]) -> Batch:
    with store.step():
        batch = export.record(store, in_full(path.name for path in files))
        for path, data in files.items():
            write_whole(path, data)
    return batch


def send_to_lims(store: Store, batch: Batch, path: Path | None = None) -> tuple[Batch, Path]:
    """Write the saved export, by default into its folder. A LIMS would take any row as final."""
    lab = laboratory(store)
    if lab.lims is None or not (path or lab.lims.folder):
        raise BadInput(
            "No LIMS export is set up, or it has no folder.",
            "Set it up in the window, under File ▸ Lab settings.",
        )
    if batch.plan.is_practice and path is None:
        raise BadInput("Made-up results do not go to the LIMS.", "Export the report instead.")
    export = Export(batch, Paper.REPORT, PageOptions(), lab)
    if why := export.report.why_provisional:
        raise BadInput(f"The report is provisional: {why}", "Only a final one goes to the LIMS.")
    if path is None:
        # An earlier file may still be waiting to be taken in.
        stem, suffix = (
            safe_file_name(batch.plan.name),
            ".txt" if lab.lims.separator == "\t" else ".csv",
        )
        paths = (Path(lab.lims.folder, name) for name in _names(stem, suffix))
        path = next(each for each in paths if not os.path.lexists(each))
    return export.save(store, path, lims_bytes(export.report, lab.lims)), path


def _names(stem: str, suffix: str) -> Iterator[str]:
    return (f"{stem}{f' ({number})' * (number > 1)}{suffix}" for number in count(1))
