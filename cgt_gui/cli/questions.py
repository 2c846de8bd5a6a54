"""Questions and answers, as `cgt` takes and shows them."""

from collections.abc import Sequence

from cgt_gui.errors import BadInput
from cgt_gui.lab.questions import Answer, Question
from cgt_gui.lab.words.questions import answer_text, question_text


def pairs_in(words: Sequence[str], form: str) -> dict[str, str]:
    """The two halves of each of an option's values. `form` is how one is written."""
    pairs = {}
    for word in words:
        key, _, value = (part.strip() for part in word.rpartition("="))
        if not key or not value:
            raise BadInput(f"“{word}” is not of the form {form}.", f"Write it as {form}.")
        pairs[key] = value.lower()
    return pairs


def answers_in(words: Sequence[str]) -> dict[str, str]:
    """The values of `--answer`, by their questions' ids."""
    return pairs_in(words, "ID=ANSWER")


def question_data(question: Question) -> dict[str, object]:
    return {
        "id": question.id,
        "text": question_text(question),
        "answers": question.answers,
        "suggested": question.suggested,
    }


def question_lines(questions: Sequence[Question]) -> list[str]:
    lines = []
    for question in questions:
        suggested = f" (suggested: {question.suggested})" if question.suggested else ""
        lines.append(f"Question: {question_text(question)}")
        lines.append(f"  --answer {question.id}={'|'.join(question.answers)}{suggested}")
    return lines


def answer_data(answer: Answer) -> dict[str, object]:
    return {
        "id": answer.id,
        "answer": answer.meaning,
        "text": answer_text(answer),
        "user": answer.stamp and answer.stamp.user,
        "time": answer.stamp and answer.stamp.time.isoformat(),
    }
