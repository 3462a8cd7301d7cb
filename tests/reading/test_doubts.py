"""What reads two ways is refused, and the setting that the refusal names gives the figures of the plain table."""

import re

import pytest

from cdsxl import udfs
from tests.support import GRID, MONEY, NA, SWAPS, TODAY, TRADES, assert_failure, assert_refused, changed, close, day

CURVE = [["1Y", 80], ["5Y", 140]]
UPFRONTS = "quote=upfront; coupon=100"


def grid(rows, settings=""):
    return udfs.cdsGrid(TODAY, rows, 0.4, 0.03, settings)


def curve(rows, settings=""):
    return udfs.cdsCurve(TODAY, rows, 0.4, 0.03, settings)


def upfronts(rows, settings=""):
    return curve(rows, f"{UPFRONTS}; {settings}")


def book(rows, settings=""):
    return udfs.cdsBook(TODAY, rows, GRID, 0.4, 0.03, settings)


def rates(rows, settings=""):
    return udfs.cdsDiscountCurve(TODAY, rows, settings)


def swaps(rows, settings=""):
    return rates(rows, f"currency=EUR; {settings}")


def figures(result):
    return [pytest.approx(row[1:], rel=1e-11) for row in result[1:]]


def with_column(rows, column, heading, *cells):
    return [[*row[:column], cell, *row[column + 1 :]] for row, cell in zip(rows, (heading, *cells), strict=True)]


PLAIN = [["Name", "1Y", "5Y"], ["A", 45, 90], ["B", 310, 480]]
CASES = {
    "a grid in percent": (grid, [PLAIN[0], ["A", 0.45, 0.9], ["B", 3.1, 4.8]], "spread unit=percent", PLAIN),
    "a list": (grid, [["Issuer", "CDS (bp)"], ["A", 90]], "tenor=5Y", [["Name", "5Y"], ["A", 90]]),
    "a feed's gap": (grid, changed(PLAIN, 1, 1, "#N/A N/A"), "not quoted=#N/A N/A", changed(PLAIN, 1, 1, None)),
    "an error as a gap": (grid, changed(PLAIN, 1, 1, NA), "not quoted=#N/A", changed(PLAIN, 1, 1, None)),
    "a dash": (curve, [*CURVE, ["7Y", "-"]], "not quoted=-", [*CURVE, ["7Y", None]]),
    "a hint of a tier": (
        grid,
        [[*row, cell] for row, cell in zip(PLAIN[:3], ("Seniority; internal", "x", "y"), strict=True)],
        "ignore columns=Seniority internal",
        PLAIN[:3],
    ),
    "months": (curve, [["Monate", "Spread"], [12, 80], [60, 140]], "maturity unit=months", CURVE),
    "many months": (curve, [["Meses", "Spread"], [120, 80]], "maturity unit=months", [["10Y", 80]]),
    "days": (curve, [["Days", "Spread"], [365, 80]], "maturity unit=days", [["2027-05-07", 80]]),
    "upfronts as fractions": (
        upfronts,
        [["1Y", -0.002], ["5Y", 0.018]],
        "upfront unit=decimal",
        [["1Y", -0.2], ["5Y", 1.8]],
    ),
    "coupons in percent": (book, with_column(TRADES, 4, "Fixed Rate", 1.0, 5.0, 1.0), "coupon unit=percent", TRADES),
    "coupons as decimals": (book, with_column(TRADES, 4, "Cpn", 0.01, 0.05, 0.01), "coupon unit=decimal", TRADES),
    "thousands": (
        book,
        with_column(TRADES, 2, "Notional Value (000's)*", 1e4, 5e3, 2500),
        "notional unit=thousands",
        TRADES,
    ),
    "millions": (book, with_column(TRADES, 2, "想定元本(百万)", 10, 5, 2.5), "notional unit=millions", TRADES),
    "rates in percent": (swaps, [[tenor, 100 * rate] for tenor, rate in SWAPS], "rate unit=percent", SWAPS),
    "zero rates": (rates, [["Years", "Zero rate"], [1, 0.25 / 4]], "compounding=annual", [["2027-05-07", 1 / 1.0625]]),
}


