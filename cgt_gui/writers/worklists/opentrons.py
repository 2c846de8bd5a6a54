"""A Python protocol for an Opentrons OT-2 or Flex."""

from collections import Counter
from dataclasses import dataclass
from string import Template

from cgt_gui.lab.bench.volumes import microlitres
from cgt_gui.resource_files import resource
from cgt_gui.writers.worklists.transfers import Worklist


@dataclass(frozen=True)
class _Robot:
    kind: str
    api: str
    slots: tuple[str, ...]
    trash: str | None
    pipettes: tuple[tuple[float, str, str], ...]
    """For volumes up to so many µL: the pipette, and its tips."""


ROBOTS = {
    "ot2": _Robot(
        "OT-2",
        "2.16",
        tuple(str(slot) for slot in range(1, 12)),
        None,
        (
            (20, "p20_single_gen2", "opentrons_96_filtertiprack_20ul"),
            (200, "p300_single_gen2", "opentrons_96_filtertiprack_200ul"),
            (1000, "p1000_single_gen2", "opentrons_96_filtertiprack_1000ul"),
        ),
    ),
    "flex": _Robot(
        "Flex",
        "2.20",
        ("D1", "D2", "D3", "C1", "C2", "C3", "B1", "B2", "B3", "A1", "A2"),
        "A3",
        (
            (50, "flex_1channel_50", "opentrons_flex_96_filtertiprack_50ul"),
            (1000, "flex_1channel_1000", "opentrons_flex_96_filtertiprack_1000ul"),
        ),
    ),
}
_RACKS = {"96": "nest_96_wellplate_2ml_deep", "24": "opentrons_24_tuberack_nest_2ml_screwcap"}
# Each with what its wells hold. Opentrons' own library has no deep 384-well plate.
_PLATES = {
    "96": ("nest_96_wellplate_2ml_deep", 2000),
    "384": ("corning_384_wellplate_112ul_flat", 112),
}
_MOST_PLATES, _MOST_RACKS = 4, 4
_TIPS_IN_A_RACK = 96


def overflow_warning(worklist: Worklist) -> list[str]:
    labware, capacity = _PLATES[worklist.plate.key]
    fullest = max(Counter(place for _, place in worklist.transfers).values()) * worklist.volume_ul
    if fullest <= capacity:
        return []
    return [
        f"Wells get up to {microlitres(fullest)}, but {labware} holds {microlitres(capacity)}. "
        "Name your own deep-well plate as PLATE at the top of the protocol."
    ]


def protocol_bytes(worklist: Worklist, robot_key: str) -> bytes:
    robot = ROBOTS[robot_key]
    worklist.check_volume("an Opentrons pipette", 1, robot.pipettes[-1][0])
    most_ul, pipette, tips = next(each for each in robot.pipettes if worklist.volume_ul <= each[0])
    racks = list(dict.fromkeys(tube.rack for tube, _ in worklist.transfers))
    plates = sorted({place.plate for _, place in worklist.transfers})
    plate_slots = robot.slots[: min(len(plates), _MOST_PLATES)]
    rack_slots = robot.slots[len(plate_slots) :][: min(len(racks), _MOST_RACKS)]
    tip_racks = -(-(len(worklist.transfers) + len(worklist.shares)) // _TIPS_IN_A_RACK)
    # One set of plates stays on the deck while the racks pass through it.
    turn = {plate: at // _MOST_PLATES for at, plate in enumerate(plates)}
    rack_number = {rack: at for at, rack in enumerate(racks)}
    ordered = sorted(worklist.transfers, key=lambda t: (turn[t[1].plate], rack_number[t[0].rack]))
    rows = (
        (rack_number[tube.rack], tube.well, plates.index(place.plate), place.well)
        for tube, place in ordered
    )
    values = {
        "title": _label(worklist.title),
        "robot": robot.kind,
        "api": robot.api,
        "rack": _RACKS[worklist.rack.key],
        "plate": _PLATES[worklist.plate.key][0],
        "pipette": pipette,
        "tips": tips,
        "volume": worklist.volume_ul,
        "most": most_ul,
        "racks": [_label(rack) for rack in racks],
        "plates": [worklist.plate_label(plate) for plate in plates],
        "rack_slots": list(rack_slots),
        "plate_slots": list(plate_slots),
        "tip_slots": list(robot.slots[len(plate_slots) + len(rack_slots) :][:tip_racks]),
        "trash": robot.trash,
        "warnings": overflow_warning(worklist),
    }
    # Everything enters the script as a literal, so no name can break out into its code.
    literals = {name: ascii(value) for name, value in values.items()}
    literals["transfers"] = "".join(f"    {row!a},\n" for row in rows)
    shares = ((plates.index(s.site.plate), s.site.wells, s.volume_ul) for s in worklist.shares)
    literals["shares"] = "".join(f"    {row!a},\n" for row in shares)
    template = Template(resource("opentrons-protocol.txt").read_text(encoding="ascii"))
    return template.substitute(literals).encode("ascii")


def _label(text: str) -> str:
    """Opentrons passes labels through `str.format` on their way to its log."""
    return text.replace("{", "(").replace("}", ")")
