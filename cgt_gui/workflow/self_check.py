"""Running known cases on this PC, for the lab's validation file."""

import platform
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from cgt_gui import __version__
from cgt_gui.lab.stamp import Stamp
from cgt_gui.workflow.known_cases import CASES, Case
from cgt_gui.workflow.scratch import scratch_folder
from cgt_gui.workflow.stamp import stamp_now
from cgt_gui.writers.output import make_folder, write_whole


@dataclass(frozen=True)
class CaseResult:
    case: Case
    found: object

    @property
    def passed(self) -> bool:
        return self.found == self.case.expected


@dataclass(frozen=True)
class SelfCheck:
    stamp: Stamp
    results: tuple[CaseResult, ...]

    @property
    def passed(self) -> bool:
        return all(result.passed for result in self.results)

    @property
    def verdict(self) -> str:
        tally = f"{sum(each.passed for each in self.results)} of {len(self.results)} cases"
        if self.passed:
            return f"PASSED: {tally} gave the known answer."
        return f"FAILED: only {tally} gave the known answer. Do not use it; install it afresh."

    @property
    def record(self) -> str:
        lines = [
            f"Self-check of the Pooled Testing Assistant {__version__}",
            self.verdict,
            "",
            f"When      {self.stamp.time:%Y-%m-%d %H:%M:%S %z}",
            f"Who       {self.stamp.user}",
            f"Computer  {platform.node()} ({platform.platform()})",
        ]
        for result in self.results:
            lines += [
                "",
                f"{'pass' if result.passed else 'FAIL'}  {result.case.what}",
                f"      expected  {result.case.expected}",
                f"      found     {result.found}",
            ]
        closing = "This checks the program on this computer. It does not validate an assay."
        return "\n".join([*lines, "", closing, ""])

    def save(self, path: Path) -> None:
        write_whole(path, self.record.encode("utf-8-sig"))

    def save_beside(self, database: Path) -> Path:
        make_folder(folder := database.with_name("self-checks"))
        self.save(path := folder / f"self-check-{self.stamp.time:%Y-%m-%d_%H%M%S}.txt")
        return path


def run_self_check(cases: Sequence[Case] = CASES) -> SelfCheck:
    """Touches none of the lab's batches."""
    return SelfCheck(stamp_now(), tuple(CaseResult(case, _attempt(case)) for case in cases))


def _attempt(case: Case) -> object:
    with scratch_folder() as folder:
        try:
            return case.find(folder)
        except Exception as error:  # a broken installation is just what the record must show
            return f"an error: {error!r}"
