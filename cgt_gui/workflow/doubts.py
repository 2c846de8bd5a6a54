"""Signs that a file, though readable, might clear someone wrongly.

`cgt` warns of them. The window also has the technician confirm that they were checked.
"""

from collections.abc import Iterator, Mapping, Sequence

from cgt_gui.lab.assays.rule import Rule
from cgt_gui.lab.batch import Batch
from cgt_gui.lab.history.events import Stage
from cgt_gui.lab.results.calling import Result
from cgt_gui.lab.results.measurements import Call, Kind
from cgt_gui.lab.results.outcome import CONTROL_FAILED, Outcome
from cgt_gui.store.store import Store
from cgt_gui.wording import listed


def seen_in_other_batches(store: Store, batch: Batch, digest: str) -> Iterator[str]:
    names = [each.name for each in store.catalogue.with_file(digest)]
    if others := [name for name in names if name != batch.plan.name]:
        yield (
            f"This very file was already imported into {listed(others)}. "
            "Check that it is the right file."
        )


def has_fewer_targets(rule: Rule, usual: Rule) -> bool:
    return rule.kind is usual.kind is Kind.CT and len(rule.targets) < len(usual.targets)


def laxer_than_usual(rule: Rule, usual: Rule) -> Iterator[str]:
    if has_fewer_targets(rule, usual):
        yield (
            f"These results are for {listed(rule.targets)} alone, not for {listed(usual.targets)}. "
            "A sample that is positive only for a target left out will count as negative."
        )
    if rule.kind is Kind.CT and usual.internal_control and not rule.internal_control:
        yield (
            f"These results were called without the internal control {usual.internal_control}, "
            "so an empty or inhibited well will count as negative."
        )


def could_be_a_pool_rerun(batch: Batch, outcomes: Sequence[Outcome]) -> Iterator[str]:
    """For retests. Where the controls of two plates stand alike, only names tell them apart."""
    pools, retests = batch.ledger.pools, batch.ledger.retests.layout
    unsettled = {
        place.plate for at, place in pools.layout.places.items() if not pools.has_valid_result(at)
    }
    nameless = [each.run.plate or 0 for each in outcomes if not each.run.has_our_names]
    controls = [retests.controls_on(plate).keys() for plate in nameless]
    if alike := [at for at in sorted(unsettled) if pools.layout.controls_on(at).keys() in controls]:
        yield (
            f"This file names no samples, and would fit pool plate {listed(alike)} as well, which "
            "has wells without a valid result. Check that it is of the retests, and no rerun."
        )


def overlooks_the_run_before(
    batch: Batch, stage: Stage, results: Mapping[int, Result], outcomes: Sequence[Outcome]
) -> Iterator[str]:
    earlier, names = batch.ledger.stage(stage).results, batch.plan.subject_names(stage)
    negative = [at for at, each in results.items() if each.call is Call.NEGATIVE and at in earlier]
    unchecked = {at for each in outcomes if not each.checks for at in each.results}
    if any(earlier[at] == CONTROL_FAILED and at in unchecked for at in negative):
        yield (
            "A control failed in the run before, and these results come without controls. "
            "Check that they are from a new run."
        )
    unclear = [names[at] for at in negative if earlier[at].call is Call.INCONCLUSIVE]
    if unclear and stage is Stage.POOLS:
        yield (
            f"Inconclusive before, and negative now: {listed(unclear, 3)}. Check that it was run "
            "again; an empty well reads as negative too."
        )
