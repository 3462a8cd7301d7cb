"""Tables that a desk really has, in which an odd row or heading must not change a figure unseen."""

import pytest

from cdsxl import udfs
from tests.support import MONEY, NA, SKEW, TODAY, assert_failure, assert_refused, close

END = "2026-06-25"
HEADER, TRADE = ["Name", "Side", "Notional", "Coupon", "Maturity"], ["A", "Buy", 1e7, 100, "2031-06-20"]
QUOTES = [["Name", "5Y"], ["A", 100]]
PEERS = [
    ["Name", "Rating", "Sector", "5Y"],
    ["a", "A", "Banks", 50],
    ["b", "BB", "Banks", 300],
    ["c", "A", "Auto", 60],
    ["d", "BB", "Auto", 360],
]


def index(constituents):
    return udfs.cdsIndex(TODAY, [["2031-06-20", 200]], 100, 0.4, constituents, 0.03)


def pnl(trades, start=QUOTES, end=QUOTES, rates=0.03, settings=None):
    return udfs.cdsPnl(TODAY, END, trades, start, end, 0.4, rates, rates, settings)


def test_a_defaulted_name_counts_with_no_tenor_or_with_dead_quotes():
    expected = index([["Name", "5Y", "Defaulted"], ["A", 100, None], ["C", None, "yes"]])
    assert expected[1][1] == 0.5
    assert index([["Name", "Tenor", "Spread", "Defaulted"], ["A", "5Y", 100, None], ["C", None, None, "yes"]]) == close(
        expected, SKEW
    )
    assert index([["Name", "5Y", "Defaulted"], ["A", 100, None], ["C", NA, "yes"]]) == close(expected, SKEW)
    assert_refused(index([["Name", "Tenor", "Spread"], ["A", "5Y", 100], ["C", None, None]]), "(C)", "no quotes")


def test_a_name_has_one_weight():
    rows = [["A", "1Y", 50, 0.7], ["A", "5Y", 90, 0.2], ["B", "5Y", 90, 0.3]]
    assert_refused(index([["Name", "Tenor", "Spread", "Weight"], *rows]), "(A)", "weight")


@pytest.mark.parametrize("rating", [NA, None])
def test_a_lone_name_with_no_rating_has_no_proxy(rating):
    assert_failure(udfs.cdsProxy(PEERS, [["Name", "Rating", "Sector"], ["X", rating, "Banks"]])[1][1], "#N/A", "Rating")


def test_a_rating_under_another_heading_is_used_or_refused():
    names = [["Name", "Cpty Rating", "Sector"], ["X", "BB", "Banks"]]
    assert udfs.cdsProxy(PEERS, names)[1][1] == pytest.approx(300)
    assert_refused(udfs.cdsProxy(PEERS, [["Name", "Rating at signing", "Sector"], names[1]]), "Rating at signing")


@pytest.mark.parametrize("heading", ["Date of trade", "Trade Date (UTC)", "Execution timestamp", "Handelstag"])
def test_a_new_trade_under_any_heading(heading):
    new = [*TRADE, "2026-06-01", 0.5]
    assert pnl([[*HEADER, heading, "Upfront"], new]) == pnl([[*HEADER, "Trade date", "Upfront"], new])


def test_only_new_trades_settle_the_unit_of_upfronts():
    """At a spread equal to its coupon the trade is worth 0, so it has lost the 2 points paid."""
    rows = [[*HEADER, "Trade date", "Upfront"], [*TRADE, "2026-06-01", 2], [*TRADE, "2025-06-02", 250_000]]
    assert pnl(rows)[1][7] == pytest.approx(-200_000)
    assert_refused(pnl([[*HEADER, "Trade date", "Upfront (bp)"], [*TRADE, "2026-06-01", 150]]), "bp")


def test_a_step_that_fits_no_curve_leaves_the_total():
    start, end = ([["Name", "5Y", "Recovery"], ["A", *terms]] for terms in ((55, 0.4), (65, 0.25)))
    trade = [*TRADE[:3], 500, TRADE[4]]
    _, carry, _, spread, *_, total = pnl([HEADER, trade], start, end, settings="quote=upfront; coupon=500")[1]
    assert_failure(spread, "#NUM!", "recovery")
    assert total == pytest.approx(carry + 1_000_000)  # 10 points


def test_swapped_quotes_are_refused():
    start, end = ([["Date", "Name", "5Y"], [date, "A", 100]] for date in (TODAY, END))
    assert_refused(pnl([HEADER, TRADE], end, start), "order")


def test_a_flat_rate_for_each_day():
    rates = [["Date", "Flat rate"], [TODAY, 0.03], [END, 0.04]]
    wide = [["Name", "5Y"], ["A", 400]]
    assert pnl([HEADER, TRADE], wide, wide, rates) == close(
        udfs.cdsPnl(TODAY, END, [HEADER, TRADE], wide, wide, 0.4, 0.03, 0.04), MONEY
    )
    assert_refused(pnl([HEADER, TRADE], rates=[["Date", "Rate"], *rates[1:]]), "Flat rate")


def test_trades_may_have_different_kinds_of_own_quote():
    rows = [[*TRADE, 100, None, None], [*TRADE, None, 2, None], [*TRADE, None, None, 97]]
    result = udfs.cdsBook(TODAY, [[*HEADER, "Quoted spread", "Upfront", "Price"], *rows], None, 0.4, 0.03)
    assert [row[1] for row in result[1:]] == pytest.approx([0, 200_000, 300_000], abs=1e-6)


def test_cells_that_do_not_apply_to_a_single_name():
    trades = [
        [*HEADER, "Factor", "Constituents", "Effective date"],
        [*TRADE, "-", 0, "T+1"],
        [*TRADE, "n/a", "n/a", "n/a"],
    ]
    assert udfs.cdsBook(TODAY, trades, QUOTES, 0.4, 0.03) == udfs.cdsBook(
        TODAY, [HEADER, TRADE, TRADE], QUOTES, 0.4, 0.03
    )


def test_an_exposure_is_discounted_in_the_currency_of_its_heading():
    def cva(exposure):
        quotes, rates = (
            [["Name", "Currency", "5Y"], ["A", "USD", 145]],
            [["Currency", "Rate"], ["USD", 0.03], ["EUR", 0.1]],
        )
        return udfs.cdsCva(TODAY, exposure, quotes, 0.4, rates, "exposure=undiscounted")

    assert cva([["Date", "EPE (EUR)"], ["5Y", 1e6]]) == cva([["Date", "EPE", "Currency"], ["5Y", 1e6, "EUR"]])


def test_a_history_shows_a_default_from_its_own_day_on():
    def factor(defaulted_on):
        rows = [["2026-05-01", "C", 900, None], [defaulted_on, "C", None, "yes"], [TODAY, "A", 100, None]]
        return index([["Date", "Name", "5Y", "Defaulted"], *rows])

    assert factor("2026-05-04")[1][1] == 0.5
    assert_refused(factor("2026-05-08"), "(C)", "no quotes dated", code="#N/A")
