"""Tiers, currencies, indices, statuses, own quotes, `by` and `columns`."""

import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.jobs.books.mixed_book import (
    BLOTTER,
    DATES,
    EURO_SWAPS,
    IN_DOLLARS,
    QUOTES,
    RATES,
    figures,
    seeded_quotes,
    seeded_trades,
)
from tests.support import (
    GRID,
    MONEY,
    SWAPS,
    TODAY,
    TRADES,
    assert_failure,
    assert_refused,
    changed,
    close,
    column,
    day,
    turned,
)
from tests.worked_cases import assert_group

PAR = 3  # among the figures
AMOUNTS = [0, 1, 2, 4, 5, 6, 7]


def book(trades=BLOTTER, quotes=QUOTES, rates=RATES, settings=None, by=None, columns=None):
    return udfs.cdsBook(TODAY, trades, quotes, 0.4, rates, settings, by, columns)


def beside(table, heading, *cells):
    return [[*row, cell] for row, cell in zip(table, (heading, *cells), strict=True)]


def alone(trade, curve):
    """As a book of one name in one currency, with no labels."""
    rates = SWAPS if curve[2] == "USD" else EURO_SWAPS
    return figures(
        book([TRADES[0], trade[1:6]], [["Name", *QUOTES[0][4:]], [curve[0], *curve[4:]]], rates, f"currency={curve[2]}")
    )[0]


def test_worked_cases():
    assert_group("desk_cases.json", "book")


def test_each_trade_takes_its_own_curve_and_rates():
    result = figures(book())
    for row in range(3):
        assert result[row] == pytest.approx(alone(BLOTTER[1 + row], QUOTES[1 + row]), abs=1e-5)


def test_an_index_is_scaled_by_its_factor_and_defaults_one_name_at_a_time():
    whole, index = alone(BLOTTER[4], QUOTES[4]), figures(book())[3]
    assert index[AMOUNTS[:-1]] == pytest.approx(0.984 * whole[AMOUNTS[:-1]], abs=1e-5)
    assert index[PAR] == pytest.approx(whole[PAR])
    assert index[-1] == pytest.approx((0.6 * 25e6 - whole[0]) / 125)


def test_a_cancelled_trade_is_zero_and_needs_no_curve_or_rates():
    assert book(settings=IN_DOLLARS)[5] == ["Nobody", 0, 0, 0, "", 0, 0, 0, 0]


@pytest.mark.parametrize("function", [udfs.cdsBook, udfs.cdsBuckets])
@pytest.mark.parametrize("today", DATES[::3])
def test_a_mixed_book_equals_its_currencies_valued_apart(function, today):
    random, codes = np.random.default_rng(day(today)), ["USD", "EUR", "JPY", "GBP"]
    quotes, trades = seeded_quotes(random), seeded_trades(random, today)
    swaps = {code: [[tenor, rate * random.uniform(0.2, 1.2)] for tenor, rate in SWAPS] for code in codes}
    rates = [RATES[0], *([code, *row] for code in codes for row in swaps[code])]
    mixed = figures(function(today, trades, beside(quotes, "Currency", *codes), None, rates))
    for place, code in enumerate(codes):
        apart = function(today, [trades[0], *trades[1 + place :: 4]], quotes, None, swaps[code], f"currency={code}")
        np.testing.assert_allclose(mixed[place::4], figures(apart), rtol=0, atol=1e-4)


@pytest.mark.parametrize("function", [udfs.cdsBook, udfs.cdsBuckets])
@pytest.mark.parametrize("seed", range(3))
def test_groups_add_up_to_their_trades(function, seed):
    random = np.random.default_rng(seed)
    desks = random.choice(["East", "West", "North"], 12).tolist()
    arguments = TODAY, beside(seeded_trades(random, TODAY), "Desk", *desks), seeded_quotes(random), None, 0.03, None
    by_trade, by_desk = function(*arguments), function(*arguments, "desk")
    assert column(by_desk) == ["Desk", *dict.fromkeys(desks)]
    expected = np.array([figures(by_trade)[np.array(desks) == desk].sum(axis=0) for desk in dict.fromkeys(desks)])
    expected[:, np.array(by_trade[0][1:]) == "Par spread"] = np.nan
    np.testing.assert_allclose(figures(by_desk), expected, rtol=0, atol=1e-6)


