"""What findings mean to a technician. Checks that mean the same, and need the same, share one."""

from enum import Enum, auto


class Concern(Enum):
    """What may be wrong. `words/concerns.py` has each one's headline and advice."""

    PLATE_FAILED = auto()
    OPEN_QUESTION = auto()
    NO_RESULT = auto()
    TUBE_MISSING = auto()
    BENCH_UNFINISHED = auto()

    RECALL = auto()
    RESTORE = auto()
    EARLIER_VERSION = auto()
    WRONG_FILE = auto()
    WRONG_RULE = auto()
    CONTROLS = auto()
    EXPIRED_LOT = auto()
    STRAY_SIGNAL = auto()
    WEAK_SIGNAL = auto()
    INHIBITION = auto()
    RUNS_DISAGREE = auto()
    POOLS_DISAGREE = auto()
    POOL_NOT_ALLOWED = auto()


class Remedy(Enum):
    """What a person can do about a finding."""

    RETEST = auto()
    CONFIRM = auto()
    ANSWER = auto()
    IMPORT_RERUN = auto()
    IMPORT_AGAIN = auto()
    RECORD_FOUND = auto()
    WITHDRAW = auto()
    FINISH_POOLING = auto()
    CORRECT_LOT = auto()
    EXPORT_RETEST_LIST = auto()
    PLAN_AGAIN = auto()


_RETEST_OR_CONFIRM = (Remedy.RETEST, Remedy.CONFIRM)
_OTHER_REMEDIES = {
    Concern.PLATE_FAILED: (Remedy.IMPORT_RERUN,),
    Concern.OPEN_QUESTION: (Remedy.ANSWER, Remedy.IMPORT_RERUN),
    Concern.NO_RESULT: (Remedy.IMPORT_RERUN,),
    Concern.TUBE_MISSING: (Remedy.RECORD_FOUND, Remedy.WITHDRAW),
    Concern.BENCH_UNFINISHED: (Remedy.FINISH_POOLING,),
    Concern.RECALL: (Remedy.CONFIRM,),
    Concern.WRONG_FILE: (*_RETEST_OR_CONFIRM, Remedy.IMPORT_AGAIN),
    Concern.WRONG_RULE: (*_RETEST_OR_CONFIRM, Remedy.IMPORT_AGAIN),
    Concern.EXPIRED_LOT: (*_RETEST_OR_CONFIRM, Remedy.CORRECT_LOT),
}


def remedies_for(concern: Concern) -> tuple[Remedy, ...]:
    """What a person can do about a concern. For most, that is to retest or to confirm."""
    return _OTHER_REMEDIES.get(concern, _RETEST_OR_CONFIRM)
