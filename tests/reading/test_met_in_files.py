"""Kinds of table that public files showed, each against the same data as a plain table. All figures are invented."""

import pytest

import cdsxl
from cdsxl import udfs
from cdsxl.errors import Doubt
from tests.reading.every_table import beside
from tests.support import GRID, TODAY, TRADES, assert_failure, assert_refused, close, day

CURVE = [["Tenor", "Spread"], ["1Y", 80], ["5Y", 140]]
BONDS = [
    ["Issuer", "Currency", "Coupon", "Maturity", "Price"],
    ["Ash", "EUR", 0.0375, "2030-02-11", 98.2],
    ["Yew", "EUR", 0.0425, "2031-08-04", 96.1],
]


def grid(quotes, settings=""):
    return udfs.cdsGrid(TODAY, quotes, 0.4, 0.03, settings)


def on_rates(rates, settings=""):
    return udfs.cdsCurve(TODAY, CURVE, 0.4, rates, settings)


def headed(table, column, heading):
    return [[heading if at == column else cell for at, cell in enumerate(table[0])], *table[1:]]


def asked(quotes=CURVE, rates=0.03, settings=""):
    """The choices of each setting that the refusal asks for."""
    with pytest.raises(Doubt) as refusal:
        cdsxl.isda_curve(TODAY, quotes, 0.4, rates, settings=settings)
    return {doubt.setting: list(doubt.choices) for doubt in refusal.value.each}


@pytest.mark.parametrize("heading", ["YTM", "Yield to maturity", "Z-spread"])
def test_bonds_with_no_prices_are_no_cds_quotes(heading):
    bonds = headed(BONDS, 4, heading)
    assert_refused(grid(bonds), "list of bonds")
    with pytest.raises(Doubt, match="lacks Price") as refusal:
        cdsxl.bond_curve(TODAY, bonds, 0.4, 0.03)
    assert heading not in refusal.value.choices


def test_a_reference_bond_beside_cds_quotes_does_not_make_them_bonds():
    quotes = [["Name", "Coupon", "Bond maturity", "Maturity", "5Y"], ["Ash", 0.0375, "2030-02-11", "2030-02-11", 90]]
    assert grid(quotes) == close(grid([["Name", "5Y"], ["Ash", 90]]))


@pytest.mark.parametrize("heading", ["maturity_yyyy_mm_dd", "Maturity YYYY-MM-DD", "End date dd/mm/yyyy"])
def test_a_heading_may_end_with_a_format(heading):
    assert udfs.cdsBondCurve(TODAY, headed(BONDS, 3, heading), 0.4, 0.03) == close(
        udfs.cdsBondCurve(TODAY, BONDS, 0.4, 0.03)
    )


def test_bonds_whose_maturity_has_an_unknown_heading_are_asked_for_it():
    account = udfs.cdsRead(headed(BONDS, 3, "Final maturity"))
    assert account[0][1] == "a list of bonds"
    assert [row[2] for row in account if row[0] == "Doubt"] == ["maturity column"]


def test_among_very_many_columns_only_the_likely_are_offered():
    trades = headed(TRADES, TRADES[0].index("Notional"), "Rounded notional sum")
    for letter in "abcdefghijklmnopqrstuvwxy":
        trades = beside(trades, f"Extra {letter}", ["x"])
    with pytest.raises(Doubt, match="lacks Notional") as refusal:
        cdsxl.book(TODAY, trades, GRID, 0.4, 0.03)
    assert refusal.value.choices == ("Rounded notional sum",)


@pytest.mark.parametrize(("heading", "other"), [("zc_yield", "compounding"), ("Swap rate", "currency")])
def test_rates_in_percent_are_asked_about_with_all_else(heading, other):
    choices = asked(rates=[["Tenor", heading], ["1Y", 3.9], ["5Y", 4.2]])
    assert choices.keys() == {"rate unit", other}
    assert choices["rate unit"] == ["percent"]


def test_swaps_of_weeks_may_be_given_in_years():
    in_years = [["tenor_years", "rate"], [0.019, 0.031], [0.058, 0.032], [0.25, 0.033], [5, 0.036]]
    plain = [["Tenor", "Rate"], ["1W", 0.031], ["3W", 0.032], ["3M", 0.033], ["5Y", 0.036]]
    assert on_rates(in_years, "currency=USD") == close(on_rates(plain, "currency=USD"))
    assert_refused(on_rates([*in_years, [6.3, 0.036]], "currency=USD"), "whole number of months")


