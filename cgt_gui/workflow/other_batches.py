"""What an import must know of the lab's other batches. Only those that it touches are opened."""

from contextlib import suppress
from dataclasses import replace

from cgt_gui.lab.importing.identity import batches_in
from cgt_gui.lab.importing.name_resolver import OtherBatches
from cgt_gui.lab.names import folded
from cgt_gui.lab.plates.outline import PlateOutline
from cgt_gui.lab.preparing import FileImport
from cgt_gui.lab.records.same_run import digest_of, marks_of
from cgt_gui.lab.state.awaited import outlines_of
from cgt_gui.lab.state.batch import Batch, Next
from cgt_gui.store.catalogue import Card
from cgt_gui.store.failures import UnreadableBatch
from cgt_gui.store.store import Store


def other_batches(store: Store, batch: Batch, job: FileImport) -> OtherBatches:
    ours = batch.plan.name
    cards = [card for card in store.catalogue.cards() if card.summary.name != ours]
    names = {each.name for read in job.file.reads for each in read.measurements if each.name}
    aliases: dict[str, str] = {}
    for card in cards:
        aliases |= dict.fromkeys(map(folded, (card.code, *card.former_names)), card.summary.name)
    next_steps = {
        card.summary.next for card in cards if card.summary.assay == batch.plan.assay.name
    }
    others = OtherBatches(
        names=[card.summary.name for card in cards],
        samples=store.catalogue.batches_of_samples(names, besides=ours),
        file_uses=_uses_of_the_file(store, cards, job),
        aliases=aliases,
        taken_rows={card.summary.name: card.taken_rows for card in cards if card.taken_rows},
        awaited=[plate for card in cards if card.summary.is_open for plate in card.awaited],
        awaits_pools=bool(next_steps & {Next.SHEETS, Next.POOLING, Next.POOL_RESULTS}),
    )
    if not batch.ledger.stage(job.destination.stage).plate_map.shared_plates:
        return others
    named = {*filter(None, map(others.called, job.file.labels))}
    named.update(batches_in(job.file_name, batch.plan, others))
    return replace(others, plates={name: _plates_of(store, name) for name in named})


def _uses_of_the_file(
    store: Store, cards: list[Card], job: FileImport
) -> dict[str, frozenset[str]]:
    marks, uses = marks_of(digest_of(job.data), job.file.reads), dict[str, frozenset[str]]()
    for name in (card.summary.name for card in cards if not marks.isdisjoint(card.runs)):
        try:
            ledger = store.load(name).ledger
        except UnreadableBatch:
            uses[name] = frozenset()  # it may have taken any of the wells
            continue
        runs = [each for each in ledger.standing_runs().values() if each.run.marks & marks]
        if taken := [each for each in runs if not each.is_of_another_plate]:
            uses[name] = frozenset().union(*map(ledger.wells_taken, taken))
    return uses


def _plates_of(store: Store, name: str) -> list[PlateOutline]:
    with suppress(UnreadableBatch):
        return outlines_of(store.load(name))
    return []
