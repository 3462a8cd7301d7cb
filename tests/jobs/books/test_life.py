"""Unwinds, defaults, index factors and exchange rates, one rule at a time. Expected figures are worked by hand."""

import pytest

import cdsxl
from cdsxl import udfs
from tests.jobs.books.test_pnl import BOUGHT, END, FLAT, parts, ticket
from tests.support import MONEY, TODAY, assert_failure, assert_refused, changed, close, day

A_DAY = 1e7 * 0.01 / 360
MID = "2026-06-06"  # 30 days on
PRICES = "quote=price; coupon=500"


def having(table, **cells):
    """The table of one row, with further columns. An underscore in a heading is a space."""
    return [[*table[0], *(heading.replace("_", " ") for heading in cells)], [*table[1], *cells.values()]]


def row_of(trades, quotes=FLAT, today=TODAY, settings=None, columns=None):
    return dict(zip(*udfs.cdsBook(today, trades, quotes, 0.4, 0.03, settings, None, columns), strict=True))


@pytest.mark.parametrize(
    ("side", "heading", "figure"),
    [(1, "Unwind upfront", 7), (-1, "Unwind upfront", 7), (1, "Unwind upfront", 7e5), (-1, "Unwind proceeds", -7e5)],
)
def test_an_unwind_needs_no_end_quotes(side, heading, figure):
    trades = having(changed(BOUGHT, 1, 1, "Buy" if side > 0 else "Sell"), Unwind_date=MID, **{heading: figure})
    carry, gain = -side * 30 * A_DAY, side * (700_000 - ticket(TODAY))
    result = parts(trades, changed(FLAT, 1, 0, "B"))
    assert result == pytest.approx({"Carry": carry, "New trade": gain, "Total": carry + gain})


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"Unwind date": MID}, ["Unwind upfront"]),
        ({"Unwind date": MID, "Unwind upfront": "soon"}, ["Unwind upfront", "soon"]),
        ({"Unwind date": "soon", "Status": "Terminated"}, ["Unwind date", "soon"]),
        ({"Trade date": END, "Upfront": 1, "Unwind date": MID, "Unwind upfront": 1}, ["before its Trade date"]),
        ({"Trade date": MID, "Traded spread": None}, ["Upfront", "Traded spread", "Traded price"]),
        ({"Trade date": MID, "Traded spread": 0}, ["Traded spread", "above 0"]),
        ({"Trade date": MID, "Traded price": 0.97}, ["Traded price", "per 100"]),
    ],
)
def test_a_missing_price_fails_its_own_row_and_names_the_column(cells, words):
    trades = [*having(BOUGHT, **cells), BOUGHT[1]]
    _, failed, plain = udfs.cdsPnl(TODAY, END, trades, FLAT, FLAT, 0.4, 0.03, 0.03)
    assert_failure(failed[-1], "#VALUE!", "row 2", *words)
    assert plain[-1] == pytest.approx(ticket(END) - ticket(TODAY) - 60 * A_DAY)


def test_a_fee_in_money_could_go_either_way():
    trades = having(BOUGHT, Unwind_date=MID, Termination_fee=250_000)
    assert_refused(udfs.cdsPnl(TODAY, END, trades, FLAT, FLAT, 0.4, 0.03, 0.03), "paid or received")


@pytest.mark.parametrize(
    ("cells", "is_live"),
    [
        ({"Status": "Terminated"}, False),
        ({"Status": "Terminated", "Unwind date": END}, True),
        ({"Status": "Live", "Unwind date": TODAY}, False),
        ({"Status": "Cancelled", "Unwind date": END}, False),
        ({"Status": "Expired"}, True),
        ({"Unwind date": "n/a"}, True),
    ],
)
def test_dates_come_before_a_status(cells, is_live):
    assert row_of(having(BOUGHT, **cells))["Principal"] == pytest.approx(ticket(TODAY) * is_live)


def test_a_yes_under_cancelled_is_void_whatever_its_dates():
    assert (
        row_of(having(BOUGHT, Cancelled="yes", Unwind_date=END), settings="status column=Cancelled")["Principal"] == 0
    )