@pytest.mark.parametrize(
    ("settings", "dollar", "euro"),
    [
        (IN_DOLLARS, 1, 1.25),
        ("report currency=EUR; fx=EURUSD 1.25", 0.8, 1),
        ("report currency=JPY; fx=EURUSD 1.25, USDJPY 160", 160, 200),
    ],
)
def test_money_is_converted_and_spreads_are_not(settings, dollar, euro):
    expected = figures(book())[:4]
    expected[:, AMOUNTS] *= np.array([[dollar], [dollar], [euro], [euro]])
    np.testing.assert_allclose(figures(book(settings=settings))[:4], expected, rtol=1e-12)


@pytest.mark.parametrize(
    ("rates", "settings", "words"),
    [(RATES[:6], None, ["EUR", "rates"]), (RATES, "report currency=USD; fx=GBPUSD 1.3", ["EURUSD", "fx"])],
)
def test_a_missing_curve_or_pair_fails_the_trades_that_need_it(rates, settings, words):
    result = book(rates=rates, settings=settings)
    assert result[:3] == close(book()[:3], MONEY)
    for row in (3, 4):
        assert_failure(result[row][1], result[row][1].split()[0], f"row {row + 1}", *words)


def test_currencies_are_never_added_unconverted():
    assert_failure(book(by="Total")[1][1], "#VALUE!", "EUR", "USD", "report currency")
    assert_failure(book(by="Trader")[1][1], "#VALUE!", "North", "report currency")
    by_currency = book(by="Currency")
    assert column(by_currency) == ["Currency", "USD", "EUR", "GBP"]
    assert figures(by_currency)[:, 0] == pytest.approx([*figures(book())[:4, 0].reshape(2, 2).sum(axis=1), 0])


def test_one_set_of_rates_for_trades_in_several_currencies_is_refused():
    assert_refused(book(rates=0.03), "EUR", "USD", "Currency column")


def test_a_currency_in_the_quotes_alone_needs_no_rates_of_its_own_but_is_not_added():
    quotes = beside(GRID, "Ccy", "USD", "EUR", "USD")
    assert book(TRADES, quotes, SWAPS, "currency=USD")[2] == pytest.approx(
        book(TRADES, GRID, SWAPS, "currency=USD")[2], abs=1e-5
    )
    assert_failure(book(TRADES, quotes, 0.03, by="Total")[1][1], "#VALUE!", "EUR", "USD")
    assert_failure(book(TRADES, quotes, SWAPS, f"currency=USD; {IN_DOLLARS}")[2][1], "#VALUE!", "EUR")


def test_a_trade_of_no_known_currency_is_not_converted():
    assert_failure(book(TRADES, GRID, 0.03, IN_DOLLARS)[1][1], "#VALUE!", "Currency column")


def test_a_trade_with_no_curve_or_several_says_why():
    assert_failure(book(changed(BLOTTER, 3, 6, "Sub"))[3][1], "#N/A", "row 4", "SUBLT2", "SNRFOR")
    assert_failure(book(changed(BLOTTER, 3, 7, "USD"))[3][1], "#N/A", "Currency USD", "EUR")
    assert_failure(book(changed(BLOTTER, 1, 6, None))[1][1], "#VALUE!", "SNRFOR, SUBLT2", "Tier")


def test_groups_fold_spellings_and_take_labels_from_the_quotes():
    assert column(book(settings=IN_DOLLARS, by="Trader")) == ["Trader", "North", "South"]
    assert column(book(settings=IN_DOLLARS, by="Sector")) == ["Sector", "Banks", "Energy", "Index"]
    assert column(book(BLOTTER[:5], settings=IN_DOLLARS, by="Tier")) == ["Tier", "Senior", "Sub"]
    assert_refused(book(by="Sectr"), "Did you mean Sector")


def test_no_total_looks_complete_when_it_is_not():
    def by_sector(row, field, cell, quotes=QUOTES):
        return {name: first for name, first, *_ in book(changed(BLOTTER, row, field, cell), quotes, by="Sector")[1:]}

    assert_failure(by_sector(2, 3, "lots")["Banks"], "#VALUE!", "row 3")
    assert isinstance(by_sector(2, 3, "lots")["Energy"], float)
    assert_failure(by_sector(2, 6, "SNRLAC")["Banks"], "#N/A", "row 3")
    assert_failure(by_sector(2, 1, "Alpah")["(no curve)"], "#N/A", "Alpah")
    assert_failure(by_sector(2, 6, None, changed(QUOTES, 2, 3, "Hybrids"))["Banks"], "#VALUE!", "row 3")


