"""The self-check's cases. Each answer was worked out by hand, or is the paper's."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

from cgt_gui.lab.assays.assay import Assay
from cgt_gui.lab.assays.cutoffs import Cutoffs, Threshold
from cgt_gui.lab.assays.lots import Lot
from cgt_gui.lab.assays.rule import Rule, Target
from cgt_gui.lab.checks.findings import unconfirmed
from cgt_gui.lab.importing.placing import Destination
from cgt_gui.lab.importing.settling import RuleChoices
from cgt_gui.lab.laboratory import Laboratory
from cgt_gui.lab.lims import LimsFormat
from cgt_gui.lab.measurements import Kind
from cgt_gui.lab.preparing import FileImport
from cgt_gui.lab.records.papers import Paper
from cgt_gui.lab.records.verdicts import State
from cgt_gui.lab.samples import Sample
from cgt_gui.lab.stages import Stage
from cgt_gui.lab.state.batch import Batch
from cgt_gui.pooling.dilution import Dilution
from cgt_gui.pooling.outlook import outlook
from cgt_gui.pooling.planner import plan
from cgt_gui.pooling.request import Family, Request
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.results import read_results
from cgt_gui.readers.sample_lists import read_samples
from cgt_gui.readers.source import SourceFile, open_file
from cgt_gui.resource_files import resource
from cgt_gui.store.store import Store
from cgt_gui.workflow.amending import add_late_tubes
from cgt_gui.workflow.bench_files import BenchFile, Choices
from cgt_gui.workflow.exports import Export, PageOptions
from cgt_gui.workflow.laboratory import save_laboratory
from cgt_gui.workflow.planning import BatchRequest, assess_own, draw_up
from cgt_gui.workflow.proposal import accept
from cgt_gui.workflow.reporting import lims_report, release
from cgt_gui.workflow.results import propose_import
from cgt_gui.workflow.sending import send
from cgt_gui.writers.tables import Cell, Table

# The pools go into A1 to D1, the negative control into E1 and the positive into F1.
_DESIGN = b"""Sample,Top,Bottom,Left,Right
001,1,0,1,0
002,1,0,0,1
003,0,1,1,0
004,0,1,0,1
"""
_RULE = Rule(Kind.CT, (Target("N"),), Cutoffs(Threshold("<=", 38)))
_NONE = "Undetermined"
_SECOND_IS_POSITIVE = {"A1": "28", "B1": _NONE, "C1": _NONE, "D1": "28", "E1": _NONE, "F1": "22"}
_ALL_NEGATIVE = _SECOND_IS_POSITIVE | {"A1": _NONE, "D1": _NONE}
_KITS_OWN = replace(_RULE, allows_for_dilution=True)
_ELISA = Rule(
    Kind.SIGNAL,
    (Target("N OD"),),
    Cutoffs(Threshold(">=", 0.4)),
    formula="(S - NC) / (PC - NC)",
    valid=("PC > 0.35",),
)
_ODS = {"A1": "0.51", "B1": "0.49", "C1": "0.1", "D1": "0.9", "E1": "0.1", "F1": "1.1"}


@dataclass(frozen=True)
class Case:
    """A question whose answer is known."""

    what: str
    expected: object
    find: Callable[[Path], object]
    """Is given an empty folder to work in."""


def _simple_pools(_: Path) -> float:
    request = Request(1001, 0.027, family=Family.DORFMAN, pool_size=7)
    return round(plan(request).expected_tests, 1)


def _recommended(_: Path) -> tuple[float, int]:
    found = plan(Request(1000, 0.027))
    return round(found.lower_bound, 2), round(found.expected_tests)


def _risks_and_rules(_: Path) -> object:
    request = Request(7, 0, parts=((0, 2, 4, 6), (1, 3))).with_risks([0.01] * 6 + [0.7])
    found = plan(request)
    return found.design.pools, round(found.expected_tests, 2)


def _dilution(_: Path) -> float:
    request = Request(3000, 0.001, dilution=Dilution((37,), 37), family=Family.DORFMAN, pool_size=3)
    return round(outlook(plan(request).design, request).missed, 1)


def _values(source: SourceFile) -> dict[str | None, object]:
    (read,) = read_results(source).reads
    return {
        each.well: each.value if isinstance(each.value, float | None) else str(each.value)
        for each in read.measurements
    }


def _text_file(_: Path) -> object:
    text = "Well;Target;Ct\r\nA01;N;24,5\r\nB01;N;Undetermined\r\n"
    return _values(SourceFile("run.txt", text.encode("utf-16")))


def _grid(_: Path) -> object:
    from cgt_gui.writers.workbook import workbook_bytes

    rows: list[list[Cell]] = [
        [letter, *(row + column / 100 for column in range(1, 13))]
        for row, letter in enumerate("ABCDEFGH")
    ]
    table = Table("OD", ["", *map(str, range(1, 13))], rows)
    values = _values(SourceFile("plate.xlsx", workbook_bytes([table])))
    return len(values), values["A1"], values["C7"], values["H12"]


def _tested(
    folder: Path, cts: dict[str, str], rule: Rule = _RULE, lot: Lot | None = None
) -> tuple[Store, Batch]:
    store, design = Store(folder / "batches.sqlite3"), read_design(SourceFile("own.csv", _DESIGN))
    order = BatchRequest("Self-check", design.samples, Assay(), None, is_practice=True)
    batch = store.create(draw_up(order, assess_own(design, order.request)))
    heading = "Well,Target,Ct" if rule.kind is Kind.CT else "Well,Target,OD"
    lines = [heading, *(f"{well},N,{ct}" for well, ct in cts.items())]
    source = SourceFile("run.csv", "\n".join(lines).encode())
    where, choices = Destination(Stage.POOLS), RuleChoices.of(rule)
    job = FileImport(source.name, source.data, read_results(source), where, choices, lot=lot)
    accept(store, propose_import(store, batch, job))
    return store, store.load(order.name)


def _cleared(rule: Rule = _RULE, /, **changed_cts: str) -> Callable[[Path], object]:
    def find(folder: Path) -> list[str]:
        _, batch = _tested(folder, _SECOND_IS_POSITIVE | changed_cts, rule)
        return [batch.plan.sample_ids[sample] for sample in batch.samples_in(State.CLEARED)]

    return find


def _checks(lot: Lot | None = None, /, **changed_cts: str) -> Callable[[Path], object]:
    def find(folder: Path) -> list[str]:
        _, batch = _tested(folder, _SECOND_IS_POSITIVE | changed_cts, lot=lot)
        return [finding.code for finding in unconfirmed(batch)]

    return find


def _late_tube(folder: Path) -> str:
    store, batch = _tested(folder, _ALL_NEGATIVE)
    return str(add_late_tubes(store, batch, [Sample("005")]).verdicts[-1].state)


def _review(folder: Path) -> list[str]:
    store, batch = _tested(folder, _ALL_NEGATIVE)
    lab, both = Laboratory(requires_review=True), (batch, release(store, batch, "Reviewer"))
    return [str(Export(each, Paper.REPORT, PageOptions(), lab).paper) for each in both]


def _lims_file(folder: Path) -> bytes:
    store, batch = _tested(folder, _ALL_NEGATIVE)
    form = LimsFormat(words={State.CLEARED: "NEG"}, separator=";", has_headings=False)
    save_laboratory(store, Laboratory(lims=form))
    send(store, lims_report(store, batch, path := folder / "lims.csv"))
    return path.read_bytes()


def _retest_list(folder: Path, suffix: str) -> Path:
    store, batch = _tested(folder, _SECOND_IS_POSITIVE)
    path = folder / f"retests{suffix}"
    Export(batch, Paper.RETEST_LIST, PageOptions(), Laboratory()).save(store, path)
    return path


def _exported_ids(suffix: str, column: str) -> Callable[[Path], object]:
    def find(folder: Path) -> list[str]:
        source = open_file(_retest_list(folder, suffix))
        return [sample.id for sample in read_samples(source, column)]

    return find


def _pdf(folder: Path) -> bool:
    data = _retest_list(folder, ".pdf").read_bytes()
    return data.startswith(b"%PDF") and b"/FontFile" in data


def _protocol(folder: Path) -> int:
    store, batch = _tested(folder, _SECOND_IS_POSITIVE)
    send(store, BenchFile(batch, Choices("opentrons")).to_file(path := folder / "protocol.py"))
    return path.read_text(encoding="ascii").count("    (0, '")


CASES = (
    # 143 pools + 1,001 × (1 − 0.973⁷) retests
    Case("Planning: tests for 1,001 samples at 2.7% in pools of 7", 317.5, _simple_pools),
    Case("Planning: bound and tests for 1,000 samples at 2.7%", (239.27, 239), _recommended),
    # 2 pools + 2 samples alone + 3 × (1 − 0.99³) + 2 × (1 − 0.99²) retests
    Case(
        "Planning: two owners, one sample alone, and one at high risk",
        (((0, 2, 4), (1, 3)), 4.13),
        _risks_and_rules,
    ),
    # Three molecules in a pool of three leave none with the chance 1/e.
    Case("Planning: the share that pools of 3 miss at the detection limit", 0.4, _dilution),
    Case("Reading: UTF-16 text with decimal commas", {"A1": 24.5, "B1": None}, _text_file),
    Case(
        "Reading: an .xls list, in which a blank is invalid",
        {"A1": 24.5, "B1": None, "C1": "invalid"},
        lambda _: _values(open_file(resource("self-check/ct-values.xls"))),
    ),
    Case("Reading: an .xlsx grid's wells, then A1, C7 and H12", (96, 0.01, 2.07, 7.12), _grid),
    Case("Decoding: negative pools clear their samples", ["001", "003", "004"], _cleared()),
    Case("Decoding: a blank well clears no one", ["001", "003"], _cleared(B1="")),
    Case("Decoding: a failed control clears no one", [], _cleared(E1="30")),
    Case(
        "Decoding: the follow-up suspects a lone positive pool",
        ["003", "004"],
        _cleared(D1=_NONE),
    ),
    # A pool of 2 is delayed by one cycle.
    Case("Decoding: a pool at Ct 39 clears no one", ["001", "003"], _cleared(_KITS_OWN, B1="39")),
    Case(
        "Decoding: S/P 0.41 is positive, and 0.39 not",
        ["001", "003", "004"],
        _cleared(_ELISA, **_ODS),
    ),
    Case(
        "Decoding: a plate that breaks a validity rule",
        [],
        _cleared(_ELISA, **_ODS | {"F1": "0.3"}),
    ),
    Case("Decoding: a late tube is tested alone", "retest", _late_tube),
    Case("Findings: a clean run asks nothing", [], _checks()),
    Case("Findings: a Ct in a well that should be empty", ["stray-signal"], _checks(H12="25")),
    Case("Findings: an expired lot", ["expired-lot"], _checks(Lot("1", date(2000, 1, 31)))),
    Case("Report: before and after its release", ["provisional report", "report"], _review),
    Case(
        "Report: the file for a LIMS", b"001;NEG\r\n002;NEG\r\n003;NEG\r\n004;NEG\r\n", _lims_file
    ),
    Case(
        "Export: the retest workbook's IDs",
        ["002"],
        _exported_ids(".xlsx", "Retest list: Sample ID"),
    ),
    Case("Export: the retest CSV's IDs", ["002"], _exported_ids(".csv", "Sample ID")),
    Case("Export: a PDF is written, with its fonts", True, _pdf),
    Case("Export: transfers in a robot's protocol", 8, _protocol),
)
