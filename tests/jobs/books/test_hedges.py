import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.jobs.books.mixed_book import (
    BLOTTER,
    DATES,
    IN_DOLLARS,
    QUOTES,
    RATES,
    TENORS,
    figures,
    seeded_quotes,
    seeded_trades,
)
from tests.support import GRID, SWAPS, TODAY, TRADES, assert_failure, changed, column, day, turned


def hedge(trades=TRADES, quotes=GRID, rates=0.03, settings=None):
    return udfs.cdsHedge(TODAY, trades, quotes, 0.4, rates, settings)


@pytest.mark.parametrize("today", DATES)
def test_a_book_plus_its_hedges_has_next_to_no_cs01_and_the_jump_that_is_shown(today):
    random, coupons = np.random.default_rng(day(today)), {"N0": 500, "N1": None, "N2": 25, "N3": 100}
    trades = seeded_trades(random, today)
    quotes = [[*row, coupons.get(row[0], "Coupon")] for row in seeded_quotes(random)]
    market = quotes, None, SWAPS, "currency=USD; coupon=300", "Name"
    header, *rows = udfs.cdsHedge(today, trades, *market[:-1])
    hedges = [
        [name, "Buy" if notional > 0 else "Sell", abs(notional), tenor, coupons[name] or 300]
        for name, *notionals, _ in rows
        for tenor, notional in zip(header[1:-1], notionals, strict=True)
    ]
    gross = np.abs(figures(udfs.cdsBuckets(today, trades, *market[:-1]))).reshape(-1, 4, 5).sum(axis=(0, 2))
    # A whole bp has convexity, of up to 1 bp x 10 years / (1 - R) / 2. Between a rise and a fall, that cancels.
    assert (1e-3 * gross > np.abs(figures(udfs.cdsBuckets(today, trades + hedges, *market))).T).all()
    moves = [
        ["Scenario", "Tenor", "Spread shift"],
        *([f"{tenor} {bp}", tenor, bp] for bp in (1, -1) for tenor in TENORS),
    ]
    up, down = np.split(figures(udfs.cdsScenarios(today, trades + hedges, *market[:3], moves, *market[3:])), 2)
    assert (np.abs(up - down) / 2 < 1e-6 * gross).all()
    jumps = figures(udfs.cdsBook(today, trades + hedges, *market))[:, -1]
    assert column(rows, -1) == pytest.approx(jumps, abs=1e-4)


def test_a_standard_contract_is_hedged_by_its_opposite():
    result = hedge([TRADES[0], ["Gamma", "Buy", 1e7, "5Y", 100]])
    assert result[0] == ["Name", "1Y", "3Y", "5Y", "10Y", "Jump to default"]
    assert result[1] == pytest.approx(["Gamma", 0, 0, -1e7, 0, 0], abs=0.01)
    assert result[1][2] == result[1][4] == 0


def test_a_row_for_each_curve_that_has_live_trades():
    own, converted = hedge(BLOTTER, QUOTES, RATES), hedge(turned(BLOTTER), QUOTES, RATES, IN_DOLLARS)
    assert column(own) == ["Name", "Alpha SNRFOR", "Alpha SUBLT2", "Beta", "Main"]
    np.testing.assert_allclose(figures(converted), figures(own) * [[1], [1], [1.25], [1.25]], rtol=0, atol=1e-6)
    assert list(cdsxl.hedge(TODAY, BLOTTER, QUOTES, 0.4, RATES).index) == column(own)[1:]


def test_an_index_is_hedged_on_what_is_outstanding():
    result = hedge([BLOTTER[0], changed(BLOTTER, 4, 4, "5Y")[4]], QUOTES, RATES)
    assert result[1] == pytest.approx(["Main", 0, 0, -25e6 * 0.984, 0], abs=0.01)


def test_a_curve_traded_in_two_currencies_has_a_row_for_each():
    trades = [[*TRADES[0], "Ccy"], ["Alpha", "Buy", 1e7, "5Y", 100, "USD"], ["Alpha", "Sell", 3e6, "5Y", 100, "EUR"]]
    result = hedge(trades, GRID, RATES)
    assert column(result)[1:] == ["Alpha USD", "Alpha EUR"]
    assert column(result, 3)[1:] == pytest.approx([-1e7, 3e6])


def test_a_trade_with_its_own_quote_is_hedged_at_its_own_maturity():
    trades = [[*row, cell] for row, cell in zip(TRADES, ("Quoted spread", 70, 400, 160), strict=True)]
    expected = [[0, -10e6, 0, 0], [5e6, 0, 0, 0], [0, 0, -2.5e6, 0]]
    np.testing.assert_allclose(figures(hedge(trades, None)), expected, rtol=0, atol=0.01)


def test_a_failed_trade_fails_its_curve_or_has_a_row_of_its_own():
    result = hedge([*TRADES, ["Beta", "Buy", "lots", "5Y", 100], ["Nobody", "Buy", 1e6, "5Y", 100]])
    assert result[1] == pytest.approx(hedge()[1], abs=0.01)
    assert_failure(result[2][1], "#VALUE!", "row 5")
    assert_failure(result[4][1], "#N/A", "Nobody")


def test_a_quote_that_no_curve_fits_matters_only_if_a_trade_reaches_it():
    assert hedge(quotes=changed(GRID, 2, 4, 50))[2] == pytest.approx(hedge()[2], abs=0.01)
    assert_failure(hedge(quotes=changed(GRID, 2, 2, 5))[2][1], "#NUM!", "Beta", "floor")


def test_a_coupon_that_cannot_be_read_fails_its_curve():
    result = hedge(quotes=[[*row, cell] for row, cell in zip(GRID, ("Coupon", 100, "high", None), strict=True)])
    assert_failure(result[2][1], "#VALUE!", "Beta", "Coupon")
    assert result[3] == pytest.approx(hedge()[3], abs=0.01)
