"""The licence notices of all that a build holds, taken from the packages themselves."""

import json
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from importlib import metadata
from pathlib import Path

from product import NAME, VERSION
from trim import Entry

Notice = tuple[str, str]
"""A title, and its text."""

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_QT_PACKAGES = ("PySide6_Essentials", "shiboken6")
# Qt's wheels carry no licence texts, so these come from the `spdx` package.
_STANDARD_TEXTS = (
    *("LGPL-3.0", "GPL-3.0", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "FTL", "ICU"),
    *("IJG", "Libpng", "MIT", "MPL-2.0", "Zlib"),
)
_QT_NOTICE = """\
Copyright (C) The Qt Company Ltd. and other contributors.

Qt and Qt for Python (PySide6, Shiboken6) are used, unchanged, under the GNU Lesser General
Public License version 3, which is given below with the GNU General Public License that it
builds on. They are separate libraries in _internal, which you may replace with your own.

Their source code:  https://download.qt.io/official_releases/qt/
                    https://download.qt.io/official_releases/QtForPython/

Qt holds work by others, such as FreeType (portions copyright The FreeType Project), HarfBuzz,
ICU, libjpeg, libpng, PCRE2 and zlib. The standard texts of their licences are below, and Qt
lists each with its authors at https://doc.qt.io/qt-6/licenses-used-in-qt.html"""


def write(path: Path, modules: Iterable[str], files: Sequence[Entry]) -> None:
    names = {re.split(r"[./\\]", name)[0] for name in [*modules, *(entry[0] for entry in files)]}
    owners = metadata.packages_distributions()
    packages = {owner for name in names for owner in owners.get(name, ())}
    packages = (packages | {"pyinstaller"}) - {"cgt-gui", *_QT_PACKAGES}
    notices = [
        (f"Qt and Qt for Python {metadata.version(_QT_PACKAGES[0])}", _QT_NOTICE),
        (f"Python {platform.python_version()}", _python_licence()),
        *(_package_notice(metadata.distribution(name)) for name in sorted(packages)),
        *_system_notices([Path(source) for _, source, kind in files if kind == "BINARY"]),
        *((f"Standard text: {name}", _standard_text(name)) for name in _STANDARD_TEXTS),
    ]
    sections = [f"{'=' * 96}\n{title}\n{'=' * 96}\n{text.strip()}" for title, text in notices]
    opening = f"{NAME} {VERSION} includes the following work by others."
    path.write_text("\n\n".join([opening, *sections]) + "\n", encoding="utf-8")


def _read(path: object) -> str:
    return Path(str(path)).read_text(encoding="utf-8", errors="replace")


def _python_licence() -> str:
    folders = (sysconfig.get_path("stdlib"), sys.base_prefix)
    return _read(next(path for folder in folders for path in Path(folder).glob("LICENSE.txt")))


def _standard_text(name: str) -> str:
    template = _read(metadata.distribution("spdx").locate_file(f"spdx/data/{name}.txt"))
    return re.sub(r"<<var;.*?original= ?(.*?);match=.*?>>", r"\1", template)


def _package_notice(package: metadata.Distribution) -> Notice:
    records = [file for file in package.files or () if file.parts[0].endswith(".dist-info")]
    texts = [_read(file.locate()) for file in records if _LICENCE_FILE.search(file.name)]
    if not texts:
        sys.exit(f"{package.name} comes with no licence text, so it cannot be shipped as it is.")
    bills = [json.loads(_read(file.locate())) for file in records if "sboms" in file.parts]
    built_in = [
        f"    {part['name']} {part.get('version', '')}: {licence['expression']}"
        for bill in bills
        for part in bill.get("components", ())
        for licence in part.get("licenses", ())
        if "expression" in licence
    ]
    texts += ["\n".join(["It is built with:", *built_in])] if built_in else []
    return f"{package.name} {package.version}", "\n\n".join(texts)


def _system_notices(libraries: Sequence[Path]) -> Iterator[Notice]:
    """On Debian and its kin, for the system's libraries that the build takes along."""
    if not shutil.which("dpkg-query"):
        return
    patterns = [f"*/{path.name}" for path in libraries if "site-packages" not in path.parts]
    search = subprocess.run(["dpkg-query", "--search", *patterns], capture_output=True, text=True)
    for package in sorted({line.partition(":")[0] for line in search.stdout.splitlines()}):
        if (copyright_file := Path("/usr/share/doc", package, "copyright")).exists():
            yield f"{package} (from the system)", _read(copyright_file)
