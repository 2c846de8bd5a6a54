"""A finding: one thing that a person should know, how grave it is, and whom it touches."""

from dataclasses import dataclass
from enum import StrEnum

from cgt_gui.lab.history.stamp import Stamp
from cgt_gui.lab.results.remarks import Remark
from cgt_gui.lab.stages import Stage


class Severity(StrEnum):
    """From the gravest down."""

    STOP = "stop"
    """The evidence contradicts itself or the plan, so it clears no one."""
    CHECK = "check"
    """A negative may be wrong, and a person must look."""
    NOTE = "note"


class Code(StrEnum):
    """The kinds of finding, in the order in which they are shown. Their values are public."""

    CONTROL_FAILED = "control-failed"
    NO_VALID_RESULT = "no-valid-result"
    INSTRUMENT_DISAGREES = "instrument-disagrees"
    TUBE_MISSING = "tube-missing"
    BENCH_UNFINISHED = "bench-unfinished"

    RECALL = "recall"
    LOST_IN_RESTORE = "lost-in-restore"
    DECIDED_OTHERWISE_TODAY = "decided-otherwise-today"
    CALLED_OTHERWISE_TODAY = "called-otherwise-today"
    REFUSED_TODAY = "refused-today"
    FILE_IN_OTHER_BATCH = "file-in-other-batch"
    FILE_USED_TWICE = "file-used-twice"
    SAME_FILE_AGAIN = "same-file-again"
    MISNAMED_FILE = "misnamed-file"
    MAY_BE_OLD_PLAN = "may-be-old-plan"
    PLATE_ASSUMED = "plate-assumed"
    STRANGE_NAMES = "strange-names"
    COULD_BE_POOL_RERUN = "could-be-pool-rerun"
    DOUBTFUL_READ = "doubtful-read"
    OTHER_METHOD = "other-method"
    FEWER_TARGETS = "fewer-targets"
    NO_INTERNAL_CONTROL = "no-internal-control"
    LAXER_CUTOFF = "laxer-cutoff"
    UNUSUAL_CUTOFF = "unusual-cutoff"
    VALIDITY_UNCHECKED = "validity-unchecked"
    UNCHECKED_AFTER_FAILURE = "unchecked-after-failure"
    EXPIRED_LOT = "expired-lot"
    STRAY_SIGNAL = "stray-signal"
    UNCHOSEN_TARGET = "unchosen-target"
    JUST_PAST_CUTOFF = "just-past-cutoff"
    NEAR_CUTOFF = "near-cutoff"
    CONTROL_WELLS_DISAGREE = "control-wells-disagree"
    WELLS_LOOK_EMPTY = "wells-look-empty"
    INTERNAL_CONTROL_LOST = "internal-control-lost"
    CALLED_POSITIVE = "called-positive-by-instrument"
    LATE_NEGATIVE_CONTROL = "late-negative-control"
    INHIBITED_POOL = "inhibited-pool"
    SKIPPED_SIGNAL = "skipped-signal"
    POSITIVE_OVERRULED = "positive-overruled"
    EARLIER_SIGNAL = "earlier-signal"
    LEFT_STANDING = "left-standing"
    OVERFULL_POOL = "overfull-pool"
    UNEXPLAINED_POOL = "unexplained-pool"
    POOL_MISSED_A_POSITIVE = "pool-missed-a-positive"
    POOL_TOO_STRONG = "pool-too-strong"
    POOLING_RULE_BROKEN = "pooling-rule-broken"

    FOLLOW_UP = "follow-up"
    MISHAP = "mishap"
    MANY_POSITIVE_POOLS = "many-positive-pools"
    DOUBTED_POSITIVE = "doubted-positive"
    LATE_AMPLIFICATION = "late-amplification"
    CONTROLS_UNCHECKED = "controls-unchecked"
    NAMES_LEFT_OUT = "names-left-out"
    REMARK = "remark"
    OLD_WARNING = "old-warning"
    POOL_SIZE_UNVALIDATED = "pool-size-unvalidated"
    POOLS_OVER_LIMIT = "pools-over-limit"
    NAMED_LIKE_WELLS = "named-like-wells"
    POOLS_OVERFLOW = "pools-overflow"
    RETESTS_OVERFLOW = "retests-overflow"
    TUBES_RUN_SHORT = "tubes-run-short"

    @property
    def words(self) -> str:
        """Its name for a table's cell, as in "unexplained pool"."""
        return self.replace("-", " ")

    @property
    def rank(self) -> int:
        return _RANKS[self]

    @property
    def severity(self) -> Severity:
        if self.rank < Code.RECALL.rank:
            return Severity.STOP
        return Severity.CHECK if self.rank < Code.FOLLOW_UP.rank else Severity.NOTE


_RANKS = {code: rank for rank, code in enumerate(Code)}


@dataclass(frozen=True)
class Finding:
    """The facts of one finding. `words/findings.py` makes its sentence."""

    code: Code
    samples: tuple[int, ...] = ()
    """Those that it touches now. A run's finding is stored with its tests alone."""
    stage: Stage = Stage.POOLS
    tests: tuple[int, ...] = ()
    """The pools, or the retested samples, that it is about."""
    plate: int | None = None
    names: tuple[str, ...] = ()
    """Wells, reads, batches or other text from a file or a person."""
    numbers: tuple[float, ...] = ()
    remark: Remark | None = None
    step: int | None = None
    """The place in the history of the event that it comes from."""
    confirmed: Stamp | None = None

    @property
    def severity(self) -> Severity:
        """Once no sample hangs on a finding, it is only a note."""
        return self.code.severity if self.samples else Severity.NOTE

    @property
    def needs_confirming(self) -> bool:
        return self.severity is Severity.CHECK and self.confirmed is None

    def is_covered_by(self, other: "Finding") -> bool:
        """Whether someone who has seen the other finding has seen all of this one."""
        is_same = (self.code, self.step, self.stage) == (other.code, other.step, other.stage)
        says_no_more = {*self.samples} <= {*other.samples} and {*self.tests} <= {*other.tests}
        is_alike = (self.names, self.numbers, self.remark) == (
            other.names,
            other.numbers,
            other.remark,
        )
        return is_same and says_no_more and is_alike
