"""Format 2's remarks still give the sentences that release 0.2.0 gave for them."""

import pytest

from cgt_gui.lab.words.remarks import remark_text
from cgt_gui.store.format2 import event_from
from tests.lab.small_lab import PAIRS, batch_of


@pytest.mark.parametrize(
    ("topic", "facts", "ending"),
    [
        ("unreadable", ["B1", "clot", "C1", "?"], "so invalid: B1 (“clot”) and C1 (“?”)."),
        ("not-taken", ["B1 24.5 (row 9)"], "no read holds: B1 24.5 (row 9). Check them."),
        ("omitted", ["A1", "B1"], "so invalid: A1 and B1."),
        ("decimal-comma", ["1,234"], "in 1,234 is taken as a decimal mark."),
    ],
)
def test_an_old_remark_keeps_its_sentence(topic, facts, ending):
    remark = {"topic": topic, "facts": facts}
    finding = {"code": "remark", "names": [], "numbers": [], "remark": remark}
    event = event_from(
        "findings-confirmed", {"findings": [finding | {"samples": []}]}, batch_of(PAIRS)
    )
    assert remark_text(event.findings[0].seen.facts.remark).endswith(ending)
