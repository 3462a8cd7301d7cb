"""The ISDA model against ISDA's test grids, Markit's upfronts and Bloomberg's screens, through the worksheet."""

import math
from functools import cache

from cdsxl import udfs
from tests import reference
from tests.accuracy.checks import check
from tests.support import day

TEN_MILLION = 1e7
PER_TEN_MILLION = "per 10 million"
swap_market = cache(reference.swap_market)


def terms(row):
    return row["trade_date"], row["maturity"], row["coupon_bp"], row["quoted_spread_bp"], row["recovery"]


def ticket(row, rates=None):
    rates, settings = (rates, None) if rates else swap_market(row["curve_id"])
    return dict(udfs.cdsTicket(*terms(row), rates, row["notional"], settings))


RFR = "ISDA's test grids for version 1.8.3, 2021-22, as kept in jimzucker/iCDS and sujitn/convex"


@check("Upfront in six RFR currencies, from swap quotes", RFR, 0.001, PER_TEN_MILLION, "a tenth of a cent")
def rfr_grids():
    for row in reference.rows("isda_grid_rfr.csv"):
        points = udfs.cdsUpfront(*terms(row), *swap_market(row["curve_id"]))[0][0]
        yield points / 100 * TEN_MILLION, row["clean_upfront_fraction"] * TEN_MILLION


@check(
    "Cash amount, accrued days and settlement date after Juneteenth", RFR, 0.001, PER_TEN_MILLION, "a tenth of a cent"
)
def rfr_tickets():
    for row in reference.rows("isda_grid_rfr.csv"):
        if row["cash_amount"] != "":
            ours = ticket(row)
            yield ours["Cash amount"], row["cash_amount"]
            yield ours["Accrued days"], row["accrued_days"]
            yield ours["Settlement date"], day(row["cash_settle_date"])


@cache
def factors_2009(curve_id, trade_date):
    """Zero rates compound annually from the base date; the first forward rate reaches back to the trade date."""
    rows = [row for row in reference.rows("isda_grid_2009_zero_curves.csv") if row["curve_id"] == curve_id]
    base = day(rows[0]["base_date"])
    logs = [-math.log1p(row["zero_rate_annual_act365f"]) * (day(row["date"]) - base) / 365 for row in rows]
    to_base = logs[0] * (base - day(trade_date)) / (day(rows[0]["date"]) - base)
    return [[row["date"], math.exp(log + to_base)] for row, log in zip(rows, logs, strict=True)]


@check(
    "Cash amount, price and accrued in five currencies",
    "ISDA's 2009 test grids, as kept in OpenGamma/OG-Platform",
    0.001,
    PER_TEN_MILLION,
    "a tenth of a cent",
)
def grids_2009():
    for row in reference.rows("isda_grid_2009.csv"):
        ours, scale = ticket(row, factors_2009(row["curve_id"], row["trade_date"])), TEN_MILLION / row["notional"]
        yield ours["Cash amount"] * scale, row["cash_amount"] * scale
        yield ours["Price"] / 100 * TEN_MILLION, row["clean_price"] / 100 * TEN_MILLION
        yield -ours["Accrued"] * scale, row["accrued"] * scale


@check("USD upfronts, from IBOR quotes", "Markit, as kept in QuantLib's tests", 0.001, PER_TEN_MILLION, "ten digits")
def markit():
    for row in reference.rows("markit_upfronts_quantlib.csv"):
        if row["curve_id"].startswith("USD"):
            yield ticket(row)["Principal"], row["clean_upfront"]


@check("Maturities around each roll, both rules", "ISDA, as kept in QuantLib's tests", 0, "days", "exact")
def maturities():
    for row in reference.rows("maturity_roll.csv"):
        rule = "roll=" + row["rule"].split("_")[0]
        yield udfs.cdsMaturity(row["trade_date"], row["tenor"], rule)[0][0], day(row["maturity"])


@check("Accrued around coupon dates", "ISDA, as kept in QuantLib's tests", 0.005, PER_TEN_MILLION, "printed to a cent")
def accrued():
    for row in reference.rows("accrued_isda.csv"):
        yield -ticket(row | {"quoted_spread_bp": 100, "recovery": 0.4}, 0.03)["Accrued"], row["accrued"]


CDSW = "Four Bloomberg CDSW screens (two model-transcribed), from jeickmeier/finstack-quant and davidkane9/creditr"


def screens(**labels):
    for row in reference.rows("bloomberg_cdsw.csv"):
        yield from ((ticket(row)[label], row[key]) for key, label in labels.items() if row[key] != "")


@check("Principal and cash amount", CDSW, 1, "money", "printed to 1")
def cdsw_cash():
    return screens(clean_upfront="Principal", cash_amount="Cash amount")


@check("Cash amount, as the sum of `cdsLegs`", CDSW, 1, "money", "printed to 1")
def cdsw_legs():
    for row in reference.rows("bloomberg_cdsw.csv"):
        rates, settings = swap_market(row["curve_id"])
        _, *periods = udfs.cdsLegs(*terms(row), rates, row["notional"], settings)
        yield sum(sum(period[-3:]) for period in periods), row["cash_amount"]


@check("Spread DV01", CDSW, 0.05, "money", "printed to 0.01")
def cdsw_spread_dv01():
    return screens(spread_dv01="Spread DV01")


@check("IR DV01", CDSW, 0.2, "money", "Bloomberg's bump is not published")
def cdsw_ir_dv01():
    return screens(ir_dv01="IR DV01")


@check("Recovery risk", CDSW, 1, "the larger of 0.03% and 0.02", "Bloomberg's bump is not published")
def cdsw_recovery_risk():
    for ours, theirs in screens(rec_risk_1pct="Recovery risk"):
        allowed = max(0.0003 * abs(theirs), 0.02)
        yield ours / allowed, theirs / allowed


@check("Default probability and accrued days", CDSW, 5e-5, "probability, days", "printed to 0.0001")
def cdsw_probability():
    return screens(default_prob="Default probability", accrued_days="Accrued days")


@check("Cash amount at 41 maturities", "Bloomberg, 4 June 2013, from OpenGamma/OG-Platform", 1, "money", "printed to 1")
def bloomberg_2013_cash():
    return ((ticket(row)["Cash amount"], row["cash_amount"]) for row in reference.rows("bloomberg_og_20130604.csv"))


@check(
    "CS01 at 41 maturities",
    "ISDA's Excel add-in, from OpenGamma/OG-Platform",
    1e-4,
    "per million",
    "0.001 per 10 million",
)
def isda_excel_cs01():
    return ((ticket(row)["Spread DV01"], row["cs01_isda_excel"]) for row in reference.rows("bloomberg_og_20130604.csv"))
