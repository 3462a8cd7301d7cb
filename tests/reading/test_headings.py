"""A heading that is seen is never ignored: it is followed, or the table is refused."""

import numpy as np
import pandas as pd
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import CURVE, GRID, NA, SWAPS, TODAY, TRADES, assert_failure, assert_refused, changed, close, turned

UPFRONTS = "quote=upfront; coupon=500"
QUOTES = [["1Y", 9], ["5Y", 15]]


def curve(rows, settings=None):
    return udfs.cdsCurve(TODAY, rows, 0.4, 0.03, settings)


def grid(rows, settings=None, date=TODAY):
    return udfs.cdsGrid(date, rows, 0.4, 0.03, settings)


def book(trades, quotes=GRID):
    return udfs.cdsBook(TODAY, trades, quotes, 0.4, 0.03)


def rates(rows):
    return udfs.cdsDiscountCurve(TODAY, rows, "currency=JPY")


def beside(rows, *cells):
    return [[*row, cell] for row, cell in zip(rows, cells, strict=True)]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: rates([["Tenor", "Rate (%)"], ["1Y", 0.05], ["5Y", 0.2]]), ["Rate (%)", "fractions"]),
        (lambda: grid([["Name", "5Y", "Coupon (%)"], ["A", 10, 2]], "quote=upfront"), ["Coupon (%)"]),
        (lambda: udfs.cdsUpfront(TODAY, "5Y", [["Coupon (%)"], [2]], 300, 0.4, 0.03), ["Coupon (%)"]),
        (lambda: udfs.cdsUpfront(TODAY, [["Maturity (months)"], [60]], 100, 300, 0.4, 0.03), ["6M"]),
        (lambda: udfs.cdsQuotedSpread(TODAY, "5Y", 100, [["Upfront (bp)"], [25]], 0.4, 0.03), ["points"]),
        (lambda: udfs.cdsMaturity(TODAY, [["Months"], [6]]), ["Months", "6M"]),
        (lambda: book(changed(changed(TRADES, 0, 3, "Maturity (months)"), 1, 3, 60)), ["6M"]),
        (lambda: book(changed(TRADES, 0, 2, "Notional (USDm)")), ["in full"]),
        (lambda: book(changed(TRADES, 0, 2, "Notional (mln)")), ["in full"]),
        (lambda: grid([["Months", "A", "B"], [6, 30, 40], [12, 35, 45]]), ["Months", "6M"]),
        (lambda: grid(changed(GRID, 0, 0, "Spreads (%)")), ["spread unit"]),
        (lambda: curve([["Maturity (weeks)", "Spread"], [26, 30]]), ["weeks"]),
        (lambda: curve([["Tenor", "Hazard (%)"], *QUOTES], "quote=hazard"), ["fractions"]),
        (lambda: curve([["Tenor", "Spread (bp)"], *QUOTES], "spread unit=percent"), ["bp", "spread unit"]),
    ],
)
def test_another_unit(call, words):
    assert_refused(call(), *words)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: curve([["Tenor", "Spread"], *QUOTES], UPFRONTS), ["Spread", "upfront"]),
        (lambda: grid([["Name", "Spread5y"], ["A", 15]], UPFRONTS), ["Spread5y", "upfront"]),
        (lambda: curve([["Tenor", "Default probability"], ["1Y", 0.1]], "quote=survival"), ["survival"]),
        (lambda: curve([["Tenor", "Quoted spread"], *QUOTES]), ["quote=quoted spread"]),
        (lambda: udfs.cdsUpfront(TODAY, "5Y", 100, [["Upfront"], [3]], 0.4, 0.03), ["cdsQuotedSpread"]),
        (lambda: udfs.cdsQuotedSpread(TODAY, "5Y", 100, [["Spread"], [3]], 0.4, 0.03), ["cdsUpfront"]),
        (lambda: udfs.hazardRates([["Years", "Interest rate", "Spread"], *CURVE], 0.4), ["bond price"]),
    ],
)
def test_another_kind_of_figure(call, words):
    assert_refused(call(), *words)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: curve([["Tenor", "Mid", "Spread"], ["1Y", 35, 4]]), ["Mid", "Spread"]),
        (lambda: curve([["Tenor", "Bid", "Ask"], ["1Y", 35, 39], ["5Y", 70, 74]]), ["headed Spread"]),
        (lambda: curve([["Tenor", "Rate", "Level"], ["1Y", 3, 39]]), ["headed Spread"]),
        (lambda: curve([["Tenor", "Upfront", "Coupon"], ["5Y", 10, 100]], UPFRONTS), ["Coupon", "100", "500"]),
        (lambda: curve([["Tenor", "Spread", "Recovery"], ["5Y", 70, 0.25]]), ["Recovery", "0.25", "0.4"]),
        (lambda: curve([["Spreads in %", None], ["Tenor", "Spread"], *QUOTES]), ["Spreads in %", "spread unit"]),
        (lambda: grid([["Name", "5Y", "Std Coupon"], ["A", 10, 100]], UPFRONTS), ["Std Coupon"]),
        (lambda: grid([["Name", "5Y", "LGD"], ["A", 70, 0.75]]), ["LGD", "Recovery"]),
        (lambda: grid([["Name", "5Y", "Jun-36"], ["A", 70, 90]]), ["Jun-36"]),
        (lambda: grid([[None, "A", 35, 70], [None, "B", 40, 90]]), ["header"]),
        (lambda: grid([["Book", "3M", "Ford"], ["5Y", 40, 200]]), ["across or down"]),
    ],
)
def test_a_column_that_may_matter_is_not_passed_over(call, words):
    assert_refused(call(), *words)