@pytest.mark.parametrize("case", CASES)
def test_the_cure_works_when_typed(case):
    call, table, cure, plain = CASES[case]
    reason = next(cell for row in call(table) for cell in row if str(cell).startswith("#"))
    assert cure in reason
    assert figures(call(table, cure)) == close([row[1:] for row in call(plain)[1:]], MONEY)


@pytest.mark.parametrize("case", [case for case in CASES if CASES[case][0] is not upfronts])
def test_cds_read_names_the_same_setting(case):
    _, table, cure, _ = CASES[case]
    if case == "rates in percent":
        table = [["Tenor", "Rate"], *table]
    lines = udfs.cdsRead(table, "currency=EUR" * (case == "rates in percent"))
    assert any(cure.partition("=")[0] in f"{line[1]} {line[2]}" for line in lines if line[0] in ("Doubt", "Fails", ""))
    assert not {"Doubt", "Fails"} & {line[0] for line in udfs.cdsRead(table, f"currency=EUR; {cure}")}


def test_a_price_is_no_spread_and_no_name():
    prices = [["Maturity", "Clean Price"], ["2029-06-20", 98.5], ["2031-06-20", 95.25]]
    for call in (curve, grid):
        assert_refused(call(prices), "quote=price")
    assert figures(curve(prices, "quote=price; coupon=100")) == close(
        [row[1:] for row in upfronts([["3Y", 1.5], ["5Y", 4.75]])[1:]]
    )
    as_spreads = re.search("add (quote=par spread) and (quote column=[^.]*)", curve(prices)[0][0])
    assert curve(prices, "; ".join(as_spreads.groups())) == curve(prices[1:])
    assert_failure(curve([["5Y", 20]], "quote=price; coupon=100")[1][1], "#NUM!", "20 per 100", "below the floor")


def test_units_are_judged_for_the_table():
    assert_failure(grid([*PLAIN, ["C", 0.4, 0.8]])[3][1], "#VALUE!", "below 1")
    assert isinstance(grid([PLAIN[0], ["A", 2, 9]])[1][1], float)
    assert isinstance(book(with_column(TRADES, 4, "Coupon", 8, 500, 100))[1][1], float)
    assert isinstance(upfronts([["5Y", 0.1]])[1][1], float)
    assert_refused(book(with_column(TRADES, 4, "Coupon", 2.5, 12, 3.1)), "coupon unit")


def test_what_the_user_states_comes_first():
    odd = [["Name", "Wie lang", "Geld", "Spread", "Kürzel"], ["x", "1Y", 45, 1, "A"], ["y", "5Y", 90, 2, "A"]]
    assert grid(odd, "name column=kürzel; maturity column=Wie lang; quote column=Geld")[1] == close(grid(PLAIN)[1])
    assert_refused(grid(PLAIN, "recovery column=Rec. X"), "Rec. X", "no table")
    assert grid(PLAIN, "side column=Way; notional column=Size") == grid(PLAIN)
    assert_refused(grid(odd, "name column=Geld; quote column=Geld"), "two roles")


def test_a_curve_is_its_name_tier_currency_and_clause():
    rows = [
        ["V", "SR", "EUR"],
        ["V", "Subordinated", "EUR"],
        ["V", "SNRLAC", "EUR"],
        ["W", "SR", "EUR"],
        ["W", "Senior", "€"],
    ]
    result = grid([["Name", "Seniority", "Ccy", "5Y"], *([*row, 100] for row in rows)])
    assert [row[0] for row in result[1:]] == ["V SR", "V Subordinated", "V SNRLAC", "W", "W"]
    assert_failure(result[4][1], "#VALUE!", "twice")
    assert_refused(curve([["Tenor", "Tier", "Spread"], ["1Y", "SR", 50], ["5Y", "SUB", 150]]), "Tier")


