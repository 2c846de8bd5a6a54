"""Telling a control by the name that a file gives its well."""

import re
import unicodedata
from collections.abc import Sequence

from cgt_gui.lab.assays.controls import Control, first_expecting
from cgt_gui.lab.measurements import Call
from cgt_gui.lab.names import folded

_CONTROL = r"(?:controle?|ctrl|ctl|kontrolle|temoin)"
_GAP = r"[ ._-]*"
_USUAL_NAMES = {
    call: re.compile(
        rf"(?:{word}|{short}){_GAP}\d*|(?:{marked})(?:{_GAP}\d+|[ _(-].*)?"
        rf"|(?:\w+[ _-])*(?:{word}{_GAP}{_CONTROL}|{_CONTROL}{_GAP}{word})(?:{_GAP}\d+|[ _(-].*)?"
        rf"|(?:{_CONTROL}|c|k) ?\(?{sign}\)?|\(?{sign}\)? ?{_CONTROL}"
    )
    for call, word, short, marked, sign in (
        (Call.NEGATIVE, "neg(?:ativ[eo]?|atif)?", "nc|nk|water|h2o", "ntc|nec|no[ -]template", "-"),
        (Call.POSITIVE, "pos(?:itiv[eo]?|itif)?", "pc|pk", "ptc", r"\+"),
    )
}


def control_named(name: str, controls: Sequence[Control]) -> Control | None:
    """The kit's control of that name, or the one that a usual name for a control means."""
    key = folded(name)
    for spelling in (key, key.rstrip("0123456789 _-")):  # NC 2 is a second well of NC
        for control in controls:
            if spelling in (folded(control.name), folded(control.title)):
                return control
    bare = unicodedata.normalize("NFKD", key).encode("ascii", "ignore").decode()
    calls = (call for call, words in _USUAL_NAMES.items() if words.fullmatch(bare))
    return next((first_expecting(controls, call) for call in calls), None)
