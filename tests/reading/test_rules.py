"""The general rules of reading, each on other wordings and figures than the shared cases. All is illustrative."""

import pytest

from cdsxl import udfs
from tests.reading.every_table import beside
from tests.support import GRID, MONEY, SWAPS, TODAY, TRADES, assert_failure, assert_refused, changed, close, column, day

CURVE = [["Tenor", "Spread"], ["1Y", 80], ["5Y", 140]]


def book(trades, settings="", quotes=GRID):
    return udfs.cdsBook(TODAY, trades, quotes, 0.4, 0.03, settings, "", "Principal")


def curve(quotes=CURVE, settings="", rates=0.03):
    return udfs.cdsCurve(TODAY, quotes, 0.4, rates, settings)


def history(quotes, settings=""):
    return udfs.cdsHistory(quotes, 0.4, 0.03, settings)


@pytest.mark.parametrize(
    ("heading", "cells", "settings"),
    [
        ("Status", ["OK", "Terminated", "Settled"], ""),
        ("Status", ["Pending", "Ripped", None], "ended status=Ripped, Torn"),
        ("Status", ["Parked", "Cancelled", "Held"], "live status=parked, held"),
        ("Position state", ["Open", "Closed", "Open"], ""),
        ("Flag", ["Live", "Unwound", "Live"], ""),
        ("Where", ["Open", "Closed", "Open"], "status column=Where"),
        ("Active", ["Y", "N", True], "status column=Active"),
        ("Is cancelled", ["no", "yes", 0], "status column=Is cancelled"),
    ],
)
def test_the_second_trade_has_ended(heading, cells, settings):
    assert book(beside(TRADES, heading, cells), settings) == close(changed(book(TRADES), 2, 0, 0.0), MONEY)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Query", ["Open", "Closed", "Expired"]),
        ("Active", ["Y"]),
        ("Trade state", ["Live"]),
        ("Face amount", [10_000_000, -5_000_000, 2_500_000]),
        ("Risk ccy", ["EUR"]),
        ("Adj factor", [1.0]),
        ("Notional", [10_000_000, 5_000_000, 2_500_000]),
        ("Termination date", column(TRADES[1:], 3)),
        ("Tranche", ["n/a", "0-100%", None]),
        ("Attachment", [0.0, "#N/A", "confirm1.pdf"]),
        ("Strike", [100, 500, 100]),
        ("Type", ["Payer", "Receiver"]),
        ("Type", ["Bond hedge"]),
        ("Instrument", ["Digital Realty CDS"]),
        ("Unwind date", [0, "1900-01-01", None]),
        ("Previous status", ["Pending", "Cancelled"]),
        ("Workflow status", ["Done", "Sent"]),
        ("Curr rating", ["AAA", "BBB"]),
        ("Collateral ccy", ["USD", "GBP"]),
        ("LEI expiry", ["2027-03-01"]),
        ("Debt outstanding", [4e9]),
        ("Recovery rating", [3, 4]),
        ("Business unit", ["M&A"]),
        ("Confirmed", ["Y", "N"]),
        ("Fixed recovery", [None, "-", "No"]),
    ],
)
def test_a_column_that_would_change_nothing_is_no_doubt(heading, cells):
    assert book(beside(TRADES, heading, cells)) == close(book(TRADES), MONEY)


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Active", ["Y", "N"], ["status column=Active"]),
        ("CANCELLED_IND", ["N", "Y"], ["status column"]),
        ("Entity status", ["Active", "Inactive"], ["ignore columns=Entity status"]),
        ("Last action", ["New", "Novated"], ["status column"]),
        ("Close date", ["2026-03-02", "-", "Open"], ["unwind date column"]),
        ("Denom", ["USD", "JPY"], ["currency column"]),
        ("Idx factor (%)", [96, 0, 100], ["factor column"]),
        ("Multiplier", [1000], ["notional unit"]),
        ("Notionnel courant", [1e6], ["notional column"]),
        ("Outstanding notional", [1e6], ["notional column"]),
        ("Leg currency", ["USD", "GBP"], ["currency column=Leg currency", "ignore columns=Leg currency"]),
        ("Notional unit", ["millions"], ["notional unit"]),
        ("End date", ["2036-06-20"], ["maturity column"]),
        ("Closed on", [None, "2026-02-02"], ["unwind date column=Closed on"]),
        ("Cover starts", ["2027-02-02"], ["effective date column"]),
    ],
)
def test_a_column_that_would_change_a_figure_is_asked_about(heading, cells, words):
    assert_refused(book(beside(TRADES, heading, cells)), *words)


