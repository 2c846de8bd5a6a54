"""`cgt read`: show how a file is understood, and store nothing."""

import argparse
from collections import Counter
from dataclasses import asdict

from cgt_gui.cli.command import Answer
from cgt_gui.lab.measurements import SATURATED, Measurement, Read, ResultsFile, Value
from cgt_gui.lab.plates.formats import PLATE_FORMATS
from cgt_gui.lab.questions import Question
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.words.remarks import remark_text
from cgt_gui.readers.source import open_file
from cgt_gui.wording import counted


def show(arguments: argparse.Namespace) -> Answer:
    return {"results": _results, "samples": _samples, "design": _design}[arguments.content](
        arguments
    )


def _results(arguments: argparse.Namespace) -> Answer:
    from cgt_gui.cli.questions import question_data, question_lines

    results, questions = _by_assay(arguments) if arguments.assay else (_by_itself(arguments), ())
    reads = [
        {
            "name": read.name,
            "kind": read.kind,
            "values": _values(read),
            "flags": _flags(read),
            "preselected": read.preselected,
            "origin": str(read.origin),
            "warnings": [remark_text(remark) for remark in read.remarks],
        }
        for read in results.reads
    ]
    text = "\n\n".join(map(_describe, results.reads))
    data: dict[str, object] = {
        "reads": reads,
        "batch": results.batch_name,
        "labels": results.labels,
    }
    if arguments.assay:
        data["questions"] = list(map(question_data, questions))
    return Answer(data, "\n".join([text, *question_lines(questions)]))


def _by_itself(arguments: argparse.Namespace) -> ResultsFile:
    from cgt_gui.lab.importing.answering import as_untaught
    from cgt_gui.readers.results import read_results

    return as_untaught(read_results(open_file(arguments.file), PLATE_FORMATS.get(arguments.plate)))


def _by_assay(arguments: argparse.Namespace) -> tuple[ResultsFile, tuple[Question, ...]]:
    from cgt_gui.cli.batch_steps import store_of
    from cgt_gui.lab.teaching import Teaching, read_as
    from cgt_gui.workflow.assays import find_assay
    from cgt_gui.workflow.teaching import read_example

    assay, stage = find_assay(store_of(arguments), arguments.assay), Stage(arguments.stage)
    plate = PLATE_FORMATS[arguments.plate or "96"]
    answered = read_as(
        assay, stage, read_example(assay, stage, open_file(arguments.file), Teaching(), plate)
    )
    return answered.file, answered.inquiry.questions


def _keyed(read: Read) -> dict[str, Measurement]:
    """The measurements by well where each has its own, else by name.

    A name on several plates says which, and its replicates are numbered: "Pool 1 (2)".
    """
    measurements = read.measurements
    keys = [measurement.well or "" for measurement in measurements]
    if "" in keys or len(set(keys)) < len(keys):
        keys = [measurement.name or measurement.well or "" for measurement in measurements]
    keyed: dict[str, Measurement] = {}
    repeats: Counter[str] = Counter()
    for key, measurement in zip(keys, measurements, strict=True):
        first = keyed.get(key)
        if first and measurement.plate and (measurement.well or measurement.plate != first.plate):
            well = f", {measurement.well}" if measurement.well else ""
            key = f"{key} (plate {measurement.plate}{well})"
        numbered = key
        while numbered in keyed:
            repeats[key] += 1
            numbered = f"{key} ({repeats[key] + 1})"
        keyed[numbered] = measurement
    return keyed


def _values(read: Read) -> dict[str, Value | str]:
    return {
        key: str(SATURATED) if measurement.value == SATURATED else measurement.value
        for key, measurement in _keyed(read).items()
    }


def _flags(read: Read) -> dict[str, str]:
    return {
        key: "; ".join(dict.fromkeys(flag.text for flag in measurement.flags))
        for key, measurement in _keyed(read).items()
        if measurement.flags
    }


def _describe(read: Read) -> str:
    about = f"{read.name}: {counted(len(read.measurements), f'{read.kind} value')}, {read.origin}"
    lines = [about + (" (preselected)" if read.preselected else "")]
    lines += [f"  Warning: {remark_text(remark)}" for remark in read.remarks]
    flags = _flags(read)
    for place, value in _values(read).items():
        shown = f"{value:.10g}" if isinstance(value, float) else value or "no amplification"
        lines.append(f"  {place:<5} {shown}" + (f"  ({flags[place]})" if place in flags else ""))
    return "\n".join(lines)


def _samples(arguments: argparse.Namespace) -> Answer:
    from cgt_gui.readers.sample_lists import read_list

    found = read_list(open_file(arguments.file), arguments.id_column, arguments.hidden_rows)
    samples = found.samples
    lines = [f"  {each.id}  {each.rack}  {each.position}".rstrip() for each in samples]
    data = [asdict(sample) | {"extras": dict(sample.extras)} for sample in samples]
    text = "\n".join([counted(len(samples), "sample"), *lines])
    return Answer({"samples": data}, text).with_warnings(found.notes)


def _design(arguments: argparse.Namespace) -> Answer:
    from cgt_gui.readers.designs import read_design

    design = read_design(open_file(arguments.file))
    ids = [sample.id for sample in design.samples]
    pools = {
        name: [ids[index] for index in pool]
        for name, pool in zip(design.pool_names, design.pools, strict=True)
    }
    lines = [f"{counted(len(ids), 'sample')} in {counted(len(pools), 'pool')}"]
    lines += [f"  {name}: {', '.join(members)}" for name, members in pools.items()]
    data = [{"name": name, "samples": members} for name, members in pools.items()]
    return Answer({"samples": ids, "pools": data}, "\n".join(lines))
