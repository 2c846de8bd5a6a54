"""The names that people give to batches, assays and tubes."""

import re
import unicodedata

from cgt_gui.errors import BadInput

LONGEST_NAME = 80
# A scanner may name the kind of barcode before its text: ]C1 is GS1-128 (ISO/IEC 15424).
SYMBOLOGY_MARK = re.compile(r"\][A-Za-z][0-9A-Za-z]")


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


def unmarked(scan: str) -> str:
    """What a barcode holds, without the symbology mark that a scanner may put before it."""
    mark = SYMBOLOGY_MARK.match(scan)
    return scan[mark.end() :].lstrip() if mark else scan


def folded(name: str) -> str:
    """The form in which names are compared: letter case and stray spaces do not count."""
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def spaced_words(text: str) -> str:
    """A text's words and numbers, folded, each with a space on either side, to be sought whole."""
    words = re.findall(r"[^\W_]+", folded(text))
    return f" {' '.join(words)} "
