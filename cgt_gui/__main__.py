"""The entry point of `cgt-gui`, which is also `python -m cgt_gui`."""

import gc
import sys


def main() -> int:
    # All that is loaded here stays to the end, so a search for garbage would only delay the window.
    gc.disable()
    from cgt_gui.ui import app

    gc.freeze()
    gc.enable()
    return app.main()


if __name__ == "__main__":
    sys.exit(main())
