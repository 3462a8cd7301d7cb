import math

import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.jobs.books.mixed_book import BLOTTER, DATES, IN_DOLLARS, QUOTES, RATES, figures, seeded_quotes, seeded_trades
from tests.jobs.books.test_mixed_books import beside
from tests.support import GRID, MONEY, SWAPS, TODAY, TRADES, assert_failure, assert_refused, changed, close, day, turned

USD = "currency=USD"
END = "2026-07-06"  # 60 days on
FLAT = [["Name", "5Y", "Recovery"], ["A", 300, 0.4]]
BOUGHT = [TRADES[0], ["A", "Buy", 1e7, "2031-06-20", 100]]


def parts(trades, end_quotes=FLAT, settings=None, start_quotes=FLAT):
    header, row = udfs.cdsPnl(TODAY, END, trades, start_quotes, end_quotes, 0.4, 0.03, 0.03, settings)
    return {heading: cell for heading, cell in zip(header[1:], row[1:], strict=True) if cell != 0}


def ticket(date, notional=1e7):
    """A trade at the one quoted maturity is worth what its ticket says."""
    return dict(udfs.cdsTicket(date, "2031-06-20", 100, 300, 0.4, 0.03, notional))["Principal"]


def seeded_market(random):
    return seeded_quotes(random), [[tenor, rate + random.uniform(-0.002, 0.002)] for tenor, rate in SWAPS]


def principals(date, trades, quotes, rates):
    live = [["Live" if row[3] > date else "Matured"] for row in trades[1:]]
    return figures(udfs.cdsBook(date, beside(trades, "Status", *np.ravel(live).tolist()), quotes, None, rates, USD))[
        :, 0
    ]


def between(start, end, trades, opening, closing):
    return figures(udfs.cdsPnl(start, end, trades, opening[0], closing[0], None, opening[1], closing[1], USD))


@pytest.mark.parametrize("today", DATES)
@pytest.mark.parametrize("days", [1, 3, 200])
def test_the_parts_add_up_to_the_change_in_the_book_plus_carry(today, days):
    random, start, end = np.random.default_rng(day(today) + days), day(today), day(today) + days
    trades, opening, closing = seeded_trades(random, today), seeded_market(random), seeded_market(random)
    result = between(start, end, trades, opening, closing)
    carry = figures(udfs.cdsCarry(start, trades, opening[0], None, opening[1], end, USD))[:, 0]
    total = principals(end, trades, *closing) - principals(start, trades, *opening) + carry
    np.testing.assert_allclose([result[:, :-1].sum(axis=1), result[:, -1]], [total, total], rtol=0, atol=1e-5)
    np.testing.assert_allclose(result[:, 0], carry)


@pytest.mark.parametrize("today", DATES)
def test_two_periods_add_up_to_their_whole(today):
    random = np.random.default_rng(day(today))
    first, middle, last = (day(today) + np.cumsum([0, *random.integers(2, 150, 2)])).tolist()
    done = [None] * 8 + [first, first + 1, middle, middle + 1]
    trades = seeded_trades(random, today)
    for trade in trades[-4:]:
        trade[3] = max(trade[3], last + 1)
    trades = beside(beside(trades, "Trade date", *done), "Upfront", *random.uniform(-3, 9, 12).tolist())
    markets = {date: seeded_market(random) for date in (first, middle, last)}
    for date, (quotes, rates) in markets.items():
        defaulted = beside(quotes, "Defaulted", None, None, None, middle if date >= middle else None)
        markets[date] = changed(defaulted, 4, -2, 0.3), rates
    trades[-1][0] = "N0"
    one, two, whole = (
        between(*dates, trades, *map(markets.get, dates)) for dates in ((first, middle), (middle, last), (first, last))
    )
    np.testing.assert_allclose((one + two)[:, [0, -1]], whole[:, [0, -1]], rtol=0, atol=1e-5)


