"""The step that puts each kind of finding right, beyond a retest or a confirmation."""

from collections.abc import Callable
from functools import partial

from cgt_gui.lab.checks.check import Finding
from cgt_gui.lab.checks.concerns import Remedy
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.ui.batch.actions import BatchActions
from cgt_gui.workflow.proposal import can_be_closed

_Offer = tuple[str, Callable[[Batch], object]]


def next_steps(do: BatchActions, batch: Batch, finding: Finding) -> list[_Offer]:
    """A button for each of the finding's remedies that can be taken now."""
    samples, offers = finding.samples, list[_Offer]()
    for remedy in finding.check.remedies:
        match remedy:
            case Remedy.ANSWER if samples and finding.seen.step is not None:
                offers.append(("Answer…", partial(do.answer_questions, step=finding.seen.step)))
            case Remedy.IMPORT_RERUN if samples:
                rerun = partial(do.import_results, stage=finding.seen.stage)
                offers.append(("Import a rerun…", rerun))
                if len(samples) == 1 and can_be_closed(batch, samples[0]):
                    offers.append(("Close it…", partial(do.close_sample, sample=samples[0])))
            case Remedy.IMPORT_AGAIN if finding.needs_confirming:
                again = partial(do.import_results, stage=finding.seen.stage)
                offers.append(("Import again…", again))
            case Remedy.WITHDRAW:
                offers.append(("Withdraw it…", partial(do.withdraw, sample=samples[0])))
            case Remedy.FINISH_POOLING if samples:
                offers.append(("Bench mode…", partial(do.guide_pipetting, stage=Stage.POOLS)))
            case Remedy.CORRECT_LOT if finding.needs_confirming:
                offers.append(("Kit lots…", do.give_lots))
            case Remedy.EXPORT_RETEST_LIST if batch.unplaced_retests:
                export = partial(do.papers.save_paper, paper=Paper.RETEST_LIST)
                offers.append(("Export the list…", export))
            case Remedy.PLAN_AGAIN if not batch.has_begun:
                offers.append(("Plan again…", do.plan_again))
    return offers
