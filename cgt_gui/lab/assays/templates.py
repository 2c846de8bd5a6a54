"""Plain assays to start from. Their figures are examples, and no vendor's."""

from dataclasses import replace

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.rule import AwaitedCutoff, Rule, Target
from cgt_gui.lab.measurements import Call, Kind

_A_TEST_FOR_100_STEPS = 0.01
_QPCR = Rule(
    targets=(Target("Target"),), cutoffs=Cutoffs(Threshold("<=", 38)), internal_control="IC"
)
_ELISA = Rule(
    Kind.SIGNAL,
    cutoffs=Cutoffs(Threshold(">=", 0.4)),
    formula="(S - NC) / (PC - NC)",
    valid=("PC - NC >= 0.15", "NC <= 0.2"),
    controls=(
        Control("NC", Call.NEGATIVE, ("A1", "B1")),
        Control("PC", Call.POSITIVE, ("C1", "D1")),
    ),
)

_SHAPES = (
    Assay("Blank assay"),
    Assay("qPCR, one target", _QPCR),
    Assay(
        "qPCR, several targets",
        replace(_QPCR.with_targets(["Target 1", "Target 2", "Target 3"]), needed={"": 2}),
    ),
    Assay(
        "qPCR, two diseases",
        replace(_QPCR, targets=(Target("Target 1", "Disease 1"), Target("Target 2", "Disease 2"))),
    ),
    Assay("ELISA, high is positive", _ELISA),
    Assay(
        "ELISA, low is positive",
        replace(
            _ELISA,
            cutoffs=Cutoffs(Threshold(">=", 45), Threshold("<", 35)),
            formula="100 * (NC - S) / NC",
            valid=("NC >= 0.6", "PC / NC <= 0.35"),
        ),
    ),
    Assay("Analyser that gives calls", Rule(Kind.CALL)),
)
TEMPLATES = tuple(
    replace(each, transfer_cost=_A_TEST_FOR_100_STEPS, mark_plates=True) for each in _SHAPES
)
STARTING_RULES = {
    Kind.CT: Rule(),
    Kind.SIGNAL: Rule(Kind.SIGNAL, formula=_ELISA.formula, awaited=AwaitedCutoff()),
    Kind.CALL: Rule(Kind.CALL),
}
"""What a set-up starts from. They have no figures or wells, which could pass for the kit's."""
STANDARD = Assay(transfer_cost=_A_TEST_FOR_100_STEPS)
"""What the window offers to a lab that has saved no assay."""
