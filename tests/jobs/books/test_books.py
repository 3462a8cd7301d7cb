import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from cdsxl.jobs.books import value as books
from tests.support import GRID, MONEY, NA, SWAPS, TODAY, TRADES, assert_failure, assert_refused, changed, close, turned

USD = "currency=USD"
TENORS = GRID[0][1:-1]
UPFRONTS = [
    GRID[0],
    ["Alpha", -5, -13, -18, -28, 0.4],
    ["Beta", -3, -4, -2, 1, 0.25],
    ["Gamma", -4, None, -14, None, 0.35],
]


def book(trades=TRADES, grid=GRID, settings=USD):
    return udfs.cdsBook(TODAY, trades, grid, 0.4, SWAPS, settings)


def one_at_a_time(trade, quotes, recovery, kind, rise=0.0):
    """Principal and par spread, from that name's curve alone."""
    _, side, notional, maturity, coupon = trade
    rates = [[tenor, rate + rise] for tenor, rate in SWAPS]
    pillars = [[tenor, quote] for tenor, quote in zip(TENORS, quotes, strict=True) if quote is not None]
    curve = cdsxl.isda_curve(TODAY, pillars, recovery, rates, settings=f"{USD}; quote={kind}; coupon=500")
    spread = curve.breakeven_spread(maturity)
    return (1 if side == "Buy" else -1) * notional * (spread - coupon) / 1e4 * curve.risky_annuity(maturity), spread


@pytest.mark.parametrize(("kind", "grid"), [("par spread", GRID), ("quoted spread", GRID), ("upfront", UPFRONTS)])
def test_every_figure_against_one_trade_at_a_time(kind, grid):
    settings = f"{USD}; quote={kind}; coupon=500"
    rows, buckets = book(grid=grid, settings=settings)[1:], udfs.cdsBuckets(TODAY, TRADES, grid, 0.4, SWAPS, settings)
    assert buckets[0] == ["Name", *TENORS]
    for trade, (name, *quotes, recovery), row, by_tenor in zip(TRADES[1:], grid[1:], rows, buckets[1:], strict=True):
        principal, par = one_at_a_time(trade, quotes, recovery, kind)
        spreads = quotes
        if kind == "upfront":
            spreads = [
                q and cdsxl.quoted_spread(TODAY, tenor, 500, q, recovery, SWAPS, settings=USD)
                for tenor, q in zip(TENORS, quotes, strict=True)
            ]
        bumped_kind = "quoted spread" if kind == "upfront" else kind
        changes = [
            one_at_a_time(trade, [s and s + b for s, b in zip(spreads, bump, strict=True)], recovery, bumped_kind)[0]
            - principal
            for bump in (np.ones(4), *np.eye(4))
        ]
        up, down = (one_at_a_time(trade, quotes, recovery + step, kind)[0] for step in (1e-5, -1e-5))
        notional = trade[2] * (1 if trade[1] == "Buy" else -1)
        accrued = -notional * trade[4] / 1e4 * 49 / 360  # 20 March to 8 May
        ir01 = one_at_a_time(trade, quotes, recovery, kind, 1e-4)[0] - principal
        expected = [principal, accrued, principal + accrued, par, changes[0], ir01, (up - down) * 500]
        assert row[0] == by_tenor[0] == name
        assert row[1:] == pytest.approx([*expected, (1 - recovery) * notional - principal], rel=0, abs=1e-4)
        assert by_tenor[1:] == pytest.approx(changes[1:], rel=0, abs=1e-4)


def test_a_book_agrees_with_the_ticket():
    figures = dict(udfs.cdsTicket(TODAY, "5Y", 100, 141, 0.4, SWAPS, 1e7, USD))
    row = book([TRADES[0], ["A", "Buy", 1e7, "5Y", 100]], [["Name", "5Y"], ["A", 141]])[1]
    labels = ["Principal", "Accrued", "Cash amount", "Spread DV01", "IR DV01", "Recovery risk", "Default exposure"]
    assert row[1:4] + row[5:] == pytest.approx([figures[label] for label in labels], abs=1e-6)


def test_a_given_curve_is_bumped_through_its_par_spreads():
    survival = udfs.cdsGrid(TODAY, GRID[:3], 0.4, SWAPS, USD)
    given = [[*row, quoted[-1]] for row, quoted in zip(survival, GRID[:3], strict=True)]
    ours, theirs = book(TRADES[:3], given, USD + "; quote=survival"), book(TRADES[:3])
    np.testing.assert_allclose([row[1:6] for row in ours[1:]], [row[1:6] for row in theirs[1:]], rtol=0, atol=1e-6)


@pytest.mark.parametrize("function", [udfs.cdsBook, udfs.cdsBuckets])
def test_buying_and_selling_nets_to_zero(function):
    trades = [TRADES[0], ["Beta", "buy", 7e6, "2031-03-20", 500], [" BETA ", "SELL", "7MM", "20-Mar-2031", "5%"]]
    header, bought, sold = function(TODAY, trades, GRID, 0.4, 0.03)
    assert [
        b + s for label, b, s in zip(header[1:], bought[1:], sold[1:], strict=True) if label != "Par spread"
    ] == close([0] * len(set(header) - {"Name", "Par spread"}), MONEY)
    assert any(bought[1:])


