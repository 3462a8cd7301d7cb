"""Yen contracts on IBOR rates, and a forward contract on a full curve, through the worksheet."""

import cdsxl
from cdsxl import udfs
from tests import reference
from tests.accuracy.checks import check
from tests.accuracy.isda_grids import PER_TEN_MILLION, TEN_MILLION
from tests.support import day, turned


def ticket_figures(case):
    """Each published figure of a ticket, per 10 million."""
    terms = (case[key] for key in ("trade_date", "maturity", "coupon_bp", "spread_bp", "recovery", "rates"))
    ours = dict(udfs.cdsTicket(*terms, TEN_MILLION, case["settings"]))
    for label, theirs in case["expected"].items():
        yield ours[label], theirs * TEN_MILLION / case["notional"]


YEN = "ISDA's yen test grid of 11 September 2009 and a yen ticket of 2013, as kept in OpenGamma/OG-Platform"


@check("Price, from IBOR quotes", YEN, 0.001, PER_TEN_MILLION, "a tenth of a cent")
def yen_grid():
    grid = reference.document("jpy_ibor.json")
    for *terms, price in grid["rows"]:
        points = udfs.cdsUpfront(grid["trade_date"], *terms, grid["rates"], grid["settings"])[0][0]
        yield points / 100 * TEN_MILLION, (1 - price / 100) * TEN_MILLION


@check("Cash amount and spread DV01", YEN, 0.001, PER_TEN_MILLION, "a tenth of a cent")
def yen_ticket():
    return ticket_figures(reference.document("jpy_ibor.json")["ticket"])


BLOOMBERG = "Bloomberg's CDSO and CDSW screens of 5 February 2014, as kept in OpenGamma/OG-Platform"


def screen():
    return reference.document("bloomberg_forward.json")


def on_the_curve(case):
    """The cdsBook row of 10 million of five-year protection at 100 bp."""
    trades = [["Name", "Side", "Notional", "Maturity", "Coupon"], ["A", "Buy", TEN_MILLION, "5Y", 100]]
    quotes = turned([["Name", "A"], *case["par_spreads_bp"]])
    rows = udfs.cdsBook(case["trade_date"], trades, quotes, case["recovery"], case["rates"], case["settings"])
    return dict(zip(*rows, strict=True))


@check("Forward spread", BLOOMBERG, 0.003, "bp", "Bloomberg's rule for the first period is not published")
def forward_spread():
    case = screen()
    quotes = case["trade_date"], case["par_spreads_bp"], case["recovery"], case["rates"]
    curve = cdsxl.isda_curve(*quotes, settings=case["settings"])
    yield curve.breakeven_spread(case["maturity"], start=case["start"]), case["expected"]["forward_spread_bp"]


@check("Points upfront, on a flat curve and on the full one", BLOOMBERG, 1e-8, "points", "printed to 1e-8")
def points_on_a_curve():
    case = screen()
    terms = "5Y", 100, dict(case["par_spreads_bp"])["5Y"], case["recovery"], case["rates"], case["settings"]
    yield udfs.cdsUpfront(case["trade_date"], *terms)[0][0], case["expected"]["points_5y_100bp_flat"]
    yield on_the_curve(case)["Principal"] / TEN_MILLION * 100, case["expected"]["points_5y_100bp_on_curve"]


@check("CS01 on the full curve", BLOOMBERG, 0.11, PER_TEN_MILLION, "Bloomberg's bump is not published")
def cs01_on_a_curve():
    case = screen()
    yield on_the_curve(case)["CS01"], case["expected"]["cs01_5y_on_curve_10m"]


@check(
    "Forward spreads, for eight starts and eight terms",
    "Bloomberg's forward matrix of CDX IG 46, 7 May 2026 (model-transcribed), from jeickmeier/finstack-quant",
    0.005,
    "bp",
    "printed to 0.01",
)
def forward_matrix():
    document = reference.document("forward_bloomberg_matrix.json")
    given = document["inputs"]
    quotes = given["trade_date"], given["spreads_bp"], given["recovery"], given["rates"]
    curve = cdsxl.isda_curve(*quotes, settings=given["settings"])
    starts = zip(given["first_day_covered"], given["maturities"], strict=True)
    for (first_day, maturities), spreads in zip(
        starts, turned(document["published"]["forward_spread_bp"]), strict=True
    ):
        yield from zip(curve.breakeven_spread(maturities, start=day(first_day) - 1), spreads, strict=True)
