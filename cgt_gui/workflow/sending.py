"""The one way by which a paper leaves the program: it is on record first.

1. The paper is made ready where no one can take it: its files are written under hidden names.
2. The history records that it is about to leave. A refusal up to here changes nothing.
3. It leaves: each file gets its name, or the printer its pages.
4. The history records what became of it.

After a kill between 2 and 4 no one knows, so the paper can be recalled, but finishes nothing.
"""

from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from cgt_gui.errors import BadInput
from cgt_gui.lab.records.events import Event
from cgt_gui.lab.records.papers import Exported, ExportEnded, Fate, Paper
from cgt_gui.lab.stamp import Stamp
from cgt_gui.lab.state.batch import Batch
from cgt_gui.store.failures import Unwritable
from cgt_gui.store.store import Store
from cgt_gui.wording import listed
from cgt_gui.workflow.stamp import stamp_now
from cgt_gui.writers.output import BrokenOff, ready_to_write

Release = Callable[[], None]
"""Lets one file or print job go. Any `BadInput` but `BrokenOff` means that none of it left."""


@dataclass(frozen=True)
class Outgoing:
    """A paper that is made, but is not yet on record: some files, or a job for the printer."""

    batch: Batch
    stamp: Stamp
    placement: Sequence[Event]
    """The retests' wells that this paper is the first to show."""
    records: Sequence[Exported]
    """One for each file, in their order, or one for the print job."""
    files: Mapping[Path, bytes] = field(default_factory=dict)
    print_job: Release | None = None
    warnings: Sequence[str] = ()

    @property
    def paper(self) -> Paper:
        return self.records[0].paper

    @property
    def is_copy(self) -> bool:
        """Whether it repeats a final report that is on record, and still holds."""
        return self.paper is Paper.REPORT and Paper.REPORT in self.batch.ledger.papers


def send(store: Store, outgoing: Outgoing) -> Batch:
    """The batch once the paper has left, and is on record."""
    return make_and_send(store, lambda: outgoing)[0]


def make_and_send(store: Store, make: Callable[[], Outgoing]) -> tuple[Batch, Outgoing]:
    """Send what `make` gives. It runs in the step that records it, and so may load and store."""
    if store.is_in_step:
        raise RuntimeError("An outer step would hold the record back until the paper had left.")
    with ExitStack() as drafts:
        outgoing, releases = None, None
        try:
            # No backup is made of a paper that is on its way. The second step makes one.
            with store.step(back_up=False):
                outgoing = make()
                releases = _make_ready(store, outgoing, drafts)
                leaving = [replace(each, fate=Fate.UNKNOWN) for each in outgoing.records]
                events = [*outgoing.placement, *leaving]
                batch = store.append(outgoing.batch, events, outgoing.stamp)
        except Unwritable:
            if not (outgoing and releases and outgoing.is_copy):
                raise
            for release in releases:
                release()
            return outgoing.batch, outgoing
        return _let_go(store, batch, outgoing, releases), outgoing


def _make_ready(store: Store, outgoing: Outgoing, drafts: ExitStack) -> Sequence[Release]:
    if outgoing.print_job:
        return [outgoing.print_job]
    for path in outgoing.files:
        if path.resolve() == store.path.resolve():
            raise BadInput(f"{path.name} is the file of batches.", "Choose another name.")
    return drafts.enter_context(ready_to_write(outgoing.files))


def _let_go(store: Store, batch: Batch, outgoing: Outgoing, releases: Sequence[Release]) -> Batch:
    """The batch once the papers of its last steps have left. The first failure stops the rest."""
    steps = range(len(batch.history) - len(releases), len(batch.history))
    fates = dict.fromkeys(steps, Fate.STAYED)
    for done, (step, release) in enumerate(zip(steps, releases, strict=True)):
        try:
            release()
        except BadInput as error:
            if isinstance(error, BrokenOff):
                fates[step] = Fate.UNKNOWN
            with suppress(BadInput):  # the fates then stay unknown, which is safe
                _record_fates(store, batch, fates)
            headline = error.headline
            if written := [path.name for path in outgoing.files][:done]:
                headline += f" Only these were written: {listed(written)}."
            raise BadInput(headline, error.remedy) from error
        fates[step] = Fate.LEFT
    try:
        return _record_fates(store, batch, fates)
    except BadInput as error:
        raise BadInput(
            f"The {outgoing.paper} went out, but the history says only that it may have. "
            f"{error.headline}",
            "Put that right, and then export it again.",
        ) from error


def _record_fates(store: Store, batch: Batch, fates: dict[int, Fate]) -> Batch:
    """The batch with the fates on record, after any step that another program stored meanwhile."""
    with store.step():
        if (summary := store.catalogue.with_code(batch.plan.code)) is None:
            return batch  # a backup from before the batch was restored meanwhile
        now, last = store.load(summary.name), len(batch.history) - 1
        if now.history[last : last + 1] != batch.history[last:]:
            return now  # a restore undid the record, and keeps it as one that may have left
        return store.append(now, [ExportEnded(fates)], stamp_now())
