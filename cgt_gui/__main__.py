"""`python -m cgt_gui` is `cgt-gui`."""

import sys

from cgt_gui.ui.app import main

sys.exit(main())
