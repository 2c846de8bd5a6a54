"""Plans, events and assays as the JSON text that is stored, with a checksum against decay."""

import zlib
from typing import TypeVar

import msgspec

from cgt_gui.lab.history import events

T = TypeVar("T")

# These words are part of the storage format, so a class can be renamed but a word cannot.
EVENT_KINDS: dict[str, type[events.Event]] = {
    "results": events.ResultsRecorded,
    "retests-placed": events.RetestsPlaced,
    "retests-requested": events.RetestsRequested,
    "findings-confirmed": events.FindingsConfirmed,
    "restored": events.Restored,
    "states-kept": events.StatesKept,
    "tubes-found": events.TubesFound,
    "exported": events.Exported,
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


class DamagedRecord(Exception):
    """Something stored is not as it was written."""


def event_kind(event: events.Event) -> str:
    return next(kind for kind, event_type in EVENT_KINDS.items() if isinstance(event, event_type))


def pack(value: object) -> tuple[str, int]:
    body = msgspec.json.encode(value, enc_hook=_plain_text)
    return body.decode(), zlib.crc32(body)


def unpack(body: str, checksum: int, kind: type[T]) -> T:
    if not isinstance(body, str) or zlib.crc32(body.encode()) != checksum:
        raise DamagedRecord
    try:
        return msgspec.json.decode(body, type=kind)
    except msgspec.DecodeError as error:
        raise DamagedRecord from error


def unpack_event(kind: str, body: str, checksum: int) -> events.Event:
    if kind not in EVENT_KINDS:
        raise DamagedRecord
    return unpack(body, checksum, EVENT_KINDS[kind])


def _plain_text(value: object) -> str:
    """Readers mark some text with a subclass of `str`, which msgspec does not take by itself."""
    if not isinstance(value, str):
        raise NotImplementedError(type(value))
    return str(value)
