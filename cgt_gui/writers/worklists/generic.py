"""A CSV worklist, for Hamilton and Biomek methods. No heading is standard, so labs rename them."""

from collections.abc import Sequence

from cgt_gui.errors import BadInput
from cgt_gui.writers.tables import Table, csv_bytes, looks_like_formula
from cgt_gui.writers.worklists.transfers import Worklist

USUAL_COLUMNS = ("Source", "SourceWell", "Dest", "DestWell", "Volume")


def worklist_csv(worklist: Worklist, columns: Sequence[str]) -> bytes:
    worklist.check_volume("a robot's CSV file", 0.1, 5000)
    if len({column for column in columns if column}) != len(USUAL_COLUMNS) or columns[5:]:
        raise BadInput(
            "The worklist needs five different column names.",
            f"Give them in this order, between commas: {','.join(USUAL_COLUMNS)}.",
        )
    for name in {*columns, *(tube.rack for tube, _ in worklist.transfers)}:
        # Robots split lines at each comma, and would not find a rack under a defused name.
        if looks_like_formula(name) or not name.isprintable() or set(name) & set(',;"'):
            raise BadInput(
                f"A robot's CSV file cannot hold the name “{name}”.",
                'Use a name that starts with a letter or a digit and has no , ; or ".',
            )
    volume = f"{worklist.volume_ul:g}"
    rows = [
        [tube.rack, tube.well, worklist.plate_label(place.plate), place.well, volume]
        for tube, place in worklist.transfers
    ]
    for share in worklist.shares:
        plate, (first, *others) = worklist.plate_label(share.site.plate), share.site.wells
        rows += [[plate, first, plate, well, f"{share.volume_ul:g}"] for well in others]
    return csv_bytes(Table("Worklist", columns, rows), encoding="utf-8")
