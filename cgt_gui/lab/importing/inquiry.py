"""The questions that one file raises, and the answers that meet them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from cgt_gui.errors import BadInput
from cgt_gui.lab.cells import Cell
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.questions import About, Answer, Meaning, Question, Subject, names_analyte
from cgt_gui.wording import in_full

_MOST_CELLS = 12


class UnknownQuestion(BadInput):
    """Answers to questions that are not raised."""

    def __init__(self, ids: list[str], remedy: str) -> None:
        super().__init__(f"This file raises no question {in_full(ids)}.", remedy)
        self.ids = ids


@dataclass
class _Raised:
    cells: dict[Cell, None] = field(default_factory=dict)
    controls: set[Call] = field(default_factory=set)
    """What the controls that have such a cell should give."""


class Inquiry:
    """Looks answers up, and keeps count of what was asked."""

    def __init__(self, taught: Iterable[Answer], given: Mapping[str, str]) -> None:
        """`given` has the answers for this file by their ids. They go before the taught ones."""
        self._taught = {answer.id: answer for answer in taught}
        self._given = given
        self._used: dict[str, Answer] = {}
        self._subjects: dict[str, Subject] = {}
        self._open: defaultdict[str, _Raised] = defaultdict(_Raised)
        self._suggested: dict[str, Meaning | None] = {}

    def meaning_of(self, subject: Subject) -> Meaning | None:
        """The answer to a subject, if it has one. That answer then counts as used."""
        if subject.id not in self._used:
            if subject.id in self._given:
                self._used[subject.id] = Answer(subject, _allowed(subject, self._given[subject.id]))
            elif subject.id in self._taught:
                self._used[subject.id] = self._taught[subject.id]
        answer = self._used.get(subject.id)
        return answer.meaning if answer else None

    def has_negative_for(self, analyte: str) -> bool:
        """Whether a text with an analyte's name in it was taught to mean negative."""
        for answer in self._taught.values():
            if names_analyte(answer.id, analyte) and answer.meaning is Meaning.NEGATIVE:
                return self.meaning_of(answer.subject) is Meaning.NEGATIVE
        return False

    def ask(
        self, subject: Subject, cells: Iterable[Cell], suggested: Meaning | None = None
    ) -> None:
        self._subjects.setdefault(subject.id, subject)
        self._open[subject.id].cells.update(dict.fromkeys(cells))
        self._suggested[subject.id] = suggested

    def note_control(self, subject: Subject, expected: Call) -> None:
        """Record that a control has such a cell too, which is a reason to suggest an answer."""
        self._open[subject.id].controls.add(expected)

    @property
    def questions(self) -> tuple[Question, ...]:
        """Those that are open."""
        questions = []
        for key, subject in self._subjects.items():
            raised = self._open[key]
            suggested = self._suggested[key] or _suggestion(subject, raised.controls)
            cells = tuple(raised.cells)
            questions.append(Question(subject, cells[:_MOST_CELLS], len(cells), suggested))
        return tuple(questions)

    @property
    def answers(self) -> tuple[Answer, ...]:
        """Those that were used."""
        return tuple(self._used.values())

    def check_given(self) -> None:
        """Refuse an answer to a question that neither this file nor the assay has."""
        unknown = [key for key in self._given if key not in self._used and key not in self._taught]
        if unknown and self._subjects:
            raise UnknownQuestion(unknown, f"The open ones are {in_full(self._subjects)}.")
        if unknown:
            raise UnknownQuestion(unknown, "None is open, so leave that answer out.")


def _allowed(subject: Subject, answer: str) -> Meaning:
    if answer not in subject.answers:
        raise BadInput(
            f"“{answer}” is no answer to the question {subject.id}.",
            f"Choose from {in_full(subject.answers)}.",
        )
    return Meaning(answer)


def _suggestion(subject: Subject, controls: set[Call]) -> Meaning | None:
    """What the file's own controls suggest, if they are written in the same way."""
    if Call.NEGATIVE not in controls:
        return None
    if subject.about is About.VALUE:
        return None if Call.POSITIVE in controls else Meaning.NEGATIVE
    if subject.about is About.WORD and Call.POSITIVE not in controls:
        return Meaning.NEGATIVE
    return Meaning.HARMLESS
