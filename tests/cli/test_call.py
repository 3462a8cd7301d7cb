"""`cdsxl call`."""

import csv
import io
import json
import re
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from cdsxl import udfs
from cdsxl.catalog import FUNCTIONS
from tests.cli.running import QUOTES, RATES, SAMPLES, TRADES, UNICREDIT, assert_refused, run, write
from tests.support import MONEY, TODAY, close, parsed

PEERS, UNQUOTED, EXPOSURE, INDEX, NAMES = (
    SAMPLES / f"{name}.csv" for name in ("peers", "unquoted", "exposure", "index", "constituents")
)
CURVE = "{1Y,80;5Y,145}"
CVA = ("cdsCva", TODAY, EXPOSURE, CURVE, "40%", 0.03)
TICKET = ("cdsTicket", TODAY, "5Y", 100, 141, 0.4)


def cells(path):
    return list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))


def as_csv(*words):
    outcome = run("call", *words, "--format", "csv")
    assert outcome.status == 0, outcome.err
    return list(csv.reader(io.StringIO(outcome.out)))


def as_json(*words):
    return json.loads(run("call", *words, "--format", "json").out)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_function_of_the_catalog_can_be_called(name):
    outcome = run("call", name.lower(), *["1"] * 20)
    assert_refused(outcome, f"{name} takes", *(each.name for each in FUNCTIONS[name].arguments))


@pytest.mark.parametrize(
    "words",
    [
        ("survivalProbability", UNICREDIT, 0.4, "exact"),
        ("cdsGrid", TODAY, QUOTES, 0.4, RATES, "currency=USD", "hazard"),
        ("cdsBook", TODAY, TRADES, QUOTES, 0.4, RATES, "currency=USD"),
        ("cdsProxy", PEERS, UNQUOTED, "", "error"),
        (*CVA[:3], UNICREDIT, 0.4, 0.03, "exposure=discounted"),
        ("cdsUpfront", TODAY, "5Y", 100, 141, 0.4, 0.03),
        ("cdsVersion",),
    ],
    ids=lambda words: words[0],
)
def test_csv_is_the_worksheets_result_cell_for_cell(words):
    name, *arguments = words
    expected = getattr(udfs, name)(*(cells(each) if isinstance(each, Path) else each for each in arguments))
    assert parsed(as_csv(*words)) == close(parsed([list(map(str, row)) for row in expected]), MONEY)


def test_dates_are_readable_and_amounts_are_not_taken_for_them():
    assert as_csv("cdsMaturity", TODAY, "{1Y,5Y}") == [["2027-06-20", "2031-06-20"]]
    assert as_csv("cdsSchedule", TODAY, "6M", 100, 18e6)[1][:3] == ["2026-03-20", "2026-06-22", "2026-06-22"]
    assert as_csv("cdsSchedule", TODAY, "6M", 100, 18e6)[1][-1] == "47000.0"
    assert dict(as_csv(*TICKET, 0.03, "10m"))["Settlement date"] == "2026-05-12"
    assert as_csv("cdsIndex", TODAY, INDEX, 100, 0.4, NAMES, 0.03)[1][0] == "2029-06-20"
    assert as_csv("cdsIndexCurves", TODAY, INDEX, 100, 0.4, NAMES, 0.03)[0][:2] == ["Name", "2027-06-20"]


def test_a_files_own_figures_come_back_as_numbers(tmp_path):
    trades = write(tmp_path / "t.csv", "ID,Name,Side,Notional,Maturity,Coupon\n007,Alpha,Buy,5000000,5Y,100\n")
    result = as_json("cdsBook", TODAY, trades, "{Name,5Y;Alpha,70}", 0.4, 0.03, "", "", "ID, Notional")
    assert result == [{"ID": "007", "Notional": 5e6}]


def test_negative_values_and_flags_in_any_place():
    expected = udfs.cdsTicket(TODAY, "5Y", 100, 141, 0.4, -0.005, -1e7, "currency=EUR")
    (record,) = as_json(*TICKET[:2], "--set", "currency=EUR", *TICKET[2:], "-0.5%", "-10m")
    assert record["Principal"] == close(dict(expected)["Principal"], MONEY)


def test_settings_come_from_their_argument_a_file_and_set(tmp_path):
    both = as_csv(*CVA, "exposure=undiscounted; exposure timing=average", "{5Y,60}")
    assert as_csv(*CVA, "exposure=undiscounted", "{5Y,60}", "--set", "exposure timing=average") == both
    file = write(tmp_path / "settings.csv", "exposure,undiscounted\nfirst to default,no\n")
    assert as_csv(*CVA, file, "{5Y,60}", "--set", "exposure timing=average") == both
    assert as_csv(*CVA, "", "{5Y,60}", "--set", "exposure=undiscounted") != both


