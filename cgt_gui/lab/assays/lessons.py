"""What an assay has been taught about the lab's own files."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from cgt_gui.lab.questions import Answer


@dataclass(frozen=True)
class Lessons:
    """What the examples of one method had, and what people answered. Roles are in the rule."""

    seen: tuple[str, ...] = ()
    """The ids of the columns, words and tables that need no question."""
    titled_reads: tuple[str, ...] = ()
    """The reads that take their names from a title, which may change from day to day."""
    answers: tuple[Answer, ...] = ()

    def with_example(self, seen: Iterable[str], titled_reads: Iterable[str]) -> "Lessons":
        return replace(
            self,
            seen=tuple(sorted({*self.seen, *seen})),
            titled_reads=tuple(sorted({*self.titled_reads, *titled_reads})),
        )

    def with_answers(self, answers: Iterable[Answer]) -> "Lessons":
        """The lessons with these answers too. One that is given again keeps its first stamp."""
        by_id = {answer.id: answer for answer in self.answers}
        for answer in answers:
            is_new = answer.id not in by_id or by_id[answer.id].meaning is not answer.meaning
            if is_new and not answer.subject.is_of_one_run:
                by_id[answer.id] = answer
        return replace(self, answers=tuple(by_id.values()))

    def without_answer(self, question_id: str) -> "Lessons":
        return replace(self, answers=tuple(a for a in self.answers if a.id != question_id))
