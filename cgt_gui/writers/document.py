"""What a printed document says, with no word on how it is laid out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.writers.tables import Table


@dataclass(frozen=True)
class SectionTitle:
    text: str
    starts_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    is_warning: bool = False


@dataclass(frozen=True)
class FactList:
    facts: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class WellMark:
    label: str
    detail: str = ""
    is_control: bool = False


@dataclass(frozen=True)
class PlateDrawing:
    title: str
    plate: PlateFormat
    marks: Mapping[str, WellMark]
    caption: str


@dataclass(frozen=True)
class Letterhead:
    """A lab's name, and its logo as a PNG picture. Either may be empty."""

    name: str
    logo: bytes


@dataclass(frozen=True)
class Signatures:
    """Lines to sign on, each with its role and, where it is known, the name."""

    signers: Sequence[tuple[str, str]]


Block = SectionTitle | Paragraph | FactList | PlateDrawing | Table | Letterhead | Signatures


@dataclass(frozen=True)
class Document:
    title: str
    batch: str
    barcode: str
    blocks: Sequence[Block]
