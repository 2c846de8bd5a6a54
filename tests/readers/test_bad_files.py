"""Files that are missing, foreign, huge or damaged raise the bad-input error, and no other."""

import contextlib
import io
import random
import zipfile
from pathlib import Path

import pytest

from cgt_gui.errors import BadInput
from cgt_gui.readers.cells import load_sheets
from cgt_gui.readers.designs import read_design
from cgt_gui.readers.results import read_results
from cgt_gui.readers.sample_lists import read_samples
from cgt_gui.readers.source import MAX_BYTES, SourceFile, open_file
from tests.readers.files import grid, refusal, repacked, sentences, signals, table, workbook

ROWS = [["Well", "Sample", "Target", "Ct"], *([f"A{n}", f"P{n}", "N", 20 + n] for n in range(1, 9))]
BOOK = workbook({"Results": ROWS})
OLD_CONTAINER = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def archive(name, pieces):
    data = io.BytesIO()
    with (
        zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed,
        packed.open(name, "w") as part,
    ):
        for piece in pieces:
            part.write(piece)
    return data.getvalue()


def test_files_that_cannot_be_opened(tmp_path):
    (tmp_path / "empty.csv").touch()
    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(MAX_BYTES + 1)
    assert "no file" in refusal(tmp_path / "gone.csv", open_file)
    assert "is a folder" in refusal(tmp_path, open_file)
    assert "is empty" in refusal(tmp_path / "empty.csv", open_file)
    assert "over 50 MB" in refusal(tmp_path / "huge.csv", open_file)


def test_a_file_locked_by_another_program(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "open", locked)
    assert "cannot be opened" in refusal(tmp_path / "open in Excel.xlsx", open_file)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b" \r\n,,\r\n", "is empty"),
        (workbook({"Sheet": []}).data, "is empty"),
        (b"%PDF-1.7 ...", "a PDF"),
        (b"\x89PNG\r\n", "a picture"),
        (bytes(range(256)), "neither text nor an Excel workbook"),
        (b"<html><p>Dear colleague</p></html>", "a web page with no table"),
        (b"<html><table><tr><td>A1", "damaged or cut short"),
        (archive("word/document.xml", [b"<a/>"]), "another program's document"),
        (BOOK.data[:-200], "damaged or cut short"),
        (OLD_CONTAINER, "damaged or cut short"),
        (table(ROWS, encoding="utf-16").data[:-1], "damaged or cut short"),
        (OLD_CONTAINER + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"1\n" * 1_100_000, "millions of cells"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_refusals_name_their_cause(data, cause):
    assert cause in refusal(SourceFile("run.xlsx", data))


def test_a_workbook_that_unpacks_to_too_much():
    data = archive("xl/workbook.xml", [bytes(2**20)] * 501)
    assert "unpacks to over 500 MB" in refusal(SourceFile("run.xlsx", data))


@pytest.mark.parametrize("far_cell", [b"XFD1048576", b"D1048576", b"ZZZZZ9"])
def test_a_workbook_that_spans_an_absurd_range(far_cell):
    source = repacked(BOOK, lambda _, data: data.replace(b'r="D9"', b'r="%s"' % far_cell))
    assert "millions of cells" in refusal(source)


def test_formatting_far_out_is_harmless():
    far = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    source = repacked(BOOK, lambda _, data: data.replace(b"</sheetData>", far))
    assert len(load_sheets(source)[0].rows) == len(ROWS)


def test_cells_keep_their_true_places():
    (sheet,) = load_sheets(workbook({"Far": [[], ["", "", " x ", 2.0, 0.25, True]]}))
    assert [sheet.text(1, at) for at in range(-1, 7)] == ["", "", "", "x", "2", "0.25", "TRUE", ""]


def damage(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 4)):
        at = chance.randrange(len(data) + 1)
        junk = chance.choice([b"", b'"', b"\n", b",", b"\t", b"99", b"A", chance.randbytes(2)])
        data[at : at + chance.choice([0, 1, 2, 40])] = junk
    return bytes(data[: chance.choice([None, None, chance.randrange(len(data) + 1)])])


def count_refusals(sources):
    """Any error but the bad-input one fails the test."""
    tries = successes = 0
    for source in sources:
        for reader in (read_results, read_samples, read_design):
            tries += 1
            with contextlib.suppress(BadInput):
                reader(source)
                successes += 1
    return tries - successes


@pytest.mark.parametrize(
    "source",
    [
        table(ROWS),
        table(grid(signals()), "\t", "utf-16"),
        table(grid(signals(), "<>"), ";"),
        table([["ID", "P1", "P2"], ["S1", 1, 0], ["S2", 0, 1]]),
        BOOK,
    ],
)
def test_damaged_bytes(source):
    chance = random.Random(1)
    assert count_refusals(SourceFile("run", damage(source.data, chance)) for _ in range(120))


def test_damage_inside_a_workbook():
    chance = random.Random(2)

    def change(_, data):
        return damage(data, chance) if chance.random() < 0.2 else data

    assert count_refusals(repacked(BOOK, change) for _ in range(120))


def test_a_damaged_old_workbook(shared):
    data = (shared / "exports/qpcr/steponeplus-omitted-and-unused.xls").read_bytes()
    chance = random.Random(3)

    def overwritten():
        changed = bytearray(data)
        for _ in range(20):
            changed[chance.randrange(len(data))] = chance.randrange(256)
        return SourceFile("run.xls", bytes(changed))

    assert "damaged or cut short" in refusal(SourceFile("run.xls", data[: len(data) // 2]))
    assert count_refusals(overwritten() for _ in range(20))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Проба 1", "cp1251"),
        ("样品1", "gbk"),
        ("サンプル1", "cp932"),
        ("검체1", "cp949"),
        ("Süd", "cp850"),
    ],
)
def test_another_code_page_is_named_rather_than_garbled(name, encoding, monkeypatch):
    def saved(*rows):
        return table(rows, encoding=encoding)

    samples = saved(["Sample ID"], [name], ["K-2"])
    monkeypatch.setattr("locale.getencoding", lambda: "cp1252")
    with pytest.raises(BadInput, match="text encoding"):
        read_samples(samples)
    with pytest.raises(BadInput, match="text encoding"):
        read_design(saved(["Sample", "P1", "P2"], [name, 1, 0], ["K-2", 0, 1]))
    (read,) = read_results(saved(["Well", "Sample", "Ct"], ["A1", name, 24.5])).reads
    assert read.measurements[0].value == 24.5 and "text encoding" in sentences(read)[0]
    assert read_results(saved([name], ["Well", "Ct"], ["A1", 24.5])).reads[0].remarks == ()

    monkeypatch.setattr("locale.getencoding", lambda: encoding)
    assert read_samples(samples)[0].id == name


def test_western_names_are_not_taken_for_garbled_ones():
    names = ["Conceição", "Jääskeläinen", "Þórður", "O’Brien – 5 µL", "Größe 37 °C", "„Süd“"]
    source = table([["Sample ID"], *([name] for name in names)], encoding="cp1252")
    assert [sample.id for sample in read_samples(source)] == names
