"""Who is at the bench, and when."""

import getpass
from datetime import datetime

from cgt_gui.lab.history.stamp import Stamp


def stamp_now() -> Stamp:
    try:
        user = getpass.getuser()
    except (OSError, KeyError, ImportError):  # an account with no name, as in some containers
        user = "unknown user"
    return Stamp(user, datetime.now().astimezone().replace(microsecond=0))
