"""Asking for files, starting in the folder that was last used for the purpose."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QMimeData, QStandardPaths
from PySide6.QtWidgets import QFileDialog, QWidget

from cgt_gui.ui.settings import recall, remember
from cgt_gui.ui.widgets.dialogs import ask
from cgt_gui.writers.output import safe_file_name

_TYPE_NAMES = {
    ".xlsx": "Excel workbook",
    ".pdf": "PDF document",
    ".csv": "CSV table",
    ".py": "Opentrons protocol",
    ".gwl": "Tecan worklist",
    ".txt": "Text file",
    ".toml": "Assay",
    ".png": "PNG picture",
    ".svg": "SVG drawing",
}
_TABLES = [
    "Tables and runs (*.xlsx *.xlsm *.xls *.ods *.csv *.txt *.tsv *.asc *.log "
    "*.rdml *.rdm *.lc96p *.eds)",
    "All files (*)",
]


def ask_open_path(parent: QWidget, title: str, types: Sequence[str] = _TABLES) -> Path | None:
    dialog = QFileDialog(parent, title)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.setNameFilters(types)
    return next(iter(_ask(dialog, "folders/open")), None)


def ask_open_paths(parent: QWidget, title: str) -> list[Path]:
    dialog = QFileDialog(parent, title)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    dialog.setNameFilters(_TABLES)
    return sorted(_ask(dialog, "folders/open"))


def dropped_files(data: QMimeData) -> list[Path]:
    return sorted(Path(url.toLocalFile()) for url in data.urls() if url.isLocalFile())


def dropped_file(data: QMimeData) -> Path | None:
    paths = dropped_files(data)
    return paths[0] if len(paths) == 1 else None


def ask_save_path(
    parent: QWidget, title: str, suggested_name: str, suffixes: tuple[str, ...]
) -> Path | None:
    """`suffixes` are like ".xlsx"; the first is the default."""
    dotted = [f".{suffix.lstrip('.')}" for suffix in suffixes]
    types = {f"{_TYPE_NAMES.get(suffix, 'File')} (*{suffix})": suffix for suffix in dotted}
    dialog = QFileDialog(parent, title)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(types))
    dialog.setDefaultSuffix(dotted[0])
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(types[chosen]))
    name = safe_file_name(suggested_name.removesuffix(dotted[0])) + dotted[0]
    return next(iter(_ask(dialog, "folders/save", name)), None)


def _ask(dialog: QFileDialog, folder_key: str, name: str = "") -> list[Path]:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    folder = Path(recall(folder_key, documents))
    dialog.setDirectory(str(folder if folder.is_dir() else Path.home()))
    dialog.selectFile(name)
    if not ask(dialog):
        return []
    paths = list(map(Path, dialog.selectedFiles()))
    remember(folder_key, str(paths[0].parent))
    return paths
