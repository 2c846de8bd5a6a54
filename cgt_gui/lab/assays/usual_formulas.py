"""The formulas that most inserts use, under the names that they give them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cgt_gui.lab.assays.controls import Control, first_expecting
from cgt_gui.lab.measurements import Call


@dataclass(frozen=True)
class UsualFormula:
    """A formula in which NC and PC stand for the kit's negative and positive controls."""

    name: str
    unit: str
    pattern: str

    @property
    def title(self) -> str:
        return f"{self.name} {self.unit}".strip()

    def written_for(self, controls: Sequence[Control]) -> str:
        calls = {"NC": Call.NEGATIVE, "PC": Call.POSITIVE}
        return re.sub("NC|PC", lambda m: first_expecting(controls, calls[m[0]]).name, self.pattern)


USUAL_FORMULAS = (
    UsualFormula("S/P", "", "(S - NC) / (PC - NC)"),
    UsualFormula("S/P", "%", "100 * (S - NC) / (PC - NC)"),
    UsualFormula("S/N", "", "S / NC"),
    UsualFormula("S/N", "%", "100 * S / NC"),
    UsualFormula("blocking", "%", "100 * (NC - S) / NC"),
    UsualFormula("S−N", "", "S - NC"),
)


def usual_formula(formula: str, controls: Sequence[Control] = ()) -> UsualFormula | None:
    """The usual formula that this one is, however it is spaced."""
    bare = formula.replace(" ", "")
    return next(
        (u for u in USUAL_FORMULAS if u.written_for(controls).replace(" ", "") == bare), None
    )
