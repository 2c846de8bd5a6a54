"""A Tecan worklist (.gwl)."""

import re

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.writers.worklists.transfers import Worklist

_UNFIT = re.compile(r"[^\x20-\x7e\xa0-\xff]|;")
_LONGEST_LABEL = 32
_MIXING_STROKES = 5
# The record `W;` replaces a disposable tip, but only washes a fixed one.
TIP_WARNING = (
    "Use disposable tips (DiTis). With fixed tips this worklist only washes between samples, "
    "which can carry a positive over."
)


def gwl_bytes(worklist: Worklist) -> bytes:
    worklist.check_volume("a Tecan worklist", 0.1, 5000)
    lines = [f"C;{_UNFIT.sub('_', worklist.title)}", f"C;{TIP_WARNING}"]
    for tube, place in worklist.transfers:
        plate = worklist.plate_label(place.plate)
        lines += [
            _record("A", tube.rack, worklist.rack, tube.well, worklist.volume_ul),
            _record("D", plate, worklist.plate, place.well, worklist.volume_ul),
            "W;",
        ]
    for share in worklist.shares:
        plate, (first, *others) = worklist.plate_label(share.site.plate), share.site.wells
        for well in (*[first] * _MIXING_STROKES, *others):
            lines += [
                _record("A", plate, worklist.plate, first, share.volume_ul),
                _record("D", plate, worklist.plate, well, share.volume_ul),
            ]
        lines.append("W;")
    return "".join(f"{line}\r\n" for line in lines).encode("latin-1")


def _record(kind: str, label: str, labware: PlateFormat, well: str, volume: float) -> str:
    # The robot finds a rack by its label, so a label that does not fit is never shortened.
    if _UNFIT.search(label) or len(label) > _LONGEST_LABEL:
        raise BadInput(
            f"A Tecan worklist cannot hold the rack name “{label}”.",
            f"Name racks with at most {_LONGEST_LABEL} Western letters and digits, and no “;”.",
        )
    position = labware.wells.index(well) + 1  # Tecan counts down the columns, as we fill them
    return f"{kind};{label};;;{position};;{volume:g};;;;"
