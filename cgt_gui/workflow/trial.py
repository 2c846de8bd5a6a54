"""Trying an assay on an instrument's file, with no batch."""

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.importing.trial import Trial, try_rule
from cgt_gui.lab.plates.formats import PlateFormat
from cgt_gui.lab.stages import Stage
from cgt_gui.readers.source import SourceFile
from cgt_gui.workflow.results import read_for_batch


def try_assay(assay: Assay, plate: PlateFormat, source: SourceFile, stage: Stage) -> Trial:
    rule = assay.rule(stage)
    pool_size = (assay.max_pool or 1) if stage is Stage.POOLS else 1
    file, lessons = read_for_batch(source, plate, rule), assay.lessons.get(rule.kind)
    return try_rule(rule, assay.diseases, file, plate, pool_size, lessons)
