"""Set everything up, run the linters, build the application and run the tests.

Arguments go to pytest.
"""

import sys

from environment import ENVIRONMENT, FOR_TESTS, make_environment, program, run, set_up
from product import FOLDERS

# Opentrons' simulator pins an old numpy, so it has an environment of its own.
_OPENTRONS = ENVIRONMENT / "opentrons"


def set_up_simulator() -> dict[str, str]:
    if sys.version_info >= (3, 13):
        print("Opentrons' simulator needs Python 3.11 or 3.12, so its tests are skipped.")
        return {}
    make_environment(_OPENTRONS, "opentrons==8.8.2")
    return {"OPENTRONS_PYTHON": str(program("python", _OPENTRONS))}


def main() -> None:
    set_up(FOR_TESTS, "[build,test]")
    run(program("ruff"), "check")
    run(program("ruff"), "format", "--check")
    run(program("mypy"))
    run(program("lint-imports"), "--no-logo")
    run(program("python"), "packaging/freeze.py")
    # The tests start `cgt` hundreds of times, and Python may be set to keep no bytecode.
    run(program("python"), "-m", "compileall", "-q", "cgt_gui")
    variables = {"BUILT_APPLICATION": str(FOLDERS[sys.platform]), **set_up_simulator()}
    options = ("--numprocesses=2", "--quiet", *sys.argv[1:])
    run(program("python"), "-m", "pytest", *options, **variables)


if __name__ == "__main__":
    main()