def test_the_right_column_among_several():
    quoted = "quote=quoted spread; coupon=500"
    both = [["Tenor", "Par spread", "Quoted spread", "Rate", "Recovery"], *([t, 1, q, 3, "40%"] for t, q in QUOTES)]
    assert curve(both, quoted) == curve(QUOTES, quoted)
    factors = rates(SWAPS)[1:]
    both = [[tenor, date, rate, factor] for (tenor, rate), (date, factor) in zip(SWAPS, factors, strict=True)]
    assert rates([["Tenor", "Maturity", "OIS"], *(row[:3] for row in both)])[1:] == close(factors)
    assert rates([["Tenor", "Date", "Notes", "Discount factor"], *both])[1:] == close(factors)
    assert grid(beside(GRID, "1D Chg", 1, -2, 3)) == grid(GRID)
    plain = udfs.hazardRates(CURVE, 0.4)
    assert udfs.hazardRates([["Years", "Price", "5Y CDS"], *CURVE], 0.4)[1:] == plain
    assert turned(udfs.hazardRates(turned([[None, "Price", "Spread"], *CURVE]), 0.4))[1:] == close(plain)


@pytest.mark.parametrize("header", [["Name", 1, 5], ["Name", "2027-06-20", "2031-06-20"], ["Tenor", "1Y", "5Y"]])
def test_3m_is_a_company(header):
    rows = [["Ford", 100, 200], ["3M", 20, 40]]
    expected = [row[1:] for row in grid([["Name", "1Y", "5Y"], rows[0], ["MMM", 20, 40]])[1:]]
    result = turned(grid(turned([header, *rows]))) if header[0] == "Tenor" else grid([header, *rows])
    assert [row[1:] for row in result[1:]] == close(expected)


def test_a_tenor_beside_another_date_is_not_taken_for_a_new_trade():
    trades = beside(changed(changed(TRADES, 1, 3, "5Y"), 2, 3, "5Y"), "Trade date", "2022-01-10", TODAY, "2022-01-10")
    _, old, new, dated = book(trades)
    assert_failure(old[1], "#VALUE!", "Trade date", "as a date")
    assert isinstance(new[1], float)
    assert dated == pytest.approx(book(TRADES)[3])


