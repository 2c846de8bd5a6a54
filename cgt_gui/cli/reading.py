"""`cgt read`: show how a file is understood, and store nothing."""

import argparse
from dataclasses import asdict
from pathlib import Path

from cgt_gui.cli.command import Answer, Commands, add_command
from cgt_gui.lab.plates.formats import PLATE_FORMATS
from cgt_gui.lab.results.measurements import SATURATED, Read, Value
from cgt_gui.wording import counted


def add_commands(commands: Commands) -> None:
    parser = add_command(commands, "read", _read, "show how a file is read, and store nothing")
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument(
        "--as",
        dest="content",
        choices=("results", "samples", "design"),
        default="results",
        help="what the file holds (default: results)",
    )
    parser.add_argument(
        "--plate", choices=PLATE_FORMATS, help="the plate, for wells that are only numbered"
    )
    parser.add_argument(
        "--id-column", metavar="COLUMN", help="a sample list's IDs: a heading, or a number from 1"
    )


def _read(arguments: argparse.Namespace) -> Answer:
    return {"results": _results, "samples": _samples, "design": _design}[arguments.content](
        arguments
    )


def _results(arguments: argparse.Namespace) -> Answer:
    from cgt_gui.readers.results import read_results
    from cgt_gui.readers.source import open_file

    results = read_results(open_file(arguments.file), PLATE_FORMATS.get(arguments.plate))
    reads = [
        {
            "name": read.name,
            "kind": read.kind,
            "values": _values(read),
            "preselected": read.preselected,
            "origin": read.origin,
            "warnings": read.warnings,
        }
        for read in results.reads
    ]
    text = "\n\n".join(map(_describe, results.reads))
    return Answer({"reads": reads, "batch": results.batch_name}, text)


def _values(read: Read) -> dict[str, Value | str]:
    """By well where each reading has its own, else by name; a name on several plates says which."""
    measurements = read.measurements
    keys = [measurement.well or "" for measurement in measurements]
    if "" in keys or len(set(keys)) < len(keys):
        keys = [measurement.name or measurement.well or "" for measurement in measurements]
    values: dict[str, Value | str] = {}
    for key, measurement in zip(keys, measurements, strict=True):
        if key in values:
            well = f", {measurement.well}" if measurement.well else ""
            key = f"{key} (plate {measurement.plate}{well})"
        values[key] = str(SATURATED) if measurement.value == SATURATED else measurement.value
    return values


def _describe(read: Read) -> str:
    about = f"{read.name}: {counted(len(read.measurements), f'{read.kind} value')}, {read.origin}"
    lines = [about + (" (preselected)" if read.preselected else "")]
    lines += [f"  Warning: {warning}" for warning in read.warnings]
    for place, value in _values(read).items():
        shown = f"{value:.10g}" if isinstance(value, float) else value or "no amplification"
        lines.append(f"  {place:<5} {shown}")
    return "\n".join(lines)


def _samples(arguments: argparse.Namespace) -> Answer:
    from cgt_gui.readers.sample_lists import read_samples
    from cgt_gui.readers.source import open_file

    samples = read_samples(open_file(arguments.file), arguments.id_column)
    lines = [f"  {each.id}  {each.rack}  {each.position}".rstrip() for each in samples]
    data = [asdict(sample) | {"extras": dict(sample.extras)} for sample in samples]
    return Answer({"samples": data}, "\n".join([counted(len(samples), "sample"), *lines]))


def _design(arguments: argparse.Namespace) -> Answer:
    from cgt_gui.readers.designs import read_design
    from cgt_gui.readers.source import open_file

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
