"""One illustrative month in which everything happens, against its own days and against a ledger."""

from itertools import pairwise

import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.jobs.books.mixed_book import figures
from tests.support import MONEY, day

START, END, MATURITY, JUNE = map(day, ("2026-05-29", "2026-06-30", "2031-06-20", "2026-06-20"))
DAYS = [date for date in range(START, END + 1) if date % 7 > 1]  # weekdays
EVENT, MARKED, AUCTION, SETTLED, NEW_VERSION = (day(f"2026-06-{each:02}") for each in (3, 8, 17, 24, 11))
HEADER = ["Name", "Side", "Notional", "Maturity", "Coupon", "Trade date", "Upfront", "Traded spread", "Traded price"]
HEADER += ["Unwind date", "Unwind upfront", "Status"]
QUOTED = ["Date", "Name", "Version", "Maturity", "Coupon", "Spread", "Price", "Recovery", "Defaulted", "Factor"]
QUOTED += ["Cumulative loss"]


def month(seed):
    """The trades, a history of their quotes, and one of rates. Each name is quoted at its trades' one maturity."""
    random = np.random.default_rng(seed)

    def between(first, last):
        return int(random.choice([date for date in DAYS if first < date <= last]))

    def trade(name, done=START - 90, upfront=None, spread=None, price=None, unwound=None, points=None):
        side, notional = str(random.choice(["Buy", "Sell"])), 1e6 * int(random.integers(1, 20))
        terms = JUNE if name == "Short" else MATURITY, 500 if name == "Index" else 100
        status = "Terminated" if unwound else "Matured" if name == "Short" else "Live"
        return [name, side, notional, *terms, done, upfront, spread, price, unwound, points, status]

    trades = [
        *map(trade, ("Plain", "Short", "Failing", "Index")),
        trade("Plain", between(START, END), upfront=2.1),
        trade("Plain", between(START, END), spread=163),
        trade("Plain", unwound=between(START, END), points=2.9),
        trade("Plain", between(START, MARKED), price=97.7, unwound=between(MARKED, END), points=1.8),
        trade("Plain", START - 90, unwound=START - 5, points=4),
        trade("Plain", END + 3, upfront=1),
        trade("Failing", unwound=SETTLED, points=88),
        trade("Failing", unwound=EVENT + 2, points=60),  # after the event, and before it was marked
        trade("Failing", START + 3, spread=2100),
        trade("Index", between(START, NEW_VERSION - 1), price=106.2),
        trade("Index", between(NEW_VERSION - 1, END), price=106.4),
        trade("Index", unwound=between(START, NEW_VERSION - 1), points=-6.1),
        trade("Index", unwound=between(NEW_VERSION, END), points=-6.6),
    ]
    quotes = []
    for date in DAYS:
        plain, short, failing, price = (np.array([150, 40, 2000, 106]) * random.uniform(0.98, 1.02, 4)).tolist()
        recovery = 0.3 if date < MARKED else 0.2 + date % 5 / 100 if date < AUCTION else 0.12
        version = (1, 0.99, 0.007) if date < NEW_VERSION else (2, 0.98, 0.0158)
        alive = date < MARKED
        quotes += [
            [date, "Plain", None, MATURITY, 100, plain, None, 0.4 - date % 3 / 100, None, None, None],
            *[[date, "Short", None, JUNE, 100, short, None, 0.4, None, None, None]] * (date < JUNE),
            [
                date,
                "Failing",
                None,
                MATURITY,
                100,
                failing if alive else None,
                None,
                recovery,
                None if alive else EVENT,
                None,
                None,
            ],
            [date, "Index", version[0], MATURITY, 500, None, price, 0.3, None, *version[1:]],
        ]
    rates = [["Date", "Flat rate"], *([date, random.uniform(0.03, 0.04)] for date in DAYS)]
    return [HEADER, *trades], [QUOTED, *quotes], rates


def pnl(start, end, trades, quotes, rates):
    return figures(udfs.cdsPnl(start, end, trades, quotes, quotes, None, rates, rates))


@pytest.mark.parametrize("seed", range(3))
def test_the_days_add_up_to_the_month_and_the_parts_to_the_total(seed):
    tables = month(seed)
    whole, days = pnl(START, END, *tables), np.array([pnl(*dates, *tables) for dates in pairwise(DAYS)])
    assert np.count_nonzero(whole[:, -1]) == len(whole) - 2
    np.testing.assert_allclose(days.sum(axis=0)[:, [0, -1]], whole[:, [0, -1]], rtol=0, atol=MONEY)
    for result in (whole, *days):
        np.testing.assert_allclose(result[:, :-1].sum(axis=1), result[:, -1], rtol=0, atol=MONEY)