def test_a_notional_after_the_factor_or_in_another_currency_is_no_rival():
    factored = beside(TRADES, "Factor", [0.96])
    current = beside(factored, "Current notional", [9_600_000, 4_800_000, 2_400_000])
    assert book(current) == close(book(factored), MONEY)
    in_euros = beside(TRADES, "Currency", ["EUR"])
    assert book(beside(in_euros, "USD notional", [1.1e7])) == close(book(TRADES), MONEY)


@pytest.mark.parametrize(
    ("heading", "cell", "word"),
    [
        ("Instrument type", "Index Tranche", "tranche"),
        ("Trade type", "Receiver", "option"),
        ("Product", "Swaption", "option"),
        ("Product", "Recovery lock", "recovery"),
        ("Security type", "Corp Bond", "another product"),
        ("Detach (%)", 7, "tranche"),
        ("Strike", 97.5, "option"),
        ("StrikePrice", 97.5, "option"),
        ("Asset class", "TotalReturnSwap", "another product"),
        ("Fixed RR", 0.25, "recovery"),
        ("Digital recovery", 0.2, "recovery"),
    ],
)
def test_what_is_not_valued_fails_alone(heading, cell, word):
    result, plain = book(beside(TRADES, heading, [None, cell, None])), book(TRADES)
    assert_failure(result[2][0], "#VALUE!", word, "row 3")
    assert [result[1], result[3]] == close([plain[1], plain[3]], MONEY)


def test_the_strike_of_a_trade_that_says_it_is_a_cds_is_no_option():
    assert book(beside(beside(TRADES, "Product", ["CDS"]), "Strike", [100])) == close(book(TRADES), MONEY)


def test_a_notional_in_another_currency_than_its_trade_fails_alone():
    trades = beside(changed(TRADES, 0, 2, "Nominal EUR"), "Ccy", ["EUR", "GBP", "EUR"])
    result = udfs.cdsBook(TODAY, trades, GRID, 0.4, [["Currency", "Rate"], ["EUR", 0.03], ["GBP", 0.03]])
    assert_failure(result[2][1], "#VALUE!", "EUR", "GBP")
    assert result[1][1] == close(book(TRADES)[1][0], MONEY)


@pytest.mark.parametrize(
    ("heading", "cells", "words"),
    [
        ("Quote unit", ["percent"], ["spread unit"]),
        ("Default date", ["2026-01-05"], ["defaulted"]),
        ("Status", ["Defaulted"], ["defaulted"]),
        ("Level", ["SNRFOR", "SUBLT2"], ["Tier"]),
        ("Quote ccy", ["USD", "EUR"], ["currency column"]),
    ],
)
def test_one_curve_has_the_checks_of_a_grid(heading, cells, words):
    assert_refused(curve(beside(CURVE, heading, cells)), *words)


def test_a_lookalike_of_the_recovery_is_no_doubt_where_it_agrees():
    assert curve(beside(CURVE, "LGD", [0.6])) == close(curve())
    assert_refused(curve(beside(beside(CURVE, "Recovery", [0.4]), "LGD", [0.75])), "LGD")


