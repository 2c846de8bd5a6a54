"""What the window remembers between starts. It is kept beside the batches."""

from PySide6.QtCore import QLocale, QSettings

from cgt_gui.store.location import database_path

PAPER_SIZES = ("A4", "Letter")


def settings() -> QSettings:
    return QSettings(str(database_path().with_name("window.ini")), QSettings.Format.IniFormat)


def recall(key: str, default: str = "") -> str:
    return str(settings().value(key, default))


def remember(key: str, value: str) -> None:
    settings().setValue(key, value)


def paper_size() -> str:
    is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    return recall("paper", "Letter" if is_american else "A4")
