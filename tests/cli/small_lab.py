"""A small batch, worked through `cgt`."""

import openpyxl

from tests.labwork import read_csv, true_cts, write_csv

NONE = "Undetermined"
RETESTS = {"A1": NONE, "B1": 24.0, "C1": NONE, "D1": NONE, "E1": NONE, "F1": 20.0}


class Lab:
    """A batch of 12 in simple pools of 4: A1, B1, C1; controls in D1 (negative) and E1."""

    def __init__(self, cgt, folder):
        self.cgt, self.folder = cgt, folder
        self.status = self.new("B")
        self.wells = true_cts(self.status, ["S2"])

    def new(self, name, *more):
        design = ("--family", "dorfman", "--pool-size", 4, "--prevalence", "5%")
        return self.cgt("new", name, "--count", 12, *design, *more, "--json").json

    def run(self, rows, *options, command="import", batch="B"):
        return self.cgt(
            command, batch, write_csv(self.folder / "run.csv", rows), *options, "--json"
        )

    def named(self, names, wells=None):
        wells = (wells or self.wells).items()
        return [
            ["Well", "Sample", "Target", "Ct"],
            *([w, names.get(w, ""), "N", ct] for w, ct in wells),
        ]

    def retest_wells(self):
        self.cgt("retest", "B", "-o", self.folder / "list.csv")
        return {
            row["Sample ID"]: (row["Retest plate"], row["Retest well"])
            for row in read_csv(self.folder / "list.csv")
        }


def results(status):
    return [pool["result"] for pool in status["pools"]]


def checks(status):
    """The samples of each `check` finding, by its code."""
    return {f["code"]: f["samples"] for f in status["findings"] if f["severity"] == "check"}


def warns(status, words):
    return any(words in warning for warning in status["warnings"])


def fill_in(path, answers):
    workbook = openpyxl.load_workbook(path)
    for plate, _, name, result in workbook["Results"].iter_rows(min_row=6):
        result.value = answers(plate.value, name.value)
    workbook.save(path)
    return path
