"""`python -m tests.benchmarks [names]` runs the benchmarks in this folder, or the named ones.

Each module's `measure()` gives rows of (what, figure, limit). No figure may be over its limit.
"""

import argparse
import sys
from importlib import import_module
from pathlib import Path


def main():
    known = sorted(path.stem for path in Path(__file__).parent.glob("[!_]*.py"))
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks")
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(known)} (default: all)")
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark is called {', '.join(sorted(unknown))}")

    over = 0
    for name in names:
        measure = getattr(import_module(f"{__package__}.{name}"), "measure", None)
        if measure is None:  # a module of helpers
            continue
        print(f"\n{name:72}{'measured':>10}{'limit':>10}", flush=True)
        for what, figure, limit in measure():
            is_within = figure <= limit
            over += not is_within
            print(f"  {what:70}{figure:10.2f}{limit:10.2f}{'' if is_within else '  OVER'}")
    return 1 if over else 0


if __name__ == "__main__":
    sys.exit(main())
