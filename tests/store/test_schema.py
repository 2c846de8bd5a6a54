"""A change to what is stored is always deliberate."""

from difflib import unified_diff

from tests.store.format_schema import KEPT, schema_text

HOW = """The storage format has changed.
If this format is released, raise FORMAT_VERSION and write an upgrade: see docs/storage.md.
Then, or if it is not released yet, run `python -m tests.store.format_schema`.
"""


def test_the_format_is_as_it_was_written_down():
    kept, now = KEPT.read_text(encoding="utf-8").splitlines(), schema_text().splitlines()
    changes = "\n".join(unified_diff(kept, now, KEPT.name, "the code", lineterm=""))
    assert not changes, HOW + changes