@pytest.mark.parametrize(
    "columns", ["cs01, trade id,Sector", [["CS01", "Trade ID", "Sector", None]], [["CS01"], ["Trade ID"], ["Sector"]]]
)
def test_chosen_columns(columns):
    sectors = ["Sector", "Banks", "Banks", "Energy", "Index", ""]
    assert book(columns=columns) == close(turned([column(book(), 5), column(BLOTTER), sectors]), MONEY)
    assert book(turned(BLOTTER), columns=columns) == close(turned(book(columns=columns)), MONEY)


def test_chosen_columns_of_groups():
    assert book(by="Sector", columns="CS01") == close([[row[0], row[5]] for row in book(by="Sector")], MONEY)
    assert_refused(book(by="Sector", columns="Trade ID, CS01"), "Trade ID", "by")
    assert_refused(book(columns="Principle"), "Did you mean Principal")


@pytest.mark.parametrize("heading", ["Quoted spread", "Upfront", "Price"])
def test_a_trade_with_its_own_quote_is_a_ticket(heading):
    spreads, recoveries = (141, 620, 77), (0.4, 0.25, 0.4)
    tickets = [
        dict(
            udfs.cdsTicket(
                TODAY,
                maturity,
                coupon,
                spread,
                recovery,
                SWAPS,
                notional * (1 if side == "Buy" else -1),
                "currency=USD",
            )
        )
        for (_, side, notional, maturity, coupon), spread, recovery in zip(TRADES[1:], spreads, recoveries, strict=True)
    ]
    quotes = (
        spreads
        if heading == "Quoted spread"
        else [ticket["Price" if heading == "Price" else "Points upfront"] for ticket in tickets]
    )
    trades = beside(beside(TRADES, heading, *quotes), "Recovery", None, 0.25, None)
    labels = ["Principal", "Accrued", "Cash amount", "Spread DV01", "IR DV01", "Recovery risk", "Default exposure"]
    expected = np.array([[ticket[label] for label in labels] for ticket in tickets])
    np.testing.assert_allclose(
        figures(book(trades, None, SWAPS, "currency=USD"))[:, AMOUNTS], expected, rtol=0, atol=1e-4
    )
    buckets = udfs.cdsBuckets(TODAY, trades, "", 0.4, SWAPS, "currency=USD")
    assert buckets[0][1:] == sorted(day(trade[3]) for trade in TRADES[1:])
    np.testing.assert_allclose(figures(buckets)[:, [1, 0, 2]], np.diag(expected[:, 3]), rtol=0, atol=1e-4)


def test_an_own_quote_that_no_curve_fits_fails_its_trade():
    result = book(beside(TRADES, "Upfront", 2, 75, None), None, 0.03)
    assert isinstance(result[1][1], float)
    assert_failure(result[2][1], "#NUM!", "Beta", "75 points", "ceiling")
    assert_failure(result[3][1], "#VALUE!", "row 4", "empty")


def test_by_and_columns_in_python():
    table = cdsxl.book(
        TODAY, changed(BLOTTER, 1, 3, "lots"), QUOTES, 0.4, RATES, columns=["Trade ID", "CS01"], on_error="report"
    )
    assert list(table.columns) == ["Trade ID", "CS01", "Error"]
    assert list(table["Trade ID"]) == column(BLOTTER)[1:]
    assert list(table["CS01"])[1:] == pytest.approx(column(book(), 5)[2:])
    assert "lots" in table["Error"].iloc[0]
    by_sector = cdsxl.book(TODAY, BLOTTER, QUOTES, 0.4, RATES, by="Sector")
    assert by_sector.index.name == "Sector"
    np.testing.assert_allclose(by_sector, figures(book(by="Sector")), rtol=0, atol=MONEY)
    assert list(cdsxl.buckets(TODAY, BLOTTER, QUOTES, 0.4, RATES, settings=IN_DOLLARS, by="Total").index) == ["Total"]