def test_json_by_heading_by_label_or_by_place():
    assert as_json("cdsIndex", TODAY, INDEX, 100, 0.4, NAMES, 0.03)[1]["Index spread"] == 94
    (record,) = as_json(*CVA, "--set", "exposure=discounted")
    assert (record["DVA"], record["Net adjustment"]) == (None, -record["CVA"])
    good, bad = as_json("cdsMaturity", TODAY, "{5Y;soon}")
    assert good == ["2031-06-20"]
    assert "soon" in bad[0]["error"]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_one_calls_result_is_the_next_ones_argument(suffix, tmp_path):
    fitted, proxies = tmp_path / f"fitted.{suffix}", tmp_path / f"proxies.{suffix}"
    index = (TODAY, INDEX, 100, 0.4)
    assert run("call", "cdsIndexCurves", *index, NAMES, 0.03, "--out", fitted).status == 0
    skews = [row["Skew points"] for row in as_json("cdsIndex", *index, fitted, 0.03, "quote=survival")]
    assert skews == pytest.approx([0, 0], abs=1e-10)

    names = write(tmp_path / "names.csv", "Name;Rating;Sector\n1001;BBB;Energy\nSociété;A;Shipping\n")
    assert run("call", "cdsProxy", PEERS, names, "--out", proxies).status == 1
    trades = write(tmp_path / "trades.csv", "Name,Side,Notional,Maturity,Coupon\n1001,Buy,1m,5Y,100\n")
    spread = as_json("cdsProxy", PEERS, names)[0]["5Y"]
    assert as_json("cdsBook", TODAY, trades, proxies, 0.4, 0.03)[0]["Par spread"] == pytest.approx(spread)


def test_a_failed_row_is_written_and_users_text_stays_text(tmp_path):
    names = write(tmp_path / "names.csv", "Name,Rating,Desk\n=1+1,A,Rates\n#1 Bank,BBB,Rates\nLost,CCC,Rates\n")
    outcome = run("call", "cdsProxy", PEERS, names, "--format", "csv")
    assert outcome.status == 1
    assert [row["Name"] for row in outcome.records()] == ["'=1+1", "'#1 Bank", "Lost"]
    assert outcome.records()[2]["5Y"].startswith("#N/A names.csv row 4 (Lost)")
    assert "1 of 3 rows failed" in outcome.err
    assert "peers.csv: columns not used: Sector, Region\n" in outcome.err
    assert "names.csv: columns not used: Desk\n" in outcome.err
    run("call", "cdsProxy", PEERS, names, "--out", tmp_path / "report.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "report.xlsx")["Result"]
    assert [(cell.value, cell.data_type) for cell in (sheet["A2"], sheet["B4"])] == [("=1+1", "s"), ("#N/A", "s")]
    assert sheet["B2"].value == pytest.approx(float(outcome.records()[0]["1Y"]))


def test_tables_of_one_workbook(tmp_path):
    book = openpyxl.Workbook()
    for title, rows in (("Exposure", [["Netting set A"], [], *cells(EXPOSURE)]), ("Own", [["5Y", 60], ["7Y", 70]])):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "inputs.xlsx")
    words = ("cdsCva", TODAY, path, *CVA[3:], "exposure=discounted", path)
    assert_refused(run("call", *words), "--exposure-sheet")
    parts = ("--exposure-sheet", "Exposure", "--own-quotes-sheet=Own", "--own-quotes-range", "A1:B1")
    assert as_csv(*words, *parts) == as_csv(*CVA, "exposure=discounted", "{5Y,60}")
    assert 'left out as titles or notes: row 1 "Netting set A"' in run("call", *words, *parts).err


@pytest.mark.parametrize(
    ("words", "reasons"),
    [
        (("cdsCvaa",), ["Did you mean cdsCva"]),
        (CVA[:3], ["takes tradeDate exposure", "[ownQuotes]"]),
        (CVA, ["exposure=discounted"]),
        ((*CVA, UNICREDIT), ["where the settings belong", '""']),
        ((*CVA[:2], "missing.csv", *CVA[3:]), ["no file missing.csv"]),
        ((*CVA, "--quotes-sheet", "A"), ["--quotes-sheet", "--exposure-sheet"]),
        ((*CVA, "--out", EXPOSURE), ["also an input"]),
        (("cdsVersion", "--set", "currency=USD"), ["no settings"]),
        (("cdsMaturity", TODAY, "soon"), ["soon"]),
    ],
)
def test_refusals(words, reasons):
    assert_refused(run("call", *words), *reasons)


def test_a_title_that_gives_a_unit_is_not_passed_over(tmp_path):
    quotes = write(tmp_path / "quotes.csv", "Spreads in percent\n\nName,1Y,5Y\nAlpha,21,25\n")
    assert_refused(run("call", "cdsGrid", TODAY, quotes, 0.4, 0.03), "spread unit=percent")


