"""What a scanner types on a PC with another keyboard layout.

A scanner presses keys, and most press those of a US keyboard. With a French layout, the keys for
`A1` type `Q&`.
"""

from collections.abc import Iterator

_LETTERS = "abcdefghijklmnopqrstuvwxyz"
_US = f"1234567890-_./{_LETTERS}{_LETTERS.upper()}"
_AZERTY = "qbcdefghijkl,noparstuvzxyw" + "QBCDEFGHIJKL?NOPARSTUVZXYW"
_QWERTZ = "abcdefghijklmnopqrstuvwxzy" + "ABCDEFGHIJKLMNOPQRSTUVWXZY"
_RUSSIAN = "фисвуапршолдьтщзйкыегмцчня" + "ФИСВУАПРШОЛДЬТЩЗЙКЫЕГМЦЧНЯ"
# What each layout makes of the keys in `_US`.
_LAYOUTS = {
    "French": "&é\"'(-è_çà)°:!" + _AZERTY,
    "Belgian": "&é\"'(§è!çà)°:=" + _AZERTY,
    "German": "1234567890ß?.-" + _QWERTZ,
    "Czech": "+ěščřžýáíé=%.-" + _QWERTZ,
    "Slovak": "+ľščťžýáíé=%.-" + _QWERTZ,
    "Russian": "1234567890-_ю." + _RUSSIAN,
    "Ukrainian": "1234567890-_ю." + _RUSSIAN.replace("ы", "і").replace("Ы", "І"),
}
_TO_US = {layout: str.maketrans(typed, _US) for layout, typed in _LAYOUTS.items()}


def ungarbled(typed: str) -> Iterator[tuple[str, str]]:
    """Each layout that may have garbled a scan, with what the barcode would then hold."""
    for layout, to_us in _TO_US.items():
        if (meant := typed.translate(to_us)) != typed:
            yield layout, meant
