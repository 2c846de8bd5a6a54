"""A LightCycler 96 writes a Cq for every curve, and its calls in other parts of the file."""

import pytest

from cgt_gui.lab.measurements import Call
from tests.readers.containers import zipped
from tests.readers.files import refusal, values


def run_file(cq, call, excluded="false", analysis="", without=""):
    """A1 is a plain positive, and A2 has this Cq and call."""

    def part(first, second, before="", after=""):
        reactions = f'<react id="1">{first}</react><react id="2">{second}</react>'
        run = f'<experiment id="e"><run id="r">{before}{reactions}</run></experiment>'
        return f'<rdml xmlns="urn:part">{run}{after}</rdml>'

    data = '<data><tar id="FAM@N"/>{}</data>'.format
    graph = '<factGraph id="{}" targetId="FAM@N">{}</factGraph>'.format
    plate = "<pcrFormat><rows>8</rows><columns>12</columns></pcrFormat>"
    parts = {
        "rdml_data.xml": part(data("<cq>24.2</cq>"), data(cq and f"<cq>{cq}</cq>"), plate),
        "calculated_data.xml": part(
            graph("g1", "<call>Positive</call>"),
            call and graph("g2", f"<call>{call}</call>"),
            after=f"<analysis><row><graphId>g2</graphId>{analysis}</row></analysis>",
        ),
        "app_data.xml": part(graph("g1", ""), graph("g2", f"<isExcluded>{excluded}</isExcluded>")),
    }
    return zipped("run.lc96p", {name: xml for name, xml in parts.items() if name != without})


@pytest.mark.parametrize(
    ("source", "value"),
    [
        (run_file(29.57, "Positive"), 29.57),
        (run_file(29.57, "Negative"), None),
        (run_file(100, "Negative", analysis="<call>Negative</call><editedCall/>"), None),
        (run_file(29.57, "Invalid"), Call.INVALID),
        (run_file(29.57, "Uncertain"), Call.INVALID),
        (run_file(29.57, ""), Call.INVALID),
        (run_file("", "Positive"), Call.INVALID),
        (run_file("0", "Positive"), Call.INVALID),
        (run_file(29.57, "Negative", excluded="true"), Call.INVALID),
        (run_file(29.57, "Negative", analysis="<call>Positive</call>"), Call.INVALID),
        (run_file(29.57, "Negative", analysis="<editedCall>Positive</editedCall>"), Call.INVALID),
    ],
)
def test_the_instruments_call_decides(source, value):
    assert values(source) == {"A1": 24.2, "A2": value}


def test_its_cq_values_are_nothing_without_the_calls():
    source = run_file(29.57, "Negative", without="calculated_data.xml")
    assert "not yet analysed" in refusal(source)