@pytest.mark.parametrize(
    ("trades", "quotes", "rates", "settings"),
    [
        (TRADES, GRID, SWAPS, USD),
        (TRADES, [["Name", "3Y", "10Y"], *([row[0], 2, 9] for row in GRID[1:])], 0.03, "quote=upfront; coupon=100"),
        (TRADES, GRID, [["Tenor", "Zero rate"], ["1Y", 0.02], ["5Y", 0.04]], "compounding=annual"),
        (BLOTTER, QUOTES, RATES, IN_DOLLARS),
        (beside(TRADES, "Price", 101, 96, 92), None, 0.03, None),
    ],
)
def test_unchanged_inputs_show_only_carry_and_time(trades, quotes, rates, settings):
    result = figures(udfs.cdsPnl(TODAY, END, trades, quotes, quotes, 0.4, rates, rates, settings))
    np.testing.assert_allclose(result[:, 2:7], 0, atol=1e-5)
    before, after = (figures(udfs.cdsBook(date, trades, quotes, 0.4, rates, settings))[:, 0] for date in (TODAY, END))
    np.testing.assert_allclose(result[:, 1], after - before, rtol=0, atol=1e-4)


def test_dated_discount_factors_are_rebased():
    logs = {day(TODAY) + 30: -0.001, day(TODAY) + 90: -0.009, day(TODAY) + 2000: -0.2}
    start = [[date, math.exp(log)] for date, log in logs.items()]
    end = [[date, factor / math.exp(-0.005)] for date, factor in start[1:]]  # halfway between the first two
    result = figures(udfs.cdsPnl(TODAY, END, TRADES, GRID, GRID, 0.4, start, end))
    np.testing.assert_allclose(result[:, 3], 0, atol=1e-5)


def test_one_history_serves_both_dates():
    later = changed(GRID, 2, 2, 380)
    history = [["Date", *GRID[0]], *([date, *row] for date, grid in ((TODAY, GRID), (END, later)) for row in grid[1:])]
    moved = [[tenor, rate + 0.004] for tenor, rate in SWAPS]
    rates = [
        ["Date", "Tenor", "Rate"],
        *([date, *row] for date, rows in ((TODAY, SWAPS), (END, moved)) for row in rows),
    ]
    together = udfs.cdsPnl(TODAY, END, TRADES, history, history, 0.4, rates, rates, USD)
    assert together == close(udfs.cdsPnl(TODAY, END, TRADES, GRID, later, 0.4, SWAPS, moved, USD), MONEY)
    assert all(together[2][1:5])


@pytest.mark.parametrize(
    ("side", "heading", "upfront"),
    [(1, "Upfront", 8), (-1, "Upfront", 8), (1, "Upfront", 8e5), (-1, "Upfront amount", -8e5)],
)
def test_a_new_trade_shows_its_end_principal_less_what_was_paid(side, heading, upfront):
    trades = changed(BOUGHT, 1, 1, "Buy" if side > 0 else "Sell")
    trades = beside(
        beside(beside(trades, "Trade date", "2026-06-18"), "Effective date", "2026-06-19"), heading, upfront
    )
    carry, gain = -side * 1e7 * 0.01 * 18 / 360, side * (ticket(END) - 800_000)
    unlisted = [FLAT[0], ["B", 100, 0.4]]
    assert parts(trades, start_quotes=unlisted) == pytest.approx(
        {"Carry": carry, "New trade": gain, "Total": carry + gain}
    )


def test_a_new_trade_needs_its_upfront_and_a_later_one_is_nothing_yet():
    assert_failure(parts(beside(BOUGHT, "Trade date", END))["Total"], "#VALUE!", "row 2", "Upfront")
    assert_failure(parts(beside(beside(BOUGHT, "Trade date", END), "Upfront", None))["Total"], "#VALUE!", "empty")
    assert parts(beside(BOUGHT, "Trade date", "2026-07-07")) == {}
    assert parts(beside(BOUGHT, "Trade date", TODAY)) == close(parts(BOUGHT), MONEY)


