"""The step that puts each kind of finding right, beyond a retest or a confirmation."""

from collections.abc import Callable
from functools import partial

from cgt_gui.lab.batch import Batch
from cgt_gui.lab.findings.finding import Code, Finding
from cgt_gui.lab.history.events import Paper
from cgt_gui.lab.stages import Stage
from cgt_gui.ui.batch.actions import BatchActions
from cgt_gui.workflow.proposal import can_be_closed

_Offer = tuple[str, Callable[[Batch], object]]


def next_steps(do: BatchActions, batch: Batch, finding: Finding) -> list[_Offer]:
    stage, samples = finding.stage, finding.samples
    rerun = ("Import a rerun…", partial(do.import_results, stage=stage))
    match finding.code:
        case Code.CONTROL_FAILED | Code.NO_VALID_RESULT | Code.INSTRUMENT_DISAGREES if samples:
            if len(samples) == 1 and can_be_closed(batch, samples[0]):
                return [rerun, ("Close it…", partial(do.close_sample, sample=samples[0]))]
            return [rerun]
        case Code.TUBE_MISSING:
            return [("Withdraw it…", partial(do.withdraw, sample=samples[0]))]
        case Code.BENCH_UNFINISHED if samples:
            return [("Bench mode…", partial(do.guide_pipetting, stage=Stage.POOLS))]
        case Code.EXPIRED_LOT if finding.needs_confirming:
            return [("Kit lots…", do.give_lots)]
        case Code.FOLLOW_UP if batch.unplaced_retests:
            return [("Export the list…", partial(do.papers.save_paper, paper=Paper.RETEST_LIST))]
        case code if code in _MENDED_BY_A_PLAN and not batch.has_begun:
            return [("Plan again…", do.plan_again)]
    return []


_MENDED_BY_A_PLAN = (
    Code.POOLS_OVER_LIMIT,
    Code.POOLS_OVERFLOW,
    Code.RETESTS_OVERFLOW,
    Code.TUBES_RUN_SHORT,
)
