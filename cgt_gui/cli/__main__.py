"""`python -m cgt_gui.cli` is `cgt`."""

import sys

from cgt_gui.cli.main import main

sys.exit(main())
