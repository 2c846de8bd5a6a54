"""What the program asks where it cannot account for a cell, and what a person answers."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property, lru_cache
from typing import NamedTuple

from cgt_gui.lab.cells import Cell
from cgt_gui.lab.stamp import Stamp

_LONGEST_PART = 48
# Dates, times, measurements and serial numbers. A short whole number may be a code.
_DAYS_OWN = re.compile(r"\d+([-/.,:]\d+)+|\d{4,}")
_WORDS_AND_SIGNS = re.compile(r"""[^\W_]+|[^\w\s.,:;|/()\[\]'"−–—-]""")


class About(StrEnum):
    """The kinds of question."""

    VALUE = "value"
    """A blank, or an unknown word, where a value belongs."""
    SIGNAL = "signal"
    """The same, but with a number or a word for a positive in it, so that it is no negative."""
    WORD = "word"
    """An unknown word in a column that speaks about results."""
    COLUMN = "column"
    """An unknown column with something beside a negative."""
    COMMENT = "comment"
    """Free text beside a negative."""
    TABLE = "table"
    """A table or a figure that no read holds."""
    READ = "read"
    """A read that has no role."""
    PLATE = "plate"
    """A plate number that need not be ours."""
    NAMES = "names"
    """Numbers of pools that need not be ours."""
    ASSUMPTION = "assumption"
    """Something that the reader had to assume about the file's layout."""
    CONTROLS = "controls"
    """An example whose own controls look wrong."""
    ROLE = "role"
    """A read's role, which an example's values speak against or cannot tell."""


class Meaning(StrEnum):
    """The answers that a question can have."""

    NEGATIVE = "negative"
    POSITIVE = "positive"
    INCONCLUSIVE = "inconclusive"
    INVALID = "invalid"
    HARMLESS = "harmless"
    SPEAKS = "speaks"


_RESULTS = (Meaning.NEGATIVE, Meaning.POSITIVE, Meaning.INCONCLUSIVE, Meaning.INVALID)
_ANSWERS = {
    About.VALUE: _RESULTS,
    About.SIGNAL: (Meaning.POSITIVE, Meaning.INCONCLUSIVE, Meaning.INVALID),
    About.WORD: (*_RESULTS, Meaning.HARMLESS),
    About.COMMENT: (Meaning.INCONCLUSIVE, Meaning.INVALID, Meaning.HARMLESS),
    About.CONTROLS: (Meaning.HARMLESS,),
    About.ROLE: (Meaning.HARMLESS,),
}


@dataclass(frozen=True)
class Subject:
    """What a question is about. It is the same from one day's file to the next."""

    about: About
    heading: str = ""
    """The column, table or read, as the file calls it."""
    word: str = ""
    """The cell's text. It is empty for a blank. For a read's role, it is that role."""

    @cached_property
    def id(self) -> str:
        """Its name for scripts, such as `word:status:verified`. It has no spaces and no `=`."""
        if self.about is About.VALUE:
            return f"value:{_slug(self.word)}" if self.word else "blank"
        parts = (_slug(_DAYS_OWN.sub("n", each)) for each in (self.heading, self.word) if each)
        return ":".join([self.about, *parts])

    @property
    def answers(self) -> tuple[Meaning, ...]:
        return _ANSWERS.get(self.about, (Meaning.HARMLESS, Meaning.SPEAKS))

    @property
    def is_of_one_run(self) -> bool:
        """Whether its answer says nothing of later files, and so is never remembered."""
        return self.about in (About.COMMENT, About.CONTROLS, About.ROLE)


@dataclass(frozen=True)
class Question:
    """A subject, with the cells that raise it in one file."""

    subject: Subject
    cells: tuple[Cell, ...] = ()
    """The first few."""
    count: int = 0
    """How many cells there are in all."""
    suggested: Meaning | None = None

    @property
    def id(self) -> str:
        return self.subject.id

    @property
    def answers(self) -> tuple[Meaning, ...]:
        return self.subject.answers


@dataclass(frozen=True)
class Answer:
    """What a person said that a subject means."""

    subject: Subject
    meaning: Meaning
    stamp: Stamp | None = None
    """Who taught it to the assay, and when. None for an answer that was given at an import."""

    @property
    def id(self) -> str:
        return self.subject.id


class Weight(StrEnum):
    """How much the program can tell about an unclear cell by itself, from the least worrying."""

    PLAIN = "plain"
    """A number, a date, a unit, a yes or no, or a negative with a code: an example teaches it."""
    UNKNOWN = "unknown"
    OBJECTION = "objection"
    """It holds a known word for a positive or a failure, which no answer can overrule."""


class Unclear(NamedTuple):
    """A cell at or beside a value, which the reader cannot account for."""

    about: About
    """`VALUE`, `SIGNAL`, `WORD`, `COLUMN` or `COMMENT`, by where it stands."""
    heading: str
    text: str
    weight: Weight = Weight.UNKNOWN
    is_number: bool = False
    is_shared: bool = False
    """It may speak of the well as a whole, and so of another target."""
    is_note: bool = False
    """It stands where other rows have nothing. Only this holds an untaught negative back."""
    is_among_blanks: bool = False
    """Its read mixes blanks with a few "n/a", which matters only if a blank means negative."""
    analyte: str = ""
    """The unknown words of a verdict such as "Zika POSITIVE", which may name what it tests for."""
    verdict: Meaning | None = None
    """What that verdict says, if they do."""

    @property
    def is_the_value(self) -> bool:
        """Whether it stands in the value's place, rather than beside it."""
        return self.about in (About.VALUE, About.SIGNAL)

    @property
    def subject(self) -> Subject:
        """The cell as a word. All the numbers of a column count as one."""
        if self.is_the_value:
            return Subject(self.about, word=self.text)
        return Subject(About.WORD, self.heading, "#" if self.is_number else self.text)


def names_analyte(known_id: str, analyte: str) -> bool:
    """Whether the id of a value, such as `value:zika-negative`, has all of an analyte's words."""
    about, _, slug = known_id.partition(":")
    return about == About.VALUE and set(_slug(analyte).split("-")) <= set(slug.split("-"))


@lru_cache(maxsize=4096)
def _slug(text: str) -> str:
    """The text's words in lower case, with names for signs that change its sense, as `?` does."""
    text = unicodedata.normalize("NFKC", text).casefold()
    text = re.sub(r"^-(?=\d)", "minus ", text)
    parts = _WORDS_AND_SIGNS.findall(text) or text.split()
    words = (part if part.isalnum() else _name_of(part[0]) for part in parts)
    slug = "-".join(words)
    if len(slug) <= _LONGEST_PART:
        return slug
    return f"{slug[:_LONGEST_PART].rstrip('-')}-{hashlib.sha256(slug.encode()).hexdigest()[:6]}"


def _name_of(sign: str) -> str:
    return unicodedata.name(sign, "sign").split()[0].lower()