def ledger(trade, quotes, rates):
    """What the holder gains in the month, kept as a back office would: cash on the day, and values with accrued.

    It shares nothing with cdsPnl but the upfront of a ticket.
    """
    name, side, notional, maturity, coupon, done, upfront, spread, price, unwound, points, _ = trade
    notional *= 1 if side == "Buy" else -1
    marks = {row[0]: dict(zip(QUOTED, row, strict=True)) for row in quotes[1:] if row[1] == name}
    coupon_dates = [day("2026-03-20"), maturity + 1 if maturity == JUNE else day("2026-06-22")]

    def accrued(date):
        """On the whole notional, as the buyer owes it."""
        since = max(each for each in coupon_dates if each <= date + 1)
        return notional * coupon / 1e4 * (date + 1 - since) / 360

    def points_of(date, flat_spread):
        terms = maturity, coupon, flat_spread, marks[date]["Recovery"], dict(rates[1:])[date]
        return float(cdsxl.upfront(date, *terms))

    def settled_at(date, clean_points):
        premium = accrued(min(date, EVENT) if name == "Failing" else date)
        return (marks[date]["Factor"] or 1) * (notional * clean_points / 100 - premium)

    def value(date):
        if not done <= date < min(maturity, unwound or maturity):
            return 0
        mark = marks[date]
        if mark["Defaulted"]:
            return settled_at(date, 100 * (1 - mark["Recovery"]))
        return settled_at(date, 100 - mark["Price"] if mark["Price"] else points_of(date, mark["Spread"]))

    cash = 0
    for date in range(START + 1, END + 1):
        is_held = done < date <= (unwound or maturity)
        if is_held and date == NEW_VERSION and name == "Index":
            cash += notional * (0.0158 - 0.007) - 0.01 * accrued(date)
        if is_held and date + 1 == coupon_dates[1] and name != "Failing":
            cash -= (0.98 if name == "Index" else 1) * notional * coupon / 1e4 * (date + 1 - coupon_dates[0]) / 360
        if date == done:
            cash -= settled_at(date, upfront or (100 - price if price else points_of(date, spread)))
        if date == unwound:
            cash += settled_at(date, points)
    return value(END) - value(START) + cash


@pytest.mark.parametrize("seed", range(3))
def test_the_month_agrees_with_a_ledger_of_values_and_cash(seed):
    trades, quotes, rates = month(seed)
    expected = [ledger(trade, quotes, rates) for trade in trades[1:]]
    np.testing.assert_allclose(pnl(START, END, trades, quotes, rates)[:, -1], expected, rtol=0, atol=MONEY)


@pytest.mark.parametrize("today", [START, MARKED, NEW_VERSION, JUNE + 2, END])
def test_every_function_agrees_on_which_trades_are_live(today):
    trades, quotes, rates = month(0)
    trades = [[*row, f"T{number}" if number else "Id"] for number, row in enumerate(trades)]
    market = today, trades, quotes, None, rates
    book = cdsxl.book(*market)
    has_ended = np.array([min(row[3], row[9] or row[3]) <= today for row in trades[1:]])
    is_running = ~has_ended & ~((book.index == "Failing") & (today >= MARKED))
    assert ((book["Principal"] == 0) == has_ended).all()
    assert ((book["CS01"] != 0) == is_running).all()
    assert (cdsxl.buckets(*market).any(axis=1) == is_running).all()
    assert (cdsxl.carry(*market, "1D").any(axis=1) == is_running).all()
    moves = [["Scenario", "Spread shift", "Recovery shift"], ["Wider", 1, None], ["Lower", None, -0.01]]
    wider, lower = cdsxl.scenarios(*market, moves, by="Id").to_numpy()
    np.testing.assert_allclose(wider, book["CS01"], rtol=0, atol=MONEY)
    np.testing.assert_allclose(lower[~is_running], -book["Recovery01"][~is_running], rtol=0, atol=MONEY)
    running = [trades[0], *(row for row, runs in zip(trades[1:], is_running, strict=True) if runs)]
    hedges, expected = cdsxl.hedge(*market), cdsxl.hedge(today, running, quotes, None, rates)
    np.testing.assert_allclose(hedges, expected.reindex(hedges.index, fill_value=0), rtol=0, atol=1e-3)
