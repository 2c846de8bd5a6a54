"""A good file of each shape, as rows, with what each well or name truly has."""

from dataclasses import dataclass, field

from tests.readers.files import LETTERS, grid, lines

U = "Undetermined"
WELLS = [f"{letter}{number}" for letter in LETTERS[:8] for number in range(1, 13)]
NUMBERS = list(range(1, 13))


@dataclass
class Good:
    rows: list[list]
    truth: dict[str, dict[str, float | None]]
    """For each target, each place's value. No two numbers are the same."""
    wells: dict[str, str] = field(default_factory=dict)
    """The well of each name, where the file has both."""


def cts(chance, places, targets=("N", "RP")):
    numbers = iter(chance.sample(range(15_001, 38_000, 10), len(places) * len(targets)))
    return {
        target: {
            place: None if target == "N" and at % 3 else next(numbers) / 1000
            for at, place in enumerate(places)
        }
        for target in targets
    }


def ods(chance, targets=("450",)):
    numbers = iter(chance.sample(range(501, 39_000, 10), len(WELLS) * len(targets)))
    return {target: {well: next(numbers) / 10_000 for well in WELLS} for target in targets}


def cell(value, none=U):
    return none if value is None else value


def long_list(chance, plate):
    truth = cts(chance, WELLS[:10])
    rows = [
        [w, f"Pool {n}", t, cell(truth[t][w])] for n, w in enumerate(WELLS[:10], 1) for t in truth
    ]
    wells = {name: well for well, name, *_ in rows}
    return Good(
        [["Plate name", plate], [], ["Well", "Sample", "Target", "Ct"], *rows], truth, wells
    )


def wide_list(chance, plate):
    truth = cts(chance, WELLS[:10])
    rows = [[well, cell(truth["N"][well]), truth["RP"][well]] for well in WELLS[:10]]
    return Good([[plate], ["Well", "Ct N", "Ct RP"], *rows], truth)


def numbered_list(chance, plate):
    truth = cts(chance, WELLS[:15], ["N"])
    rows = [[number, cell(truth["N"][well])] for number, well in enumerate(WELLS[:15], 1)]
    return Good([["Plate type", 96], ["Plate name", plate], ["Well", "Ct"], *rows], truth)


def run_file(chance, plate):
    truth = cts(chance, WELLS[:15])
    rows = [["Session Name", plate], ["Well", "Sample Name", "Detector", "Task", "Ct", "Avg Ct"]]
    for number, well in enumerate(WELLS[:15]):
        for target in truth:
            rows.append(
                [number, f"K{number}x", target, "Target", cell(truth[target][well], 40.0), ""]
            )
            rows.append(["Rn values", 5.25, 5.5, 5.75, 6.25, 6.5, 6.75, 7.25])
    return Good(rows, truth, {f"K{number}x": well for number, well in enumerate(WELLS)})


def named_list(chance, plate):
    truth = cts(chance, [f"Pool {number}" for number in range(1, 9)], ["N"])
    return Good([[plate], ["Pool", "Ct"], *([k, cell(v)] for k, v in truth["N"].items())], truth)


def table_for_each_dye(chance, plate):
    truth, rows = cts(chance, WELLS[:6]), [["Plate Name", plate]]
    for target, values in truth.items():
        rows += [[f"Target Dye [{target}] parameters:"], ["DF3 = 1"]]
        rows.append(["Location", "Well", "CN", "Ct", "FCN", "MR"])
        for number, (well, value) in enumerate(values.items(), 1):
            rows.append([well, number, cell(value, -1), cell(value, -1), 20.25 + number, 0.25])
    return Good(rows, truth)


def cartridges(chance, plate):
    truth, rows = cts(chance, ["P-1", "P-2", "P-3", "P-4"]), []
    for name, value in truth["N"].items():
        rows += [["RESULT TABLE"], ["Sample ID", name], ["Assay", plate]]
        rows += [["Test Result", "Virus POSITIVE" if value else "Virus NEGATIVE"], []]
        rows += [["Analyte Result"], ["Analyte Name", "Ct", "EndPt", "Analyte Result"]]
        rows.append(["N", cell(value, 0.0), 300 if value else 1, "POS" if value else "NEG"])
        rows += [["RP", truth["RP"][name], 200, "NA"], [], ["Errors"], ["<None>"], []]
    return Good(rows, truth)


def calls_beside_cts(chance, plate):
    truth = cts(chance, WELLS[:8])
    rows = [["Well", "Name", "Type", "FAM", "", "HEX", "", "Auto Interpretation"]]
    rows.append(["", "", "", "N", "C(t)", "RP", "C(t)", ""])
    for well, value in truth["N"].items():
        own = ["+", value] if value else ["-", "N/A"]
        rows.append([well, "", "SAMPLE", *own, "+", truth["RP"][well], "Virus" if value else "-"])
    return Good([[plate], *rows], truth)


def wells_across(chance, plate):
    truth = ods(chance, ("450", "620"))
    rows = [[target, *values.values()] for target, values in truth.items()]
    return Good([[plate], ["Well", *WELLS], *rows], truth)


def lettered_grid(chance, plate):
    truth = ods(chance)
    return Good([[plate], *grid(truth["450"], "OD450")], truth)


def grids_of_cts(chance, plate):
    truth, rows = cts(chance, WELLS), [[plate], []]
    for target, values in truth.items():
        rows += [[f"Ct {target}"], *grid({well: cell(v) for well, v in values.items()}), []]
    return Good(rows, truth)


def turned_grid(chance, plate):
    truth = ods(chance)
    return Good([[plate], *map(list, zip(*grid(truth["450"], "OD450"), strict=True))], truth)


def unlettered_grid(chance, plate):
    truth = ods(chance)
    opening = ["Plate:", plate, 1.3, "PlateFormat", "Endpoint", "Absorbance", "Raw", "FALSE", 1]
    opening += [*[""] * 5, 1, 450, 1, 12, 96, 1, 8]
    rows = [["", "" if at else 23.1, *line] for at, line in enumerate(lines(truth["450"]))]
    heading = ["", "Temperature(°C)", *NUMBERS]
    return Good([["##BLOCKS= 1"], opening, heading, *rows, [], ["~End"]], truth)


def bare_grid(chance, plate):
    truth = ods(chance)
    return Good([[plate], *lines(truth["450"])], truth)


SHAPES = [
    *(long_list, wide_list, numbered_list, run_file, named_list),
    *(table_for_each_dye, cartridges, calls_beside_cts, wells_across),
    *(lettered_grid, grids_of_cts, turned_grid, unlettered_grid, bare_grid),
]
