"""A LightCycler 96's own calls. Its RDML has a Cq for flat curves too, so only these tell."""

import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from cgt_gui.readers.containers.archive import parts_by_name
from cgt_gui.readers.containers.xml_tree import read_tree
from cgt_gui.readers.source import SourceFile, not_analysed

POSITIVE, NEGATIVE, INVALID = "Positive", "Negative", "Invalid"

CurveKey = tuple[str, str, str]
"""The IDs of a curve's run, reaction and target."""

_CALLS, _SET_UP = "calculated_data.xml", "app_data.xml"
_CURVE_POINTS = ("normFlour",)


@dataclass(frozen=True)
class OwnCalls:
    """What the instrument's software says of each curve."""

    calls: dict[CurveKey, set[str]]
    excluded: set[CurveKey]

    def call(self, curve: CurveKey) -> str:
        """The curve's call. It is invalid if the file gives none, or calls that disagree."""
        calls = self.calls.get(curve, set()) - {""}
        return calls.pop() if len(calls) == 1 else INVALID


def own_calls(source: SourceFile, archive: zipfile.ZipFile) -> OwnCalls | None:
    """The calls in a LightCycler 96's file. None for any other archive."""
    parts = parts_by_name(archive)
    if _CALLS not in parts and _SET_UP not in parts:
        return None

    def root(name: str) -> Element:
        if name not in parts:
            return Element("missing")
        with archive.open(parts[name]) as part:
            return read_tree(source, part, _CURVE_POINTS)

    calculated, set_up = root(_CALLS), root(_SET_UP)
    calls: defaultdict[CurveKey, set[str]] = defaultdict(set)
    for curve, graph in _graphs(calculated):
        calls[curve].add(graph.findtext("call", "").strip())
    if not any(map(any, calls.values())):
        raise not_analysed(source)
    excluded, curves = set(), {}
    for curve, graph in _graphs(set_up):
        curves[graph.get("id")] = curve
        if graph.findtext("isExcluded", graph.get("isExcluded", "")).strip() in ("true", "1"):
            excluded.add(curve)
    # An analysis may find a curve positive after all, and a person may overrule its call.
    for row in calculated.iterfind(".//*[graphId]"):
        if analysed := curves.get(row.findtext("graphId")):
            calls[analysed] |= {row.findtext("call", "")} & {POSITIVE}
            calls[analysed] |= {row.findtext("editedCall", "")} & {POSITIVE, NEGATIVE, INVALID}
    return OwnCalls(calls, excluded)


def _graphs(root: Element) -> Iterator[tuple[CurveKey, Element]]:
    for run in root.iterfind("experiment/run"):
        for reaction in run.iterfind("react"):
            for graph in reaction.iterfind("factGraph"):
                yield (run.get("id", ""), reaction.get("id", ""), graph.get("targetId", "")), graph
