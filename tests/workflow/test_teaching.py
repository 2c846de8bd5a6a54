"""What only the window does: pointing at an example's values, and keeping an import's answers."""

from dataclasses import replace

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.measurements import Kind, Pointer
from cgt_gui.lab.plates.formats import PLATE_96
from cgt_gui.lab.preparing import FileImport
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.teaching import Teaching
from cgt_gui.readers.results import read_results
from cgt_gui.readers.source import open_file
from cgt_gui.workflow import teaching
from cgt_gui.workflow.opening import open_store
from cgt_gui.workflow.proposal import accept
from cgt_gui.workflow.results import propose_import
from tests.cli.teaching_lab import TeachingLab, U, calls, grave

WELLS = ("A1", "B1", "C1", "D1", "E1")


@pytest.fixture
def lab(cgt, tmp_path):
    lab = TeachingLab(cgt, tmp_path)
    lab.assay()
    lab.batch()
    return lab


def plate(*cells):
    return [f"{well},{cell}" for well, cell in zip(WELLS, cells, strict=True)]


def test_a_table_that_speaks_is_pointed_at_once(lab, own_database):
    def sheet(*cts):
        return lab.write("Where,Ours", *plate(*cts), "", "Name,Outcome", "Hill Farm,negative")

    store, source = open_store(own_database), open_file(sheet(U, 25.13, U, U, 21.47))
    said = Teaching(answers={"table:name-outcome": "speaks"})
    assert teaching.teach(store, "Kit", Stage.POOLS, source, said, PLATE_96).needs_pointing
    said = Teaching(pointer=Pointer("Text", 1, 1, Kind.CT, 0))
    assert not teaching.teach(store, "Kit", Stage.POOLS, source, said, PLATE_96).needs_pointing
    status = lab.json("import", "B", sheet(U, U, 28.91, U, 22.03))
    assert (calls(status), grave(status)) == (["negative", "negative", "positive"], [])


def test_an_imports_answers_are_kept_only_by_a_taught_assay(lab, own_database):
    file = lab.write("Well,Ct", *plate("flat", 25.13, U, U, 21.47))
    store, source = open_store(own_database), open_file(file)
    job = FileImport(source.name, source.data, read_results(source), Destination(Stage.POOLS))
    answered = replace(job, answers={"value:flat": "negative"})
    with pytest.raises(BadInput, match="not been shown a run"):
        proposal = propose_import(store, store.load("B"), answered)
        teaching.keep_answers(store, proposal, {"value:flat"})

    lab.teach(file)
    proposal = propose_import(store, store.load("B"), job)
    assert [question.id for question in teaching.open_questions(proposal)] == ["value:flat"]
    batch = accept(store, proposal)
    assert teaching.stored_source(store, proposal.event.run) == source
    teaching.keep_answers(store, propose_import(store, batch, answered), {"value:flat"})
    assert lab.questions(file) == []
