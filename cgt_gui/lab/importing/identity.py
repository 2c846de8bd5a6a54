"""Holding a file to what it says about itself: its batch, its stage, its plate and its names."""

import re
from collections.abc import Sequence

from cgt_gui.errors import BadInput
from cgt_gui.lab.importing.name_resolver import NameResolver, OtherBatches
from cgt_gui.lab.importing.rows import Row
from cgt_gui.lab.measurements import ResultsFile
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.formats import parse_well
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.lab.stages import Stage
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


def check_labels(file: ResultsFile, plan: BatchPlan, names: NameResolver, is_shared: bool) -> None:
    """Refuse a file that is titled as another batch's. A shared plate may bear any title."""
    if file.batch_name and folded(file.batch_name) not in plan.own_tags:
        raise another_batch(file.batch_name, plan)
    for label in () if is_shared else file.labels:
        if other := names.batch_labelled(label):
            raise another_batch(other, plan)


def batches_in(file_name: str, plan: BatchPlan, others: OtherBatches) -> list[str]:
    """The other batches that a file's name has in it, unless it has this one's too."""
    words = _words(file_name)
    telling = (name for name in others.names if len(name) >= _SHORTEST_TELLING_NAME)
    named = [name for name in telling if _words(name) in words]
    is_ours = _words(plan.name) in words
    return [name for name in named if not is_ours or _words(plan.name) in _words(name)]


def plates_in(file_name: str, plan: BatchPlan) -> list[int]:
    """The plate numbers in a file's name, outside the batch's own name."""
    words = _words(file_name).replace(_words(plan.name), " ")
    return [int(number) for number in _PLATE_NUMBER.findall(words)]


def _words(text: str) -> str:
    """The text's words and numbers, each with a space on either side."""
    words = re.findall(r"[^\W_]+", folded(text))
    return f" {' '.join(words)} "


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
        if other := names.other_batch(row.name):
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


def check_stranger(row: Row, expected: str, plan: BatchPlan, others: OtherBatches) -> None:
    """Refuse a strange name that is plainly another pool's or sample's."""
    name = row.name or ""
    if other := others.samples.get(folded(name)):
        raise BadInput(
            f"The file has {name} in {row.well}: a sample of {other}, not of {plan.name}.",
            "Import it into that batch, or choose this batch's own file.",
        )
    if _shape(name) == _shape(expected) and any(map(str.isdigit, name)):
        raise BadInput(
            f"The file has {name} in {row.well}, where this batch has {expected}.",
            "Choose this batch's own file. If the name was mistyped on the instrument, correct "
            "it there and export again.",
        )


def _shape(name: str) -> str:
    """What IDs of one series have in common: "K-0012" and "T-7" are both "a-9"."""
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d]{1,3}(?![^\W\d])", "a", folded(name)))