def test_a_kind_of_quote_is_never_read_as_another():
    rows = [
        ["Name", "Tenor", "Quote type", "Quote"],
        ["A", "5Y", "Par spread", 90],
        ["A", "5Y", "Upfront", 2],
        ["B", "5Y", "Upfront", 3],
    ]
    _, a, b = grid(rows)
    assert a == close(grid([["Name", "5Y"], ["A", 90]])[1])
    assert_failure(b[1], "#VALUE!", "quote=upfront")
    assert grid(rows, UPFRONTS) == close(grid([["Name", "5Y"], ["A", 2], ["B", 3]], UPFRONTS))
    wide = [["Name", "Type", "5Y"], ["A", "Par", 90], ["B", "Points upfront", 3]]
    assert_failure(grid(wide)[2][1], "#VALUE!", "quote=upfront")


def test_a_funds_report():
    report = [
        [
            "Counterparty",
            "Reference\nEntity/Obligation (1)",
            "Pay/Receive\nFixed Rate",
            "Fixed Deal Rate†",
            "Expiration Date",
            "Notional Value",
        ],
        ["Dealer", "Alpha 6.125%, 03/01/31", "Pay", "(1.000%)", "12/20/30", "$(10,000,000)"],
        ["Dealer", "Beta", "Receive", "5.000%", "06/20/29", "5,000,000"],
        ["Total", None, None, None, None, "15,000,000"],
    ]
    *trades, total = book(report)
    assert figures(trades) == close([row[1:] for row in book(TRADES[:3])[1:]], MONEY)
    assert set(total[1:]) == {""}
    assert_failure(book(changed(report, 2, 3, "(5.000%)"))[2][1], "#VALUE!", "positive coupon")
    assert_refused(book([[row[0], *row[2:]] for row in report]), "lacks Name", "name column")
    assert isinstance(book(changed(TRADES[:2], 1, 0, "Total"), "")[1][1], str)


def test_a_course_sheet_gives_a_column_a_name():
    sheet = [["Maturity", "DF", "A", "B"], [0, 0, 0, 0], [1, 0.97, 50, 80], [2, 0.94, 70, "x"]]
    header, today, *rows = udfs.survivalProbability(sheet, 0.4)
    assert (header, today[0]) == (["A", "B"], 1)
    assert [row[:1] for row in rows] == close(udfs.survivalProbability([row[:3] for row in sheet[2:]], 0.4, "simple"))
    assert_failure(rows[0][1], "#VALUE!", "B", "row 4")


def test_rates_by_currency_and_date():
    header = ["Date", "Ccy", "Tenor", "Rate"]
    days = {"2026-05-04": 0.01, "2026-05-06": 0.0, "2026-05-08": 0.02}
    table = [
        header,
        *(
            [date, ccy, t, r + rise + more]
            for date, rise in days.items()
            for ccy, more in (("EUR", 0), ("USD", 0.01))
            for t, r in SWAPS
        ),
    ]
    assert swaps(table) == close(swaps(SWAPS))
    assert_refused(rates(table), "EUR, USD", "currency")
    assert_refused(udfs.cdsDiscountCurve("2026-05-01", table, "currency=EUR"), "2026-05-04")
    across = [
        ["Date", *(tenor for tenor, _ in SWAPS)],
        *([date, *(r + rise for _, r in SWAPS)] for date, rise in days.items()),
    ]
    assert swaps(across) == close(swaps(SWAPS))
    assert rates([["Currency", "Rate"], ["CAD", 0.03]]) == close(rates(0.03))


