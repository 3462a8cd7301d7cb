import math

import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.jobs.books.mixed_book import BLOTTER, DATES, IN_DOLLARS, QUOTES, RATES, figures, seeded_quotes, seeded_trades
from tests.support import GRID, MONEY, TODAY, TRADES, assert_failure, assert_refused, changed, close, day, turned


def carry(horizon, trades=TRADES, quotes=GRID):
    return udfs.cdsCarry(TODAY, trades, quotes, 0.4, 0.03, horizon)


@pytest.mark.parametrize("today", DATES)
@pytest.mark.parametrize("days", [1, 3, 92, 400])
def test_carry_is_coupons_paid_plus_the_change_in_accrued(today, days):
    random, horizon = np.random.default_rng(day(today) + days), day(today) + days
    trades = seeded_trades(random, today, 6)
    result = figures(udfs.cdsCarry(today, trades, seeded_quotes(random), None, 0.03, horizon))
    for (_, side, notional, maturity, coupon), (earned, *_) in zip(trades[1:], result, strict=True):
        notional *= 1 if side == "Buy" else -1
        periods = udfs.cdsSchedule(today, maturity, coupon, abs(notional))[1:]
        paid = sum(amount for start, _, _, length, amount in periods if start + length <= horizon + 1)
        before, after = (
            dict(udfs.cdsTicket(date, maturity, coupon, 100, 0.4, 0.03, notional))["Accrued"] if date < maturity else 0
            for date in (day(today), horizon)
        )
        assert earned == pytest.approx(-math.copysign(paid, notional) + after - before, abs=1e-6)


@pytest.mark.parametrize("days", [1, 45, 700])
def test_roll_down_is_the_book_on_curves_that_have_slid(days):
    dates = [day(TODAY) + 365 * years for years in (1, 3, 8)]

    def market(shift):
        survival = [["Name", *(date + shift for date in dates)], *([row[0], 0.98, 0.92, 0.7] for row in GRID[1:])]
        return survival, 0.4, [[date + shift, factor] for date, factor in zip(dates, (0.98, 0.9, 0.72), strict=True)]

    now, then = (
        figures(udfs.cdsBook(day(TODAY) + shift, TRADES, *market(shift), "quote=survival")) for shift in (0, days)
    )
    result = figures(udfs.cdsCarry(TODAY, TRADES, *market(0), f"{days}D", "quote=survival"))
    assert result[:, 1] == pytest.approx(then[:, 0] - now[:, 0], abs=1e-5)
    assert result[:, 2] == pytest.approx(result[:, 0] + result[:, 1])


def test_a_trade_that_has_matured_by_the_horizon_is_worth_nothing():
    principals = figures(udfs.cdsBook(TODAY, TRADES, GRID, 0.4, 0.03))[:, 0]
    assert figures(carry("10Y"))[:, 1] == pytest.approx(-principals)
    assert figures(carry("2029-06-20"))[1, :2] == pytest.approx([5e6 * 0.05 * 1140 / 360, -principals[1]])


def test_horizons():
    assert carry("1W") == carry("2026-05-14")
    assert carry("3M") == carry(day("2026-08-07"))
    assert not figures(carry(TODAY)).any()
    assert_refused(carry("2026-05-06"), "horizon", "past")
    for horizon in (30, "-1D", "9999Y", None):
        assert_refused(carry(horizon), "horizon", "1W")


def test_a_mixed_book():
    result = udfs.cdsCarry(TODAY, BLOTTER, QUOTES, 0.4, RATES, "36D", IN_DOLLARS)
    assert figures(result)[:, 0] == pytest.approx([-10_000, 4_000, 25_000 * 1.25, -25_000 * 0.984 * 1.25, 0])
    assert udfs.cdsCarry(TODAY, turned(BLOTTER), QUOTES, 0.4, RATES, "36D", IN_DOLLARS) == close(turned(result), MONEY)
    total = cdsxl.carry(TODAY, BLOTTER, QUOTES, 0.4, RATES, "36D", settings=IN_DOLLARS, by="Total")
    assert total.loc["Total"].tolist() == pytest.approx(figures(result).sum(axis=0))
    assert_failure(udfs.cdsCarry(TODAY, BLOTTER, QUOTES, 0.4, RATES, "1M", None, "Total")[1][1], "#VALUE!", "EUR")


def test_a_quote_that_no_curve_fits_fails_the_trades_that_reach_it():
    assert carry("1M", quotes=changed(GRID, 2, 4, 50))[2] == pytest.approx(carry("1M")[2], abs=1e-5)
    for cell in carry("1M", quotes=changed(GRID, 2, 2, 5))[2][1:]:
        assert_failure(cell, "#NUM!", "Beta", "floor")
