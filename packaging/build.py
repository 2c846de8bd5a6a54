"""Set everything up, and build the application for this system into `dist/`."""

import shutil
import sys

from environment import FOR_A_BUILD, program, run, set_up
from windows_packages import make_installer, make_zip


def main() -> None:
    set_up(FOR_A_BUILD, "[build]")
    run(program("python"), "packaging/freeze.py")
    if sys.platform == "win32":
        print(f"Made {make_zip()}")
        if makensis := shutil.which("makensis"):
            print(f"Made {make_installer(makensis)}")
        else:
            print("For the installer too, install NSIS 3 and put makensis on the PATH.")


if __name__ == "__main__":
    main()
