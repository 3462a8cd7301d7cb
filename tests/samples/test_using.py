"""Typing and pasting in Desk, History and Counterparty. LibreOffice cannot spill: a result keeps its saved size."""

import math

import pytest

from cdsxl import udfs
from cdsxl.samples.workbooks.data import sample
from tests.samples.recalculating import column, recalculated
from tests.samples.saved import COMMITTED, saved_values
from tests.support import TODAY, day

TOTALS = [("Risk", "C11"), ("Buckets", "H11"), ("Carry", "E11"), ("PnL", "J11"), ("Scenarios", "C27")]
FIRST_PRINCIPAL = "Book", "H11"


@pytest.fixture(scope="module")
def desk(office):
    with office.open(COMMITTED / "Desk.xlsm") as book:
        yield book


@pytest.fixture
def type_in(desk):
    """Edits that are undone after the test. Cells recalculate as they are read, so only those looked at cost time."""
    undo = []

    def edit(sheet, address, value):
        undo.append((sheet, address, desk.values(sheet, address)))
        desk.set(sheet, address, value)

    yield edit
    for arguments in reversed(undo):
        desk.set(*arguments)


@pytest.fixture(scope="module")
def saved():
    return saved_values(COMMITTED / "Desk.xlsm")


def cell(book, sheet, address):
    return book.values(sheet, address)[0][0]


def paste(type_in, sheet, rows):
    """As the sheet says: delete the sample, then paste at B10."""
    type_in(sheet, "B10:P29", [[""] * 15] * 20)
    type_in(sheet, f"B10:{chr(ord('A') + len(rows[0]))}{9 + len(rows)}", rows)


def test_edited_quotes_move_the_ticket_the_curve_the_grid_and_the_book(desk, type_in, saved):
    type_in("Ticket", "C8", 100)
    type_in("Curve", "C13", 110)
    type_in("Quotes", "L11", saved["Quotes", "L11"] + 1)  # Alder Bank senior, 5Y

    assert cell(desk, "Ticket", "F6") == pytest.approx(0, abs=1e-9)  # a spread equal to the coupon needs no upfront
    assert cell(desk, "Curve", "H13") == pytest.approx(110, abs=1e-9)
    assert cell(desk, "Names", "H10") < saved["Names", "H10"] - 1e-4
    assert cell(desk, "Names", "H11") == pytest.approx(saved["Names", "H11"], abs=1e-12)
    # By the definition of a bucket. Only the first trade is on that curve.
    tables = map(sample, ("desk_trades.csv", "desk_quotes.csv"))
    buckets = udfs.cdsBuckets(TODAY, *tables, 0.4, sample("desk_rates.csv"), "report currency=USD; fx=EURUSD 1.08")
    assert cell(desk, "Risk", "C11") - saved["Risk", "C11"] == pytest.approx(buckets[1][6], abs=1e-4)


@pytest.mark.parametrize(("address", "value"), [("C8", 46150), ("C11:C12", [["EUR"], ["EUR"]]), ("G16", 0.04)])
def test_the_date_the_currency_and_the_rates_reach_every_sheet(desk, type_in, saved, address, value):
    type_in("Rates", address, value)
    places = [("Rates", "J16"), ("Ticket", "F8"), ("Curve", "I13"), ("Book", "H16"), ("Hedges", "C29"), *TOTALS]
    for place in [*places, ("Index", "E22")]:
        assert isinstance(cell(desk, *place), float), place
        assert cell(desk, *place) != pytest.approx(saved[place], rel=1e-9), place


def test_a_pasted_book_that_fills_the_room_is_valued_to_its_last_trade(desk, type_in):
    names = [f"Name {number}" for number in range(300)]
    quotes = [["Ticker", "1Y", "5Y"], *([name, 50 + n, 100 + n] for n, name in enumerate(names))]
    trades = [["Maturity date", "Coupon", "Trader", "Reference entity", "Buy/Sell", "Notional"]]
    trades += [[day("2031-06-20"), 100, f"Desk {n % 3}", names[n % 300], "Buy", 3_600_000] for n in range(500)]
    paste(type_in, "Trades", trades)
    paste(type_in, "Quotes", quotes)
    paste(type_in, "Earlier", quotes)

    assert column(desk, "Book", "K11:K510") == pytest.approx([100 + n % 300 for n in range(500)], abs=1e-8)
    assert cell(desk, "Risk", "C11") == pytest.approx(math.fsum(column(desk, "Book", "H11:H510")), abs=1e-4)
    # A day of coupon is 100 a trade: 49 days have accrued since 20 March, 92 lie ahead, and 7 are since the start date.
    days = [cell(desk, sheet, address) for sheet, address in [("Risk", "D11"), ("Carry", "C11"), ("PnL", "C11")]]
    assert days == pytest.approx([-100 * 500 * count for count in (49, 92, 7)], abs=1e-4)
    assert cell(desk, "Trades", "B7") == cell(desk, "Risk", "B7") == ""
    # These trades have no Trade ID, and their own headings for the side and the maturity.
    type_in("Book", "C10", "Buy/Sell")
    assert desk.values("Book", "B510:G510") == [["", "Buy", 3_600_000, "", "", "Name 199"]]
    assert "print area" in cell(desk, "Book", "B8")


