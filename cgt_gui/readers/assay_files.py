"""An assay from its TOML file. `docs/assays.md` has the keys."""

import tomllib
from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from datetime import datetime
from typing import Any, TypeVar

from cgt_gui.errors import BadInput, BadSetting
from cgt_gui.lab.assays.assay import Assay, Volumes, parse_alone_rule, unsaid_volumes
from cgt_gui.lab.assays.controls import USUAL_CONTROLS, Control
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold, parse_threshold
from cgt_gui.lab.assays.formula import OWN_VALUE
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import UNNAMED, AwaitedCutoff, Fill, Rule, Target
from cgt_gui.lab.assays.validation import Pair, Validation
from cgt_gui.lab.measurements import Call, Kind, Pointer
from cgt_gui.lab.plates.formats import PLATE_FORMATS, parse_well_or_tube
from cgt_gui.lab.questions import About, Answer, Subject
from cgt_gui.lab.stamp import Stamp
from cgt_gui.pooling.dilution import check_ct
from cgt_gui.pooling.request import Accuracy, parse_share
from cgt_gui.readers.containers.text import decoded
from cgt_gui.readers.settings_table import (
    SettingsTable,
    name,
    name_or_none,
    number,
    one_of,
    several,
    text,
    whole,
    yes_or_no,
)
from cgt_gui.readers.source import SourceFile
from cgt_gui.wording import listed

T = TypeVar("T")

_ACCURACY, _VOLUMES = ([field.name for field in fields(each)] for each in (Accuracy, Volumes))
_TEST_KEYS = (
    *("values", "targets", "ignore", "needed", "reference", "formula", "positive", "negative"),
    *("internal_control", "internal_control_valid", "valid", "wells_per_test", "fill", "controls"),
    *("allows_for_dilution", "cutoff_at_import", "pointer"),
)


def read_assay(source: SourceFile) -> Assay:
    try:
        document = tomllib.loads(decoded(source)[0].replace("\r\n", "\n").replace("\r", "\n"))
    except (ValueError, RecursionError) as error:
        raise BadInput(
            f"{source.name} is not an assay file, or has a slip in it: {error}.",
            "Choose a .toml file that this program exported, or mend that line.",
        ) from None
    try:
        return _assay(document)
    except BadSetting as error:
        headline = f"{source.name}, {error.key}: {error.headline}"
        raise BadSetting(error.key, headline, error.remedy) from error


def _assay(document: dict[str, Any]) -> Assay:
    plain: dict[str, Callable[[object], Any]] = {
        "looks_for": text,
        "negatives": whole,
        "max_missed": _share,
        "positive_cts": several(_ct),
        "detection_limit": number,
        "pool_cost": number,
        "transfer_cost": number,
        "apart": several(name),
        "alone": several(lambda value: parse_alone_rule(text(value))),
        "simple_pools_only": yes_or_no,
        "mark_plates": yes_or_no,
        "validation": _validation,
    }
    known = ("name", "max_pool", "max_pool_is_validated", *plain, *_ACCURACY, *_VOLUMES)
    table = SettingsTable(document, (*known, "plate", "test", "pool_test", "taught"))
    assay = table.required("name", lambda value: Assay(text(value)))
    changes: dict[str, Any] = {
        "max_pool": table.required("max_pool", lambda v: None if v == "none" else whole(v)),
        **{key: table.required(key, parse) for key, parse in plain.items() if key in document},
    }
    for key, value in changes.items():
        with table.naming(key):
            assay = replace(assay, **{key: value})
    shares = {key: table.required(key, _share) for key in _ACCURACY if key in document}
    with table.naming(listed(shares)):
        assay = replace(assay, accuracy=Accuracy(**shares))
    assay = replace(assay, volumes=unsaid_volumes("test_ul" in document))
    for key in (key for key in _VOLUMES if key in document):
        volume = table.required(key, number)
        with table.naming(key):
            assay = replace(assay, volumes=replace(assay.volumes, **{key: volume}))
    test = SettingsTable(document.get("test", {}), _TEST_KEYS, "test.")
    is_given = table.get("max_pool_is_validated", yes_or_no, True)
    assay = replace(assay, test=_rule(test), is_max_pool_given=is_given)
    assay = replace(assay, plate_key=table.get("plate", _plate_key, None))
    taught = SettingsTable(document.get("taught", {}), list(Kind), "taught.")
    assay = replace(assay, lessons={Kind(k): taught.required(k, _lessons) for k in taught.given})
    if "pool_test" not in document:
        return assay
    own = SettingsTable(document["pool_test"], _TEST_KEYS, "pool_test.")
    rule = _pool_rule(own, test, assay.test.kind)
    with own.naming("targets"):
        return replace(assay, pool_test=rule)


def _plate_key(value: object) -> str:
    """A format's key, which TOML lets a person write as 96 or as "96"."""
    return one_of(*PLATE_FORMATS)(str(value))


def _pool_rule(own: SettingsTable, test: SettingsTable, kind: Kind) -> Rule:
    is_same_method = own.get("values", one_of(*Kind), kind) is kind
    inherited = test.given if is_same_method else {}
    rule = _rule(SettingsTable({**inherited, **own.given}, _TEST_KEYS, "pool_test."))
    has_kit_s_cutoffs = own.given.keys().isdisjoint(("positive", "negative"))
    allows = own.get("allows_for_dilution", yes_or_no, has_kit_s_cutoffs)
    return replace(rule, allows_for_dilution=allows)