def test_zero_rates_and_discount_factors_by_tenor():
    factor = (1 + 0.04 / 2) ** -2  # a year of 365 days, compounded twice
    expected = [pytest.approx(row, rel=1e-14) for row in rates([["2027-05-07", factor]])[1:]]
    assert rates([["Tenor", "Zero rate (semi-annual)"], ["1Y", "4%"]])[1:] == expected
    assert rates([["Years", "Discount factor"], [1, factor]])[1:] == expected
    assert_refused(swaps(SWAPS, "compounding=annual"), "Swap rate or Zero rate")


def table(text):
    return [row.split(",") for row in text.split("|")]


def history(text, settings="tenor=5Y"):
    return udfs.cdsHistory(table(text), 0.4, 0.03, settings)


@pytest.mark.parametrize(
    ("call", "word"),
    [
        (lambda: book(with_column(TRADES, 4, "Coupon", 5.15, 11.15, 21.5)), "coupon unit"),
        (lambda: book(with_column(TRADES, 2, "Notional(inthousands)", 1, 2, 3)), "notional unit"),
        (lambda: book(with_column(TRADES, 2, "Notional (1000s)", "$1", "$2", "$3")), "notional unit"),
        (
            lambda: book([[*row, cell] for row, cell in zip(TRADES, ["Cancelled", "No", "Yes", "No"], strict=True)]),
            "Status",
        ),
        (lambda: grid(table("2026-05-07,A.SNRFOR.USD.XR14.100.2031-06-20,94.35")), "quote=price"),
        (lambda: curve(table("Maturity,Mid Px|2031-06-20,94.1")), "quote=price"),
        (lambda: grid(table("Name,1Y,5Y|A,0.31,1.2|B,2.6,3.9")), "spread unit"),
        (lambda: grid(table("Name,5Y|A,0.7|B,2.6|C,1.9|D,31")), "spread unit"),
        (lambda: grid(table("Name,Unit,5Y|A,%,2.5")), "spread unit"),
        (lambda: grid(table("Name,5Y,cdsrealrecovery|A,90,0.25")), "recovery column=cdsrealrecovery"),
        (lambda: grid(table("Date,Price,Open,High,Low|2027-05-07,212,210,213,209")), "history"),
        (lambda: grid(table("Date,A|2026-06-30,90|2026-09-30,91|2026-12-31,92")), "history"),
        (lambda: curve(table("Date,Spread|2026-03-20,90|2026-06-20,91|2026-09-20,92")), "history"),
        (lambda: history("Date,A,B|2026-03-20,105,200", ""), "tenor=5Y"),
        (lambda: history("Date,Y1,Y5|2026-05-06,105,200"), "Y1"),
        (lambda: history("Date,A %,B %|2026-05-06,1.5,2"), "spread unit"),
        (lambda: history("Date,CDX HY Price|2026-05-06,105"), "quote=price"),
        (lambda: swaps(table("Tenor,ZC Rate|1Y,0.03")), "compounding"),
    ],
)
def test_more_that_reads_two_ways(call, word):
    assert_refused(call(), word)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Date,BP 5Y,Shell 5Y|2026-05-06,90,91", ["BP", "Shell"]),
        ("Date,T. Rowe Price,Convatec,Ford stock|2026-05-06,90,91,12", ["T. Rowe Price", "Convatec"]),
        ("Date,Close,CDS_Ford|2026-05-06,12,90", ["Ford"]),
        ("Date,Time,Year,A|2026-05-06,0.75,2026,90", ["A"]),
        ("...1,Date,A|1,2026-05-06,90|2,2026-05-07,90", ["A"]),
        ("Date A,A,Date B,B|46148,90,46147,91", ["A", "B"]),
        ("Datum,Schluss,Eröffnung,Hoch,Tief|6. Mai 2026,90,91,92,89", ["5Y"]),
        ("Date,A,B|2026-05-06,90,91|2026-05-07,9,9|2026-05-07,9,9|2026-05-08,NA,9", ["A", "B"]),
        (",A,A|Tier,SNRFOR,SUBLT2|Dates,PX_LAST,PX_LAST|2026-05-06,90,91", ["A SNRFOR", "A SUBLT2"]),
        ("2026-05-06,90|2026-05-07,91", ["5Y"]),
        ("Date,Name,Tenor,Spread|2026-05-06,A,5Y,90|2026-05-07,B,1Y,91", ["A 5Y", "B 1Y"]),
    ],
)
def test_which_columns_of_a_history_are_names(text, names):
    header, first, *_ = history(text)
    assert header[1:] == names
    assert first[:2] == pytest.approx([day("2026-05-06"), udfs.cdsCurve("2026-05-06", [["5Y", 90]], 0.4, 0.03)[1][1]])


