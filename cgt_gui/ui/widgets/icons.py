"""The icons, from `resources/icons.svg`."""

from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from cgt_gui.resource_files import resource

_BLUE = "#3f88cf"
"""It shows on the light theme and on the dark."""
_PIXELS = 48


@cache
def _drawings() -> QSvgRenderer:
    return QSvgRenderer(str(resource("icons.svg")))


@cache
def icon(name: str, colour: str = _BLUE) -> QIcon:
    assert _drawings().elementExists(name), name
    picture = QPixmap(_PIXELS, _PIXELS)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        _drawings().render(painter, name)
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
        painter.fillRect(picture.rect(), QColor(colour))
    return QIcon(picture)
