"""Step 5 beyond one report: its release, a report for each owner, and the file for a LIMS."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.columns import groups
from cgt_gui.lab.names import check_name
from cgt_gui.lab.records.events import Released
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.spellings import alike_names
from cgt_gui.lab.state.batch import Batch
from cgt_gui.lab.words.report import WHY_PROVISIONAL, Owner, Report
from cgt_gui.store.store import Store
from cgt_gui.wording import counted
from cgt_gui.workflow.exports import Export, PageOptions
from cgt_gui.workflow.laboratory import laboratory
from cgt_gui.workflow.sending import Outgoing
from cgt_gui.workflow.stamp import stamp_now
from cgt_gui.writers.lims_file import lims_bytes
from cgt_gui.writers.output import safe_file_name


def release(store: Store, batch: Batch, reviewer: str) -> Batch:
    """Record that a named person has reviewed the results as they stand."""
    check_name(reviewer := " ".join(reviewer.split()), "reviewer")
    if not batch.is_decided:
        raise BadInput("Some results are still out.", "Release the report once they are all in.")
    if unconfirmed(batch):
        raise BadInput(
            f"A result may be wrong: {counted(len(unconfirmed(batch)), 'finding')} to answer.",
            "Retest the samples in doubt, or confirm that they were checked.",
        )
    return store.append(batch, [Released(reviewer)], stamp_now())


def alike_owners(batch: Batch, column: str) -> list[tuple[Owner, Owner]]:
    """The values of a column that may be two spellings of one owner."""
    owners = _owners(batch, column)
    return [(owners[first], owners[second]) for first, second in alike_names(owners)]


def may_be_one(first: Owner, second: Owner) -> str:
    """A sentence that points out two such spellings."""
    one, other = (f"“{o.name}” ({counted(len(o.samples), 'sample')})" for o in (first, second))
    return f"{one} and {other} may be one {first.column}, spelled in two ways."


def _owners(batch: Batch, column: str, same: Sequence[tuple[str, str]] = ()) -> dict[str, Owner]:
    """Each spelling's owner. Those that are the `same` have one, under the commoner spelling."""
    found = groups(batch.plan.samples, column)
    owners = {name: Owner(column, name, samples) for name, samples in found.items()}
    for first, second in same:
        names = [name for name in found if owners[name] in (owners[first], owners[second])]
        commonest = max(names, key=lambda name: len(found[name]))
        samples = sorted(sample for name in names for sample in found[name])
        owners |= dict.fromkeys(names, Owner(column, commonest, samples))
    return owners


def reports_by(
    export: Export, column: str, path: Path, same: Sequence[tuple[str, str]] = ()
) -> Outgoing:
    """A file for each value of the column, named as `path` is, with the value added.

    `same` has the pairs of spellings that a person has said to be one owner.
    """
    parts: dict[Path, Report] = {}
    taken: set[str] = set()
    for spelling, owner in _owners(export.report.batch, column, same).items():
        if spelling != owner.name:
            continue
        stem = f"{path.stem} {safe_file_name(owner.name or 'others')}"
        # "A/1" and "A:1" come to one name, and no owner's report may overwrite another's.
        name = next(n for n in _names(stem, path.suffix) if n.casefold() not in taken)
        taken.add(name.casefold())
        parts[path.with_name(name)] = replace(export.report, only=owner)
    return export.to_files(parts)


def lims_report(store: Store, batch: Batch, path: Path | None = None) -> Outgoing:
    """The lab's saved export, by default for its folder. A LIMS would take any row as final."""
    lab = laboratory(store)
    if lab.lims is None or not (path or lab.lims.folder):
        raise BadInput(
            "No LIMS export is set up, or it has no folder.",
            "Set it up in the window, under File ▸ Lab settings.",
        )
    if batch.plan.is_practice and path is None:
        raise BadInput("Made-up results do not go to the LIMS.", "Export the report instead.")
    export = Export(batch, Paper.REPORT, PageOptions(), lab)
    if not export.report.is_final:
        why = WHY_PROVISIONAL[export.report.finality]
        raise BadInput(f"The report is provisional: {why}", "Only a final one goes to the LIMS.")
    if path is None:
        # An earlier file may still be waiting to be taken in.
        stem = safe_file_name(batch.plan.name)
        suffix = ".txt" if lab.lims.separator == "\t" else ".csv"
        paths = (Path(lab.lims.folder, name) for name in _names(stem, suffix))
        path = next(each for each in paths if not os.path.lexists(each))
    return export.to_file(path, lims_bytes(export.report, lab.lims))


def _names(stem: str, suffix: str) -> Iterator[str]:
    yield f"{stem}{suffix}"
    for number in count(2):
        yield f"{stem} ({number}){suffix}"