def test_a_trade_cannot_have_a_recovery_of_its_own():
    _, same, other, unsaid = book(beside(TRADES, "Recovery", 0.4, 0.4, None))
    assert_failure(other[1], "#VALUE!", "0.4", "0.25")
    assert [same, unsaid] == [pytest.approx(row) for row in book(TRADES)[1::2]]


def test_a_book_has_one_currency():
    trades = beside(TRADES, "Ccy", "usd", "JPY", None)
    assert_refused(book(trades), "JPY", "USD")
    _, same, other, unsaid = udfs.cdsBook(TODAY, trades, GRID, 0.4, 0.03, "currency=USD")
    assert_failure(other[1], "#VALUE!", "row 3", "Currency", "USD")
    assert [type(same[1]), type(unsaid[1])] == [float, float]


def test_trades_are_matched_on_the_column_that_the_grid_has():
    trades = beside(
        [TRADES[0], *(["Some long name", *row[1:]] for row in TRADES[1:])], "Ticker", "Alpha", "Beta", "Gamma"
    )
    assert book(trades, changed(GRID, 0, 0, "Ticker")) == book(TRADES)
    assert (
        book(
            changed(TRADES, 1, 0, "Cafe\N{COMBINING ACUTE ACCENT}\N{NO-BREAK SPACE}SA"), changed(GRID, 1, 0, "CAFÉ SA")
        )[1][1:]
        == book(TRADES)[1][1:]
    )


def test_an_expired_tenor_may_stay_if_it_is_empty():
    july, plain = "2026-07-07", [["Name", "5Y"], ["A", 70]]
    assert grid(beside(plain, "0M", None), date=july) == close(grid(plain, date=july))
    assert_refused(grid(beside(plain, "0M", 20), date=july), "0M", "matured", "leave it out")
    assert udfs.cdsCurve(july, [["0M", None], ["5Y", 70]], 0.4, 0.03)[2][1] == close(grid(plain, date=july)[1][1])


def test_an_argument_that_is_one_error_is_passed_on():
    for result in (udfs.survivalProbability(NA, 0.4), curve(NA), grid(NA), book(NA), rates(NA)):
        assert_refused(result, code="#N/A")


@pytest.mark.parametrize("prices", [(0.45, 0.55, 0.65), (1.05, 1.15, 1.25)])
def test_low_zero_rates_in_percent_are_not_prices(prices):
    assert_refused(udfs.riskyAnnuity([[t, p, 50] for t, p in enumerate(prices, 1)], 0.4), "zero rate")


@pytest.mark.parametrize("coupon", [1, 5])
def test_a_standard_coupon_typed_in_percent(coupon):
    assert_refused(udfs.cdsUpfront(TODAY, "5Y", coupon, 600, 0.4, 0.03), "500 for 5%")
    assert udfs.cdsUpfront(TODAY, "5Y", f"{coupon} bp", coupon, 0.4, 0.03) == [[pytest.approx(0, abs=1e-12)]]


def test_pandas_labels_are_labels():
    by_tenor = cdsxl.isda_curve(TODAY, pd.Series(dict(QUOTES), name=2026), 0.4, 0.03)
    assert by_tenor.survival().tolist() == close([row[1] for row in curve(QUOTES)[1:]])
    spreads = pd.DataFrame({1: [60.0, 80.0], 5: [100.0, 141.0]}, index=pd.Index([7, 8], name="id"))
    terms = TODAY, [1, 5], 100
    np.testing.assert_array_equal(
        cdsxl.upfront(*terms, spreads, 0.4, 0.03), cdsxl.upfront(*terms, spreads.values, 0.4, 0.03)
    )


