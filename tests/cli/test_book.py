import json

import openpyxl
import pytest

from cdsxl import udfs
from cdsxl.market import risk
from tests.cli.running import MARKET, QUOTES, RATES, TRADES, assert_refused, run, write
from tests.jobs.books import mixed_book
from tests.reading.files.saving import load
from tests.support import MONEY, close, parsed

FIGURES = ["principal", "accrued", "cash_amount", "par_spread", "cs01", "ir01", "recovery01", "jump_to_default"]
BUCKETS = [f"cs01_{tenor}" for tenor in ("6M", "1Y", "2Y", "3Y", "4Y", "5Y", "7Y", "10Y")]


@pytest.fixture
def with_a_stranger(tmp_path):
    return write(tmp_path / "t.csv", TRADES.read_text() + "\nNobody,Buy,1m,5Y,100\n")


def test_a_book_matches_the_worksheet_at_full_precision():
    arguments = ("2026-05-07", load(TRADES), load(QUOTES), 0.4, load(RATES), "currency=USD")
    halves = zip(udfs.cdsBook(*arguments)[1:], udfs.cdsBuckets(*arguments)[1:], strict=True)
    outcome = run("book", TRADES, QUOTES, *MARKET, "--format", "json")
    records = json.loads(outcome.out)
    assert outcome.status == 0
    assert list(records[0]) == ["name", *FIGURES, *BUCKETS]
    assert [list(record.values()) for record in records] == close(
        [[*figures, *buckets[1:]] for figures, buckets in halves], MONEY
    )


def total_line(outcome):
    return next(line for line in outcome.out.splitlines() if line.startswith("Total"))


def test_the_table_totals_amounts_but_not_spreads():
    records = run("book", TRADES, QUOTES, *MARKET, "--format", "csv").records()
    sums = [f"{sum(float(record[key]) for record in records):,.0f}" for key in FIGURES if key != "par_spread"]
    assert total_line(run("book", TRADES, QUOTES, *MARKET)).split() == ["Total", *sums]


def test_a_total_says_when_trades_are_missing_from_it(with_a_stranger):
    outcome = run("book", with_a_stranger, QUOTES, *MARKET)
    assert outcome.status == 1
    assert total_line(outcome).startswith("Total of 7 of 8 trades")
    assert 'row 10: "Nobody"' in outcome.err


def test_a_failed_trade_leaves_the_others_alone(with_a_stranger):
    *valued, failed = run("book", with_a_stranger, QUOTES, *MARKET, "--format", "csv").records()
    assert parsed(valued) == close(parsed(run("book", TRADES, QUOTES, *MARKET, "--format", "csv").records()), MONEY)
    assert all(failed[key].startswith("#N/A ") for key in FIGURES + BUCKETS)


def test_a_date_that_reads_two_ways_fails_its_trade(tmp_path):
    path = write(tmp_path / "t.csv", "Name,Side,Notional,Maturity,Coupon\nAlder Bank,Buy,1m,03/04/2030,100\n")
    outcome = run("book", path, QUOTES, *MARKET)
    assert outcome.status == 1
    assert "2030-04-03 or 2030-03-04" in outcome.err


def test_files_in_the_wrong_order_are_refused():
    assert_refused(run("book", QUOTES, TRADES, *MARKET), "swapped", "trades.csv has the trades")


@pytest.fixture
def mixed(tmp_path):
    def saved(name, rows):
        return write(
            tmp_path / name, "".join(",".join("" if cell is None else str(cell) for cell in row) + "\n" for row in rows)
        )

    trades, quotes, rates = (
        saved("t.csv", mixed_book.BLOTTER),
        saved("q.csv", mixed_book.QUOTES),
        saved("r.csv", mixed_book.RATES),
    )
    return "book", trades, quotes, "--trade-date", "2026-05-07", "--rates", rates


def on_the_sheet(settings=None, by=None):
    return udfs.cdsBook("2026-05-07", mixed_book.BLOTTER, mixed_book.QUOTES, 0.4, mixed_book.RATES, settings, by)


