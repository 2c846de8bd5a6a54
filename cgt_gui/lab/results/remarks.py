"""What the readers have to say about a read, as facts. They are stored with its run."""

from dataclasses import dataclass
from enum import StrEnum


class Topic(StrEnum):
    """What a remark is about."""

    NOT_MEASURED = "not-measured"


@dataclass(frozen=True)
class Remark:
    """One thing to know about a read."""

    topic: Topic
    facts: tuple[str, ...] = ()
    """Wells, numbers or the file's own text; never words of ours."""

    @property
    def is_doubt(self) -> bool:
        """Whether a value that looks negative may be misread or misplaced."""
        return self.topic is Topic.NOT_MEASURED
