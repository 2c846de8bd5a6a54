"""Words that head the columns of a list of results."""

from enum import Enum, auto
from functools import lru_cache

from cgt_gui.readers.vocabulary import pattern, plain, words


class Heading(Enum):
    WELL = auto()
    POSITION = auto()
    """A well, unless the table is about racks."""
    NUMBER = auto()
    """A rotor's tube, or a mere running number."""
    ROW = auto()
    COLUMN = auto()
    RACK = auto()
    POOL = auto()
    SAMPLE = auto()
    NAME = auto()
    """Names the sample where no better column does."""
    PLATE = auto()
    RUN = auto()
    TARGET = auto()
    DYE = auto()
    CONTENT = auto()
    OMIT = auto()
    INCLUDE = auto()
    FLAG = auto()
    """Never holds values. `flag_headings` knows the many that may hold either."""
    STEP = auto()
    """Counts the points of a curve."""
    CT = auto()
    RESULT = auto()
    BOOKKEEPING = auto()
    OTHER = auto()


NAME_HEADINGS = (Heading.POOL, Heading.SAMPLE, Heading.NAME)
_PLACE_HEADINGS = {Heading.WELL, Heading.POSITION, Heading.ROW, Heading.NUMBER, *NAME_HEADINGS}

_LISTINGS = {
    Heading.WELL: """well, wells, well position, well positions, well pos, well id, wellid,
        well index, well no, well nr, well number, well location, well address, wellposition,
        well / set, retest well, plate well, plate position, pcr well, kavitat, puits, pocillo""",
    Heading.POSITION: "pos, position, location, coordinate, coordinates",
    Heading.NUMBER: "no, nr, #, number, tube, tube no, tube number",
    Heading.ROW: "row, well row, plate row, row letter",
    Heading.COLUMN: "col, column, well col, well column, plate column",
    Heading.RACK: "rack, rack id, rack barcode, box",
    Heading.POOL: "pool, pools, pool id, pool name, pool no, pool nr, pool number, poolid",
    Heading.SAMPLE: """sample, samples, sample id, sampleid, sample name, samplename, sample no,
        sample number, sample code, sample barcode, specimen, specimen id, accession,
        accession number, lab id, lab no, lab number, tube id, tube barcode, probe id, proben id,
        probenname, probennummer, echantillon, id d'echantillon, id de l'echantillon, muestra""",
    Heading.NAME: """name, id, identifier, well name, description, barcode, patient, patient id,
        probe""",
    Heading.PLATE: """plate, plate id, plateid, plate name, plate no, plate nr, plate number,
        plate barcode, wellplatename, retest plate, platte, plattennummer, platten nr, plaque,
        n° de plaque, numero de plaque, placa, n° de placa, numero de placa""",
    Heading.RUN: "run, run id, experiment, experiment name, analysis name",
    Heading.TARGET: """target, target name, targetname, detector, detector name, gene, gene name,
        assay, assay name, analyte, analyte name, nom de l'analyte, primer, primers""",
    Heading.DYE: """dye, dye name, fluor, fluorophore, reporter, channel, filter, wavelength,
        wavelength nm, wavelength s nm""",
    Heading.CONTENT: "content, type, sample type, sampletype, well type",
    Heading.OMIT: "omit, omitted, exclude, excluded",
    Heading.INCLUDE: "include, included",
    Heading.FLAG: "amp status, amplification status, ct comment, status, statusdesc",
    Heading.STEP: """cycle, cycles, cycle number, cycle nr, cycle no, repeat, kinetic read, time,
        time s, time sec, time min, time h, time hh mm ss, meas time s, elapsed time, time point,
        timepoint, temperature, wavel, zeit, time hours, time hr, time minutes, hours, minutes,
        zeit s, zeit min, zeit h, zyklus, tiempo, ciclo""",
    Heading.RESULT: """result, results, call, final call, final result, test result, pool result,
        outcome, interpretation, qualitative result, pos/neg, +/-, ergebnis, befund, resultat,
        resultado""",
}
_HEADINGS = {word: heading for heading, listing in _LISTINGS.items() for word in words(listing)}

