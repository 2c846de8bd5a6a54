"""Nothing is stored that cannot be read back: each value is decoded again first."""

import logging
import traceback
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

import msgspec

from cgt_gui.store.failures import Unstorable
from cgt_gui.store.records import as_builtin, decode, encode

T = TypeVar("T")


def read_back(value: T, kind: type[T]) -> tuple[str, T]:
    """The text to store for a value, and the value as it will be read from that text."""
    with or_unstorable():
        try:
            body = encode(value)
        except UnicodeEncodeError:
            body = encode(_plain(value))
        read = decode(body, kind)
        if read != value and _plain(read) != _plain(value):
            raise ValueError(kind)
    return body, read


def pack(value: object) -> tuple[str, int]:
    """A value's text, which has been read back, and the checksum of that."""
    body, _ = read_back(value, type(value))
    return body, zlib.crc32(body.encode())


@contextmanager
def or_unstorable() -> Iterator[None]:
    """Turn any failure in trying out what is to be stored into a refusal to store it."""
    try:
        yield
    except Exception as error:
        # An exception's own text may quote a sample's ID, so only its kind and place are logged.
        places = [*traceback.format_stack(limit=8), *traceback.format_tb(error.__traceback__)]
        kind = type(error.__cause__ or error).__name__
        logging.getLogger(__name__).error("%s\n%s", kind, "".join(places))
        raise Unstorable from error


def _plain(value: object) -> object:
    """A value as plain lists, dicts and scalars, which differ only where their meanings do."""
    return _tidied(msgspec.to_builtins(value, enc_hook=as_builtin))


def _tidied(value: object) -> object:
    match value:
        case str():  # a file's name may hold bytes that are no letters: each becomes a "?"
            return value.encode(errors="replace").decode()
        case list() | tuple():
            return [_tidied(each) for each in value]
        case dict():
            return {_tidied(key): _tidied(each) for key, each in value.items()}
    return value
