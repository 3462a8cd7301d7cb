"""cdsLegs against the ticket and the book, which reach the same cash by another route. The quotes are illustrative."""

import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import SWAPS, TODAY, assert_refused, day, turned

USD = "currency=USD"


def total(rows):
    return sum(sum(row[-3:]) for row in rows[1:])


@pytest.mark.parametrize("today", ["2026-05-07", "2026-06-19", "2026-06-21", "2026-06-22", "2026-09-19", "2026-12-19"])
@pytest.mark.parametrize("maturity", ["2026-12-20", "2029-02-28", "10Y"])
def test_the_legs_add_up_to_the_ticket(today, maturity):
    terms = today, maturity, 500, 730, 0.25, SWAPS, -1e7, USD
    rows = udfs.cdsLegs(*terms)
    assert total(rows) == pytest.approx(dict(udfs.cdsTicket(*terms))["Cash amount"], abs=1e-6)
    assert [row[:5] for row in rows] == udfs.cdsSchedule(today, maturity, 500, -1e7, USD)


@pytest.mark.parametrize("kind", ["par spread", "quoted spread"])
def test_the_legs_add_up_to_the_book(kind):
    random, settings = np.random.default_rng(3), f"{USD}; quote={kind}; coupon=100"
    for _ in range(10):
        curve = turned([["1Y", "3Y", "5Y"], (random.uniform(20, 900) * np.array([1, 1.2, 1.3])).tolist()])
        maturity = day(TODAY) + int(random.integers(1, 4000))
        trades = [["Name", "Side", "Notional", "Maturity", "Coupon"], ["A", "Buy", 1e7, maturity, 100]]
        book = cdsxl.book(TODAY, trades, turned([["Name", "A"], *curve]), 0.4, SWAPS, settings=settings)
        legs = cdsxl.legs(TODAY, maturity, 100, curve, 0.4, SWAPS, 1e7, settings=settings)
        assert legs.iloc[:, -3:].sum().sum() == pytest.approx(book["Cash amount"].item(), abs=1e-6)
        assert legs["Premium"].to_numpy() == pytest.approx(-legs["Amount"] * legs["Discount factor"] * legs["Survival"])


def test_a_quote_that_no_curve_fits_fails_only_the_trades_that_reach_it():
    curve = [["1Y", 400], ["5Y", 20]]
    assert_refused(udfs.cdsLegs(TODAY, "5Y", 100, curve, 0.4, 0.03, 1e7), "quotes row 2", "floor", code="#NUM!")
    short, flat = (udfs.cdsLegs(TODAY, "1Y", 100, quotes, 0.4, 0.03, 1e7) for quotes in (curve, 400))
    assert total(short) == pytest.approx(total(flat))


def test_one_figure_is_never_taken_for_a_spread_against_the_settings():
    assert_refused(udfs.cdsLegs(TODAY, "5Y", 500, 104, 0.4, 0.03, 1e7, "quote=price"), "beside its maturity")


def test_a_ticket_doubts_a_spread_that_the_settings_may_mean_as_a_price():
    def ticket(coupon, spread, settings="quote=price"):
        return udfs.cdsTicket(TODAY, "5Y", coupon, spread, 0.3, 0.03, 1e7, settings)

    assert_refused(ticket(500, 107.4), "could be a price", "cdsQuotedSpread")
    for terms in ((500, "107.4 bp"), (500, 350), (100, 107.4)):
        assert dict(ticket(*terms)) == pytest.approx(dict(ticket(*terms, None)))
