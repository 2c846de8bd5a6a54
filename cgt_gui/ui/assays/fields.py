"""What the forms of an assay share: a refusal that knows its field."""

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtWidgets import QWidget

from cgt_gui.errors import BadInput


class BadField(BadInput):
    """A refusal that names the field to mend, and can lead to it."""

    def __init__(self, caption: str, field: QWidget, error: BadInput) -> None:
        is_named = error.headline.startswith(caption)
        super().__init__(
            error.headline if is_named else f"{caption}: {error.headline}", error.remedy
        )
        self.field = field


@contextmanager
def blaming(caption: str, field: QWidget) -> Iterator[None]:
    """Lay any refusal within the block at this field's door."""
    try:
        yield
    except BadField:
        raise
    except BadInput as error:
        raise BadField(caption, field, error) from error


def names_in(text: str) -> tuple[str, ...]:
    """The entries of a list that is typed with semicolons."""
    return tuple(filter(None, map(str.strip, text.split(";"))))
