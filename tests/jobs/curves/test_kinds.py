"""Several kinds of quote in one table, and curves measured as they trade. The quotes are illustrative."""

import numpy as np
import pytest

import cdsxl
from cdsxl import udfs
from tests.support import GRID, MONEY, TODAY, TRADES, assert_failure, assert_refused, close, turned

PRICES = "quote=price; coupon=500"


def table(text):
    rows = [line.split(",") for line in text.split("|")]
    return [[cell or None for cell in row] for row in rows]


def at_five_years(quotes, settings=None, measure=None, model=None):
    header, *rows = udfs.cdsGrid(TODAY, quotes, 0.4, 0.03, settings, measure, model)
    column = next(at for at, heading in enumerate(header) if "5y" in str(heading).lower())
    return [row[column] for row in rows if row[column] != ""]


def alone(quote, settings=None):
    return at_five_years([["Name", "5Y"], ["X", quote]], settings)[0]


MIXED = {
    "long, a column each": "Name,Tenor,Coupon,Spread,Price|IG,5Y,100,60,|HY,5Y,500,,106.5",
    "long, both for one": "Name,Tenor,Coupon,Price,Spread|IG,5Y,,101.8,60|HY,5Y,500,106.5,",
    "long, marked": "Name,Tenor,Cpn,Quote type,Quote|IG,5Y,,Spread,60|HY,5Y,500,Upfront,-6.5|HY,5Y,500,Bid,1",
    "long, marked and a column each": "Name,Tenor,Coupon,Type,Spread,Price|IG,5Y,100,Spread,60,|HY,5Y,500,Price,,106.5",
    "long, with an empty row": "Name,Tenor,Coupon,Type,Quote|IG,5Y,,Par,60|HY,5Y,500,Par,|HY,5Y,500,Price,106.5",
    "grid, a column each": "Name,Coupon,Spread5y,Upfront5y|IG,100,60,-1.8|HY,500,,-6.5",
    "grid, loose headings": "Name,Coupon,5Y Spread,5Y Price|IG,100,60,|HY,500,,106.5",
    "grid, marked": "Name,Coupon,Quote type,5Y|IG,100,Price,101.8|IG,100,Par spread,60|HY,500,Price,106.5",
    "list": "Name,Spread,Price,Coupon|IG,60,,100|HY,,106.5,500",
    "keys": f"{TODAY},CDS/CREDIT_SPREAD/IG/SNRFOR/USD/5Y,0.006|{TODAY},CDS/PRICE/HY/SNRFOR/USD/5Y/0.05,-0.065",
}


@pytest.mark.parametrize("layout", MIXED)
def test_each_curve_takes_the_kind_that_it_has(layout):
    settings = "tenor=5Y" if layout == "list" else None
    assert at_five_years(table(MIXED[layout]), settings) == close([alone(60), alone(106.5, PRICES)])


def test_the_setting_chooses_where_a_curve_has_both():
    quotes = table("Name,Tenor,Coupon,Spread,Price|IG,5Y,100,60,101|Other,5Y,,75,")
    assert at_five_years(quotes, "quote=price") == close([alone(101, "quote=price; coupon=100"), alone(75)])


def test_a_curve_never_mixes_kinds_and_each_kind_may_have_its_own_tenors():
    quotes = table("Name,Spread 3Y,Spread 5Y,Price 5Y,Price 7Y|IG,40,,101.8,|HY,,,106.5,107")
    _, ig, hy = udfs.cdsGrid(TODAY, quotes, 0.4, 0.03, "coupon=500", "spread")
    assert ig[1] == pytest.approx(40)
    assert ig[2] == pytest.approx(40, abs=0.01)  # its hazard stays flat
    assert udfs.cdsGrid(TODAY, quotes, 0.4, 0.03, "coupon=500", "price")[2][2:] == pytest.approx([106.5, 107])
    assert hy[0] == "HY"


@pytest.mark.parametrize(
    ("text", "settings", "words"),
    [
        ("Name,Tenor,Spread,Price|IG,5Y,60,|HY,5Y,,106.5", None, ["quote=price", "coupon"]),
        ("Name,Tenor,Spread,Price,Coupon|IG,5Y,60,,1|HY,5Y,,106.5,5", None, ["coupon unit"]),
        ("Name,Tenor,Spread,Price,Upfront|IG,5Y,60,,|HY,5Y,,106.5,-6", "coupon=500", ["two other kinds"]),
        ("Name,Tenor,Spread,Upfront (bp)|IG,5Y,60,|HY,5Y,,35", "coupon=500", ["says bp"]),
        ("Name,Spread5y,Upfront5y|IG,0.006,|HY,,0.35", "coupon=500; spread unit=decimal", ["upfront unit"]),
        ("Name,Tenor,Type,Spread|IG,5Y,Par,60|HY,5Y,Upfront,45", "coupon=500", ["marked", "Upfront"]),
        ("Name,Tenor,Field,Quote|IG,5Y,Par,60|HY,5Y,Last price,95", "coupon=500", ["marked", "Last price"]),
        ("Name,Tenor,Spread,Price,Coupon|IG,5Y,60,,|HY,5Y,,106,500|HY,3Y,,104,100", None, ["both", "500", "100"]),
        ("Name,Spread5y,Price5y,Settlement price 5y,Last price 5y|IG,60,,,|HY,,106,,105", "coupon=500", ["twice"]),
    ],
)
def test_a_doubt_about_another_kind_fails_only_its_curves(text, settings, words):
    spread, other = at_five_years(table(text), settings)
    assert spread == close(alone(60))
    assert_failure(other, "#VALUE!", "HY", *words)


