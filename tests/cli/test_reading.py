import pytest


@pytest.fixture
def read(cgt, tmp_path):
    def run(content, *options):
        path = tmp_path / "file.csv"
        path.write_text(content, encoding="utf-8")
        return cgt("read", path, *options)

    return run


def test_reads_as_json(read, own_database):
    (found,) = read("Well,Target,Ct\nA01,N,20.5\nA02,N,No Ct\nA03,N,\n", "--json").json["reads"]
    assert found == {
        "name": "N",
        "kind": "ct",
        "values": {"A1": 20.5, "A2": None, "A3": "invalid"},
        "flags": {},
        "preselected": True,
        "origin": "rows 2 to 4",
        "warnings": [],
    }
    assert not own_database.exists()


def test_reads_for_people(read):
    assert read("Well,Ct\n25,20.5\n26,0\n", "--plate", "384").out.splitlines() == [
        "Ct: 2 ct values, rows 2 to 3 (preselected)",
        "  B1    20.5",
        "  B2    no amplification",
    ]


def test_names_are_the_keys_where_wells_repeat(read):
    rows = "1,A1,Pool 1,+\n1,B1,Negative control,-\n2,A1,Pool 2,-\n2,B1,Negative control,+\n"
    answer = read(f"Pooling batch,Monday\nPlate,Well,Pool,Result\n{rows}", "--json").json
    assert answer["batch"] == "Monday"
    assert answer["reads"][0]["values"] == {
        "Pool 1": "positive",
        "Negative control": "negative",
        "Pool 2": "negative",
        "Negative control (plate 2, B1)": "positive",
    }


def test_flags_stand_beside_what_the_cells_say(read):
    content = "Well,Ct,Amp Status,NOSIGNAL\nA1,Undetermined,Inconclusive,Y\nA2,25,,N\n"
    (found,) = read(content, "--json").json["reads"]
    assert found["values"] == {"A1": None, "A2": 25}
    assert found["flags"] == {"A1": "Inconclusive; NOSIGNAL"}
    assert "  A1    no amplification  (Inconclusive; NOSIGNAL)" in read(content).out


def test_replicates_have_keys_of_their_own(read):
    (found,) = read("Pool,Ct\nX,20\nX,20\nX (2),31\nX,-\n", "--json").json["reads"]
    assert found["values"] == {"X": 20, "X (2)": 20, "X (2) (2)": 31, "X (3)": None}


def test_a_sample_list(read):
    content = "Ours,Theirs\nK-1,007\nK-2,008\n"
    unclear = read(content, "--as", "samples")
    assert (unclear.code, "--id-column" in unclear.err) == (1, True)
    answer = read(content, "--as", "samples", "--id-column", "theirs", "--json").json
    assert answer["samples"][0] == {
        "id": "007",
        "rack": "",
        "position": "",
        "extras": {"Ours": "K-1"},
    }


def test_a_design(read):
    assert read("ID,X,Y\nS1,1,0\nS2,1,1\n", "--as", "design").out.splitlines() == [
        "2 samples in 2 pools",
        "  X: S1, S2",
        "  Y: S2",
    ]


def test_a_refusal_gives_cause_and_remedy(read):
    run = read("Pool,Result\n1,maybe\n", "--json")
    assert (run.code, run.out) == (1, "")
    assert run.err.splitlines() == [
        "“maybe” is not a known result (1, row 2).",
        "Write positive, negative, inconclusive or invalid there, or teach the assay the word.",
    ]