def total_lines(outcome):
    return [line.split()[:3] for line in outcome.out.splitlines() if line.startswith("Total")]


def test_each_currency_has_its_own_total_unless_they_are_converted(mixed):
    dollars, euros = (f"{row[1]:,.0f}" for row in on_the_sheet(by="Currency")[1:3])
    assert total_lines(run(*mixed))[:2] == [["Total", "USD", dollars], ["Total", "EUR", euros]]
    assert [record["currency"] for record in run(*mixed, "--format", "csv").records()] == [
        "USD",
        "USD",
        "EUR",
        "EUR",
        "GBP",
    ]
    converted, _ = total_lines(run(*mixed, "--set", mixed_book.IN_DOLLARS))
    assert converted[:2] == ["Total", f"{on_the_sheet(mixed_book.IN_DOLLARS, 'Total')[1][1]:,.0f}"]
    unconverted = run(*mixed, "--by", "Total")
    assert unconverted.status == 1
    assert "report currency" in unconverted.err


def test_groups_and_chosen_columns(mixed):
    outcome = run(*mixed, "--by", "Sector", "--columns", "Principal, CS01 5Y", "--format", "json")
    records = json.loads(outcome.out)
    assert list(records[0]) == ["sector", "principal", "cs01_5Y"]
    assert [[record["sector"], record["principal"]] for record in records] == close(
        [row[:2] for row in on_the_sheet(by="Sector")[1:]], MONEY
    )
    assert "t.csv: columns not used: Trade ID, Trader" in outcome.err
    assert "Sector" not in outcome.err
    chosen = run(*mixed, "--columns", "CS01, Trade ID", "--format", "csv").records()
    assert parsed(chosen[0]) == close(parsed({"cs01": repr(on_the_sheet()[1][5]), "trade_id": "T1"}), MONEY)


def test_the_report_keeps_the_users_columns_and_totals_by_currency(mixed, tmp_path):
    assert run(*mixed, "--by", "Sector", "--out", tmp_path / "r.xlsx").status == 0
    report = openpyxl.load_workbook(tmp_path / "r.xlsx")
    header, *rows = report["Trades"].values
    assert [(row[header.index("Trade ID")], row[header.index("Trader")]) for row in rows] == [
        (row[0], row[-1]) for row in mixed_book.BLOTTER[1:]
    ]
    dollars, euros, _ = (pytest.approx(row[1]) for row in on_the_sheet(by="Currency")[1:])
    assert [row[:2] for row in report["Summary"].values][-2:] == [("Total USD", dollars), ("Total EUR", euros)]
    assert [row[:3] for row in report["Groups"].values][:2] == [
        ("Sector", "Currency", "Principal"),
        ("Banks", "USD", dollars),
    ]
    assert len(report["Summary"]._charts) == 4


def test_trades_with_their_own_quotes_need_no_second_file(tmp_path):
    path = write(tmp_path / "t.csv", "Name,Side,Notional,Maturity,Coupon,Upfront\nA,Sell,2m,2031-06-20,100,3.5\n")
    (record,) = run("book", path, *MARKET, "--format", "csv").records()
    assert float(record["principal"]) == pytest.approx(-70_000)
    assert float(record["cs01_2031-06-20"]) == pytest.approx(float(record["cs01"]))
    assert_refused(run("book", TRADES, *MARKET), "no quotes", "Quoted spread")


def test_each_curve_is_stripped_once_on_its_own_quotes(monkeypatch):
    policies, strip = [], risk.strip
    monkeypatch.setattr(
        risk, "strip", lambda model, quotes, policy: policies.append(policy) or strip(model, quotes, policy)
    )
    assert run("book", TRADES, QUOTES, *MARKET).status == 0
    assert policies.count("error") == 1  # bumped quotes are stripped under another policy


