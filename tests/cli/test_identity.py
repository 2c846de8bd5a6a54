"""A file is held to its batch by one rule, and a test is taken once in the whole lab."""

import pytest

from tests.labwork import ct_rows, true_cts, write_csv

NONE = "Undetermined"
SIMPLE = ("--count", 12, "--prevalence", "5%", "--family", "dorfman", "--pool-size", 4)
TUBES = ("--plate", "tubes")
TIMED = ["Sample ID", "Start time", "Result"]
MONDAYS = [[f"Pool {n}", f"2026-03-02 09:1{n}", "negative"] for n in (1, 2, 3)]


@pytest.fixture
def lab(cgt, tmp_path):
    class Lab:
        def new(self, name, *options):
            return cgt("new", name, *SIMPLE, *options, "--json").json

        def offer(self, name, rows, *options, command="import", file="run.csv"):
            return cgt(command, name, write_csv(tmp_path / file, rows), *options, "--json")

        def take(self, *arguments, **more):
            return self.offer(*arguments, **more).json

        def two_days(self, heading, mondays, todays, *options):
            """Tuesday's status, after an export that still holds what Monday took."""
            self.new("Monday", *TUBES)
            self.new("Tuesday", *TUBES)
            self.take("Monday", [*heading, *mondays], *options)
            return self.take("Tuesday", [*heading, *mondays, *todays], *options)

    return Lab()


def results(status):
    return [pool["result"] for pool in status["pools"]]


def grave(status):
    return [each["code"] for each in status["findings"] if each["severity"] != "note"]


def titled(title, status):
    if status["pools"][0]["well"]:
        return [["Batch", title], [], *ct_rows(true_cts(status, []))]
    return [["Batch", title], [], ["Sample ID", "Ct"], ["Pool 1", NONE]]


@pytest.mark.parametrize("options", [(), TUBES, ("--plate", "rotor-36"), ("--start-well", "A5")])
def test_a_title_is_believed_in_every_format_and_by_a_former_name(lab, cgt, options):
    lab.new("Monday", *options)
    ours = lab.new("Tuesday", *options)
    cgt("rename", "Monday", "Early")
    cgt("rename", "Tuesday", "Late")
    for title in ("Monday", "early", "Monday v2"):
        assert "belongs to the batch Early" in lab.offer("Late", titled(title, ours)).err
    assert results(cgt("status", "Late", "--json").json) == [None] * 3
    assert grave(lab.take("Late", titled("Tuesday", ours), file="Tuesday.csv")) == []


@pytest.mark.parametrize(("start", "findings"), [("A1", []), ("A5", ["misnamed-file"])])
def test_a_shared_plate_s_file_may_be_named_for_a_batch_that_fits_beside_it(
    lab, cgt, start, findings
):
    lab.new("Monday", "--start-well", start)
    ours = lab.new("Tuesday", "--start-well", "A5")
    cgt("rename", "Monday", "Early")
    title = "Tuesday" if findings else "Monday"
    assert grave(lab.take("Tuesday", titled(title, ours), file="Monday.csv")) == findings


def test_a_list_of_another_batch_s_samples_is_refused_with_that_batch_s_name(lab, cgt, tmp_path):
    ids = write_csv(tmp_path / "ids.csv", [["Sample ID"], *([f"K{n}"] for n in range(8))])
    cgt("new", "Monday", "--samples", ids, *SIMPLE[2:], *TUBES)
    lab.new("Tuesday", *TUBES)
    refusal = lab.offer("Tuesday", [["Sample ID", "Result"], ["K1", "negative"]], command="confirm")
    assert "a sample of Monday" in refusal.err


def cartridge(name, time, ct):
    lines = [["Sample ID", name], ["Start Time", time], ["Expiration Date", "01/01/30"], []]
    return [*lines, ["Analyte Name", "Ct"], ["N", ct], []]


