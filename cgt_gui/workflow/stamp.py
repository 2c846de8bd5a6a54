"""Who is at the bench, and when."""

import getpass
from datetime import datetime

from cgt_gui.lab.names import check_name
from cgt_gui.lab.stamp import Stamp

_operator = ""


def set_operator(name: str) -> None:
    """Stamp the steps to come with this name, or if it is blank with the login's."""
    global _operator
    if name := " ".join(name.split()):
        check_name(name, "operator")
    _operator = name


def login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):  # an account with no name, as in some containers
        return "unknown user"


def stamp_now() -> Stamp:
    return Stamp(_operator or login(), datetime.now().astimezone().replace(microsecond=0))
