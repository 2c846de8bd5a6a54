"""A lab with one assay, Kit, whose batches have simple pools of four."""

U = "Undetermined"


class TeachingLab:
    def __init__(self, cgt, folder):
        self.cgt, self.folder, self.files = cgt, folder, 0

    def json(self, *words):
        return self.cgt(*words, "--json").json

    def refusal(self, *words):
        run = self.cgt(*words)
        assert run.code == 1, run.out
        return run.err

    def write(self, *lines, ending="csv"):
        self.files += 1
        path = self.folder / f"file-{self.files}.{ending}"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    def assay(self, *lines):
        self.json("assay", "add", self.write('name = "Kit"', "max_pool = 8", *lines, ending="toml"))

    def batch(self, name="B", count=12, *options):
        """By default the pools are in A1, B1 and C1, with the controls in D1 and E1."""
        design = ("--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)
        return self.json("new", name, "--count", count, "--assay", "Kit", *design, *options)

    def teach(self, file, *answers):
        return self.json("assay", "teach", "Kit", file, *(f"--answer={each}" for each in answers))

    def teach_fully(self, file):
        """Answer as a lab would that knows the run to be good. Returns the questions' ids."""
        asked, questions = [], self.teach(file)["questions"]
        while questions:
            assert not {q["id"] for q in questions} & set(asked), "asked twice"
            asked += [q["id"] for q in questions]
            questions = self.teach(file, *map(good_answer, questions))["questions"]
        return asked

    def questions(self, file):
        return [q["id"] for q in self.json("read", file, "--assay", "Kit")["questions"]]


def good_answer(question):
    return f"{question['id']}={'harmless' if 'harmless' in question['answers'] else 'negative'}"


def calls(status):
    return [pool["result"] for pool in status["pools"]]


def grave(status):
    return [each["code"] for each in status["findings"] if each["severity"] != "note"]