@pytest.mark.parametrize(
    ("dates", "settings"),
    [
        (["05/06/2026", "05/07/2026"], "date order=month first"),
        (["6.5.26", "7.5.26"], "date order=day first"),
        (["26-05-06", "26-05-07"], "date order=year first"),
        ([20579, 20580], "date numbers=1970"),
        (["20579", "20580"], "date numbers=1970"),
    ],
)
def test_the_spelling_of_dates_can_be_stated(dates, settings):
    quotes = [["Date", "5Y"], [dates[0], 80], [dates[1], 82]]
    assert history(quotes, settings) == close(history([["Date", "5Y"], ["2026-05-06", 80], ["2026-05-07", 82]]))
    assert settings.partition("=")[0] in str(history(quotes))


def test_dates_from_1970_that_are_no_dates_in_excel_are_asked_about():
    quotes = [["Date", "Alpha"], [14200, 80], [14201, 82]]
    assert_refused(history(quotes, "tenor=5Y"), "date numbers=1970")
    assert column(history(quotes, "tenor=5Y; date numbers=1970"))[1] == day("2008-11-17")


def test_a_day_before_1990_fails_alone():
    result = history([["Date", "5Y"], ["1926-05-06", 80], ["1986-05-06", 80], ["2026-05-07", 82], ["2026-05-08", 82]])
    assert_failure(result[2][1], "#VALUE!", "1990")
    assert isinstance(result[3][1], float)


def test_the_kind_and_the_column_of_rates_can_be_stated():
    swaps = curve(rates=SWAPS, settings="currency=USD")
    headed = [["Term", "Yield", "Bid"], *([tenor, rate, 0.2] for tenor, rate in SWAPS)]
    assert_refused(curve(rates=headed, settings="currency=USD"), "compounding", "rate kind=swap")
    assert curve(rates=headed, settings="currency=USD; rate kind=swap") == close(swaps)
    assert curve(rates=changed(headed, 0, 1, "Fixing"), settings="currency=USD; rate column=Fixing") == close(swaps)
    factors = [["1Y", 0.97], ["5Y", 0.85]]
    assert curve(rates=factors, settings="rate kind=discount factor") == close(curve(rates=[["Tenor", "DF"], *factors]))
    zeros = curve(rates=[["Tenor", "Zero rate"], *SWAPS], settings="compounding=annual")
    assert curve(rates=SWAPS, settings="currency=USD; rate kind=zero; compounding=annual") == close(zeros)


def test_a_rate_whose_currency_cannot_be_read_does_not_drop_out():
    rates = [["Currency", "Tenor", "Rate"], ["USD", "1Y", 0.03], ["USDD", "2Y", 0.06], ["USD", "5Y", 0.03]]
    assert_refused(curve(rates=rates, settings="currency=USD"), "USDD", "row 3")


def test_figures_that_could_be_no_market_are_refused():
    assert_refused(curve([["1Y", 0.004], ["5Y", 0.009]], "spread unit=percent"), "decimal", "median")
    unfilled = [["Maturity", "Discount factor"], ["2026-05-08", 0.9999], ["2027-05-07", None], ["2031-05-07", None]]
    assert_refused(curve(rates=unfilled), "within days")
    coupons = [["Name", "Spread", "Level"], *([f"N{at}", (100, 500)[at % 2], 90 + at] for at in range(12))]
    assert_refused(udfs.cdsGrid(TODAY, coupons, 0.4, 0.03, "tenor=5Y"), "standard coupon", "quote column")
    assert_refused(history([["Date", "Alpha", "Alpha PD"], [TODAY, 80, "6.4%"]], "tenor=5Y"), "ignore columns=Alpha PD")


def test_columns_with_one_heading_or_none_are_named_by_their_number():
    twice = beside(TRADES, "Notional", [1e6])
    assert_refused(book(twice), "notional column")
    assert book(twice, "notional column=column 3") == close(book(TRADES), MONEY)
    assert book(TRADES, "ignore columns=column 7", beside(GRID, None, [3.5])) == close(book(TRADES), MONEY)
    ended = beside(TRADES, "Status", ["Cancelled"])  # its own sixth column has a heading, and so is not meant
    assert column(book(ended, "ignore columns=column 6"))[1:] == [0, 0, 0]