def test_a_price_that_no_curve_fits_is_explained_as_a_price():
    assert_failure(
        at_five_years(table("Name,Tenor,Spread,Price|IG,5Y,60,|HY,5Y,,140"), "coupon=500")[1], "#NUM!", "140 per 100"
    )


def test_a_textbook_model_takes_no_price():
    assert_failure(at_five_years(table(MIXED["long, a column each"]), model="exact")[1], "#VALUE!", "isda")


@pytest.mark.parametrize(
    "text",
    [
        "Date,IG 5Y Spread,HY 5Y Price|2026-05-06,61,106.1|2026-05-07,60,106.5",
        "Date,Name,Spread,Price|2026-05-06,IG,61,|2026-05-06,HY,350,|2026-05-07,IG,60,|2026-05-07,HY,,106.5",
    ],
)
def test_a_history_of_two_kinds(text):
    header, _, last = udfs.cdsHistory(table(text), 0.4, 0.03, "tenor=5Y; coupon=500")
    assert [header[1:], last[1:]] == close([["IG", "HY"], [alone(60), alone(106.5, PRICES)]])


def test_a_name_may_go_from_spread_to_upfront_but_a_share_price_is_no_quote():
    quotes = table("Date,Spread,Upfront|2026-05-06,950,|2026-05-07,,21")
    assert udfs.cdsHistory(quotes, 0.4, 0.03, "tenor=5Y; coupon=500", "upfront")[2][1] == pytest.approx(21)
    quotes = table("Date,Alpha CDS,Alpha Price|2026-05-06,95,41|2026-05-07,96,42")
    assert len(udfs.cdsHistory(quotes, 0.4, 0.03, "tenor=5Y; coupon=500")[0]) == 2


def test_a_mixed_book_is_its_two_halves_in_every_function():
    trades = [TRADES[0], ["IG", "Buy", 1e7, "4Y", 100], ["HY", "Sell", 5e6, "4Y", 500]]
    halves = (table("Name,5Y|IG,60"), None), (table("Name,5Y|HY,106.5"), PRICES)
    for function, more in ((udfs.cdsBook, ()), (udfs.cdsBuckets, ()), (udfs.cdsCarry, ("3M",)), (udfs.cdsHedge, ())):
        expected = [
            function(TODAY, [trades[0], trade], quotes, 0.4, 0.03, *more, settings)[1]
            for trade, (quotes, settings) in zip(trades[1:], halves, strict=True)
        ]
        assert function(TODAY, trades, table(MIXED["long, a column each"]), 0.4, 0.03, *more)[1:] == close(
            expected, 100 * MONEY
        )


def test_an_index_may_have_a_distressed_name_in_upfront():
    points = float(cdsxl.upfront(TODAY, "5Y", 500, 1500, 0.4, 0.03))
    mixed = [["Name", "Spread5y", "Upfront5y", "Coupon"], ["A", 60, None, 100], ["B", None, points, 500]]
    results = [
        udfs.cdsIndex(TODAY, [["5Y", 500]], 100, 0.4, names, 0.03) for names in (mixed, table("Name,5Y|A,60|B,1500"))
    ]
    assert results[0] == close(results[1], 1e-8)


@pytest.mark.parametrize("measure", ["quoted spread", "upfront", "price"])
def test_a_measure_strips_back_to_the_same_curve(measure):
    quotes = [[*row, coupon] for row, coupon in zip(GRID[:3], ("Coupon", 100, 500), strict=True)]
    measured = udfs.cdsGrid(TODAY, quotes, None, 0.03, None, measure)
    again = [[*row, *terms[-2:]] for row, terms in zip(measured, quotes, strict=True)]
    spreads = cdsxl.grid(TODAY, again, None, 0.03, settings={"quote": measure}, measure="spread")
    np.testing.assert_allclose(spreads, [row[1:5] for row in GRID[1:3]], rtol=1e-9)


def test_a_measure_that_needs_a_coupon_says_so():
    assert_refused(udfs.cdsGrid(TODAY, GRID, 0.4, 0.03, None, "price"), "measure price", "coupon")
    assert_refused(udfs.cdsGrid(TODAY, GRID, 0.4, 0.03, "coupon=100", "price", "exact"), "isda")
    given, empty = at_five_years(table("Name,5Y,Coupon|A,100,100|B,100,"), measure="price")
    assert given == pytest.approx(100)
    assert_failure(empty, "#VALUE!", "(B), coupon", "empty")
    assert udfs.cdsGrid(TODAY, turned(table("Name,1Y,5Y|A,100,100|B,90,95")), 0.4, 0.03, "coupon=100", "upfront")[2][
        1
    ] == pytest.approx(0, abs=1e-9)


def test_the_further_columns_of_a_book_are_those_of_the_ticket():
    trades = [[*TRADES[0], "Price", "Risky annuity"], ["A", "Sell", 1e7, "5Y", 100, 12, "mine"]]
    asked = "Points upfront, Clean price, Quoted spread, Risky annuity"
    points = float(cdsxl.upfront(TODAY, "5Y", 100, 250, 0.4, 0.03))
    arguments = table("Name,5Y|A,250"), 0.4, 0.03, None
    assert udfs.cdsBook(TODAY, trades, *arguments, None, asked)[1] == close([points, 100 - points, 250, "mine"], 1e-9)
    (annuity,) = udfs.cdsBook(TODAY, [row[:5] for row in trades], *arguments, None, "Risky annuity")[1]
    assert annuity == pytest.approx(points / 1.5)
    assert udfs.cdsBook(TODAY, trades, *arguments, "Total", asked)[1] == ["Total", "", "", "", ""]
