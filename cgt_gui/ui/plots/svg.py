"""A scene as an SVG drawing.

From Qt 6.11 a closed path ends in `Z`, on which pyqtgraph 0.14's exporter fails. Qt's own generator
would not do instead: its lines are as wide as the plot in programs that lack `vector-effect`.
"""

from importlib import import_module
from typing import Any
from xml.dom.minidom import Element

from pyqtgraph.exporters import SVGExporter
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGraphicsScene

_exporting: Any = import_module(SVGExporter.__module__)
_correct_coordinates = _exporting.correctCoordinates


def svg_bytes(scene: QGraphicsScene) -> bytes:
    _exporting.correctCoordinates = _correct_closed_paths_too
    exporter = SVGExporter(scene)
    exporter.parameters()["background"] = QColor(0, 0, 0, 0)
    return bytes(exporter.export(toBytes=True))


def _correct_closed_paths_too(node: Element, *others: object) -> None:
    """Close each path with a line back to its start, as earlier Qt did."""
    for path in node.getElementsByTagName("path"):
        steps, start = [], ""
        for step in path.getAttribute("d").split():
            start = step[1:] if step.startswith("M") else start
            steps.append(f"L{start}" if step == "Z" else step)
        path.setAttribute("d", " ".join(steps))
    _correct_coordinates(node, *others)
