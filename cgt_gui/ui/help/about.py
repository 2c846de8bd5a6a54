"""The About box."""

from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from cgt_gui import __version__
from cgt_gui.ui.messages import show_notice


def show_about(parent: QWidget, database: Path) -> None:
    detail = (
        "Conservative two-stage group testing, after M. Aldridge (2020).\n\n"
        "This is not a certified medical device. Validate each pool size for your assay.\n\n"
        "It uses Qt and PySide6 under the GNU LGPL version 3. In the packaged program, "
        "THIRD-PARTY-NOTICES.txt has that licence and the others.\n\n"
        f"Your batches are kept in {database}"
    )
    name = f"{QApplication.applicationDisplayName()} {__version__}"
    show_notice(parent, name, detail)
