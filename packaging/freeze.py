"""Run PyInstaller. The Python that runs this must have the app's packages and its `build` extra."""

import sys

import PyInstaller.__main__
from environment import ROOT
from product import FOLDERS, WORK_FOLDERS


def main() -> None:
    folder = FOLDERS[sys.platform]
    PyInstaller.__main__.run(
        [
            str(ROOT / "packaging" / "app.spec"),
            *("--noconfirm", "--clean", "--log-level=WARN"),
            f"--distpath={folder.parent}",
            f"--workpath={WORK_FOLDERS[sys.platform]}",
        ]
    )
    size = sum(path.lstat().st_size for path in folder.rglob("*"))
    print(f"Made {folder} ({size / 1e6:.0f} MB)")


if __name__ == "__main__":
    main()