def test_a_tenor_marked_matured_is_not_counted_from_today():
    assert row_of(having(changed(BOUGHT, 1, 3, "5Y"), Status="Matured"))["Principal"] == 0


def test_a_traded_spread_takes_the_rates_of_its_date_if_there_are_any():
    trades = having(BOUGHT, Trade_date=MID, Traded_spread=280)
    for rates, rate in (([[TODAY, 0.02], [MID, 0.05], [END, 0.03]], 0.05), ([[END, 0.03]], 0.03)):
        result = cdsxl.pnl(TODAY, END, trades, FLAT, FLAT, 0.4, 0.02, [["Date", "Flat rate"], *rates])
        paid = 1e5 * cdsxl.upfront(MID, "2031-06-20", 100, 280, 0.4, rate)
        assert result["New trade"].item() == pytest.approx(ticket(END) - paid)


def defaulted(recovery, date="2026-04-19"):
    return [["Name", "5Y", "Recovery", "Defaulted"], ["A", None, recovery, date]]


def test_a_defaulted_name_is_worth_its_loss_and_has_no_other_risk():
    accrued = -31 * A_DAY  # 20 March to 19 April, both included
    assert list(row_of(BOUGHT, defaulted(0.25)).values()) == close(
        ["A", 7.5e6, accrued, 7.5e6 + accrued, "", 0, 0, -1e5, 0], MONEY
    )
    further = row_of(BOUGHT, defaulted(0.25), columns="Points upfront, Clean price, Quoted spread, Risky annuity")
    assert list(further.values()) == close([75, 25, "", 0])
    assert udfs.cdsBook(TODAY, [*BOUGHT, BOUGHT[1]], defaulted(0.25), 0.4, 0.03, None, "Total")[1][1] == 1.5e7


def test_a_claim_with_a_factor_that_cannot_be_read_fails():
    assert_failure(
        row_of(BOUGHT, having(changed(defaulted(0.25), 1, 1, 900), Factor=97))["Principal"], "#VALUE!", "factor", "97"
    )


def test_a_claim_needs_a_recovery_in_the_quotes():
    assert_failure(row_of(BOUGHT, defaulted(None))["Principal"], "#VALUE!", "defaulted", "Recovery")


@pytest.mark.parametrize(("default", "principal"), [("2026-03-20", 7.5e6), ("2026-03-21", 0)])
def test_a_claim_outlasts_the_maturity_until_it_is_settled(default, principal):
    trades = having(changed(BOUGHT, 1, 3, "2026-03-20"), Status="Matured")
    assert row_of(trades, defaulted(0.25, default))["Principal"] == principal
    assert row_of(having(trades, Unwind_date=TODAY), defaulted(0.25, default))["Principal"] == 0


@pytest.mark.parametrize("date", ["2026-04-19", "yes"])
def test_a_seller_loses_when_the_recovery_falls_at_auction(date):
    result = parts(changed(BOUGHT, 1, 1, "Sell"), defaulted(0.1, date), start_quotes=defaulted(0.3, date))
    assert result == pytest.approx({"Default": -2e6, "Total": -2e6})


def test_a_name_may_leave_the_quotes_once_it_has_defaulted():
    gone = changed(FLAT, 1, 0, "B")
    assert parts(BOUGHT, gone, start_quotes=defaulted(0.3)) == {}
    settled = having(BOUGHT, Unwind_date=MID, Unwind_upfront=90)
    assert parts(settled, gone, start_quotes=defaulted(0.3)) == pytest.approx({"New trade": 2e6, "Total": 2e6})


def test_a_scenario_cannot_take_a_claims_recovery_below_zero():
    moves = [
        ["Scenario", "Recovery shift", "Default"],
        ["Some", -0.25, None],
        ["Too far", -0.3, None],
        ["Again", None, "yes"],
    ]
    _, some, too_far, again = udfs.cdsScenarios(TODAY, BOUGHT, defaulted(0.25), 0.4, 0.03, moves)
    assert (some[1], again[1]) == (2.5e6, 0)
    assert_failure(too_far[1], "#NUM!", "recovery of A", "-0.05")