def test_cells_show_a_tier_a_status_or_a_kind_under_any_heading():
    tiers = grid(table("Name,Tenor,Spread,Rank|A,1Y,150,Senior|A,5Y,430,Subordinated"))
    assert [row[0] for row in tiers[1:]] == ["A Senior", "A Subordinated"]
    assert book([[*TRADES[0], "State"], [*TRADES[1], "Terminated"]])[1][1] == 0
    assert_failure(grid(table("Name,Tenor,Quote,Quoted as|A,5Y,230,Spread|B,5Y,95,Price"))[2][1], "#VALUE!", "price")
    assert_failure(grid(table("Name,5Y,Status|A,230,Active|B,95,Defaulted"))[2][1], "#VALUE!", "defaulted")


def test_a_quote_column_picks_one_tenor_of_a_grid():
    assert grid(PLAIN, "quote column=5Y") == close(grid([row[::2] for row in PLAIN]))
    assert grid(table("Name,5Y Bid,5Y Ask|A,88,90"), "quote column=5Y Ask")[1] == close(
        grid([row[::2] for row in PLAIN])[1]
    )


def test_a_keys_recovery_is_found_whatever_the_spelling_of_its_tier():
    keys = table("2026-05-07,CDS/CREDIT_SPREAD/A/SNRFOR/EUR/5Y,0.009|2026-05-07,RECOVERY_RATE/RATE/A/SR/EUR,0.25")
    assert grid(keys)[1] == pytest.approx(grid([["Name", "5Y", "Recovery"], ["A", 90, 0.25]])[1])


@pytest.mark.parametrize(("heading", "rate", "side"), [("(Pay)", "(1.000%)", "Buy"), ("Receive", "1.000%", "Sell")])
def test_a_funds_table_for_one_side(heading, rate, side):
    report = table(
        f"Reference Entity,Fixed Deal {heading} Rate,Maturity Date,Notional|Alpha,{rate},12/20/2030,10000000"
    )
    assert book(report) == book(changed(TRADES[:2], 1, 1, side))


def test_dates_of_last_update_do_not_split_a_curve():
    def updated(rows):
        return [[*row, f"2026-05-0{4 + number % 3}"] for number, row in enumerate(rows)]

    assert swaps([["Tenor", "Rate", "Date"], *updated(SWAPS)]) == swaps(SWAPS)
    assert curve([["Tenor", "Spread", "Date"], *updated(CURVE)]) == curve(CURVE)


@pytest.mark.parametrize("apart", [1, 7, 30])
def test_a_grids_dated_maturities_may_be_close_together(apart):
    dates = [day(TODAY) + apart * count for count in range(1, 15)]
    under_name, under_maturity = (grid([[corner, *dates], ["A", *[100] * 14]]) for corner in ("Name", "Maturity"))
    assert under_name[1] == under_maturity[1]
    assert under_name[1][-1] == pytest.approx(1 - 0.01 / 0.6 * 14 * apart / 360, abs=1e-3)  # the credit triangle


def test_trading_days_across_the_top_are_a_history_even_before_the_first_of_them():
    dates = [date for date in range(day(TODAY) + 1, day(TODAY) + 15) if date % 7 > 1]
    assert_refused(grid([["Name", *dates], ["A", *[100] * len(dates)]]), "history", "cdsHistory")
