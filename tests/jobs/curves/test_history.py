import math

import openpyxl
import pytest

import cdsxl
from cdsxl import udfs
from cdsxl.jobs.commands.assumptions import read_market_flags
from cdsxl.jobs.commands.strip import strip_table
from cdsxl.reading.values.table import Table
from tests.cli.running import assert_refused as assert_command_refused
from tests.cli.running import run, write
from tests.support import NA, assert_failure, assert_refused, changed, close, column, day

HISTORY = [["Date", "3M", "T"], ["2026-03-20", 35, 80], ["2026-03-19", 36, 82], ["2026-03-18", 37, 85]]
FIVE = "tenor=5Y"


def history(rows=HISTORY, settings=FIVE, rates=0.03, *more):
    return udfs.cdsHistory(rows, 0.4, rates, settings, *more)


def test_each_day_has_its_own_maturity():
    """Under the credit triangle, the hazard is the spread over the loss, whatever the dates."""
    header, *rows = history(HISTORY, FIVE, 0.03, "cumulative", "triangle")
    assert header == HISTORY[0]
    for (date, *spreads), row in zip(HISTORY[1:], rows, strict=True):
        years = (day(date.replace("2026", "2031")) - day(date)) / 360
        assert row == pytest.approx([day(date), *(-math.expm1(-spread / 1e4 / 0.6 * years) for spread in spreads)])


@pytest.mark.parametrize(
    ("cell", "code", "word"), [(NA, "#N/A", "not quoted"), (-5, "#VALUE!", "spread"), (0.3, "#VALUE!", "below 1")]
)
def test_a_bad_quote_fails_its_own_cell(cell, code, word):
    result = history(changed(HISTORY, 2, 1, cell))
    assert_failure(result[2][1], code, "row 3 (3M)", word)
    assert changed(result, 2, 1, None) == [pytest.approx(row) for row in changed(history(), 2, 1, None)]


def test_a_bad_day_fails_its_own_row_and_an_unquoted_one_is_empty():
    result = history(changed(changed(HISTORY, 1, 0, "2026-02-30"), 3, 2, None))
    assert result[1][0] == "2026-02-30"
    assert_failure(result[1][2], "#VALUE!", "row 2", "calendar")
    assert (result[2], result[3][2]) == (pytest.approx(history()[2]), "")
    assert_failure(history(changed(HISTORY, 1, 0, "2026-03-19"))[1][1], "#VALUE!", "twice")


def test_a_day_before_the_rates_fails_alone():
    rates = [["Date", "Tenor", "Zero rate"], ["2026-03-19", "1Y", 0.03], ["2026-03-19", "5Y", 0.03]]
    result = history(HISTORY, f"{FIVE}; compounding=continuous", rates)
    assert result[:3] == [pytest.approx(row) for row in history()[:3]]
    assert_failure(result[3][1], "#VALUE!", "2026-03-18", "rates")
    assert_refused(history(rates=[["2027-05-07", 0.97]]), "one trade date")


def test_an_expired_tenor_fails_alone():
    _, spring, summer = history([["Date", "0M", "5Y"], ["2026-05-07", 20, 90], ["2026-07-07", 20, 90]], None)
    assert isinstance(spring[1], float)
    assert_failure(summer[1], "#VALUE!", "matured")
    assert summer[2] == pytest.approx(udfs.cdsCurve("2026-07-07", [["5Y", 90]], 0.4, 0.03)[1][1])


def test_quotes_of_one_day_are_sent_elsewhere():
    assert_refused(history([["Name", "5Y"], ["A", 90]]), "cdsGrid", "date column")


def test_python_gives_a_date_index_and_raises():
    frame = cdsxl.history(HISTORY, 0.4, 0.03, settings={"tenor": 5})
    assert [str(date.date()) for date in frame.index] == column(HISTORY[1:])
    assert frame.values.tolist() == close([row[1:] for row in history()[1:]])
    with pytest.raises(cdsxl.InputError, match="3M"):
        cdsxl.history(changed(HISTORY, 2, 1, "x"), 0.4, 0.03, settings=FIVE)


@pytest.fixture
def strip(tmp_path):
    path = write(tmp_path / "h.csv", "Date,Note,=A,T\n2026-03-20,x,35,80\n2026-03-19,y,#N/A,82\n2026-03-18,z,37,\n")
    return lambda *flags: run("strip", path, "--rates", "3%", "--set", FIVE, *flags)


def test_the_command_strips_on_the_files_own_dates(strip):
    outcome = strip("--format", "csv", "--at", "1Y,2031-06-20")
    records = outcome.records()
    assert (outcome.status, list(records[0])[:3], len(records)) == (1, ["date", "name", "maturity"], 10)
    assert float(records[3]["survival"]) == pytest.approx(history()[1][2])
    assert "columns not used: Note" in outcome.err
    assert_command_refused(strip("--trade-date", "2026-03-20"), "history")
    assert_command_refused(strip("--at", "soon"), "--at", "soon")


def test_a_history_with_tenors_says_when_its_dates_are_overruled(tmp_path):
    path = write(tmp_path / "h.csv", "Date,5Y\n2026-03-19,80\n2026-03-20,82\n")
    assert "leave out --trade-date" in run("strip", path, "--rates", "3%", "--trade-date", "2026-03-20").err


def test_the_report_charts_default_probability_through_time(strip, tmp_path):
    strip("--out", tmp_path / "h.xlsx")
    book = openpyxl.load_workbook(tmp_path / "h.xlsx")
    header, first, failed, _ = book["Default"].iter_rows()
    assert [(cell.value, cell.data_type) for cell in header[:2]] == [("Date", "s"), ("=A", "s")]
    assert (str(first[0].value.date()), failed[1].value) == ("2026-03-20", "#N/A")
    assert first[2].value == pytest.approx(1 - history()[1][2])
    assert [str(row[0].date()) for row in list(book["Chart data"].values)[1:]] == sorted(column(HISTORY[1:]))
    assert [len(chart.series) for chart in book["Summary"]._charts] == [2, 2]


def test_progress_is_reported_day_by_day():
    seen = []
    flags = read_market_flags(None, None, "3%", FIVE)
    strip_table(Table("h", HISTORY), flags, None, None, lambda *report: seen.append(report))
    assert seen[-1] == (6, 6)
    assert seen == sorted(seen)
