import csv
import json
import os
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.cli.running import DATED, MARKET, QUOTES, RATES, TRADES, UNICREDIT, assert_refused, run, spawn, write
from tests.reading.files.saving import as_text

RISKY_NAMES = ["=1+1", "+44", "-A1", "@SUM(A1)", "#N/A", "007", "1e5", "1-2", "50%", "TRUE", "'quoted"]
PLAIN_NAMES = ["3M", "AT&T", "<r>x</r>", "{=A1}", "http://example.com", "Société"]


@pytest.fixture
def odd_names(tmp_path):
    names = RISKY_NAMES + PLAIN_NAMES
    quotes = [["Name", "5Y"], *([name, "50"] for name in names)]
    trades = [["Name", "Side", "Notional", "Maturity", "Coupon"], *([name, "Buy", "1m", "5Y", "100"] for name in names)]
    files = [write(tmp_path / name, as_text(rows)) for name, rows in (("t.csv", trades), ("q.csv", quotes))]
    return {"strip": ("strip", files[1], *MARKET), "book": ("book", *files, *MARKET)}


def report(tmp_path, *words, status=0):
    assert run(*words, "--out", tmp_path / "report.xlsx").status == status
    return openpyxl.load_workbook(tmp_path / "report.xlsx")


def chart_count(tmp_path):
    with zipfile.ZipFile(tmp_path / "report.xlsx") as archive:
        return sum(name.startswith("xl/charts/chart") for name in archive.namelist())


def same_to_16_digits(values):
    return pytest.approx(values, rel=1e-15)  # all that XlsxWriter saves


@pytest.mark.parametrize(("suffix", "form"), [(".csv", "csv"), (".JSON", "json"), (".txt", "table")])
def test_the_name_of_the_file_chooses_its_format(suffix, form, tmp_path):
    path = tmp_path / f"out{suffix}"
    assert run("strip", UNICREDIT, "--out", path)[:2] == (0, "")
    assert path.read_text().splitlines() == run("strip", UNICREDIT, "--format", form).out.splitlines()


@pytest.mark.parametrize(
    ("name", "flags", "words"),
    [
        ("out.xlsx", ("--format", "csv"), "does not match"),
        ("out.xls", ("--format", "csv"), ".xlsx"),
        ("out", (), ".xlsx"),
        ("absent/out.csv", (), "no such folder"),
        (".", (), "folder"),
        ("out.xlsx", ("--recovery", "40"), "recovery"),
    ],
)
def test_a_refusal_writes_nothing(name, flags, words, tmp_path):
    assert_refused(run("strip", UNICREDIT, "--out", tmp_path / name, *flags), words)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("victim", range(3))
