"""Holding a file to what it says about itself: its batch, its stage, its plate and its names.

The rule is the same for plates, shared plates, rotors and tubes. A batch's former names count.
"""

import re
from collections.abc import Sequence

from cgt_gui.errors import BadInput
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.rows import Row
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.names import folded, spaced_words
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.awaited import outline_of
from cgt_gui.lab.state.batch import Batch
from cgt_gui.wording import listed

_DEFAULT_NAME = re.compile(
    r"((sample|unknown|unkn?|unk|spl|sm|un|u|x|probe|well|tube)[ _#-]*)?\d{0,3}|none|n/a|-"
)
_PLATE_NUMBER = re.compile(r" plate ?(\d{1,3})(?= )")
_SHORTEST_TELLING_NAME = 4


def outdated(plan: BatchPlan, what: str) -> BadInput:
    return BadInput(
        f"{what} was made for an earlier plan of {plan.name}, whose pools were not today's.",
        f"Use only papers and files marked {plan.tag} or {plan.barcode}, and pool by those.",
    )


def another_batch(name: str, plan: BatchPlan) -> BadInput:
    if folded(name) in plan.outdated_tags:
        return outdated(plan, "This file")
    return BadInput(
        f"This file belongs to the batch {name}, not to {plan.name}.",
        "Import it into that batch, or choose this batch's own file.",
    )


def check_titles(
    file: ResultsFile, batch: Batch, stage: Stage, names: NameResolver, others: OtherBatches
) -> None:
    """Refuse a file that is titled as another batch's, unless that may be on the same plate.

    What only some of its rows say is left to `check_names`.
    """
    plan = batch.plan
    if file.batch_name and folded(file.batch_name) not in plan.own_tags:
        raise another_batch(others.called(file.batch_name) or file.batch_name, plan)
    cells = (each for read in file.reads for each in read.measurements)
    of_some_rows = {label for each in cells for label in each.labels}
    for title in file.labels:
        other = None if title in of_some_rows else names.batch_labelled(title)
        if other and not shares_a_plate(batch, stage, other, others):
            raise another_batch(other, plan)


def shares_a_plate(batch: Batch, stage: Stage, other: str, others: OtherBatches) -> bool:
    """Whether another batch has tests that fit beside this one's on a shared plate."""
    for number in batch.ledger.stage(stage).plate_map.shared_plates:
        ours = outline_of(batch, stage, number)
        if any(map(ours.may_share_with, others.plates.get(other, ()))):
            return True
    return False


def batches_in(file_name: str, plan: BatchPlan, others: OtherBatches) -> list[str]:
    """The other batches that a file's name has in it, unless it has this one's too."""
    words = spaced_words(file_name)
    ours = [each for each in map(spaced_words, (plan.name, *plan.former_names)) if each in words]
    found = []
    for key, name in others.by_any_name.items():
        theirs = spaced_words(key)
        if len(key) < _SHORTEST_TELLING_NAME or theirs not in words:
            continue
        # "Monday" stands in "Monday 2" too, and does not make that file Monday's.
        if all(each in theirs for each in ours):
            found.append(name)
    return list(dict.fromkeys(found))


def plates_in(file_name: str, plan: BatchPlan) -> list[int]:
    """The plate numbers in a file's name, outside the batch's own name."""
    words = spaced_words(file_name).replace(spaced_words(plan.name), " ")
    return [int(number) for number in _PLATE_NUMBER.findall(words)]


def check_plates(rows: Sequence[Row], stage: Stage, chosen: int | None) -> None:
    """Refuse a file whose own plate numbers lack the one that it is imported as."""
    stated = sorted({row.plate for row in rows if row.plate and not row.is_blank})
    if chosen is not None and stated and chosen not in stated:
        raise BadInput(
            f"The file says that it is of plate {listed(stated)}, not of "
            f"{stage.plate_title(chosen).lower()}.",
            "Import it as the plate that it names, or choose the right file.",
        )


def check_names(
    rows: Sequence[Row], batch: Batch, stage: Stage, names: NameResolver, others: OtherBatches
) -> None:
    """Refuse a file whose names are those of another batch, or of this batch's other stage."""
    for row in rows:
        if other := names.batch_of(row):
            raise another_batch(other, batch.plan)
    if any(names.subject(row.name) is not None for row in rows):
        return
    theirs = NameResolver(batch, stage.other, others)
    # Bare numbers prove nothing: instruments name their wells 1, 2, 3 by default.
    given = [row.name for row in rows if row.name and not row.name.isdigit()]
    if found := [name for name in given if theirs.subject(name) is not None]:
        raise BadInput(
            f"This file holds results of {stage.other.subject}s ({listed(found, 3)}), "
            f"not of {stage.subject}s.",
            f"Import it as {'retest' if stage is Stage.POOLS else 'pool'} results.",
        )


def is_stranger(row: Row, subject: int, names: NameResolver) -> bool:
    """Whether a test's well bears a name that someone gave it, and that is not its own."""
    name = row.name or ""
    if names.subject(name) is not None or names.pool_by_bare_number(name) == subject:
        return False
    return not is_default_name(name, row.well) and names.control(name) is None


def is_default_name(name: str, well: str | None) -> bool:
    """Whether it is what instruments call a well that no one has named."""
    is_its_well = well is not None and parse_well(name) == well
    return is_its_well or _DEFAULT_NAME.fullmatch(folded(name)) is not None


def check_samples(rows: Sequence[Row], plan: BatchPlan, others: OtherBatches) -> None:
    """Refuse rows that stand in place of this batch's tests, if one is another batch's sample."""
    for row in rows:
        if other := others.samples.get(folded(row.name or "")):
            where = f" in {row.well}" if row.well else ""
            raise BadInput(
                f"The file has {row.name}{where}: a sample of {other}, not of {plan.name}.",
                "Import it into that batch, or choose this batch's own file.",
            )


def check_stranger(row: Row, expected: str, plan: BatchPlan, others: OtherBatches) -> None:
    """Refuse a strange name that is plainly another pool's or sample's."""
    check_samples([row], plan, others)
    name = row.name or ""
    if _shape(name) == _shape(expected) and any(map(str.isdigit, name)):
        raise BadInput(
            f"The file has {name} in {row.well}, where this batch has {expected}.",
            "Choose this batch's own file. If the name was mistyped on the instrument, correct "
            "it there and export again.",
        )


def _shape(name: str) -> str:
    """What IDs of one series have in common: "K-0012" and "T-7" are both "a-9"."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]{1,3}(?![^\W\d])", "a", folded(name)))
