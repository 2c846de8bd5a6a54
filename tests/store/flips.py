"""Flip single bits of a file of batches. Each copy must give what the original does, or be refused.

python -m tests.store.flips [--count 1000] [--seed 0] [--format 2]
"""

import argparse
import random
import re
import shutil
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from cgt_gui.errors import BadInput
from cgt_gui.lab.records.runs import ResultsRecorded
from cgt_gui.store.schema import FORMAT_VERSION
from cgt_gui.workflow.opening import open_to_look

FORMATS = Path(__file__).with_name("formats")
DAMAGED = "damaged"


def chosen_bits(data, count, seed):
    """Half fall anywhere. Half fall near SQLite's own pointers and sizes, where more goes wrong."""
    chance = random.Random(seed)
    framing = [match.start() for match in re.finditer(rb"[^\x00\x20-\x7e]", data)]
    for turn in range(count):
        near = (chance.choice(framing) + chance.randint(-4, 4)) % len(data)
        yield (near if turn % 2 else chance.randrange(len(data))), chance.randrange(8)


def answers(path, batches):
    """What the file says to each question, which may be that it is `DAMAGED`."""

    def answer(question, *words):
        try:
            said = question(*words)
        except BadInput as error:
            return DAMAGED if re.search("damaged|cannot be read", str(error)) else str(error)
        return DAMAGED if "is_readable=False" in repr(said) else said

    if isinstance(store := answer(open_to_look, path), str):
        return {"opening": store}
    catalogue = store.catalogue
    found = {"list": answer(catalogue.batches), "assays": answer(store.assays)}
    for batch in batches:
        name = batch.plan.name
        found[name] = answer(plan_and_events, store, name)
        found[name, "code"] = answer(catalogue.with_code, batch.plan.code)
        for step, entry in enumerate(batch.history):
            if isinstance(entry.event, ResultsRecorded) and (run := entry.event.run).file_digest:
                if found["list"] != DAMAGED:  # a damaged card no longer knows its runs
                    found[name, step, "users"] = answer(users_of, catalogue, run)
                found[name, step, "file"] = answer(store.imported_file, run.file_digest)
    # A search trusts its index, so it is held only to a file that passes the whole check.
    found["search"] = answer(lambda: store.check_file() or catalogue.search(""))
    return found


def users_of(catalogue, run):
    return [card.summary for card in catalogue.cards() if not run.marks.isdisjoint(card.runs)]


def plan_and_events(store, name):
    """All that states follow from. An upgrade stamps its own step anew each time."""
    batch = store.load(name)
    return batch.plan, [entry.event for entry in batch.history]


def try_flips(original, folder, count, seed=0):
    """How many flips were harmless and how many reported, and a line for each that was neither."""
    copy = Path(shutil.copy(original, folder / "flipped.sqlite3"))
    store, data = open_to_look(copy), copy.read_bytes()
    batches = [store.load(name) for name in store.catalogue.names()]
    right, tally, faults = answers(copy, batches), Counter(), []
    assert DAMAGED not in right.values()
    for byte, bit in chosen_bits(data, count, seed):
        copy.write_bytes(data[:byte] + bytes([data[byte] ^ 1 << bit]) + data[byte + 1 :])
        try:
            found = answers(copy, batches)
        except Exception as error:
            found = {repr(error): error}
        if wrong := [key for key, said in found.items() if said not in (DAMAGED, right.get(key))]:
            faults.append(f"byte {byte}, bit {bit}: {wrong}")
        tally["wrong" if wrong else "reported" if DAMAGED in found.values() else "harmless"] += 1
    return tally, faults


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tests.store.flips")
    for option, default in (("--count", 1000), ("--seed", 0), ("--format", FORMAT_VERSION)):
        parser.add_argument(option, type=int, default=default)
    given = parser.parse_args()
    with TemporaryDirectory() as scratch:
        file = FORMATS / f"{given.format}.sqlite3"
        tally, faults = try_flips(file, Path(scratch), given.count, given.seed)
    print(*faults, ", ".join(f"{count} {what}" for what, count in tally.most_common()), sep="\n")
    sys.exit(bool(faults))
