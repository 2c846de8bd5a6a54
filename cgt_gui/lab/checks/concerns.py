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
