"""Feed the readers damaged files. Each must give a result or a clear refusal, and in good time.

    python -m tests.fuzz [--minutes 10] [--seed 0]

A case depends only on its number, so `--seed N --minutes 0` repeats case N alone.
"""

import argparse
import faulthandler
import random
import sys
import time
import traceback
from collections import Counter

from cgt_gui.errors import BadInput
from cgt_gui.lab.measurements import Kind, Pointer
from cgt_gui.lab.plates.formats import PLATE_FORMATS
from cgt_gui.lab.words.remarks import remark_text
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.results import read_results
from cgt_gui.readers.sample_lists import read_samples
from tests.fuzz.damage import damaged_file

SECONDS_TO_HANG = 30


def readers(chance):
    plate = chance.choice([None, *PLATE_FORMATS.values()])
    row, column = chance.randrange(4), chance.randrange(4)
    pointer = Pointer("Text", row, column, chance.choice(list(Kind)), chance.choice([None, 0, 1]))

    def results(source, pointer=None):
        for read in read_results(source, plate, pointer).reads:
            assert all(map(remark_text, read.remarks))

    return [results, lambda source: results(source, pointer), read_samples, read_design]


def outcomes(case):
    chance = random.Random(case)
    source = damaged_file(chance)
    for reader in readers(chance):
        try:
            reader(source)
            yield "read"
        except BadInput as refusal:
            yield "refused" if refusal.headline and refusal.remedy else "failed"
        except Exception:
            print(f"Case {case}:", traceback.format_exc(limit=-3), sep="\n", flush=True)
            yield "failed"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0, help="the first case's number")
    arguments = parser.parse_args()
    end, case = time.monotonic() + 60 * arguments.minutes, arguments.seed
    counts, slowest = Counter(), (0.0, case)
    while case == arguments.seed or time.monotonic() < end:
        faulthandler.dump_traceback_later(SECONDS_TO_HANG, exit=True)
        start = time.process_time()
        counts.update(outcomes(case))
        slowest = max(slowest, (time.process_time() - start, case))
        case += 1
    faulthandler.cancel_dump_traceback_later()
    print(
        f"{case - arguments.seed} files: {counts['read']} readings, {counts['refused']} refusals, "
        f"{counts['failed']} failures. The slowest, case {slowest[1]}, took {slowest[0]:.1f} s."
    )
    return 1 if counts["failed"] else 0


sys.exit(main())
