"""What the upgrade from format 1 makes of each batch. The expected values are release 0.2.0's.

The upgrade reads stored files again, so a change to the readers could change an old batch.
"""

import shutil
from pathlib import Path

import pytest

FORMATS = Path(__file__).parents[1] / "store" / "formats"


def ids(pattern, first, last):
    return [pattern.format(number) for number in range(first, last + 1)]


def states(samples, usual, **others):
    """Each sample's state, which is the usual one unless it is listed under another."""
    listed = {sample: state for state, some in others.items() for sample in some}
    return dict.fromkeys(samples, usual) | listed


SIX, TWELVE, THIRTY_SIX = ids("{:03}", 1, 6), ids("S{}", 1, 12), ids("{:04}", 1, 36)

# For each batch: its next step, its samples' states, and its findings in the order of their codes.
PLAIN = {
    "Finished": (
        "finished",
        states(SIX, "cleared", positive=["003"], negative=["004"], withdrawn=["006"]),
        [],
    ),
    "At the bench": (
        "retest-list",
        states(SIX, "retest", cleared=["001", "004"]),
        [("mishap", "note", ["003", "002"]), ("tube-missing", "stop", ["002"])],
    ),
    "Set aside": ("set-aside", states(SIX, "waiting"), [("pool-size-unvalidated", "note", [])]),
}
WITH_SLIPS = PLAIN | {
    "Late pool": (
        "finished",
        states(TWELVE, "cleared"),
        [("just-past-cutoff", "check", TWELVE[4:8])],
    ),
    "Doubted well": (
        "finished",
        states(TWELVE, "cleared"),
        [("called-otherwise-today", "check", TWELVE[:4])],
    ),
    "Amplified alone": (
        "report",
        states(TWELVE, "cleared"),
        [("control-failed", "note", []), ("decided-otherwise-today", "check", ["S5"])],
    ),
}
RELEASED = {
    "Finished": (
        "finished",
        states(
            THIRTY_SIX,
            "cleared",
            positive=["0008", "0023"],
            negative=["0011", "0020"],
            withdrawn=["0036"],
        ),
        [],  # 0.2.0 recalled 0036, which only a retest list had left out
    ),
    "Awaiting retests": (
        "retest-results",
        states(THIRTY_SIX, "cleared", retest=["0008", "0011", "0020", "0023"]),
        [],
    ),
    "Follow-up": (
        "retest-list",
        states(THIRTY_SIX, "cleared", retest=THIRTY_SIX[6:12]),
        [("follow-up", "note", THIRTY_SIX[6:12])],
    ),
    "Failed control": (
        "pool-results",
        states(THIRTY_SIX, "retest"),
        [("control-failed", "stop", THIRTY_SIX)],
    ),
    "ELISA": (
        "pool-results",
        states(
            ids("K-{:03}", 1, 300),
            "cleared",
            retest=ids("K-{:03}", 4, 6),
            waiting=ids("K-{:03}", 283, 300),
        ),
        [],
    ),
    "Rotor": ("retest-list", states(ids("S{}", 1, 20), "cleared", retest=ids("S{}", 11, 15)), []),
    "Planned": ("sheets", states(ids("S{}", 1, 94), "waiting"), []),
    "At the bench": (
        "pooling",
        states(THIRTY_SIX, "waiting"),
        [
            ("mishap", "note", ["0001", "0002"]),
            ("named-like-wells", "note", []),
            ("overfull-pool", "note", []),
            ("tube-missing", "stop", ["0001"]),
        ],
    ),
    "Set aside": (
        "set-aside",
        states(ids("S{}", 1, 9), "waiting"),
        [("pool-size-unvalidated", "note", [])],
    ),
}


@pytest.fixture
def upgraded(cgt, own_database):
    """Upgrade a copy of a file of batches, and return where each batch stands."""

    def upgrade(old_file):
        own_database.parent.mkdir()
        shutil.copyfile(old_file, own_database)
        batches = {}
        for batch in cgt("list", "--json").json["batches"]:
            status = cgt("status", batch["name"], "--json").json
            batches[batch["name"]] = (
                status["next"],
                {sample["id"]: sample["state"] for sample in status["samples"]},
                sorted((f["code"], f["severity"], f["samples"]) for f in status["findings"]),
            )
        return batches

    return upgrade


@pytest.mark.parametrize(("name", "expected"), [("1", PLAIN), ("1-with-slips", WITH_SLIPS)])
def test_our_own_old_batches_stand_as_they_did(upgraded, name, expected):
    assert upgraded(FORMATS / f"{name}.sqlite3") == expected


def test_the_first_release_s_batches_stand_as_they_did(upgraded, shared):
    assert upgraded(shared / "releases" / "1" / "batches.sqlite3") == RELEASED
