"""Plans, events and assays as the JSON text that is stored, with a checksum against decay."""

import zlib
from typing import TypeVar

import msgspec

from cgt_gui.lab.records import events
from cgt_gui.lab.records.papers import Exported, ExportEnded
from cgt_gui.lab.records.restores import Restored
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.store.failures import DamagedRecord

T = TypeVar("T")

# These words are part of the storage format, so a class can be renamed but a word cannot.
EVENT_KINDS: dict[str, type[events.Event]] = {
    "results": ResultsRecorded,
    "retests-placed": events.RetestsPlaced,
    "retests-requested": events.RetestsRequested,
    "run-taken-elsewhere": events.RunTakenElsewhere,
    "findings-confirmed": events.FindingsConfirmed,
    "restored": Restored,
    "states-kept": events.StatesKept,
    "tubes-found": events.TubesFound,
    "exported": Exported,
    "export-ended": ExportEnded,
    "withdrawn": events.SampleWithdrawn,
    "closed-inconclusive": events.ClosedInconclusive,
    "lot-corrected": events.LotCorrected,
    "released": events.Released,
    "renamed": events.Renamed,
    "replanned": events.Replanned,
    "tubes-added": events.TubesAdded,
    "set-aside": events.SetAside,
    "pipetted": events.Pipetted,
    "mishap": events.Mishap,
    "undone": events.Undone,
}


def event_kind(event: events.Event) -> str:
    return next(kind for kind, event_type in EVENT_KINDS.items() if isinstance(event, event_type))


def encode(value: object) -> str:
    return msgspec.json.encode(value, enc_hook=as_builtin).decode()


def decode(body: str, kind: type[T]) -> T:
    try:
        return msgspec.json.decode(body, type=kind)
    except msgspec.DecodeError as error:
        raise DamagedRecord from error


def unpack(body: str, checksum: int, kind: type[T]) -> T:
    if not isinstance(body, str) or zlib.crc32(body.encode()) != checksum:
        raise DamagedRecord
    return decode(body, kind)


def as_builtin(value: object) -> object:
    """A subclass of `str` or one of numpy's numbers, which msgspec does not take by itself."""
    if isinstance(value, str):
        return str(value)
    if type(value).__module__ == "numpy" and hasattr(value, "item"):
        return value.item()
    raise NotImplementedError(type(value))
