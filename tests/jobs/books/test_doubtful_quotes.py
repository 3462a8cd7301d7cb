"""Quotes that would give a trade a plausible wrong value."""

import pytest

import cdsxl
from cdsxl import udfs
from tests.support import MONEY, TODAY, TRADES, assert_failure

PRICES = "quote=price; coupon=500"


def principals(trades, quotes, settings=None, header=TRADES[0]):
    return [row[1] for row in udfs.cdsBook(TODAY, [header, *trades], quotes, 0.4, 0.03, settings)[1:]]


def bought(maturity, *more, name="A"):
    return [name, "Buy", 1e7, maturity, 500, *more]


@pytest.mark.parametrize("settings", [None, "negative hazard=floor", "quote=quoted spread; coupon=100"])
def test_a_spread_of_zero_fails_the_trades_that_reach_it(settings):
    quotes = [["Name", "1Y", "5Y"], ["A", 50, 0], ["B", 0, 80]]
    short, long, first = principals([bought("1Y"), bought("2Y"), bought("6M", name="B")], quotes, settings)
    assert short == pytest.approx(1e5 * cdsxl.upfront(TODAY, "1Y", 500, 50, 0.4, 0.03))
    assert_failure(long, "#VALUE!", "(A), 5Y", "is 0")
    assert_failure(first, "#VALUE!", "(B), 1Y", "is 0")


def test_a_trades_own_spread_of_zero_fails_it_unless_it_has_ended():
    trades = [bought("5Y", 0, "Live"), bought("5Y", 0, "Cancelled"), bought("5Y", 500, "Live")]
    live, ended, plain = principals(trades, None, header=[*TRADES[0], "Quoted spread", "Status"])
    assert_failure(live, "#VALUE!", "Quoted spread", "above 0")
    assert [ended, plain] == pytest.approx([0, 0], abs=MONEY)


def test_an_upfront_of_zero_is_a_quote():
    assert principals([bought("5Y")], [["Name", "5Y"], ["A", 0]], "quote=upfront; coupon=500") == [
        pytest.approx(0, abs=MONEY)
    ]


@pytest.mark.parametrize(
    "quotes",
    [
        [["Name", "Series", "3Y", "5Y"], ["A", "S46", 104, 107], ["A", "S9", 103, 105]],
        [["Name", "Series", "5Y", "Maturity"], ["A", 9, 105, None], ["A", 46, 107, None], ["B", 1, 99, "2031-06-20"]],
        [["Name", "Series", "Tenor", "Price"], ["A", 9, "5Y", 105], ["A", 46, "5Y", 107]],
    ],
)
def test_only_the_current_series_may_be_quoted_by_tenor(quotes):
    trades = [bought("2031-06-20", 46), bought("2030-12-20", 46), bought("2031-06-20", 9)]
    current, *others = principals(trades, quotes, PRICES, [*TRADES[0], "Series"])
    assert current == pytest.approx(-700_000)
    for failure in others:
        assert_failure(failure, "#VALUE!", "series", "Maturity column")


@pytest.mark.parametrize(
    "quotes",
    [
        [["Name", "Series", "Maturity", "5Y"], ["A", 46, "2031-06-20", 107], ["A", 44, "2030-06-20", 105]],
        [
            ["Name", "Series", "Tenor", "Maturity", "Price"],
            ["A", 46, "5Y", "2031-06-20", 107],
            ["A", 44, "5Y", "2030-06-20", 105],
        ],
    ],
)
def test_a_maturity_column_places_an_older_series(quotes):
    trades = [bought("2031-06-20", 46), bought("2030-06-20", 44)]
    assert principals(trades, quotes, PRICES, [*TRADES[0], "Series"]) == pytest.approx([-700_000, -500_000])


@pytest.mark.parametrize(("kind", "quotes"), [("upfront", [12, 30]), ("price", [88, 70]), ("survival", [0.7, 0.4])])
@pytest.mark.parametrize(("rate_shift", "recovery_shift"), [(0, -0.2), (150, 0), (-80, 0.1)])
def test_rates_and_recovery_move_before_spreads(kind, quotes, rate_shift, recovery_shift):
    trades, grid = [TRADES[0], bought("4Y")], [["Name", "2Y", "5Y"], ["A", *quotes]]
    settings = f"quote={kind}; coupon=500"
    moves = [["Scenario", "Spread shift", "Rate shift", "Recovery shift"], ["All", 1, rate_shift, recovery_shift]]
    before = cdsxl.book(TODAY, trades, grid, 0.4, 0.03, settings=settings)
    after = cdsxl.book(TODAY, trades, grid, 0.4 + recovery_shift, 0.03 + rate_shift / 1e4, settings=settings)
    gain = cdsxl.scenarios(TODAY, trades, grid, 0.4, 0.03, moves, settings=settings)["Total"].item()
    assert gain == pytest.approx((after["Principal"] + after["CS01"] - before["Principal"]).item(), abs=MONEY)


def test_an_upfront_that_the_shifted_recovery_cannot_bear_is_named_as_given():
    moves = [["Scenario", "Spread shift", "Recovery shift"], ["Up", 5, 0.3]]
    arguments = [TRADES[0], bought("5Y")], [["Name", "5Y"], ["A", 45]], 0.4, 0.03, moves, "quote=upfront; coupon=500"
    assert_failure(udfs.cdsScenarios(TODAY, *arguments)[1][1], "#NUM!", "45 points", "ceiling")
