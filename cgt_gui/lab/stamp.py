"""Who did something, and when."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Stamp:
    """A user and a time."""

    user: str
    time: datetime

    @property
    def when(self) -> str:
        return f"{self.time:%Y-%m-%d %H:%M}"
