"""Setting up a test: a new assay from a few facts, and the example that it is shown."""

from dataclasses import replace

from cgt_gui.errors import BadInput
from cgt_gui.lab.assays.assay import Assay, Volumes
from cgt_gui.lab.assays.lessons import Lessons
from cgt_gui.lab.assays.templates import STARTING_RULES, TEMPLATES
from cgt_gui.lab.importing.choosing import pointed_roles, starting_roles
from cgt_gui.lab.importing.habits import as_taught
from cgt_gui.lab.importing.inquiry import UnknownQuestion
from cgt_gui.lab.importing.role_doubts import check_chosen, unclear_reads
from cgt_gui.lab.importing.roles import Role
from cgt_gui.lab.measurements import Kind, ResultsFile
from cgt_gui.lab.plates.formats import PLATE_96, PLATE_FORMATS, TUBES, PlateFormat
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.teaching import Example, OtherKit, Teaching
from cgt_gui.readers.source import SourceFile
from cgt_gui.wording import listed
from cgt_gui.workflow.teaching import look_at_example, read_example

# An example is called as single samples are, by the kit's own cutoffs.
_STAGE = Stage.RETESTS
_VALUES = {Kind.CT: "Ct values", Kind.SIGNAL: "signals", Kind.CALL: "verdicts"}


def new_assay(
    name: str, looks_for: str, kind: Kind, max_pool: int, test_ul: float, tube_ul: float | None
) -> Assay:
    """An assay that has all but its reads and cutoffs. An analyser's tests run in tubes."""
    return replace(
        TEMPLATES[0],
        name=name.strip(),
        looks_for=looks_for.strip(),
        test=STARTING_RULES[kind],
        max_pool=max_pool,
        is_max_pool_given=True,
        volumes=Volumes(retest_ul=test_ul, tube_ul=tube_ul, test_ul=test_ul),
        plate_key=TUBES.key if kind is Kind.CALL else None,
    )


def open_example(
    assay: Assay, source: SourceFile, said: Teaching
) -> tuple[ResultsFile, dict[str, Role]]:
    """An example's reads, and the roles to start from. A run of another kit is refused."""
    rule = assay.test
    plate = PLATE_FORMATS.get(assay.plate_key or "", TUBES)
    file = read_example(assay, _STAGE, source, said, plate)
    file = as_taught(file, rule, assay.lessons.get(rule.kind, Lessons()))
    is_told = rule.kind is not Kind.CALL
    if is_told:
        file = replace(file, verdicts=())
    reads = (*file.reads, *file.verdicts)
    kinds = {rule.kind if is_told and not read.kind_is_stated else read.kind for read in reads}
    if rule.kind not in kinds:
        raise BadInput(
            f"{source.name} holds {listed(_VALUES[kind] for kind in sorted(kinds))}, "
            f"but this test gives {_VALUES[rule.kind]}.",
            "Choose a run of this kit, or correct the kind of test.",
        )
    roles = pointed_roles(file, rule) if said.pointer else starting_roles(file, rule)
    names = [read.name for read in reads]
    if lacking := [name for name in roles if name not in names]:
        raise OtherKit(
            f"{source.name} lacks {listed(lacking)}, which the assay needs.",
            f"It has {listed(names, 12)}. Choose a run of this kit.",
        )
    unclear = unclear_reads(file, rule)
    return file, {name: Role.NOT_USED for name in names if name not in unclear} | roles


def plate_of(file: ResultsFile) -> PlateFormat:
    """The smallest format that has all of a file's wells. Tubes, if it names none."""
    reads = (*file.reads, *file.verdicts)
    wells = {each.well for read in reads for each in read.measurements if each.well}
    if not wells:
        return TUBES
    fitting = (plate for plate in PLATE_FORMATS.values() if wells <= plate.positions.keys())
    return next(fitting, PLATE_96)


def study(assay: Assay, file: ResultsFile, said: Teaching) -> Example:
    """What an assay would learn. Answers to questions that other roles raised are left out."""
    check_chosen(file, assay.test, said.roles)
    plate = plate_of(file)
    if plate.has_wells:
        assay = replace(assay, plate_key=plate.key)
    try:
        return look_at_example(assay, _STAGE, file, said, plate)
    except UnknownQuestion as error:
        answers = {key: each for key, each in said.answers.items() if key not in error.ids}
        return look_at_example(assay, _STAGE, file, replace(said, answers=answers), plate)
