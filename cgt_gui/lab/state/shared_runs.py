"""One run that has been used twice, and telling the batch that used it first."""

from cgt_gui.lab.records.events import RunTakenElsewhere
from cgt_gui.lab.records.runs import ResultsRecorded, Run
from cgt_gui.lab.records.same_run import are_apart
from cgt_gui.lab.state.batch import Batch


def news_for(first: Batch, later: Batch, taken: Run) -> list[RunTakenElsewhere]:
    """What a batch must be told once a later one has taken a run: which of its own they share."""
    news, plan = [], later.plan
    for step, event in first.ledger.standing_runs().items():
        was_shared = plan.code in first.ledger.taken_elsewhere.get(step, {})
        theirs = later.ledger.standing_runs().values()
        is_shared = any(is_same_use(first, event, later, each) for each in theirs)
        has_begun = is_shared and not was_shared and event.run.is_same_as(taken)
        has_ended = was_shared and not is_shared
        if (has_begun and _could_not_recur(taken)) or has_ended:
            news.append(RunTakenElsewhere(step, plan.code, plan.name, is_shared))
    return news


def is_same_use(one: Batch, first: ResultsRecorded, other: Batch, second: ResultsRecorded) -> bool:
    """Whether two imports, into one batch or two, took results from the same part of one run."""
    if first.is_of_another_plate or second.is_of_another_plate:
        return False
    if not first.run.is_same_as(second.run):
        return False
    return not are_apart(one.ledger.wells_taken(first), other.ledger.wells_taken(second))


def _could_not_recur(run: Run) -> bool:
    """Whether it has a number or a time. Two honest sheets of bare calls are often the same."""
    for read in run.reads:
        for each in read.measurements:
            if isinstance(each.value, float | int) or (each.when and each.when.is_exact):
                return True
    return False
