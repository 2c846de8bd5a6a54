"""Where each tube stands."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import PLATE_96, PlateFormat, parse_well
from cgt_gui.lab.samples import Sample

RACK_FORMATS = {"96": PLATE_96, "24": PlateFormat("24", 4, 6)}
_UNNAMED = "Rack 1"


@dataclass(frozen=True)
class RackPlace:
    rack: str
    well: str


def in_list_order(count: int, rack: PlateFormat = PLATE_96) -> list[RackPlace]:
    """Tubes whose list gives no places fill one rack after another, down the columns."""
    spots = (divmod(sample, rack.capacity) for sample in range(count))
    return [RackPlace(f"Rack {number + 1}", rack.wells[spot]) for number, spot in spots]


def listed_places(samples: Sequence[Sample]) -> list[RackPlace] | None:
    """The places that the sample list gives, if it gives every tube a well of its own."""
    places = [RackPlace(each.rack or _UNNAMED, parse_well(each.position) or "") for each in samples]
    is_usable = all(place.well for place in places) and len(set(places)) == len(places)
    return places if is_usable else None


def places_for_robot(samples: Sequence[Sample], rack: PlateFormat) -> list[RackPlace]:
    """A robot cannot notice a wrong tube, so a list's places are used exactly or not at all."""
    if not any(sample.whereabouts for sample in samples):
        return in_list_order(len(samples), rack)
    places: dict[RackPlace, Sample] = {}
    for sample in samples:
        place = RackPlace(sample.rack or _UNNAMED, parse_well(sample.position) or "")
        if place.well not in rack.positions:
            raise BadInput(
                f"{sample.id} stands at “{sample.position}”, which is no place in a rack of "
                f"{rack.capacity}.",
                "Choose the right size of rack, or give each tube a place from A1 to "
                f"{rack.wells[-1]}.",
            )
        if places.setdefault(place, sample) is not sample:
            raise BadInput(
                f"{places[place].id} and {sample.id} both stand at {place.rack} {place.well}.",
                "Plan the batch from a list that names each tube's rack.",
            )
    return list(places)


def with_places_like(earlier: Sequence[Sample], late: Sequence[Sample]) -> tuple[Sample, ...]:
    """Late tubes, placed so that no earlier tube's place is in doubt.

    Places are used for all tubes or for none. So the late ones lose theirs, or get a rack of
    their own unless theirs are free.
    """
    if not any(sample.whereabouts for sample in earlier):
        return tuple(replace(sample, rack="", position="") for sample in late)
    if listed_places([*earlier, *late]) or not listed_places(earlier):
        return tuple(late)
    rack, taken = RACK_FORMATS["24"], set(listed_places(earlier) or ())
    places = (RackPlace(f"Late tubes {n}", well) for n in count(1) for well in rack.wells)
    free = (place for place in places if place not in taken)
    return tuple(
        replace(sample, rack=place.rack, position=place.well)
        for sample, place in zip(late, free, strict=False)
    )


def in_racks_of_their_own(lists: Sequence[tuple[str, Sequence[Sample]]]) -> list[list[Sample]]:
    """The named lists' samples. A rack with no name of its own gets that of its list."""
    taken, named = set[str](), []
    for number, (name, samples) in enumerate(lists, start=1):
        racks = {sample.rack for sample in samples if sample.position}
        stem = f"{name} ({number})" if name in taken else name
        new = {rack: f"{stem} {rack}".strip() for rack in racks if not rack or rack in taken}
        named.append(
            [replace(s, rack=new.get(s.rack, s.rack)) if s.position else s for s in samples]
        )
        taken |= {name, *racks, *new.values()}
    return named