@pytest.mark.parametrize(
    ("heading", "mondays", "todays"),
    [
        ([TIMED], MONDAYS, [["Pool 1", "2026-03-03 10:05", "positive"]]),
        (
            [["Date", "Time", "Sample ID", "Result"]],
            [["2.3.2026", f"9:1{n} AM", f"Pool {n}", "negative"] for n in (1, 2)],
            [["2.3.2026", "9:11 PM", "Pool 1", "positive"]],
        ),
        (
            [["Sample ID", "Test date", "Result"]],
            [[f"Pool {n}", "2 March 2026", "negative"] for n in (1, 2)],
            [["Pool 1", "3 March 2026", "positive"]],
        ),
        (
            [["Sample ID", "Ct"]],
            [["Pool 1", NONE], ["Pool 2", 31.27], ["Pool 3", NONE]],
            [["Pool 1", 25.12]],
        ),
        (
            [],
            [
                *cartridge("Pool 1", "03/02/26 09:11:07", 0),
                *cartridge("Pool 2", "03/02/26 09:12:00", 31.5),
            ],
            cartridge("Pool 1", "03/03/26 09:11:07", 25.1),
        ),
    ],
    ids=["time", "date and time", "day", "values", "cartridges"],
)
def test_yesterday_s_tests_are_left_out_with_a_note_and_today_s_are_taken(
    lab, heading, mondays, todays
):
    status = lab.two_days(heading, mondays, todays)
    assert (results(status), grave(status)) == (["positive", None, None], [])
    assert any("earlier tests of Monday" in each["text"] for each in status["findings"])


def test_rows_that_name_another_batch_are_left_out_beside_rows_that_name_ours(lab):
    lab.new("Monday", *TUBES)
    lab.new("Tuesday", *TUBES)
    rows = [["Sample ID", "Batch", "Result"], ["Pool 2", "Monday", "negative"]]
    assert "batch Monday" in lab.offer("Tuesday", [*rows, ["Pool 1", "Spare", "negative"]]).err
    status = lab.take("Tuesday", [*rows, ["Pool 1", "Tuesday", "negative"]])
    assert (results(status), grave(status)) == (["negative", None, None], [])


@pytest.mark.parametrize(
    ("shared", "findings"),
    [
        ("2026-03-02", []),
        ("2026-03-02 00:00", []),
        ("09:10", []),
        ("2026-03-02 09:10", ["file-in-other-batch"]),
    ],
)
def test_a_date_or_a_time_that_all_rows_share_drops_no_test(lab, shared, findings):
    mondays = [[f"Pool {n}", shared, "negative"] for n in (1, 2)]
    status = lab.two_days([TIMED], mondays, [["Pool 3", shared, "negative"]])
    assert (results(status), grave(status)) == (["negative"] * 3, findings)


def test_an_export_with_nothing_new_is_doubted_though_it_is_another_file(lab):
    lab.new("Monday", *TUBES)
    lab.new("Tuesday", *TUBES)
    lab.take("Monday", [TIMED, *MONDAYS])
    assert grave(lab.take("Tuesday", [TIMED, *MONDAYS[:2]])) == ["file-in-other-batch"]


def test_a_test_of_yesterday_that_no_batch_has_taken_is_doubted(lab):
    late, todays = MONDAYS[2], ["Pool 1", "2026-03-03 10:05", "negative"]
    status = lab.two_days([TIMED], MONDAYS[:2], [late, todays])
    (doubt,) = (each for each in status["findings"] if each["severity"] == "check")
    assert doubt["samples"] == ["S9", "S10", "S11", "S12"]


def test_one_growing_export_serves_a_rerun_a_late_result_the_retests_and_a_correction(lab):
    lab.new("B", *TUBES)
    rows = [["Sample ID", "Start time", "Ct"], ["Pool 1", "2026-03-02 09:00", "Invalid"]]
    rows += [["Pool 2", "2026-03-02 09:05", 30.5], ["Pool 3", "2026-03-02 09:10", ""]]
    assert results(lab.take("B", rows)) == ["invalid", "positive", "invalid"]
    rows[3][2] = NONE
    rows += [["Pool 1", "2026-03-02 11:00", 39.5]]
    assert results(lab.take("B", rows)) == ["positive", "positive", "negative"]
    status = lab.take("B", rows, "--cutoff", 35, "--replace", "no cutoff was given")
    assert results(status) == ["negative", "positive", "negative"]
    before = grave(status)
    rows += [[f"S{n}", f"2026-03-02 13:0{n}", 28.4 if n == 5 else NONE] for n in (5, 6, 7, 8)]
    status = lab.take("B", rows, "--cutoff", 35, command="confirm")
    assert [each["state"] for each in status["samples"][4:8]] == ["positive", *["negative"] * 3]
    assert grave(status) == before


@pytest.mark.parametrize(("day", "result"), [("2026-03-02", "invalid"), ("2026-03-03", "negative")])
def test_an_earlier_control_counts_on_its_own_day_only(lab, day, result):
    mondays = [["NC", "2026-03-02 08:00", "positive"], *MONDAYS]
    assert (
        results(lab.two_days([TIMED], mondays, [["Pool 1", f"{day} 14:00", "negative"]]))[0]
        == result
    )