def test_empty_maturities_give_nothing():
    assert cdsxl.strip(CURVE, 0.4).survival([]).shape == (0,)
    assert np.isnan(cdsxl.strip(CURVE, 0.4).survival(np.full(3, np.nan))).tolist() == [True] * 3
    assert udfs.survivalProbability(CURVE, 0.4, None, [[None], [None]]) == [[""], [""]]


def test_a_quote_after_certain_default_says_so():
    result = udfs.survivalProbability([[5, 1, 20_000], [7, 1, 21_000]], 0.5, "continuous")
    assert_failure(result[1][0], "#NUM!", "nothing survives", "leave this quote out")


DOWN = [["Maturity", "Alder", "T"], [1, 50, 60], [5, 90, 100]]


def test_a_turned_grid_keeps_its_index_and_other_columns_out_of_the_names():
    indexed = [[index, *row] for index, row in zip((None, 0, 1), DOWN, strict=True)]
    assert [row[1:] for row in grid(indexed)] == close(grid(DOWN))
    assert grid(DOWN)[0] == DOWN[0]
    for extra in (("Days", 365, 1826), ("Chg", 2, 3)):
        assert grid(beside(DOWN, *extra)) == close(beside(grid(DOWN), "", "", ""))
    assert_refused(grid(beside(DOWN, "Recovery", "25%", "25%")), "Recovery", "row")


@pytest.mark.parametrize("heading", ["Unnamed: 0", "CET1", "Tier 1 ratio", "52W High", "5s10s", "1M +/-", "Upfront5y"])
def test_columns_that_are_plainly_not_quotes(heading):
    assert grid(beside(GRID, heading, 1, 2, 3)) == grid(GRID)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: udfs.hazardRates([["Tenor", "Spread", "Weight"], ["1Y", 50, 0.6]], 0.4), ["Weight", "Bond price"]),
        (lambda: curve([["Tenor", "Spread", "Recov"], ["1Y", 50, 0.25]]), ["Recov"]),
        (lambda: curve([["Name", "Tenor", "Spread"], ["A", "1Y", 50], ["B", "5Y", 180]]), ["different names"]),
        (lambda: grid([["Name", "5Y", "CDS_RR"], ["A", 70, 0.25]]), ["CDS_RR"]),
        (lambda: grid([["Name", "1Y Bid", "1Y Ask"], ["A", 70, 75]]), ["mid"]),
        (lambda: book(changed(TRADES, 0, 2, "Notional (kEUR)")), ["in full"]),
        (lambda: book(changed(TRADES, 0, 1, "Side (credit risk)")), ["protection"]),
        (lambda: book(changed(changed(TRADES, 1, 2, "$10m"), 2, 2, "¥1000m")), ["JPY", "USD"]),
        (lambda: rates([["Tenor", "Forward rate"], *SWAPS]), ["Forward rate"]),
        (lambda: rates([["Ccy", "Tenor", "Rate"], ["EUR", "1Y", 0.02]]), ["EUR", "JPY"]),
    ],
)
def test_more_that_would_be_misread(call, words):
    assert_refused(call(), *words)


def test_an_unreadable_recovery_fails_its_trade():
    assert_failure(book(beside(TRADES, "Recovery", 25, None, None))[1][1], "#VALUE!", "Recovery", "25")


def test_a_new_trade_may_have_a_settlement_date():
    trades = changed(TRADES[:2], 1, 3, "5Y")
    assert book(beside(trades, "Settle date", "2026-05-12")) == book(trades)
    assert_failure(book(beside(trades, "Trade time", "2023-05-08 10:00"))[1][1], "#VALUE!", "Trade time")


def test_the_grid_is_matched_on_the_column_that_the_trades_have():
    quotes = beside(changed(GRID, 0, 0, "Ticker"), "Name", "Alpha Inc", "Beta SA", "Gamma AG")
    assert book(changed(TRADES, 0, 0, "Ticker"), quotes) == book(TRADES)