def test_odd_maturities_and_many_batches_change_nothing(monkeypatch):
    random = np.random.default_rng(3)
    dates = (46_200 + random.choice(3000, 150, replace=False)).tolist()
    trades = [TRADES[0], *([GRID[1 + i % 3][0], "Buy", 1e6, date, 100] for i, date in enumerate(dates))]
    monkeypatch.setattr(books, "_BUMPED_QUOTES_AT_ONCE", 32)
    together = book(trades)
    for index in (1, 2, 75, 150):
        assert together[index][1:] == pytest.approx(book([trades[0], trades[index]])[1][1:], rel=0, abs=1e-5)


@pytest.mark.parametrize(
    ("field", "cell", "code", "words"),
    [
        (0, "Nobody", "#N/A", ["Nobody", "row 3"]),
        (0, None, "#VALUE!", ["name"]),
        (0, NA, "#N/A", ["name"]),
        (1, "Long", "#VALUE!", ["Side", "Buy or Sell"]),
        (2, -5e6, "#VALUE!", ["Notional", "positive"]),
        (2, None, "#VALUE!", ["Notional", "empty"]),
        (2, NA, "#N/A", ["Notional"]),
        (3, "2020-06-20", "#VALUE!", ["Maturity", "matured"]),
        (3, "03/04/2030", "#VALUE!", ["2030-04-03", "2030-03-04"]),
        (4, 0.05, "#VALUE!", ["Coupon", "bp"]),
    ],
)
def test_a_bad_trade_fails_its_own_row(field, cell, code, words):
    good, result = book(), book(changed(TRADES, 2, field, cell))
    for failure in result[2][1:]:
        assert_failure(failure, code, *words)
    for row in (1, 3):
        assert result[row] == pytest.approx(good[row], abs=1e-5)


def test_an_impossible_pillar_fails_only_the_trades_that_reach_it():
    trades = [TRADES[0], ["Beta", "Buy", 1e7, "5Y", 100], ["Beta", "Buy", 1e7, "2031-06-21", 100]]
    _, short, long = book(trades, changed(GRID, 2, 4, 50))
    assert short == pytest.approx(book(trades)[1], abs=1e-5)
    for cell in long[1:]:
        assert_failure(cell, "#NUM!", "Beta", "10Y", "floor")


def test_a_bump_may_cross_the_floor_but_not_the_ceiling():
    def buckets(five_years):
        grid = [["Name", "1Y", "5Y"], ["A", 900, five_years]]
        return udfs.cdsBuckets(TODAY, [TRADES[0], ["A", "Buy", 1e7, "5Y", 100]], grid, 0.4, 0.03)[1]

    floor, ceiling = (float(buckets(quote)[1].split(" of ")[1].split()[0]) for quote in (1, 1e5))
    assert all(isinstance(cell, float) for cell in buckets(floor)[1:])
    assert_failure(buckets(ceiling)[2], "#NUM!", "trades row 2", "edge")


def test_a_name_quoted_twice_is_refused():
    result = book(grid=[*GRID, [" alpha", 1, 2, 3, 4, 0.4]])
    assert_failure(result[1][1], "#VALUE!", "twice", "alpha")
    assert result[2] == pytest.approx(book()[2], abs=1e-5)


def test_trades_as_people_keep_them():
    kept = [
        ["#", "Running Coupon (bp)", "Maturity Date", "Trader's note", "Buy/Sell", "Ticker", "Nominal"],
        [1, "100 bp", "20/12/2030", "roll", "B", "Alpha", "10m"],
        [2, "5%", "20/06/2029", None, "Sell protection", "Beta", "5,000,000"],
        [3, "100", "20/06/2033", 7, "bought", "Gamma", "$2.5MM"],
    ]
    assert book(kept) == close(book(), MONEY)
    assert book(turned(TRADES)) == close(turned(book()), MONEY)
    spaced = book([[None] * 5, *TRADES[:2], [""] * 5, *TRADES[2:]])
    assert spaced == close([[""] * 9, *book()[:2], [""] * 9, *book()[2:]], MONEY)


@pytest.mark.parametrize(
    ("trades", "words"),
    [
        (TRADES[1:], ["header", "Notional"]),
        (TRADES[:1], ["no rows", "a row a trade"]),
        (changed(TRADES, 0, 2, "Notional (mm)"), ["Notional (mm)", "in full"]),
        (changed(TRADES, 0, 4, "Coupon %"), ["Coupon %", "bp"]),
        (changed([[*row, row[3]] for row in TRADES], 1, 5, "2031-12-20"), ["Maturity", "maturity column"]),
    ],
)
def test_a_book_that_cannot_be_read(trades, words):
    assert_refused(book(trades), *words)
