"""Set everything up and open the app. With no display, run the practice batch instead."""

import os
import sys

from environment import FOR_A_WINDOW, ROOT, WITHOUT_A_SCREEN, program, run, set_up


def has_display() -> bool:
    if sys.platform != "linux":
        return True
    return bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def main() -> None:
    if has_display():
        set_up(FOR_A_WINDOW)
        run(program("python"), "-m", "cgt_gui", *sys.argv[1:])
    else:
        set_up(WITHOUT_A_SCREEN)
        print("There is no display, so here is the practice batch instead.\n", flush=True)
        run(program("cgt"), "demo", ROOT / "practice-batch")


if __name__ == "__main__":
    main()