@pytest.mark.parametrize("header", [["Date", "Rate", "DF"], ["vertice", "taxa", "fator_desconto"]])
def test_beside_dates_the_factors_are_taken_before_a_rate(header):
    rows = [[day("2028-05-08"), 0.031, 0.94], [day("2032-05-07"), 0.034, 0.815]]
    plain = [["Date", "Discount factor"], *([date, factor] for date, _, factor in rows)]
    assert on_rates([header, *rows]) == close(on_rates(plain))


def test_both_readings_of_a_price_are_offered():
    prices = headed(CURVE, 1, "Price")
    assert asked(prices)["quote"] == ["price", "par spread"]
    assert asked(prices, settings="quote=par spread") == {"quote column": ["Price"]}
    for kind, plain in [("par spread", CURVE), ("price", prices)]:
        settings = f"quote={kind}; coupon=100"
        assert udfs.cdsCurve(TODAY, prices, 0.4, 0.03, f"{settings}; quote column=Price") == close(
            udfs.cdsCurve(TODAY, plain, 0.4, 0.03, settings)
        )


def test_a_tranche_names_every_column_that_shows_it():
    def principals(trades, settings=""):
        return udfs.cdsBook(TODAY, trades, GRID, 0.4, 0.03, settings, "", "Principal")

    trades = beside(beside(TRADES, "Attachment", ["3%", None, None]), "Detachment", ["7%", None, None])
    cure = "ignore columns=Attachment, Detachment"
    assert_failure(principals(trades)[1][0], "#VALUE!", "tranche", cure)
    assert principals(trades, cure) == close(principals(TRADES))


def test_a_first_date_with_no_quote_is_no_title():
    written = udfs.cdsCurve(TODAY, [["2029-06-20", None], ["2031-06-20", 80]], 0.4, 0.03)
    assert written == close(udfs.cdsCurve(TODAY, [[day("2029-06-20"), None], [day("2031-06-20"), 80]], 0.4, 0.03))


@pytest.mark.parametrize("word", ["Recovery", "UF", "Yield", "Z-spread", "Spread chg"])
@pytest.mark.parametrize("spread", ["Par spread", "Spread"])
def test_an_unknown_kind_is_no_spread(word, spread):
    long = [["Name", "Tenor", "Quote type", "Quote"], ["Ash", "5Y", spread, 90], ["Yew", "5Y", word, 40]]
    wide = [["Name", "Quote type", "5Y"], ["Ash", spread, 90], ["Yew", word, 40]]
    plain = grid([["Name", "5Y"], ["Ash", 90]])
    for table in (long, wide):
        assert grid(table)[1] == close(plain[1])
        assert_failure(grid(table)[2][1], "#VALUE!", word, "no kind of CDS quote")
    assert grid([*long[:2], ["Ash", "5Y", word, 40]]) == close(plain)


@pytest.mark.parametrize("word", ["Mid", "Running", "PX_LAST", "bps", None])
def test_a_word_for_any_quote_is_the_wanted_kind(word):
    long = [["Name", "Tenor", "Quote type", "Quote"], ["Ash", "5Y", "Par spread", 90], ["Yew", "5Y", word, 40]]
    assert grid(long) == close(grid([["Name", "5Y"], ["Ash", 90], ["Yew", 40]]))


def test_a_grid_of_mixed_kinds_and_one_tenor_is_not_turned():
    wide = [["Name", "Quote type", "Coupon", "5Y"], ["Yew", "Upfront", 500, 8.5], ["Ash", "Par spread", None, 90]]
    assert grid(wide)[1] == close(grid([["Name", "5Y"], ["Yew", 8.5]], "quote=upfront; coupon=500")[1])
    assert grid(wide)[2] == close(grid([["Name", "5Y"], ["Ash", 90]])[1])


@pytest.mark.parametrize("settings", ["", "tenor=5Y"])
@pytest.mark.parametrize(
    ("heading", "ends"),
    [("Contract maturity", ["2028-06-20", "2036-06-20"]), ("tenor_y", [3, 10]), ("Horizon", [3, 10])],
)
def test_a_list_whose_maturities_differ_is_not_put_at_one_tenor(heading, ends, settings):
    quotes = [["Name", heading, "Spread"], ["Ash", ends[0], 85], ["Yew", ends[1], 120]]
    cure = f"maturity column={heading}"
    assert_refused(grid(quotes, settings), cure)
    assert grid(quotes, cure) == close(grid(headed(quotes, 1, "Maturity")))


@pytest.mark.parametrize("heading", ["Volume", "YTM", "Yield to worst"])
def test_the_only_figures_are_no_spreads_if_headed_as_something_else(heading):
    assert_refused(grid([["Name", "Tenor", heading], ["Ash", "5Y", 8.5], ["Yew", "5Y", 12]]), "quote column")
