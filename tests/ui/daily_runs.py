"""A lab's files from day to day, and batches that are taken through the window with them."""

from itertools import cycle

from cgt_gui.lab.measurements import Call
from cgt_gui.lab.stages import Stage
from cgt_gui.ui.results.import_dialog import ImportDialog
from cgt_gui.ui.wizard.wizard import BatchWizard
from tests.labwork import write_csv
from tests.ui.technician import click, dialog, drop, enter, pick_file, write

_drift = cycle(0.02 * step for step in range(20))  # so that no two runs are alike
EXAMPLE = [("A1", "X1", True), ("B1", "X2", False), ("C1", "X3", False), ("D1", "X4", False)]
EXAMPLE_CONTROLS = [("G12", "NC", False), ("H12", "PC", True)]


def qpcr(path, tests, statuses=None):
    """`tests` are wells, names and whether each is positive. No amplification is left blank."""
    rows, drift = [["Well", "Sample", "Target", "Ct", "Status"]], next(_drift)
    for well, name, is_positive in tests:
        status, is_control = (statuses or {}).get(well, "OK"), name in ("NC", "PC")
        name = name if is_control else ""
        rows.append([well, name, "N", round(26 + drift, 2) if is_positive else "", status])
        rows.append([well, name, "RNase P", "" if name == "NC" else round(24 + drift, 2), "OK"])
    return write_csv(path, rows)


def elisa(path, tests):
    rows, drift = [["Well", "OD 450", "OD 620", "Washer"]], next(_drift)
    for well, _, is_positive in tests:
        rows.append([well, round((1.2 if is_positive else 0.1) + drift, 3), 0.04, "Wash B"])
    return write_csv(path, rows)


def cartridges(path, tests):
    """A negative has probes that fail, as a real one does."""
    rows, drift = [], next(_drift)
    for _, name, is_positive in tests:
        verdict = "MTB DETECTED LOW||" if is_positive else "MTB NOT DETECTED||"
        rows += [["RESULT TABLE"], ["Sample ID", name], ["Assay", "TB"], ["Test Result", verdict]]
        rows += [[], ["Analyte Result"], ["Analyte Name", "Ct", "EndPt", "Analyte Result"]]
        rows.append(["SPC", round(25 + drift, 2), 200, "PASS"])
        rows += [["rpoB", 24, 200, "POS"] if is_positive else ["rpoB", 0, 0, "INVALID"], []]
    return write_csv(path, rows)


def odd_layout(path, tests):
    """No headings, and nothing that says which of its columns holds the results."""
    drift = next(_drift)
    rows = [[7, round((1.4 if hot else 0.1) + drift, 2), 3.5, well] for well, _, hot in tests]
    return write_csv(path, [["Kit 7", "", "", ""], *rows])


def tested(window, stage=Stage.POOLS):
    """What the open batch puts into each well, if S1 alone is positive."""
    batch = window.batch_view.batch
    plate_map, names = batch.ledger.stage(stage).plate_map, batch.plan.subject_names(stage)
    tests = []
    for subject, site in plate_map.sites.items():
        members = batch.plan.pools[subject] if stage is Stage.POOLS else [subject]
        tests.append((next(iter(site.wells), ""), names[subject], 0 in members))
    controls = plate_map.controls_on(1).items()
    return tests + [(well, each.name, each.expect is Call.POSITIVE) for well, each in controls]


def states(window):
    return "".join(verdict.state[0] for verdict in window.batch_view.batch.verdicts)


def plan_twelve(window=None):
    """Three pools of 4, in a new wizard or else in the one in front."""
    if window:
        yield click(window.new)
    wizard = dialog(BatchWizard)
    yield write(wizard.samples.count, 12)
    yield enter(wizard)
    yield write(wizard.assay.prevalence, 2)
    assert not wizard.assay.max_pool.isVisible()
    for _ in range(3):
        yield enter(wizard)


def previewing(window, path):
    yield drop(window, path)
    return dialog(ImportDialog)


def accept_unasked(window, path):
    """The daily import: the plate, a sentence, the lot and Accept."""
    preview = yield from previewing(window, path)
    assert not preview.questions.cards and not preview.findings.text, preview.findings.text
    assert not preview.chooser.isVisible() and not preview.effect.isVisible()
    yield click(preview.accept_button)


def retest_unasked(window, export, folder):
    yield click(window.batch_view.buttons.save_retests)
    yield pick_file(folder / f"{window.batch_view.batch.plan.name}.csv")
    yield from accept_unasked(window, export(folder / "alone.csv", tested(window, Stage.RETESTS)))
    assert states(window) == "pnnncccccccc"
