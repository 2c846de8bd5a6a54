"""Questions and answers, worded for a technician."""

from collections.abc import Iterable

from cgt_gui.lab.cells import Cell
from cgt_gui.lab.importing.roles import Role
from cgt_gui.lab.plates.formats import well_position
from cgt_gui.lab.questions import About, Answer, Meaning, Question, Subject
from cgt_gui.lab.remarks import Topic
from cgt_gui.wording import in_full

UNCHECKED = (
    "No well of the example is known to be a control, so its controls were not checked. "
    "Make sure that its positives are the ones that you expect."
)
_MOST_SHOWN = 4
_ASSUMED = {
    Topic.TWO_WELL_COLUMNS: "the first of two columns of wells is the right one",
    Topic.TUBES_AS_WELLS: "the rotor's tubes A1, A2 and so on stand for the plate's wells",
    Topic.WELLS_FROM_ZERO: "well 0 is the first well",
    Topic.ROWS_UNLETTERED: "each line of the grid, blank or not, is a row of the plate",
    Topic.THOUSANDS_COMMA: "a comma parts thousands",
    Topic.DECIMAL_COMMA: "a comma is a decimal mark",
}
_HARMLESS_AND_SPEAKS = {
    About.COLUMN: ("It says nothing about a result", "It speaks about results"),
    About.TABLE: ("These are not results", "These are results"),
    About.READ: ("They do not belong to this test", "They are results of this test"),
    About.PLATE: ("It is the lab's own number", "It is the number on our sheets"),
    About.NAMES: ("They are the lab's own numbers", "They are the numbers on our sheets"),
    About.ASSUMPTION: ("That is right", "That may be wrong"),
    About.CONTROLS: ("Learn from this run anyway", ""),
    About.ROLE: ("That role is right", ""),
}
_RISKS = {
    Role.TARGET: "as an internal control might. As a target, it makes each such test positive",
    Role.INTERNAL_CONTROL: "as a target might. As the internal control, it makes the other tests "
    "invalid",
    Role.NOT_USED: "as a target might. If it is not used, a sample that has it is cleared",
}


def question_text(question: Question) -> str:
    """What the file has, and what is asked about it."""
    subject, cells = question.subject, question.cells
    if all(well_position(cell.place) for cell in cells):
        cells = tuple(sorted(cells, key=_down_the_columns))
    places = _some([cell.place for cell in cells], question.count)
    quoted = _some([cell_text(cell) for cell in cells], question.count)
    match subject.about:
        case About.VALUE | About.SIGNAL:
            if subject.word:
                return f"The value in {places} reads “{subject.word}”. What does that mean here?"
            return f"The file has a blank for a value in {places}. What does that mean here?"
        case About.WORD:
            return f"The file has {subject_text(subject)} beside {places}. What does that mean?"
        case About.COLUMN:
            return (
                f"The file has {subject_text(subject)}, with {quoted}. "
                "Does it say anything about a result?"
            )
        case About.COMMENT:
            return f"The file has {subject_text(subject)} beside {places}. What does it mean?"
        case About.TABLE:
            return f"The file has more values, which no read holds: {quoted}. Are these results?"
        case About.READ:
            values = _some([cell_text(cell) for cell in cells if cell.text], 0)
            found = f"with {values}" if values else f"with no value in {places}"
            return f"The file has a new read, “{subject.heading}”, {found}. Are these results?"
        case About.PLATE if len(cells) > 1:
            numbers = _some([cell.text for cell in cells], question.count)
            return (
                f"The file has the plates {numbers}. Are those the numbers on our sheets? If they "
                "are the lab's own, the lowest is taken as plate 1."
            )
        case About.PLATE:
            return (
                f"The file says that it is plate {cells[0].text}. Is that the number on our sheets?"
            )
        case About.NAMES:
            return f"The file has {quoted}. Are those the pools' numbers on our sheets?"
        case About.ASSUMPTION:
            return f"The file is read on {subject_text(subject)}. Is that right?"
        case About.CONTROLS:
            which = f" ({places})" if places else ""
            return f"The example's own controls look wrong{which}. Is it a good run all the same?"
        case About.ROLE:
            risk = _RISKS.get(Role(subject.word), _RISKS[Role.NOT_USED])
            return (
                f"{subject.heading} amplified in {places}, {risk}. "
                "Give it another role, unless the kit's insert says that this one is right."
            )


def subject_text(subject: Subject) -> str:
    """What a question is about, as in "“Verified” under Status"."""
    column = f"“{subject.heading}”" if subject.heading else "no heading"
    word = {"": "a blank", "#": "a number"}.get(subject.word, f"“{subject.word}”")
    match subject.about:
        case About.VALUE | About.SIGNAL:
            return f"{word} in place of a value"
        case About.WORD:
            return f"{word} under {column}"
        case About.COLUMN:
            return f"the column {column}" if subject.heading else "a column with no heading"
        case About.COMMENT:
            return f"the comment {word}"
        case About.TABLE:
            return f"the table {column}" if subject.heading else "values outside the tables"
        case About.READ:
            return f"the read {column}"
        case About.PLATE:
            return "the file's plate number"
        case About.NAMES:
            return "the file's numbers of pools"
        case About.ASSUMPTION:
            assumed = next((text for t, text in _ASSUMED.items() if t == subject.heading), column)
            return f"the assumption that {assumed}"
        case About.CONTROLS:
            return "the example's controls"
        case About.ROLE:
            return f"the role of {column}"


def meaning_text(subject: Subject, meaning: Meaning) -> str:
    """An answer as a button says it."""
    if subject.about in _HARMLESS_AND_SPEAKS:
        return _HARMLESS_AND_SPEAKS[subject.about][meaning is Meaning.SPEAKS]
    return (
        "It has no bearing on the result" if meaning is Meaning.HARMLESS else meaning.capitalize()
    )


def answer_text(answer: Answer) -> str:
    """An answer for a record: "a blank in place of a value: negative (Ann, 2026-03-01 09:30)"."""
    meaning = meaning_text(answer.subject, answer.meaning)
    who = f"{answer.stamp.user}, {answer.stamp.when}" if answer.stamp else "at this import"
    return f"{subject_text(answer.subject)}: {meaning[0].lower()}{meaning[1:]} ({who})"


def answers_text(answers: Iterable[Answer]) -> str:
    return "; ".join(map(answer_text, answers))


def cell_text(cell: Cell) -> str:
    """A cell with its place, as in "“dried out” at B1"."""
    text = " at ".join(filter(None, (cell.text and f"“{cell.text}”", cell.place)))
    return f"{text} ({cell.origin})" if cell.origin else text


def _down_the_columns(cell: Cell) -> tuple[int, ...]:
    return (well_position(cell.place) or ())[::-1]


def _some(texts: list[str], count: int) -> str:
    shown = list(dict.fromkeys(filter(None, texts)))
    if len(shown) <= _MOST_SHOWN and count <= len(texts):
        return in_full(shown)
    return in_full([*shown[:_MOST_SHOWN], "more"])