def test_a_mistyped_column_of_any_role_is_refused():
    assert_refused(book(TRADES, "status column=Phase"), "status column", "no table has that heading")


INDEX = [["2031-06-20", 150]]


@pytest.mark.parametrize("summary", [["Average", 111.8, 195.5, 219, 290.5, None], ["Total", 335.5, 391, 657, 581, 1]])
def test_a_summary_under_an_index_is_no_name(summary):
    expected = udfs.cdsIndex(TODAY, INDEX, 100, 0.4, GRID, 0.03)
    assert udfs.cdsIndex(TODAY, INDEX, 100, 0.4, [*GRID, summary], 0.03) == close(expected, 1e-9)


def test_total_is_a_company_too():
    named = [udfs.cdsIndex(TODAY, INDEX, 100, 0.4, changed(GRID, 3, 0, name), 0.03) for name in ("Total", "Gamma")]
    assert named[0] == close(named[1], 1e-9)


def test_a_name_counts_once_in_an_index():
    twice = beside(changed(GRID, 3, 0, "Beta"), "Ccy", ["USD", "USD", "EUR"])
    assert_refused(udfs.cdsIndex(TODAY, INDEX, 100, 0.4, twice, 0.03), "Beta", "twice")
    assert_refused(udfs.cdsIndex(TODAY, INDEX, 100, 0.4, beside(GRID, "Series", [45, 45, 44]), 0.03), "Gamma", "44")


@pytest.mark.parametrize("heading", ["Sector name", "Line of business"])
def test_a_proxy_does_not_drop_a_factor_for_its_heading(heading):
    quotes = [["Name", "Rating", "Sector", "5Y"], ["A", "A", "Banks", 60], ["B", "A", "Energy", 90]]
    names = [["Name", "Rating", heading], ["X", "A", "Banks"]]
    assert_refused(udfs.cdsProxy(quotes, names), heading, "Sector")
    pooled = udfs.cdsProxy(quotes, names, f"ignore columns={heading}")
    assert pooled[1][1] == pytest.approx((60 * 90) ** 0.5)  # the geometric mean


def test_a_shock_may_have_a_footnote():
    plain, marked = ([["Scenario", heading], ["Up", 25]] for heading in ("Spread shift", "Spread shift (1)"))
    assert udfs.cdsScenarios(TODAY, TRADES, GRID, 0.4, 0.03, marked) == close(
        udfs.cdsScenarios(TODAY, TRADES, GRID, 0.4, 0.03, plain), MONEY
    )


@pytest.mark.parametrize(
    "rates",
    [
        [["Tenor", "1Y", "5Y"], ["Rate", 0.03, 0.035]],
        [["Tenor", "USD", "EUR"], ["1Y", 0.03, 0.02], ["5Y", 0.035, 0.025]],
        [["Currency", "1Y", "5Y"], ["USD", 0.03, 0.035], ["EUR", 0.02, 0.025]],
    ],
)
def test_cds_read_knows_rates_in_any_layout(rates):
    assert udfs.cdsRead(rates, "currency=USD")[0][1] == "interest rates"


def test_a_part_that_is_unwound_does_not_end_the_whole():
    unwound = beside(TRADES, "Unwind date", ["2026-03-02", None, None])
    for heading, cells in (("Status", ["Partially unwound", "Live"]), ("Unwind amount", [4e6, None, None])):
        assert_failure(book(beside(unwound, heading, cells))[1][0], "#VALUE!", "each part a row")


def test_a_terminated_trade_stays_ended_beside_a_filler_for_no_date():
    assert book(beside(beside(TRADES, "Status", ["Terminated"]), "Unwind date", [0]))[1] == [0]


def test_a_default_among_trades_with_their_own_quotes_is_not_passed_over():
    result = book(beside(beside(TRADES, "Spread", [120]), "Defaulted", ["Yes", "No", None]), quotes="")
    assert_failure(result[1][0], "#VALUE!", "defaulted")
    assert isinstance(result[2][0], float)


