"""What may be wrong and what to do about it, for each concern."""

from typing import NamedTuple

from cgt_gui.lab.checks.concerns import Concern


class ConcernWords(NamedTuple):
    """A concern's headline, which the manual also has, and the advice for all its findings."""

    headline: str
    advice: str


WORDS = {
    Concern.PLATE_FAILED: ConcernWords(
        "A control failed", "If the file is the right one, run the tests again."
    ),
    Concern.OPEN_QUESTION: ConcernWords(
        "The file has something new", "Import the file again with an answer."
    ),
    Concern.NO_RESULT: ConcernWords(
        "Some tests gave no result", "They clear no one. Run them again, or test the samples alone."
    ),
    Concern.TUBE_MISSING: ConcernWords(
        "A tube is missing", "Record it as found before its retest, or withdraw the sample."
    ),
    Concern.BENCH_UNFINISHED: ConcernWords(
        "Bench mode was not finished",
        "If the tubes were pooled by the sheets, open bench mode and press “The rest are done”.",
    ),
    Concern.RECALL: ConcernWords(
        "A reported result has changed", "Tell whoever received the earlier report."
    ),
    Concern.RESTORE: ConcernWords(
        "A restored backup undid some steps", "Repeat the lost steps, or retest the samples."
    ),
    Concern.EARLIER_VERSION: ConcernWords(
        "An earlier version decided otherwise", "Look at the results, or retest the samples."
    ),
    Concern.WRONG_FILE: ConcernWords(
        "This may be the wrong file",
        "Check that it is this plate's own file.",
    ),
    Concern.WRONG_RULE: ConcernWords(
        "The targets or cutoffs may be wrong", "Check them against the kit's insert."
    ),
    Concern.CONTROLS: ConcernWords(
        "The controls may not vouch for this run", "Check the controls on the instrument."
    ),
    Concern.EXPIRED_LOT: ConcernWords(
        "The kit had expired", "Check the dates, or run the tests with a fresh lot."
    ),
    Concern.STRAY_SIGNAL: ConcernWords(
        "There is a signal where none should be",
        "Check for misplaced wells, contamination or a wrong file.",
    ),
    Concern.WEAK_SIGNAL: ConcernWords(
        "A negative is close to positive", "Retest the samples, or check the curves and the cutoff."
    ),
    Concern.INHIBITION: ConcernWords(
        "A test may be inhibited", "Retest the samples, or check the internal control's curve."
    ),
    Concern.RUNS_DISAGREE: ConcernWords(
        "Two runs disagree", "Check which wells were really run again."
    ),
    Concern.POOLS_DISAGREE: ConcernWords(
        "Pools and retests do not add up", "Retest the samples, or check for a mixed-up tube."
    ),
    Concern.POOL_NOT_ALLOWED: ConcernWords(
        "A pool breaks the assay's rules", "Test its samples alone, or accept the pool as it is."
    ),
}
