"""The newest format's schema, as the code has it now.

`python -m tests.store.format_schema` writes it to `schema.json`, where `test_schema.py` holds the
code to it. Do that only until the format is released.
"""

import importlib
import json
import pkgutil
from contextlib import closing
from pathlib import Path

import msgspec

from cgt_gui import store, workflow
from cgt_gui.lab.records.plan import BatchPlan
from cgt_gui.store.catalogue import Card
from cgt_gui.store.connections import connect
from cgt_gui.store.records import EVENT_KINDS
from cgt_gui.store.schema import FORMAT_VERSION, create_tables
from cgt_gui.store.settings import Setting

KEPT = Path(__file__).with_name("schema.json")


def all_settings():
    """Every `Setting` that the program declares, by its key."""
    found = {}
    for package in (store, workflow):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            values = vars(importlib.import_module(module.name)).values()
            found |= {each.key: each for each in values if isinstance(each, Setting)}
    return found


def schema_text():
    kinds = {"plan": BatchPlan, "card": Card}
    kinds |= {f"event {word}": kind for word, kind in EVENT_KINDS.items()}
    kinds |= {f"setting {key}": type(each.default) for key, each in all_settings().items()}
    records, types = msgspec.json.schema_components(kinds.values(), ref_template="{name}")
    for each in types.values():  # a docstring is no part of the format
        each.pop("description", None)
        each.pop("title", None)
    with closing(connect()) as connection:
        create_tables(connection)
        query = "SELECT sql FROM sqlite_master WHERE sql NOT NULL ORDER BY name"
        tables = [sql for (sql,) in connection.execute(query)]
    schema = {"records": dict(zip(kinds, records, strict=True)), "tables": tables, "types": types}
    schema["format"] = FORMAT_VERSION
    plain = msgspec.to_builtins(schema)
    return json.dumps(plain, indent=1, sort_keys=True) + "\n"


if __name__ == "__main__":
    KEPT.write_text(schema_text(), encoding="utf-8", newline="\n")