def index(price, factor, loss):
    return [["Name", "Maturity", "Price", "Factor", "Cumulative loss"], ["A", "2031-06-20", price, factor, loss]]


SOLD = [BOUGHT[0], ["A", "Sell", 1e8, "2031-06-20", 500]]


@pytest.mark.parametrize("trades", [SOLD, having(SOLD, Factor=0.97)])
def test_a_falling_factor_pays_the_loss_and_gives_up_that_share(trades):
    result = parts(trades, index(105, 0.97, 0.021), PRICES, index(104, 0.99, 0.005))
    carry, default = 0.99 * 5e6 * 60 / 360, -1.6e6 - 0.02 * 4e6
    assert [result[part] for part in ("Carry", "Default", "Spread", "Total")] == pytest.approx(
        [carry, default, 970_000, carry + default + 970_000]
    )


@pytest.mark.parametrize(
    ("trades", "start", "end", "words"),
    [
        (SOLD, index(104, 0.99, None), index(105, 0.97, 0.021), ["Cumulative loss"]),
        (SOLD, index(104, 1, None), index(105, 0.99, 0.9), ["Cumulative loss", "fraction"]),
        (SOLD, [row[:3] for row in index(104, 1, 0)], index(105, 0.97, 0.021), ["Factor", "both dates"]),
        (SOLD, index(104, 0.97, 0.021), index(105, 0.99, 0.005), ["Factor rises"]),
        (SOLD, index(104, 97, 0), index(105, 97, 0), ["start quotes", "factor"]),
        (having(SOLD, Factor=0.99), index(104, 0.99, 0.005), index(105, 0.97, 0.021), ["Factor is 0.99", "end quotes"]),
    ],
)
def test_factors_and_losses_that_do_not_tie_fail(trades, start, end, words):
    assert_failure(parts(trades, end, PRICES, start)["Total"], "#VALUE!", *words)


def test_a_history_keeps_its_last_factor_and_its_versions_are_one_series():
    header = ["Date", "Name", "Series", "Version", "Maturity", "Price", "Factor"]
    days = zip((TODAY, MID, END), (1, 2, 2), (None, 0.99, None), strict=True)
    history = [header, *([date, "A", 46, version, "2031-06-20", 104, factor] for date, version, factor in days)]
    assert [row_of(SOLD, history, date, PRICES)["Principal"] for date in (TODAY, END)] == pytest.approx([4e6, 3.96e6])
    assert udfs.cdsHistory(history, 0.4, 0.03, PRICES, "price") == close(
        [["Date", "A"], *([day(date), 104] for date in (TODAY, MID, END))], 1e-9
    )
    both = [*history, [MID, "A", 46, 1, "2031-06-20", 103, 1]]
    assert row_of(SOLD, both, TODAY, PRICES)["Principal"] == pytest.approx(4e6)
    assert_failure(row_of(SOLD, both, MID, PRICES)["Principal"], "#VALUE!", "more than once")


@pytest.mark.parametrize("cell", ["-", "n/a", "Momentum", None])
def test_a_single_name_needs_no_factor(cell):
    quotes = [*having(FLAT, Factor=cell), ["B", 90, 0.4, "Value" if cell == "Momentum" else 0.98]]
    assert row_of(BOUGHT, quotes)["Principal"] == pytest.approx(ticket(TODAY))


def test_start_fx_adds_the_gain_on_the_start_principal():
    trades, settings = having(BOUGHT, Currency="EUR"), "report currency=USD; fx=EURUSD 1.2"
    plain, both = (parts(trades, settings=settings + more) for more in ("", "; start fx=USDEUR 0.8"))
    gain = ticket(TODAY) * (1.2 - 1.25)
    assert both == pytest.approx(plain | {"FX": gain, "Total": plain["Total"] + gain})
    assert_failure(parts(trades, settings=f"{settings}; start fx=GBPUSD 1.3")["Total"], "#N/A", "EUR", "start fx")
    new = having(trades, Trade_date=MID, Upfront=8)
    assert "FX" not in parts(new, settings=f"{settings}; start fx=EURUSD 1.25")