def _rule(table: SettingsTable) -> Rule:
    targets = table.get("targets", _targets, ())
    names = [target.name for target in targets]
    diseases = [target.disease for target in targets] or [UNNAMED]
    needed = table.get("needed", _for_each(diseases, whole, "disease"), {})
    settings: dict[str, Any] = {
        "kind": table.get("values", one_of(*Kind), Kind.CT),
        "ignore": table.get("ignore", several(name), ()),
        "reference": table.get("reference", name_or_none, None),
        "formula": table.get("formula", name, OWN_VALUE),
        "internal_control": table.get("internal_control", name_or_none, None),
        "internal_control_valid": table.get("internal_control_valid", _threshold, None),
        "valid": table.get("valid", several(name), ()),
        "wells_per_test": table.get("wells_per_test", whole, 1),
        "fill": table.get("fill", one_of(*Fill), Fill.COLUMNS),
        "controls": table.get("controls", several(_control), USUAL_CONTROLS),
        "pointer": table.get("pointer", _pointer, None),
    }
    positive, negative = (
        table.get(key, _for_each(names or [""], _threshold, "target"), {})
        for key in ("positive", "negative")
    )
    awaited = table.get("cutoff_at_import", _awaited, None)
    with table.naming("positive"):
        needed = {disease: count for disease, count in needed.items() if count != 1}
        rule = Rule(targets=targets, needed=needed, **settings)
        cutoffs = [Cutoffs(positive.get(each), negative.get(each)) for each in names or [""]]
        rule = replace(rule.with_target_cutoffs(cutoffs), awaited=awaited)
        rule.check_can_work()
    return rule


def _targets(value: object) -> tuple[Target, ...]:
    if isinstance(value, dict):
        return tuple(Target(name(read), name(disease)) for read, disease in value.items())
    return tuple(map(Target, several(name)(value)))


def _for_each(
    names: Sequence[str], parse: Callable[[object], T], what: str
) -> Callable[[object], dict[str, T]]:
    """One value for all these names, or a table that gives some of them their own."""

    def parse_all(value: object) -> dict[str, T]:
        if not isinstance(value, dict):
            return dict.fromkeys(names, parse(value))
        if unknown := [each for each in value if not each or each not in names]:
            known = listed(dict.fromkeys(filter(None, names)), 20)
            remedy = f"Use {known}." if known else "Name it under targets, or give one value."
            raise BadInput(f"There is no {what} {listed(unknown)}.", remedy)
        return {each: parse(given) for each, given in value.items()}

    return parse_all


def _threshold(value: object) -> Threshold | None:
    return None if value == "" else parse_threshold(str(value))


def _share(value: object) -> float:
    return parse_share(value if isinstance(value, str) else repr(number(value)), "share")


def _ct(value: object) -> float:
    check_ct(number(value))
    return number(value)


def _validation(value: object) -> Validation:
    keys = ("time", "user", "file", "pool_size", "cutoff", "pairs")
    table = SettingsTable(value, keys, "validation.")
    return Validation(
        Stamp(table.required("user", str), table.required("time", _time)),
        table.required("file", str),
        table.required("pool_size", whole),
        table.required("pairs", several(_pair)),
        table.get("cutoff", number, None),
    )


def _lessons(value: object) -> Lessons:
    table = SettingsTable(value, ("seen", "titled_reads", "answers"))
    return Lessons(
        table.get("seen", several(name), ()),
        table.get("titled_reads", several(name), ()),
        table.get("answers", several(_answer), ()),
    )


def _answer(value: object) -> Answer:
    table = SettingsTable(value, ("about", "heading", "word", "answer", "user", "time"), "answers.")
    lasting = [about for about in About if not Subject(about).is_of_one_run]
    about = table.required("about", one_of(*lasting))
    subject = Subject(about, table.get("heading", str, ""), table.get("word", str, ""))
    stamp = Stamp(table.required("user", str), table.required("time", _time))
    return Answer(subject, table.required("answer", one_of(*subject.answers)), stamp)


def _time(value: object) -> datetime:
    if not isinstance(value, datetime):
        raise BadInput(f"“{value}” is not a time.", "Write one such as 2026-03-01 14:30:00.")
    return value


def _pair(value: object) -> Pair:
    table = SettingsTable(value, [field.name for field in fields(Pair)], "pairs.")
    cts = (table.get(key, _ct, None) for key in ("alone", "pooled"))
    return Pair(table.get("sample", str, ""), *cts)


def _control(value: object) -> Control:
    table = SettingsTable(value, ("name", "expect", "wells", "internal_control"), "controls.")
    return Control(
        table.required("name", name),
        table.get("expect", one_of(Call.NEGATIVE, Call.POSITIVE), None),
        table.get("wells", several(_well), ()),
        table.get("internal_control", yes_or_no, None),
    )


def _well(value: object) -> str:
    if (well := parse_well_or_tube(str(value))) is None:
        raise BadInput(
            f"No plate has a well {value}.", "Give one from A1 to P24, or a rotor's tube number."
        )
    return well


def _awaited(value: object) -> AwaitedCutoff | None:
    if value == "":
        return None
    table = SettingsTable(value, ("grey_zone", "is_competitive"), "cutoff_at_import.")
    return AwaitedCutoff(
        table.get("grey_zone", number, 0), table.get("is_competitive", yes_or_no, False)
    )


def _pointer(value: object) -> Pointer | None:
    if value == "":
        return None
    table = SettingsTable(value, [field.name for field in fields(Pointer)], "pointer.")
    return Pointer(
        table.required("sheet", str),
        table.required("row", whole),
        table.required("column", whole),
        table.required("kind", one_of(*Kind)),
        table.get("well_column", whole, None),
    )
