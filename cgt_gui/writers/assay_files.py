"""An assay as its TOML file, with only the keys that say something."""

from collections.abc import Collection, Mapping
from dataclasses import asdict

import tomli_w

from cgt_gui.lab.assays.assay import Assay, unsaid_volumes
from cgt_gui.lab.assays.controls import Control
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.rule import UNNAMED, Rule

Keys = dict[str, object]


def assay_bytes(assay: Assay) -> bytes:
    keys: Keys = {"name": assay.name, "max_pool": assay.max_pool or "none"}
    unsaid = Assay(is_max_pool_given=True, volumes=unsaid_volumes(bool(assay.volumes.test_ul)))
    keys |= _differences(_settings(assay), _settings(unsaid))
    keys["test"] = _rule_keys(assay.test, Rule(), always=("values",))
    if pools := assay.pool_test:
        inherited = assay.test if pools.kind is assay.test.kind else Rule(pools.kind)
        # A cutoff in the pools' table says that it is meant for pools.
        always = ["values"] * (pools.kind is not assay.test.kind)
        own = _rule_keys(pools, inherited, always + ["positive"] * (not pools.allows_for_dilution))
        if pools.allows_for_dilution and own.keys() & {"positive", "negative"}:
            own["allows_for_dilution"] = True
        keys["pool_test"] = own
    if study := assay.validation:
        about = {"file": study.file_name, "pool_size": study.pool_size, "cutoff": study.cutoff}
        pairs = [_given(asdict(pair)) for pair in study.pairs]
        keys["validation"] = _given({**asdict(study.stamp), **about, "pairs": pairs})
    if assay.lessons:
        keys["taught"] = {str(kind): _lesson_keys(each) for kind, each in assay.lessons.items()}
    return tomli_w.dumps(keys).encode()


def _lesson_keys(lessons: Lessons) -> Keys:
    answers = []
    for answer in lessons.answers:
        about = {key: str(text) for key, text in asdict(answer.subject).items() if text}
        who = asdict(answer.stamp) if answer.stamp else {}
        answers.append({**about, "answer": str(answer.meaning), **who})
    return _given(
        {"seen": lessons.seen, "titled_reads": lessons.titled_reads, "answers": tuple(answers)}
    )


def _differences(keys: Keys, usual: Keys) -> Keys:
    return {key: value for key, value in keys.items() if value != usual[key]}


def _settings(assay: Assay) -> Keys:
    plain = ("looks_for", "negatives", "max_missed", "positive_cts", "detection_limit")
    return {
        "max_pool_is_validated": assay.is_max_pool_given,
        **{key: getattr(assay, key) for key in (*plain, "pool_cost", "transfer_cost", "apart")},
        "alone": [f"{column}={value}" for column, value in assay.alone],
        "simple_pools_only": assay.simple_pools_only,
        "plate": assay.plate_key,
        "mark_plates": assay.mark_plates,
        **asdict(assay.accuracy),
        **asdict(assay.volumes),
    }


def _rule_keys(rule: Rule, inherited: Rule, always: Collection[str]) -> Keys:
    keys = _all_keys(rule)
    differing = _differences(keys, _all_keys(inherited))
    return {key: value for key, value in keys.items() if key in differing or key in always}


def _all_keys(rule: Rule) -> Keys:
    """An empty text stands for none, since TOML has no word for it."""
    cutoffs = {t.name: rule.cutoffs_of(t) for t in rule.targets} or {"": rule.cutoffs}
    diseases = {target.name: target.disease for target in rule.targets}
    return {
        "values": str(rule.kind),
        "targets": rule.target_names if rule.diseases == (UNNAMED,) else diseases,
        "ignore": rule.ignore,
        "needed": _one_or_each({disease: rule.needed.get(disease, 1) for disease in rule.diseases}),
        "reference": rule.reference or "",
        "formula": rule.formula,
        "positive": _one_or_each({name: str(c.positive or "") for name, c in cutoffs.items()}),
        "negative": _one_or_each({name: str(c.negative or "") for name, c in cutoffs.items()}),
        "internal_control": rule.internal_control or "",
        "internal_control_valid": str(rule.internal_control_valid or ""),
        "valid": rule.valid,
        "wells_per_test": rule.wells_per_test,
        "fill": str(rule.fill),
        "controls": [_control_keys(control) for control in rule.controls],
        "cutoff_at_import": asdict(rule.awaited) if rule.awaited else "",
        "pointer": _given(asdict(rule.pointer)) if rule.pointer else "",
    }


def _control_keys(control: Control) -> Keys:
    keys = ("name", "expect", "wells", "internal_control")
    return _given({key: getattr(control, key) for key in keys})


def _one_or_each(values: Mapping[str, object]) -> object:
    return next(iter(values.values())) if len(set(values.values())) == 1 else values


def _given(fields: Keys) -> Keys:
    return {key: value for key, value in fields.items() if value not in (None, ())}