def test_no_input_is_overwritten_under_any_name(victim, tmp_path):
    samples = (TRADES, QUOTES, RATES)
    trades, quotes, rates = copies = [write(tmp_path / sample.name, sample.read_text()) for sample in samples]
    os.link(copies[victim], tmp_path / "link.csv")
    for out in (copies[victim], tmp_path / ".." / tmp_path.name / copies[victim].name, tmp_path / "link.csv"):
        assert_refused(run("book", trades, quotes, *DATED, "--rates", rates, "--out", out), "also an input")
    assert copies[victim].read_text() == samples[victim].read_text()


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_full_disk_leaves_the_old_file(name, tmp_path):
    resource = pytest.importorskip("resource", reason="caps need a POSIX system")
    path = write(tmp_path / name, "yesterday")
    outcome = spawn(
        *("strip", QUOTES, *MARKET, "--out", path),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2_000, 2_000)),
        environment={"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert_refused(outcome, "could not be written")
    assert path.read_text() == "yesterday"
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("command", ["strip", "book"])
def test_names_stay_text_in_csv_and_exact_in_json(command, odd_names, tmp_path):
    assert run(*odd_names[command], "--out", tmp_path / "out.csv").status == 0
    text = (tmp_path / "out.csv").read_text(encoding="utf-8")
    assert text.startswith("\ufeffname")  # or Excel would misread the accents
    assert [row[0] for row in csv.reader(text.splitlines()[1:])] == [f"'{name}" for name in RISKY_NAMES] + PLAIN_NAMES
    records = json.loads(run(*odd_names[command], "--format", "json").out)
    assert [record["name"] for record in records] == RISKY_NAMES + PLAIN_NAMES


@pytest.mark.parametrize(("command", "sheet"), [("strip", "Survival"), ("book", "Trades")])
def test_names_stay_text_in_a_report(command, sheet, odd_names, tmp_path):
    book = report(tmp_path, *odd_names[command])
    assert [cell.value.strip() for cell in book[sheet]["A"][1:]] == RISKY_NAMES + PLAIN_NAMES
    assert {cell.data_type for page in book for row in page for cell in row} == {"s", "n"}


def test_control_codes_in_a_name_leave_every_part_of_a_report_well_formed(tmp_path):
    quotes = write(tmp_path / "q.csv", "Name,5Y\nA\x1b<&\uffff,50\n")
    trades = write(tmp_path / "t.csv", "Name,Side,Notional,Maturity,Coupon\nA\x1b<&\uffff,Buy,1m,5Y,100\n")
    for words in (("strip", quotes), ("book", trades, quotes)):
        report(tmp_path, *words, *MARKET)
        with zipfile.ZipFile(tmp_path / "report.xlsx") as archive:
            assert all(ElementTree.fromstring(archive.read(part)).tag for part in archive.namelist())


def test_the_report_of_a_curve(tmp_path):
    rows = [row[:5] for row in report(tmp_path, "strip", UNICREDIT)["Summary"].values]
    records = json.loads(run("strip", UNICREDIT, "--format", "json").out)
    assert ("Recovery", "40% (the default)") in [row[:2] for row in rows]
    for row, record in zip(rows[-len(records) :], records, strict=True):
        assert list(row) == same_to_16_digits(list(record.values()))
    assert chart_count(tmp_path) == 4


def test_the_report_of_a_grid(tmp_path):
    book = report(tmp_path, "strip", QUOTES, *MARKET)
    records = json.loads(run("strip", QUOTES, *MARKET, "--format", "json").out)
    for sheet, key in {
        "Survival": "survival",
        "Default": "default",
        "Hazard": "hazard",
        "Spread (bp)": "spread",
    }.items():
        header, *rows = book[sheet].values
        cells = {(row[0], tenor): value for row in rows for tenor, value in zip(header[1:], row[1:], strict=True)}
        assert cells == same_to_16_digits({(record["name"], record["maturity"]): record[key] for record in records})
    assert chart_count(tmp_path) == 4


def test_charts_are_in_order_of_maturity_and_leave_out_failures(tmp_path):
    book = report(tmp_path, "strip", write(tmp_path / "q.csv", "5,0.9,100\n2,0.96,800\n1,0.98,900\n"), status=1)
    assert [cell.value for cell in book["Chart data"]["A"][1:] if cell.value is not None] == [1, 2]


def test_the_report_of_a_book(tmp_path):
    trades = write(tmp_path / "t.csv", TRADES.read_text() + "Nobody,Buy,1m,5Y,100\n")
    book = report(tmp_path, "book", trades, QUOTES, *MARKET, status=1)
    records = json.loads(run("book", TRADES, QUOTES, *MARKET, "--format", "json").out)
    _, *rows, failed = book["Trades"].values
    for row, buckets, record in zip(rows, list(book["CS01 by tenor"].values)[1:-1], records, strict=True):
        assert row[0] == buckets[0] == record.pop("name")
        assert [*row[5:-1], *buckets[1:-1]] == same_to_16_digits(list(record.values()))
    assert rows[1][:5] == ("Alder Bank", "Sell", 5_000_000, "2029-06-20", 100)
    assert failed[5] == "#N/A"
    assert "check the spelling" in failed[-1]
    totals = list(book["Summary"].values)[-1]
    assert totals[:2] == ("Total of 7 of 8 trades", pytest.approx(sum(record["principal"] for record in records)))
    assert chart_count(tmp_path) == 2


def test_a_report_in_which_everything_failed_has_reasons_and_no_charts(tmp_path):
    quotes = write(tmp_path / "q.csv", "Name,5Y\nDead,#N/A\n")
    for words in (("strip", quotes), ("book", TRADES, quotes)):
        assert "Problems" in [row[0] for row in report(tmp_path, *words, *MARKET, status=1)["Summary"].values]
        assert chart_count(tmp_path) == 0