@pytest.mark.parametrize("status", ["Live", "Matured"])
def test_a_trade_that_matures_runs_off_under_time(status):
    trades = beside(changed(BOUGHT, 1, 3, "2026-06-20"), "Status", status)
    quotes = [["Name", "2026-06-20"], ["A", 300]]
    carry, start = (
        -1e7 * 0.01 * 44 / 360,
        dict(udfs.cdsTicket(TODAY, "2026-06-20", 100, 300, 0.4, 0.03, 1e7))["Principal"],
    )
    result = parts(trades, [FLAT[0], ["B", 100, 0.4]], start_quotes=quotes)
    assert result == pytest.approx({"Carry": carry, "Time": -start, "Total": carry - start})


def test_a_cancelled_trade_and_one_that_had_matured_are_nothing():
    assert parts(beside(BOUGHT, "Status", "Cancelled")) == parts(changed(BOUGHT, 1, 3, "2026-03-20")) == {}


@pytest.mark.parametrize(("defaulted", "days"), [("yes", 60), ("2026-06-06", 30)])
def test_a_default_pays_the_loss_less_the_start_principal(defaulted, days):
    quotes = [[*FLAT[0], "Defaulted"], ["A", None, 0.15, defaulted], ["B", 100, 0.4, None]]
    carry, gain = -1e7 * 0.01 * days / 360, 8.5e6 - ticket(TODAY)
    assert parts(BOUGHT, quotes) == pytest.approx({"Carry": carry, "Default": gain, "Total": carry + gain})


def test_a_default_counts_only_up_to_maturity():
    def on(date):
        return parts(changed(BOUGHT, 1, 3, "2026-06-20"), beside(FLAT, "Defaulted", date))

    assert "Default" in on("2026-06-20")
    assert on("2026-06-21") == close(on(None), MONEY)
    assert_failure(on("yes")["Total"], "#VALUE!", "date of the default")


def test_a_curve_whose_quotes_have_all_expired_keeps_its_hazard():
    hazards = [["Name", "2026-06-20"], ["A", 0.05]], [["Name", "5Y"], ["A", 0.05]]
    result = parts(BOUGHT, hazards[1], "quote=hazard", hazards[0])
    assert result.get("Spread", 0) == pytest.approx(0, abs=1e-5)
    assert result["Time"] < 0


def test_a_mixed_book_by_group_and_turned():
    later = changed(changed(QUOTES, 3, 5, 350), 3, 7, 0.3)
    arguments = QUOTES, later, 0.4, RATES, RATES
    own, dollars = (udfs.cdsPnl(TODAY, END, BLOTTER, *arguments, settings) for settings in (None, IN_DOLLARS))
    np.testing.assert_allclose(figures(dollars), figures(own) * [[1], [1], [1.25], [1.25], [0]], rtol=0, atol=1e-5)
    assert udfs.cdsPnl(TODAY, END, turned(BLOTTER), *arguments) == close(turned(own), MONEY)
    by_sector = cdsxl.pnl(TODAY, END, BLOTTER, *arguments, by="Sector")
    assert by_sector.loc["Banks"].tolist() == pytest.approx(figures(own)[:2].sum(axis=0))
    assert_failure(udfs.cdsPnl(TODAY, END, BLOTTER, *arguments, None, "Total")[1][1], "#VALUE!", "EUR", "USD")


def test_a_failure_says_which_date_it_is_of():
    for quotes, words in (((GRID[:3], GRID), "start quotes"), ((GRID, GRID[:3]), "end quotes")):
        result = udfs.cdsPnl(TODAY, END, TRADES, *quotes, 0.4, 0.03, 0.03)
        assert_failure(result[3][1], "#N/A", "Gamma", words)
        assert np.isfinite(figures(result[:3])).all()
    assert_failure(
        udfs.cdsPnl(TODAY, END, TRADES, GRID, changed(GRID, 2, 2, 5), 0.4, 0.03, 0.03)[2][1], "#NUM!", "end quotes"
    )
    assert_refused(
        udfs.cdsPnl(TODAY, END, TRADES, GRID, GRID, 0.4, SWAPS, changed(SWAPS, 1, 1, "high"), USD), "end rates"
    )
    assert_refused(udfs.cdsPnl(END, TODAY, TRADES, GRID, GRID, 0.4, 0.03, 0.03), "before the start")
