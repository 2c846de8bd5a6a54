"""A scanner in US mode, on a PC with another keyboard layout."""

import ctypes
import functools
import itertools
import string
import sys

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtGui import QKeyEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cgt_gui.lab.bench.keyboards import ungarbled
from tests.ui.technician import Key, Modifier, scripted
from tests.ui.test_bench_mode import new, open_bench

LAYOUTS = {
    **{"fr": "French", "be": "Belgian", "de": "German", "cz": "Czech", "sk": "Slovak"},
    **{"ru": "Russian", "ua": "Ukrainian"},
}


pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's keyboard tables")


def garble(text, layout):
    """What a layout types for the keys of a text, by the system's own tables."""
    keys = {character: key for key, character in characters("us").items()}
    return "".join(characters(layout)[keys[character]] for character in text)


@functools.cache
def characters(layout):
    """The character of each key of the main block, alone and with Shift."""
    library = ctypes.CDLL("libxkbcommon.so.0")
    library.xkb_context_new.restype = library.xkb_keymap_new_from_names.restype = ctypes.c_void_p
    names = (ctypes.c_char_p * 5)(b"evdev", b"pc105", layout.encode(), b"", b"")
    context = ctypes.c_void_p(library.xkb_context_new(0))
    keymap = ctypes.c_void_p(library.xkb_keymap_new_from_names(context, names, 0))
    found, symbols = {}, ctypes.POINTER(ctypes.c_uint32)()
    for key, level in itertools.product(range(10, 62), (0, 1)):
        if library.xkb_keymap_key_get_syms_by_level(keymap, key, 0, level, ctypes.byref(symbols)):
            found[key, level] = chr(library.xkb_keysym_to_utf32(symbols[0]))
    return found


def scanned(target, text):
    def type_it():
        for letter in text:
            press = QKeyEvent(QEvent.Type.KeyPress, Key.Key_unknown, Modifier.NoModifier, letter)
            QApplication.sendEvent(target, press)
        QTest.keyClick(target, Key.Key_Return)

    return type_it


@pytest.mark.parametrize("layout", LAYOUTS)
def test_letters_digits_and_usual_marks_are_known_again(layout):
    text = f"{string.ascii_letters}{string.digits}-_./"
    assert (LAYOUTS[layout], text) in ungarbled(garble(text, layout))


@scripted
def test_our_barcodes_open_their_batch(start, cgt):
    names = {"fr": "First", "cz": "Second", "ru": "Third"}
    for name in (*names.values(), "Last"):
        new(cgt, 12, name=name)
    window = start()
    for layout, name in names.items():
        yield scanned(
            window.windowHandle(), garble(f"{window.store.load(name).plan.code}P1WA1", layout)
        )
        yield
        assert window.batch_view.title.text() == name


@scripted
def test_a_garbled_tube_is_explained_and_not_pipetted(start, cgt):
    new(cgt, 24)
    bench = yield from open_bench(start())
    for layout in ("fr", "cz", "ru"):
        yield scanned(bench.scan, garble("S12", layout))
        assert "may be S12" in bench.headline.text() and LAYOUTS[layout] in bench.detail.text()
    assert bench.batch.history == ()
