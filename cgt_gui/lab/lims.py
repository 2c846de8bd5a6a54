"""The file that a lab's own information system takes in: its columns, words and separator."""

from dataclasses import dataclass, field
from enum import StrEnum

from cgt_gui.errors import BadInput
from cgt_gui.lab.names import folded
from cgt_gui.lab.records.verdicts import State

FINAL_STATES = tuple(state for state in State if not state.is_open)
SEPARATORS = {",": "comma", ";": "semicolon", "\t": "tab", "|": "vertical bar"}


class Field(StrEnum):
    """What the program can put into a column."""

    SAMPLE_ID = "Sample ID"
    RESULT = "Result"
    DISEASE = "Disease"
    """A sample has a row for each."""
    BATCH = "Batch"
    ASSAY = "Assay"
    DATE = "Date"
    OPERATOR = "Operator"
    REVIEWER = "Reviewer"
    KIT_LOT = "Kit lot"
    POOL_SIZE = "Pool size"
    EVIDENCE = "Evidence"
    FINDINGS = "Findings"
    NOTE = "Pooling note"
    RACK = "Rack"
    POSITION = "Position"


@dataclass(frozen=True)
class Column:
    """One column of the file."""

    holds: str
    """A `Field`, or else a heading of the sample list."""
    heading: str = ""
    """Blank for the name of what it holds."""


@dataclass(frozen=True)
class LimsFormat:
    """A lab's saved export."""

    columns: tuple[Column, ...] = (Column(Field.SAMPLE_ID), Column(Field.RESULT))
    words: dict[State, str] = field(default_factory=dict)
    """For the results that the LIMS calls otherwise than we do."""
    separator: str = ","
    has_headings: bool = True
    folder: str = ""

    def __post_init__(self) -> None:
        held = [column.holds for column in self.columns]
        for needed in (Field.SAMPLE_ID, Field.RESULT):
            if needed not in held:
                raise BadInput(f"The export has no column for the {needed}.", "Add one.")
        if not all(map(str.strip, held)):
            raise BadInput("One of the export's columns holds nothing.", "Fill it, or remove it.")
        negative = {folded(self.word(state)) for state in FINAL_STATES if state.is_negative}
        for state in FINAL_STATES:
            if not state.is_negative and folded(self.word(state)) in negative:
                raise BadInput(
                    f"“{self.word(state)}” would stand for {state}, and for a negative too.",
                    "Give each a word of its own.",
                )

    def word(self, state: State) -> str:
        return self.words.get(state) or str(state)
