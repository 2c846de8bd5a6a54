"""One good file of any shape teaches an assay. Only what is new is asked about after that."""

import random
from dataclasses import dataclass, replace

import pytest

from tests.cli.teaching_lab import TeachingLab, U, calls, good_answer, grave

SEEDS = range(3)
SIGNALS = ("[test]", 'values = "signal"', 'positive = ">= 0.3"')
TUBES = ("--plate", "tubes", "--no-controls")
NEW_WORDS = ("Halted", "dried out", "Bubble", "see log", "XQ")
NEW_HEADINGS = ("Bench", "Comment", "Visual", "Extra")
SHAPES = {}


@dataclass(frozen=True)
class Well:
    well: str
    name: str
    ct: float | None
    od: float
    word: str = ""
    """What stands in place of its value."""
    note: str = ""
    """What stands beside it, in a column or a grid that only this day has."""

    def value(self, usual):
        return self.word or usual


@dataclass(frozen=True)
class Day:
    wells: list[Well]
    date: str
    operator: str
    heading: str = ""

    def table(self, headings, cells_of):
        yield headings + f",{self.heading}" * bool(self.heading)
        for well in self.wells:
            yield from (row + f",{well.note}" * bool(self.heading) for row in cells_of(well))

    def grids(self, title, value_of):
        yield from self._grid(title, {each.well: each.value(value_of(each)) for each in self.wells})
        if self.heading:
            yield from self._grid(self.heading, {each.well: each.note for each in self.wells})

    def _grid(self, title, cells):
        yield from ("", title, "," + ",".join(map(str, range(1, 13))))
        for row in "ABCDEFGH":
            yield ",".join([row, *(str(cells.get(f"{row}{n}", "")) for n in range(1, 13))])


def shape(assay=(), options=()):
    return lambda lines_of: SHAPES.setdefault(lines_of.__name__, (lines_of, assay, options))


@shape()
def row_for_each_target(day):
    def rows(w):
        rest = f"Verified,{day.operator} {w.well},{w.od}"
        yield f"{w.well},{w.name},N,{w.value(w.ct or U)},{rest}"
        yield f"{w.well},{w.name},RNase P,{U if w.name == 'NC' else round(26 + w.od, 2)},{rest}"

    yield from (f"Run date,{day.date}", "")
    yield from day.table("Well,Sample,Target,Ct,Status,Set up,Drift", rows)


@shape()
def column_for_each_target_with_blanks(day):
    def rows(w):
        yield f"{w.well},{w.value(w.ct or '')},{w.ct or ''},{round(26 + w.od, 2)},{day.date}"

    return day.table("Well,Ct E,Ct N,Ct Cy5,Extracted", rows)


@shape()
def the_labs_own_names(day):
    def rows(w):
        name = f"V{day.date[-2:]}-{int(w.od * 1000)}" if w.name.startswith("Pool") else w.name
        yield f"{w.well},{name},{w.value(w.ct or U)}"

    return day.table("Well,Sample,Ct", rows)


@shape()
def grid_of_cts(day):
    yield f"Plate number,{int(day.date[-2:]) + 20}"
    yield from day.grids("Ct", lambda w: w.ct or U)


@shape(SIGNALS)
def grid_under_the_days_title(day):
    return day.grids(f"Absorbance 450 nm {day.operator} {day.date}", lambda w: w.od)


@shape(SIGNALS)
def list_of_signals(day):
    return day.table("Well,OD450,OD620", lambda w: [f"{w.well},{w.value(w.od)},0.0{w.well[1]}1"])


@shape(SIGNALS)
def wells_across(day):
    yield ",".join(["Well", *(w.well for w in day.wells)])
    yield ",".join(["OD450", *(str(w.value(w.od)) for w in day.wells)])
    if day.heading:
        yield ",".join(["Comment", *(w.note for w in day.wells)])


@shape(options=TUBES)
def list_of_calls(day):
    def rows(w):
        yield f"{w.name},{w.value('Reactive' if w.ct else 'Clean')},{day.operator}"

    return day.table("Pool,Result,Read off by whom", rows)


@shape(("[test]", 'values = "signal"', 'positive = ">= 40"'), TUBES)
def quantities(day):
    def rows(w):
        load = f"{round(w.ct * 47)} copies/mL" if w.ct else "Target Not Detected"
        yield f"{w.name},{w.value(load)}"

    return day.table("Sample ID,Viral load", rows)


@shape(options=TUBES)
def cartridges(day):
    for w in day.wells:
        verdict = w.value(
            "MTB DETECTED LOW|RIF Resistance DETECTED" if w.ct else "MTB NOT DETECTED"
        )
        yield from (f"Sample ID,{w.name}", f"Test Result,{verdict}", f"Notes,{w.note}", "")
        yield from ("Analyte Name,Ct,Analyte Result", "SPC,25.1,PASS")
        yield from (f"rpoB,{w.ct or 0},{'POS' if w.ct else 'INVALID'}", "")


def a_day(lab, chance, name, options, positives):
    """A new batch of some size, its wells, and the calls that its pools should get."""
    status = lab.batch(name, 4 * chance.randint(4, 9), *options)
    reactive = chance.sample(range(1, len(status["pools"])), positives)
    tests = [(pool, at in reactive) for at, pool in enumerate(status["pools"])]
    tests += [(control, control["kind"] == "positive") for control in status["controls"]]
    wells = [
        Well(
            test["well"],
            test["name"],
            round(chance.uniform(20, 30), 2) if is_positive else None,
            round(chance.uniform(1, 2) if is_positive else chance.uniform(0.04, 0.09), 4),
        )
        for test, is_positive in tests
    ]
    day = Day(wells, f"2026-03-{chance.randint(10, 28)}", chance.choice(("Ann", "Bo", "Chidi")))
    truth = ["positive" if is_positive else "negative" for _, is_positive in tests]
    return day, truth[: len(status["pools"])]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("name", SHAPES)
def test_only_what_is_new_is_asked(cgt, tmp_path, name, seed):
    lab, chance = TeachingLab(cgt, tmp_path), random.Random(f"{name} {seed}")
    lines_of, assay, options = SHAPES[name]
    lab.assay(*assay)
    example, _ = a_day(lab, chance, "Monday", options, positives=seed)
    assert len(lab.teach_fully(lab.write(*lines_of(example)))) <= 3

    day, truth = a_day(lab, chance, "Tuesday", options, positives=2 - seed)
    file = lab.write(*lines_of(day))
    status = lab.json("import", "Tuesday", file)
    assert (lab.questions(file), calls(status), grave(status)) == ([], truth, [])

    for change in ("word", "note"):
        day, truth = a_day(lab, chance, change, options, positives=1)
        first, *others = day.wells
        first = replace(first, **{change: chance.choice(NEW_WORDS)})
        heading = chance.choice(NEW_HEADINGS) if change == "note" else ""
        file = lab.write(*lines_of(replace(day, wells=[first, *others], heading=heading)))
        status = lab.json("import", change, file)
        assert (calls(status), grave(status)) == (["invalid", *truth[1:]], ["open-question"])
        assert {sample["state"] for sample in status["samples"][:4]} == {"retest"}

        (question,) = status["questions"]
        status = lab.json("import", change, file, "--answer", good_answer(question))
        assert (calls(status), grave(status), status["questions"]) == (truth, [], [])
