"""Setting up a machine that has only Python: system libraries, an environment, the packages."""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"
ENVIRONMENT = ROOT / ".venv"

WITHOUT_A_SCREEN = (
    *("libegl1", "libgl1", "libglib2.0-0", "libdbus-1-3", "libfontconfig1", "libxkbcommon0"),
    "fonts-dejavu-core",
)
FOR_A_WINDOW = (
    *WITHOUT_A_SCREEN,
    *("libxkbcommon-x11-0", "libxcb-cursor0", "libxcb-icccm4", "libxcb-keysyms1", "libxcb-shape0"),
    "libcups2",
)
# Debian's own Python comes without its shared library, which PyInstaller needs.
_LIBPYTHON = [f"libpython3.{sys.version_info.minor}"] if sys.base_prefix == "/usr" else []
FOR_A_BUILD = (*FOR_A_WINDOW, "binutils", *_LIBPYTHON)
FOR_TESTS = (*FOR_A_BUILD, "git", "poppler-utils", "strace", "xauth", "xdotool", "xvfb")


def run(*command: str | Path, **variables: str) -> None:
    """Run a command in the project's folder, and stop if it fails."""
    code = subprocess.call(list(map(str, command)), cwd=ROOT, env=os.environ | variables)
    if code:
        sys.exit(code)


def program(name: str, environment: Path = ENVIRONMENT) -> Path:
    return environment / (f"Scripts/{name}.exe" if os.name == "nt" else f"bin/{name}")


def set_up(system_packages: Sequence[str], extras: str = "") -> None:
    if not (3, 11) <= sys.version_info[:2] <= (3, 15):
        sys.exit("This needs a Python from 3.11 to 3.15. Install one, and run this with it.")
    # Debian's own Python comes without the part that puts pip into a new environment.
    for_pip = [] if find_spec("ensurepip") else [f"python3.{sys.version_info.minor}-venv"]
    install_system_packages([*system_packages, *for_pip])
    make_environment(ENVIRONMENT, "--constraint", str(CONSTRAINTS), "--editable", f".{extras}")


def make_environment(folder: Path, *requirements: str) -> None:
    """Does nothing, and so needs no network, if the same was installed there before."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)
    digest = hashlib.sha256(recipe + repr(requirements).encode()).hexdigest()
    done = folder / f"installed-{digest[:16]}"
    python = program("python", folder)
    if done.exists() and python.exists():
        return
    print(f"Installing packages into {folder}. This takes a minute, once.", flush=True)
    if not program("pip", folder).exists():
        run(sys.executable, "-m", "venv", folder)
    run(python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *requirements)
    done.touch()


def pins_with(others: Sequence[str], path: Path) -> Path:
    """Write our constraints to a file, with these pins in place of ours for the same packages."""

    def package(pin: str) -> str:
        return re.sub("[-_.]", "-", pin.partition("==")[0]).lower()

    replaced = set(map(package, others))
    ours = CONSTRAINTS.read_text(encoding="utf-8").splitlines()
    pins = [*(pin for pin in ours if package(pin) not in replaced), *others]
    path.write_text("\n".join(pins), encoding="utf-8")
    return path


def install_system_packages(packages: Sequence[str]) -> None:
    """On Debian and its kin. Other systems need nothing, or have their own names for these."""
    if not (shutil.which("dpkg-query") and shutil.which("apt-get")):
        return
    present = _installed_packages()
    if not (missing := [name for name in packages if name not in present]):
        return
    steps = (
        ["apt-get", "update"],
        ["apt-get", "install", "-y", "--no-install-recommends", *missing],
    )
    print(f"Installing system packages: {' '.join(missing)}", flush=True)
    prefix = _way_to_root()
    quiet = ["env", "DEBIAN_FRONTEND=noninteractive"]
    if prefix is not None:
        # One unreachable source fails the update, though the packages may still be found.
        codes = [
            subprocess.call([*prefix, *quiet, *step, "-qq"], stdout=subprocess.DEVNULL)
            for step in steps
        ]
        if not codes[-1]:
            return
    command = " && ".join(f"sudo {' '.join(step)}" for step in steps)
    sys.exit(f"They could not be installed from here. Run this, then try again:\n\n{command}\n")


def _installed_packages() -> set[str]:
    """With the names that they stand in for: newer releases have renamed some libraries."""
    listing = subprocess.check_output(
        ["dpkg-query", "--show", "--showformat=${db:Status-Status} ${Package} ${Provides}\n"],
        text=True,
    )
    lines = (line.replace(",", " ").split() for line in listing.splitlines())
    return {name for status, *names in lines if status == "installed" for name in names}


def _way_to_root() -> list[str] | None:
    if sys.platform != "win32" and os.geteuid() == 0:
        return []
    if shutil.which("sudo"):
        return ["sudo"] if sys.stdin.isatty() else ["sudo", "--non-interactive"]
    return None
