"""The lab's saved assays, and what its own batches say about prevalence."""

from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.assays.templates import STANDARD
from cgt_gui.lab.assays.validation import Validation
from cgt_gui.lab.importing.roles import roles_in, with_roles
from cgt_gui.lab.names import folded
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.prevalence import interval
from cgt_gui.readers.source import SourceFile
from cgt_gui.store.catalogue import Summary
from cgt_gui.store.store import Store
from cgt_gui.wording import listed
from cgt_gui.workflow.stamp import stamp_now
from cgt_gui.writers.output import write_whole

# "Recent" is the fewest of the newest batches that give this many positives, or this many batches.
_ENOUGH_POSITIVES = 30
_MOST_BATCHES = 10


class NameTaken(BadInput):
    """Another saved assay has this name."""


def all_assays(store: Store) -> list[Assay]:
    """Never empty: a lab that has saved none has the standard one."""
    return store.assays() or [STANDARD]


def find_assay(store: Store, name: str | None) -> Assay:
    """With no name, the standard assay: as the lab has saved it, or else as it comes."""
    assays = store.assays() or [Assay()]
    wanted = folded(name or Assay().name)
    found = next((assay for assay in (*assays, Assay()) if folded(assay.name) == wanted), None)
    if found is None:
        raise BadInput(
            f"There is no assay named {name}.",
            f"Choose from {listed((assay.name for assay in assays), 12)}, or add it first.",
        )
    return found


def save_assay(store: Store, assay: Assay, former_name: str | None) -> None:
    """Store a new assay, or one that was edited and perhaps renamed."""
    assay.check_complete()
    with store.step():
        if former_name:
            store.delete_assay(former_name)
        check_name_is_free(store, assay.name)
        store.save_assay(assay)


def check_name_is_free(store: Store, name: str) -> None:
    if any(folded(other.name) == folded(name) for other in store.assays()):
        raise NameTaken(f"There is already an assay named {name}.", "Choose another name.")


def batches_left_behind(store: Store, old: Assay, new: Assay) -> list[str]:
    """The names of an assay's unfinished batches, if they would not follow this change to it."""
    if all(_is_followed(old.rule(stage), new, stage) for stage in Stage):
        return []
    batches = store.catalogue.batches(is_open=True)
    return [each.name for each in batches if folded(each.assay) == folded(old.name)]


def _is_followed(old: Rule, assay: Assay, stage: Stage) -> bool:
    """Whether a rule only had its gaps filled, as an open batch's then are."""
    new = assay.rule(stage)
    if old.is_blank:
        return True
    if new.kind is old.kind and new.kind in assay.lessons:
        old = old if old.targets else with_roles(old, roles_in(new))
        old = replace(old, ignore=new.ignore, pointer=new.pointer)
    return old == new


def export_assay(store: Store, assay: Assay, path: Path) -> None:
    from cgt_gui.writers.assay_files import assay_bytes

    if path.resolve() == store.path.resolve():
        raise BadInput(f"{path.name} is the file of batches.", "Choose another name.")
    write_whole(path, assay_bytes(assay))


def read_study(
    source: SourceFile, pool_size: int, cutoff: float | None
) -> tuple[Validation, tuple[str, ...]]:
    """The study in a file, and notes on the rows that were left out of it."""
    from cgt_gui.readers.ct_tables import read_pairs

    pairs, notes = read_pairs(source)
    return Validation(stamp_now(), source.name, pool_size, pairs, cutoff), notes


def saved_assay(store: Store, batch: Batch) -> Assay:
    """The batch's assay as it is saved now; a blank one if it is not."""
    name = folded(batch.plan.assay.name)
    return next(
        (each for each in store.assays() if folded(each.name) == name), Assay(batch.plan.assay.name)
    )


def remember_pooling_rules(store: Store, assay: Assay) -> None:
    """Add a batch's rules to the saved assay. One that a batch went without is not dropped."""
    with store.step():
        saved = find_assay(store, assay.name)
        if (stricter := saved.with_more_rules(assay.apart, assay.alone)) != saved:
            store.save_assay(stricter)


@dataclass(frozen=True)
class RecentPrevalence:
    """How many positives an assay's last batches had."""

    batches: int
    samples: int
    positives: int

    @property
    def estimate(self) -> float:
        """With no positives yet, half of one: planning for none at all would be rash."""
        return max(self.positives, 0.5) / self.samples

    @property
    def interval(self) -> tuple[float, float]:
        return interval(self.positives, self.samples)


def decided_by_assay(store: Store) -> dict[str, list[Summary]]:
    """Newest first. Practice batches never count."""
    by_assay = defaultdict(list)
    for summary in store.catalogue.decided():
        by_assay[summary.assay].append(summary)
    return by_assay


def recent_prevalence(store: Store, assay: str) -> RecentPrevalence | None:
    batches = samples = positives = 0
    for summary in decided_by_assay(store).get(assay, [])[:_MOST_BATCHES]:
        batches += 1
        samples += summary.tested or 0
        positives += summary.positives or 0
        if positives >= _ENOUGH_POSITIVES:
            break
    return RecentPrevalence(batches, samples, positives) if batches else None
