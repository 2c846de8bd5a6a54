"""A table of a TOML file, whose keys are taken one by one, so that each refusal names its key."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from difflib import get_close_matches
from typing import TypeVar

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.wording import in_full

T = TypeVar("T")
D = TypeVar("D")


class SettingsTable:
    """Keys and their values. `path` is what stands before a key in a message, as in "test."."""

    def __init__(self, given: object, known: Collection[str], path: str = "") -> None:
        self._path = path
        if not isinstance(given, dict):
            raise BadSetting(path.rstrip("."), "This is not a table.", "Write it as one.")
        self.given: Mapping[str, object] = given
        for key in given:
            if key not in known:
                alike = get_close_matches(key.lower(), known, 1)
                remedy = f"Did you mean {alike[0]}?" if alike else f"Use {in_full(known)}."
                raise BadSetting(path + key, "There is no such key here.", remedy)

    def get(self, key: str, parse: Callable[[object], T], default: D) -> T | D:
        return self.required(key, parse) if key in self.given else default

    def required(self, key: str, parse: Callable[[object], T]) -> T:
        with self.naming(key):
            if key not in self.given:
                raise BadInput("This key is missing.", "Add it.")
            return parse(self.given[key])

    @contextmanager
    def naming(self, key: str) -> Iterator[None]:
        """Give a refusal this key, unless it has its own, and the table's path."""
        try:
            yield
        except BadInput as error:
            own = error.key if isinstance(error, BadSetting) else key
            raise BadSetting(self._path + own, error.headline, error.remedy) from error


def text(value: object) -> str:
    if not isinstance(value, str):
        raise _not("text", value, "Put it between quotation marks.")
    return value.strip()


def name(value: object) -> str:
    if not text(value):
        raise BadInput("A name is empty.", "Give one.")
    return text(value)


def name_or_none(value: object) -> str | None:
    return text(value) or None


def number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise _not("a number", value, "Write one such as 12 or 0.5, with no quotation marks.")
    return value


def whole(value: object) -> int:
    if number(value) % 1:
        raise _not("a whole number", value, "Write one such as 2.")
    return int(number(value))


def yes_or_no(value: object) -> bool:
    if not isinstance(value, bool):
        raise _not("true or false", value, "Write one of those, with no quotation marks.")
    return value


def one_of(*choices: T) -> Callable[[object], T]:
    def parse(value: object) -> T:
        found = [choice for choice in choices if choice == text(value).lower()]
        if not found:
            raise _not("a choice here", value, f"Choose from {in_full(choices)}.")
        return found[0]

    return parse


def several(parse: Callable[[object], T]) -> Callable[[object], tuple[T, ...]]:
    """A list, of which one item may also stand alone."""
    return lambda value: tuple(map(parse, value if isinstance(value, list) else [value]))


def _not(what: str, value: object, remedy: str) -> BadInput:
    return BadInput(f"“{str(value)[:60]}” is not {what}.", remedy)
