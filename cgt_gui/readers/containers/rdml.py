"""RDML, the open standard for qPCR data. Each run becomes a sheet with a list of Cq values."""

import re
from xml.etree.ElementTree import Element

from cgt_gui.errors import BadInput
from cgt_gui.lab.plates.formats import PLATE_384, well_name
from cgt_gui.readers.containers.light_cycler import INVALID, NEGATIVE, POSITIVE, CurveKey, OwnCalls
from cgt_gui.readers.containers.sheet import Sheet, trimmed
from cgt_gui.readers.source import SourceFile, not_analysed

CURVE_POINTS = ("adp", "mdp")

_HEADINGS = ["Well", "Sample", "Sample Type", "Target", "Cq", "Excluded", "Note"]
_NO_AMPLIFICATION = "No Cq"
_ABOVE_ZERO = re.compile(r"[1-9]\S*")
# Roche names its samples and targets by keys, and describes them in words.
_KEY = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)


def rdml_sheets(source: SourceFile, rdml: Element, own: OwnCalls | None = None) -> list[Sheet]:
    """A run with no Cq at all is a dye that stayed dark, if another run shows an analysis."""
    if next(rdml.iter("cq"), None) is None:
        raise not_analysed(source)
    samples = {each.get("id", ""): each for each in rdml.iterfind("sample")}
    targets = {each.get("id", ""): _name(each) for each in rdml.iterfind("target")}
    sheets: dict[str, Sheet] = {}
    for experiment in rdml.iterfind("experiment"):
        for run in experiment.iterfind("run"):
            name = run.get("id", "")
            name = f"{name} ({len(sheets) + 1})" if name in sheets else name
            columns = _columns(run)
            rows = [["Experiment name", _name(experiment)], [] if columns else ["Rotor"], _HEADINGS]
            for reaction in run.iterfind("react"):
                well = _well(source, reaction.get("id", ""), columns)
                sample = _sample(reaction, samples)
                for data in reaction.iterfind("data"):
                    key = _reference(data, "tar")
                    result = _result(data, (run.get("id", ""), reaction.get("id", ""), key), own)
                    rows.append([well, *sample, targets.get(key, trimmed(key)), *result])
            sheets[name] = Sheet(name, rows)
    return list(sheets.values())


def _name(element: Element) -> str:
    key = element.get("id", "")
    description = element.findtext("description", "") if _KEY.fullmatch(key) else ""
    return trimmed(description or key)


def _columns(run: Element) -> int | None:
    """How many wells a row of the plate has; None for a rotor or a free format."""
    columns = int(run.findtext("pcrFormat/columns", "0"))
    if columns > 1:
        return columns
    # Version 1.0 has words instead, as in "96-well plate; A1-H12".
    last_well = re.search(r"A1-[A-P](\d\d?)", run.findtext("pcrFormat", ""))
    return int(last_well[1]) if last_well else None


def _well(source: SourceFile, reaction: str, columns: int | None) -> str:
    """Reactions are numbered along the rows, from 1."""
    if not (columns and reaction.isdecimal()):
        return trimmed(reaction)
    row, column = divmod(int(reaction) - 1, columns)
    if not (0 <= row < PLATE_384.rows and columns <= PLATE_384.columns):
        raise BadInput(
            f"{source.name} has a reaction {reaction}, which no plate of up to 384 wells has.",
            "Choose the export of this batch's plate.",
        )
    return well_name(row, column)


def _sample(reaction: Element, samples: dict[str, Element]) -> tuple[str, str]:
    """Its name and its role."""
    key = _reference(reaction, "sample")
    if key not in samples:
        return trimmed(key), ""
    return _name(samples[key]), trimmed(samples[key].findtext("type", ""))


def _result(data: Element, curve: CurveKey, own: OwnCalls | None) -> list[str]:
    """The cells under Cq, Excluded and Note."""
    cq = trimmed(data.findtext("cq", _NO_AMPLIFICATION))
    # The element's text is the reason. That it is there at all excludes the value.
    is_excluded = data.findtext("excl", "false").strip().lower() != "false"
    if own:
        is_excluded = is_excluded or curve in own.excluded
        if own.call(curve) == NEGATIVE:
            cq = _NO_AMPLIFICATION
        elif own.call(curve) != POSITIVE or not _ABOVE_ZERO.fullmatch(cq):
            cq = INVALID
    return [cq, "yes" if is_excluded else "", trimmed(data.findtext("note", ""))]


def _reference(parent: Element, tag: str) -> str:
    child = parent.find(tag)
    return "" if child is None else child.get("id", "")
