"""A batch under one of `../shared/kits`, worked through `cgt`."""

from tests.labwork import read_csv, write_csv

NONE = "Undetermined"


class KitLab:
    """Simple pools of 2, so that Pool 1 holds S1 and S2, Pool 2 holds S3 and S4, and so on."""

    def __init__(self, cgt, folder, kit, pools=4, name="B", options=()):
        self.cgt, self.folder, self.name = cgt, folder, name
        assay = cgt("assay", "add", kit, "--replace", "--json").json["name"]
        rows = [["Sample ID", "Owner"], *([f"S{n + 1}", "Farm"] for n in range(2 * pools))]
        samples = ("--samples", write_csv(folder / "samples.csv", rows), "--prevalence", "5%")
        design = ("--family", "dorfman", "--pool-size", 2, "--assay", assay, *options)
        self.status = cgt("new", name, *samples, *design, "--json").json

    def wells(self, tests, controls, stage="pools"):
        """Each well's values. A list gives a test's wells one by one; all else goes in each."""
        listed = self.status["controls" if stage == "pools" else "retest_controls"]
        sites = [test["wells"] for test in self.status[stage]]
        sites += [[each["well"] for each in listed if each["name"] == name] for name in controls]
        return {
            well: value
            for wells, given in zip(sites, [*tests, *controls.values()], strict=True)
            for well, value in zip(
                wells, given if isinstance(given, list) else [given] * len(wells), strict=True
            )
        }

    def file(self, wells):
        """A plate reader's list for numbers, and a qPCR machine's for a Ct by target."""
        if isinstance(next(iter(wells.values())), dict):
            rows = [[well, *pair] for well, cts in wells.items() for pair in cts.items()]
            return write_csv(self.folder / "run.csv", [["Well", "Target", "Ct"], *rows])
        return write_csv(self.folder / "run.csv", [["Well", "OD 450"], *wells.items()])

    def pools(self, tests, controls):
        file = self.file(self.wells(tests, controls))
        self.status = self.cgt("import", self.name, file, "--json").json
        return [pool["result"] for pool in self.status["pools"]]

    def retests(self, tests, controls):
        assert self.cgt("retest", self.name, "-o", self.folder / "list.csv").code == 0
        self.status = self.cgt("status", self.name, "--json").json
        file = self.file(self.wells(tests, controls, "retests"))
        self.status = self.cgt("confirm", self.name, file, "--json").json

    def report(self, column="Result"):
        assert self.cgt("report", self.name, "-o", self.folder / "report.csv").code == 0
        return " ".join(row[column] for row in read_csv(self.folder / "report.csv"))

    def failure(self):
        (text,) = (f["text"] for f in self.status["findings"] if f["code"] == "control-failed")
        return text