def test_help_lists_the_functions_and_gives_each_ones_arguments():
    listed = run("call", "--help")
    assert listed.status == 0
    for name, function in FUNCTIONS.items():
        assert f"\n  {name} " in listed.out
        words = " ".join(run("call", name.lower(), "--help").out.split())
        assert words.startswith(f"usage: cdsxl call {name}")
        assert all(f"{each.name} {each.help}" in words for each in function.arguments)
    assert_refused(run("call", "cdsCvaa", "-h"), "Did you mean cdsCva")


def test_bonds_legs_and_a_files_own_dates_are_written_with_dates_as_dates(tmp_path):
    bonds = "{Name,Maturity,Coupon,Price;Ash,2028-11-15,4.25,100.6}"
    assert as_csv("cdsBondCurve", TODAY, bonds, 0.4, 0.03, "currency=USD")[1][:2] == ["Ash", "2028-11-15"]
    header, first, *_ = as_csv("cdsLegs", TODAY, "6M", 100, 141, 0.4, 0.03, 18e6)
    assert (first[header.index("Payment date")], first[header.index("Amount")]) == ("2026-06-22", "47000.0")
    trades = write(tmp_path / "t.csv", "Name,Side,Notional,Maturity,Coupon,Unwind date\nAsh,Buy,40000,5Y,100,46000\n")
    result = as_json("cdsBook", TODAY, trades, "{Name,5Y;Ash,70}", 0.4, 0.03, "", "", "Notional, Unwind date")
    assert result == [{"Notional": 40_000, "Unwind date": "2025-12-09"}]


def printed(*words):
    """The header and the rows of a printed table, cut at its gaps."""
    header, _, *rows = (re.split(r" {2,}", line) for line in run("call", *words).out.strip().splitlines())
    return header, rows


def test_an_optional_argument_may_be_given_by_its_flag():
    book = ("cdsBook", TODAY, TRADES, QUOTES, 0.4, 0.03)
    assert as_csv(*book, "--by", "Total") == as_csv(*book, "", "Total") != as_csv(*book)
    own = as_csv(*CVA, "exposure=discounted", UNICREDIT, 0.25)
    assert as_csv(*CVA, "--own-recovery=0.25", "--own-quotes", UNICREDIT, "--set", "exposure=discounted") == own
    curve = ("hazardRates", UNICREDIT, 0.4)
    assert as_csv(*curve, "--at", "1Y,2Y") == as_csv(*curve, "", "{1Y;2Y}")
    assert_refused(run("call", *book, "", "Side", "--by", "Total"), "by is given twice")
    assert_refused(run("call", *book, "--measure", "hazard"), "no argument of cdsBook, which has --by, --columns")
    assert '--set "exposure=<discounted|undiscounted>" --own-quotes' in run("call", *CVA, "--own-quotes", CURVE).err


def test_printed_bonds_are_told_apart_but_csv_stays_the_sheets(tmp_path):
    rows = "X2,Ash,2031-03-15,6,101\n,,,,\nX1,Ash,2028-06-15,5,100.2\nX3,Elm,2029-06-15,5,100\n"
    coded, plain = (
        write(tmp_path / f"{first}.csv", f"{first},Issuer,Maturity,Cpn,Price\n{rows}") for first in ("ISIN", "Desk")
    )
    market = ("{Name,5Y;Ash,70}", 0.4, 0.03, "currency=USD")
    header, (long, _, short, _) = printed("cdsBondCurve", TODAY, coded, *market[1:])
    assert header[:3] == ["Name", "ISIN", "Maturity"]
    assert (long[1:3], short[1:3]) == (["X2", "2031-03-15"], ["X1", "2028-06-15"])
    header, (long, *_) = printed("cdsBonds", TODAY, plain, *market)
    assert (header[:4], long[:3]) == (["Name", "Cpn", "Maturity", "Accrued"], ["Ash", "6", "2031-03-15"])
    outcome = run("call", "cdsBonds", TODAY, coded, *market, "--format", "csv")
    assert outcome.out.startswith("Name,Accrued,")
    assert "columns not used: ISIN" in outcome.err
    assert "1 of 3 rows failed" in outcome.err


def test_printed_trades_are_told_apart_and_their_money_has_two_decimals(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Name", "Side", "Notional", "Maturity", "Coupon"])
    for year in (2029, 2031):
        book.active.append(["Ash", "Buy", 36_000, date(year, 6, 20), 100])
    book.save(path := tmp_path / "trades.xlsx")
    words = ("cdsCarry", TODAY, path, "{Name,5Y;Ash,70}", 0.4, 0.03, "1D")
    one_days_coupon = "-1.00"  # 36,000 x 1% / 360
    assert printed(*words)[1][1][:6] == ["Ash", "Buy", "36000", "100", "2031-06-20", one_days_coupon]
    assert printed(*words, "--by", "Name")[0][:2] == ["Name", "Carry"]