_CT = pattern(
    r"""\b(threshold\scycle(\sc\s?t)? | cycle\sthreshold | quantification\scycle
    | crossing\s?point | c\s?t | cq | cp(?![\s/][mu]l\b) | crt | c\sq)(\s?(values?|wert))?\b"""
)
_BETWEEN_WORDS = pattern(r"[\s()\[\]_:]+")
# What Western code pages make of the Cyrillic "Cт".
_MANGLED_CT = ("c?", "cò", "cñ‚")
_CURVE_UNIT = pattern(r"\b(d|delta\s)?\s?rn?\b$")
_NOT_THE_CT = pattern(
    r"""\b(mean|avg|ave|average|median|sd|se|sem|std|stdev|stddev|dev|err|error|cv|var|ci|min|max
    |range|diff|difference|threshold|delta|d|dd|conf|confidence|comment|rep(?!\s\d)|uncertain
    |state|status|cut\s?off|limit|norm|normali[sz]ed|adj|adjusted|corrected|equivalent|eq|method|flag|outlier
    |call|interpretation|flags|kommentar|quality|score
    |auto|automatic|manual|expected|mittelwert|mw|od\d*|elisa|rlu|rfu)\b"""
)
_NUMBERED_CT = pattern(r"\b(c[tqp])\d\b")
_ABOUT_A_CT = pattern(
    r"""\b(sd|se|sem|std|stdev|stddev|dev|err|error|cv|var|ci|range|diff|difference|delta|d|dd|conf
    |confidence|comment|kommentar|uncertain|state|status|cut\s?off|limit|method|flags?|outlier|call
    |interpretation|quality|score|expected)\b | c[tqp]\sthreshold"""
)
_BOOKKEEPING = pattern(
    r"""\b(time|meastime|date|temp|temperature|count|sd|se|std|stdev|stddev|dev|cv|colou?r|type|task
    |content|role|group|replicates?(?!\s\d)|comments?|notes?|remarks?|operator|user|volume|index
    |flags?|flashes|scan\s?[xy]|tm\s?\d?|threshold|baseline|quencher|size|age|expected|initials
    |lot)\b"""
)
# These match text as it is written. The first look like results, but may head a group's columns.
SUBHEADING = pattern(r"^([1-4] | [3-9]\d\d | retest)$")
ROW_NUMBER = pattern(r"^(?:(?:r|row|reihe|zeile|ligne|fila)[\s._]?)?(\d\d?)(?:\.0?)?$")
COLUMN_NUMBER = pattern(r"^(?:[xv]|col|column|spalte|colonne|columna)[\s._]?(\d\d?)$")


@lru_cache(maxsize=65536)
def heading_of(cell: str) -> Heading:
    word = plain(cell)
    if word in _HEADINGS:
        return _HEADINGS[word]
    if ct_qualifier(cell) is not None:
        return Heading.CT
    return Heading.BOOKKEEPING if _BOOKKEEPING.search(word) else Heading.OTHER


def heads_places(cell: str) -> bool:
    """Whether a heading is of wells or names."""
    return bool(cell) and heading_of(cell) in _PLACE_HEADINGS


def is_another_ct(cell: str) -> bool:
    """Whether a heading is of Ct values of any sort, as "Manual Ct" and "Ct Mean" are."""
    word = _NUMBERED_CT.sub(r"\1", plain(cell))
    return _CT.search(word) is not None and not _ABOUT_A_CT.search(word)


def ct_qualifier(cell: str) -> str | None:
    """What a Ct heading says besides: "FAM" for "Ct (FAM)", "" for "Cq". None for "Ct Mean"."""
    if cell.casefold() in _MANGLED_CT:
        return ""
    word = plain(cell)
    if not _CT.search(word):
        return None
    rest = _CURVE_UNIT.sub("", _CT.sub("", word).strip())
    if _NOT_THE_CT.search(rest):
        return None
    kept = set(rest.split())
    parts = _BETWEEN_WORDS.split(cell)
    spelled = " ".join(part for part in parts if part and kept.issuperset(plain(part).split()))
    return spelled or rest.strip()
