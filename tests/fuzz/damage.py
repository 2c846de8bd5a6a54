"""A good file of any kind, damaged in its cells, its markup or its bytes."""

import re

from cgt_gui.readers.source import SourceFile
from tests.readers.containers import eds, excel_2003, ods, rdml, web_page
from tests.readers.files import repacked, table, workbook
from tests.readers.good_files import SHAPES

CELLS = [
    *("", "", "Well", "Ct", "Pool", "Result", "Sample ID", "Target", "Plate", "Cycle", "Comment"),
    *("Plate:", "Pooling batch", "Analyte Name", "Test Result", "Errors", "<>", "[Results]", "No."),
    *("A", "B", "H", "A1", "P24", "Q1", "B1 rpt", "Pool 2", "pos", "MTB NOT DETECTED", "N/A", "-"),
    *(
        0,
        1,
        2,
        12,
        40,
        -1,
        385,
        24.5,
        1e300,
        "1,234",
        "²",
        "٣",
        "1e999",
        "9" * 400,
        "a;b;c",
        "Page 1",
    ),
]
FORMATS = [
    "00000",
    '0"x',
    "#,##0.0#",
    "[>5]0;[<2]",
    "0%",
    "@@",
    ";;;",
    "[$€-407]0,",
    "0.0E+0",
    "\\",
]
JUNK = [b"", b'"', b"\n", b",", b"\t", b"<", b">", b"&", b"\x00", b"\xff", b"<!", b"</table>"]
NUMBERS = [b"", b"0", b"-1", b"2", b"99999", b"99999999999", b"1e999", b"nan", b"x", b"9" * 5000]
ATTRIBUTES = [
    *(b"rowspan", b"colspan", b"ss:Index", b"ss:MergeDown", b"ss:MergeAcross", b"ss:Span"),
    *(b"t:number-rows-repeated", b"t:number-columns-repeated", b"t:number-rows-spanned", b"hidden"),
]


def damaged_file(chance):
    source = _saved(_damaged_rows(_good_rows(chance), chance), chance)
    if chance.random() < 0.5:
        return source
    if source.data.startswith(b"PK") and chance.random() < 0.9:
        return repacked(
            source, lambda _, data: _damaged(data, chance) if chance.random() < 0.5 else data
        )
    return SourceFile(source.name, _damaged(source.data, chance))


def _good_rows(chance):
    samples = [["Sample ID", "Rack", "Position"], *([f"K-{n}", "R1", f"A{n}"] for n in range(1, 6))]
    own = [
        ["Pooling batch", "B"],
        [],
        ["Plate", "Well", "Pool", "Result"],
        [1, "A1", "Pool 1", "neg"],
    ]
    design = [["Sample", "P1", "P2"], ["S1", 1, 0], ["S2", 0, 1]]
    rows = []
    for _ in range(chance.choice([1, 1, 1, 2])):
        shape = chance.choice(SHAPES)(chance, "Monday").rows
        rows += chance.choice([samples, own, design, *[shape] * 9])
    return [list(row) for row in rows]


def _damaged_rows(rows, chance):
    for _ in range(chance.choice([0, 1, 2, 4, 12])):
        at = chance.randrange(min(len(rows), chance.choice([4, 400])))
        row, column = rows[at], chance.randrange(len(rows[at]) + 1)
        match chance.randrange(6):
            case 0:
                rows.insert(chance.randrange(len(rows)), list(row))
            case 1:
                rows[at] = chance.choices(CELLS, k=chance.randrange(5))
            case 2:
                del rows[at + 1 : at + chance.choice([2, 400])]
            case _:
                row[column : column + chance.randrange(3)] = chance.choices(
                    CELLS, k=chance.randrange(3)
                )
    return rows


def _saved(rows, chance):
    match chance.randrange(10):
        case 0:
            formats = {f"{chance.choice('ABC')}{n}": chance.choice(FORMATS) for n in range(1, 6)}
            return workbook({"Text": rows}, formats, hidden_rows=[chance.randint(1, 9)])
        case 1 | 2 | 3:
            return chance.choice([ods, excel_2003, web_page])(rows)
        case 4:
            cqs = ["", "<cq>24.5</cq>", "<cq>-1</cq>", "<cq/>", "<cq>31</cq><excl/>"]
            return rdml({chance.randint(1, 99): ("Water", chance.choice(cqs)) for _ in range(6)})
        case 5:
            cts = {chance.randrange(99): chance.choice([40.0, 24.5, ""]) for _ in range(6)}
            return eds(cts, chance.choice([None, "TYPE_8X12", "TYPE_6X8"]))
    return table(rows, chance.choice(",;\t"), chance.choice(["utf-8", "utf-16"]))


def _damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        spots = list(re.finditer(chance.choice([rb"\d+", rb"<[\w:-]+(?=>)", rb"[^<>]+"]), data))
        spot = chance.choice(spots) if spots else None
        if spot and spot[0].startswith(b"<"):
            new = b'%s %s="%s"' % (spot[0], chance.choice(ATTRIBUTES), chance.choice(NUMBERS))
            data = data[: spot.start()] + new + data[spot.end() :]
        elif spot and spot[0].isdigit():
            data = data[: spot.start()] + chance.choice(NUMBERS) + data[spot.end() :]
        else:
            at = chance.randrange(len(data) + 1)
            data = data[:at] + chance.choice(JUNK) + data[at + chance.choice([0, 1, 40, 10**6]) :]
    return data