def printed(tmp_path, trades, *flags):
    """The header of the first table, and the start of each of its lines."""
    quotes = write(tmp_path / "q.csv", "Name,Tier,5Y\nAsh,SNRFOR,70\nAsh,SUBLT2,150\nYew,SNRFOR,300\n")
    outcome = run("book", write(tmp_path / "t.csv", trades.replace("|", "\n")), quotes, *MARKET, *flags)
    header, _, *lines = outcome.out.split("\n\n")[1].splitlines()[:-2]
    return [" ".join(line[: header.index("Principal")].split()) for line in (header, *lines)], outcome.err


TERMS = "Name,Tier,Side,Notional,Maturity,Coupon"


def test_the_table_tells_trades_apart_by_their_own_identifier(tmp_path):
    lines, notes = printed(tmp_path, f"Deal no.,{TERMS}|007,Yew,SNRFOR,Buy,1m,5Y,100|008,Yew,SNRFOR,Buy,1m,5Y,100")
    assert (lines, notes) == (["Name Deal no.", "Yew 007", "Yew 008"], "")


def test_or_else_by_their_terms_where_a_name_has_several(tmp_path):
    trades = f"ID,{TERMS}|1,Ash,SNRFOR,Buy,2m,5Y,100|1,Ash,SUBLT2,Sell,500k,2029-06-20,100|2,Ash,SNRFOR,Hold,1m,3Y,100"
    assert printed(tmp_path, trades)[0] == [
        "Name Tier Side Notional Maturity",
        "Ash SNRFOR Buy 2,000,000 2031-06-20",
        "Ash SUBLT2 Sell 500,000 2029-06-20",
        "Ash SNRFOR Hold 1m 3Y",
    ]
    assert printed(tmp_path, f"{TERMS}|Ash,SNRFOR,Buy,2m,5Y,100|Yew,SNRFOR,Buy,1m,5Y,100")[0] == ["Name", "Ash", "Yew"]


def test_the_users_figures_are_written_as_numbers_and_codes_as_text(tmp_path):
    text = "ID,Account,Name,Side,Notional,Maturity,Coupon,Mark\n12,007,Alder Bank,Buy,5000000,5Y,100,-1234567.125\n"
    words = "book", write(tmp_path / "t.csv", text), QUOTES, *MARKET, "--columns", "ID, Account, Notional, Mark"
    assert run(*words, "--format", "csv").out.splitlines()[1] == "'12,'007,5000000,-1234567.125"
    assert run(*words).out.split()[-4:] == ["12", "007", "5000000", "-1234567.125"]


def test_further_figures_are_shown_when_asked_for_and_have_no_total(tmp_path):
    text = "Name,Side,Notional,Maturity,Coupon,Upfront,Unwind date\nA,Sell,2m,5Y,100,3.5,\nB,Buy,1m,5Y,100,2,2026-05-01"
    words = "book", write(tmp_path / "t.csv", text), *MARKET, "--columns", "Name, Clean price, Principal"
    live, unwound, _, total = (line.split() for line in run(*words).out.splitlines()[-4:])
    assert (live, unwound, total) == (["A", "96.5000", "-70,000"], ["B", "0"], ["Total", "-70,000"])
    assert run(*words, "--out", tmp_path / "r.xlsx").status == 0


def test_the_table_says_why_a_trade_is_zero_and_groups_have_no_empty_column(tmp_path):
    rows = "Ash,Buy,1m,2031-06-20,100,\nAsh,Buy,1m,2031-06-20,100,2026-05-05\n"
    trades = write(tmp_path / "t.csv", f"Name,Side,Notional,Maturity,Coupon,Unwind date\n{rows}")
    words = ("book", trades, write(tmp_path / "q.csv", "Name,5Y\nAsh,70\n"), "--rates", "3%", "--trade-date")
    grouped = run(*words, "2026-05-07", "--by", "Name").out
    assert "Unwound, matured or cancelled: 1 of 2 trades, valued at 0\n" in grouped
    assert "Par spread" not in grouped
    earlier = run(*words, "2026-05-04").out
    assert "Unwound" not in earlier
    assert "Par spread" in earlier