@pytest.mark.parametrize("sheet", ["Risk", "Buckets", "Carry", "PnL"])
def test_a_program_that_cannot_spill_says_when_there_are_more_groups_than_were_saved(desk, type_in, sheet):
    type_in(sheet, "C8", "Strategy")
    assert cell(desk, sheet, "B26") == ""
    type_in(sheet, "C8", "Trade ID")
    assert cell(desk, sheet, "B26").startswith("The result at B28 is cut short")


def test_it_also_says_when_there_are_more_columns_or_more_periods(desk, type_in):
    type_in("Quotes", "O10:O11", [["30Y"], [90]])
    type_in("Ticket", "C6", "7Y")
    assert "cut short" in cell(desk, "Names", "B7")
    assert "cut short" in cell(desk, "Ticket", "B23")


def test_the_unwound_trade_is_nothing_in_the_book_and_its_proceeds_are_in_profit_and_loss(desk, type_in, saved):
    assert desk.values("Book", "F20:H20") == [[day("2026-05-05"), "Elm Motors", 0]]
    type_in("Trades", "N20", saved["Trades", "N20"] + 1)
    assert cell(desk, "PnL", "I11") - saved["PnL", "I11"] == pytest.approx(4_000_000 / 100, abs=1e-4)  # a point more


def test_the_legs_of_the_ticket_add_up_to_its_cash_amount(desk, type_in, saved):
    type_in("Ticket", "C8", 410)
    assert cell(desk, "Ticket", "K22") == pytest.approx(cell(desk, "Ticket", "F11"), abs=1e-4)
    assert cell(desk, "Ticket", "K22") > 2 * saved["Ticket", "K22"]


def test_a_bond_at_its_cds_price_has_no_basis_and_its_curve_moves(desk, type_in, saved):
    assert saved["Basis", "L24"] < -5
    type_in("Bonds", "H11", saved["Basis", "I24"])
    assert desk.values("Basis", "B24:D24") == [["ALDER 2029", 2.875, saved["Basis", "I24"]]]
    assert cell(desk, "Basis", "L24") == pytest.approx(0, abs=1e-6)
    assert cell(desk, "BondCurves", "D11") > saved["BondCurves", "D11"]


def test_a_premium_from_the_ladder_gives_back_its_volatility(desk, type_in):
    type_in("Options", "C24", 0.61)  # at a strike of 120, which the second quote has
    type_in("Options", "F32", cell(desk, "Options", "G24"))
    assert cell(desk, "Options", "H32") == pytest.approx(0.61, abs=1e-7)


@pytest.mark.parametrize(
    ("sheet", "address", "value"),
    [
        pytest.param("Trades", "D13", "Brich Energy", id="a misspelt name"),
        pytest.param("Trades", "D13", "", id="a trade with no name"),
        pytest.param("Trades", "H24", 5_000_000, id="a trade half entered"),
        pytest.param("Trades", "D511", "Elm Motors", id="a trade below the table"),
        pytest.param("Quotes", "L13", 5, id="a quote that no curve fits"),
    ],
)
def test_a_trade_with_no_value_voids_every_total_and_no_other_trade(desk, type_in, saved, sheet, address, value):
    type_in(sheet, address, value)
    assert [total for total in TOTALS if isinstance(cell(desk, *total), float)] == []
    assert cell(desk, *FIRST_PRINCIPAL) == pytest.approx(saved[FIRST_PRINCIPAL], abs=1e-5)
    assert ("runs past" in cell(desk, "Risk", "B7")) == (address == "D511")


def test_a_history_is_live_and_another_length_is_read_whole(office):
    with office.open(COMMITTED / "History.xlsm") as book:
        book.set("Probabilities", "C9", 0.03)
        book.set("Spreads", "A91:B92", [[day(TODAY), 141], [day("2026-05-08"), 60]])
        assert cell(book, "Probabilities", "C119") == pytest.approx(
            1 - 0.8855014069558, abs=1e-9
        )  # QuantLib, as in SelfTest
        assert book.values("Reading", "B9:C9") == [["Dates", 91]]


def test_the_peers_reach_the_proxy_and_the_proxy_the_cva(office):
    before = saved_values(COMMITTED / "Counterparty.xlsm")
    with office.open(COMMITTED / "Counterparty.xlsm") as book:
        book.set("Peers", "F11:J28", [[2 * spread for spread in row] for row in book.values("Peers", "F11:J28")])
        after = recalculated(book)
    # A fit to logarithms doubles with its data. CVA falls a little short of that, as fewer survive to default late.
    assert after["Proxy", "E31"] == after["CVA", "E11"] == pytest.approx(2 * before["Proxy", "E31"], rel=1e-12)
    assert 1.8 < after["CVA", "G13"] / before["CVA", "G13"] < 2
    assert after["CVA", "G14"] == pytest.approx(before["CVA", "G14"], abs=1e-6)
