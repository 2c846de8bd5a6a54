"""The names that people give to batches and assays."""

import unicodedata

from cgt_gui.errors import BadInput

LONGEST_NAME = 80


def check_name(name: str, what: str) -> None:
    if not name.strip():
        raise BadInput(f"The {what} has no name.", "Give it one.")
    if len(name) > LONGEST_NAME:
        raise BadInput(f"The {what}'s name is too long.", f"Use at most {LONGEST_NAME} characters.")
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in name):
        raise BadInput(
            f"The {what}'s name holds a line break or another unprintable character.",
            "Type it again on one line.",
        )


def folded(name: str) -> str:
    """The form in which names are compared: letter case and stray spaces do not count."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())
