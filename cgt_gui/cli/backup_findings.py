"""A backup that failed, as a finding in the answer of the command whose step it followed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from cgt_gui.cli.command import Answer


def with_backup_findings(answer: Answer, failures: Sequence[str]) -> Answer:
    """They are notes: no sample hangs on them."""
    data: dict[str, Any] = dict(answer.data)
    for text in failures:
        finding = {"code": "backup-failed", "severity": "note", "text": text}
        data["findings"] = [
            *data.get("findings", ()),
            finding | {"samples": [], "confirmed_by": None},
        ]
        data["warnings"] = [*data.get("warnings", ()), text]
    lines = [answer.text, *(f"Note: {text}" for text in failures)]
    return replace(answer, data=data, text="\n".join(lines))
