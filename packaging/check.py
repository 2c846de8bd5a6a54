"""Set everything up, then run the linters and the tests. Arguments go to pytest."""

import sys

from environment import FOR_TESTS, program, run, set_up


def main() -> None:
    set_up(FOR_TESTS, "[test]")
    run(program("ruff"), "check")
    run(program("ruff"), "format", "--check")
    run(program("mypy"))
    run(program("lint-imports"), "--no-logo")
    run(program("python"), "-m", "pytest", "--numprocesses=2", "--quiet", *sys.argv[1:])


if __name__ == "__main__":
    main()