@pytest.mark.parametrize(
    ("title", "words"),
    [
        ("In percent", ["spread unit"]),
        ("Angaben in Prozent", ["spread unit"]),
        ("Prices", ["quote=price"]),
        ("Hazard rates", ["quote=hazard"]),
        ("Recovery 25%", ["0.4", "agree"]),
        ("Spreads in bp, rates in %", None),
        ("Recovery 40%", None),
        ("Bootstrapping hazard rates from quotes", None),
    ],
)
def test_a_title_over_a_range_is_asked_about_if_it_contradicts_the_reading(title, words):
    plain = [row[:-1] for row in GRID]
    result = udfs.cdsGrid(TODAY, [[title], *plain], 0.4, 0.03)
    if words:
        assert_refused(result, *words)
    else:
        assert result[1:] == close(udfs.cdsGrid(TODAY, plain, 0.4, 0.03))


def test_rates_are_not_taken_for_swaps_against_what_stands_beside_them():
    rates = [["Tenor", "Rate"], *SWAPS]
    for table in ([["Zero rates"], *rates], beside(rates, "Rate type", ["Zero"])):
        assert_refused(curve(rates=table, settings="currency=USD"), "rate kind")
    assert_refused(curve(rates=[["1W", 0.036], ["1Y", 0], ["5Y", None]], settings="currency=USD"), "within days")


def test_a_row_of_a_range_is_no_note_and_an_empty_column_parts_no_table():
    scenarios = [[None, "Spread shift"], ["Up", 50], ["Base: no change", None]]
    assert column(udfs.cdsScenarios(TODAY, TRADES, GRID, 0.4, 0.03, scenarios)) == ["Scenario", "Up", "Base: no change"]
    spaced = beside(beside(beside(TRADES, None, [None]), "Ticker", ["A"]), "MV", [1.0])
    assert book(spaced) == close(book(TRADES), MONEY)


def test_only_the_multiples_that_a_heading_leaves_open_are_offered():
    ((refusal,),) = book(changed(TRADES, 0, 2, "Notional (mm)"))
    assert refusal.error.choices == ("millions", "units")


def test_an_empty_trade_does_not_part_a_transposed_blotter():
    trades = [TRADES[0], TRADES[1], TRADES[1], [None] * len(TRADES[0]), TRADES[1], TRADES[1]]
    transposed = [list(cells) for cells in zip(*trades, strict=True)]
    totals = [udfs.cdsBook(TODAY, table, GRID, 0.4, 0.03, "", "Total") for table in (trades, transposed)]
    assert [list(cells) for cells in zip(*totals[1], strict=True)] == close(totals[0], MONEY)


def test_zero_heads_bond_prices_but_not_rates():
    def survival(heading, figures):
        return udfs.survivalProbability(
            [["Time", heading, "Spread"], *zip([1, 2], figures, [50, 77], strict=True)], 0.4
        )

    assert survival("Zero", [0.97, 0.94]) == close(survival("Bond price", [0.97, 0.94]))
    assert_refused(survival("Zero", [0.03, 0.031]), "Zero")


def test_a_product_whose_words_run_together_is_not_valued():
    assert_failure(book(beside(TRADES, "Product", ["CDS", "CDSOption", "CDS"]))[2][0], "#VALUE!", "an option")


def test_a_default_that_only_the_trades_mark_fails_from_its_date():
    trades = beside(TRADES, "Default date", ["2026-05-04", "2026-05-11", None])
    assert_failure(book(trades)[1][0], "#VALUE!", "Defaulted", "Recovery")
    assert book(trades)[2:] == close(book(TRADES)[2:], MONEY)
    assert book(beside(TRADES, "Defaults", [1, 0, 2])) == close(book(TRADES), MONEY)
    later = udfs.cdsPnl("2026-04-30", TODAY, trades, GRID, GRID, 0.4, 0.03, 0.03)
    assert_failure(later[1][-1], "#VALUE!", "Defaulted")
    assert isinstance(later[2][-1], float)
