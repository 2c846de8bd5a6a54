"""What a command's answer adds about the file of batches: that it is new, or a backup failed."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from cgt_gui.cli.command import Answer

if TYPE_CHECKING:  # the planning commands should not wait for the store
    from cgt_gui.store.store import Store


def with_store_notes(answer: Answer, store: "Store") -> Answer:
    """A failed backup is a finding, but only a note: no sample hangs on it."""
    failures = store.backup_failures
    data: dict[str, Any] = dict(answer.data)
    for text in failures:
        finding = {"code": "backup-failed", "severity": "note", "text": text}
        data["findings"] = [
            *data.get("findings", ()),
            finding | {"samples": [], "confirmed_by": None},
        ]
        data["warnings"] = [*data.get("warnings", ()), text]
    lines = [answer.text, *(f"Note: {text}" for text in failures)]
    if store.is_new:
        data["new_file"] = str(store.path)
        lines.append(f"Note: There was no file of batches, so a new one was made: {store.path}")
    return replace(answer, data=data, text="\n".join(lines))
