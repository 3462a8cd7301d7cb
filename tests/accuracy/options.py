"""Options on an index against OpenGamma's figures and Bloomberg's screens, through the worksheet."""

from functools import cache

from scipy.optimize import brentq

from cdsxl import udfs
from tests import reference
from tests.accuracy.checks import REMARKS, check
from tests.support import turned

PER_HUNDRED_MILLION = "per 100 million"
A_BP = 1e4  # of 100 million


def by_column(rows):
    return {heading: cells for heading, *cells in turned(rows)}


HIGH_YIELD = "Options on CDX HY of 13 February 2014, struck in price, from OpenGamma's CDXNAHYTest"
REMARKS[HIGH_YIELD] = (
    "OpenGamma's test starts from Bloomberg's forward price, so for its premiums we move the quote to that forward. "
    "Its swap rates are those of another day, so Bloomberg's own premiums cannot be matched."
)


def high_yield(quotes):
    given = reference.document("option_index_hy_2014.json")["inputs"]
    terms = [given[key] for key in ("trade_date", "expiry", "maturity", "coupon_bp")]
    market = given["recovery"], given["rates"], given["settings"] + "; index quote=price"
    return by_column(udfs.cdsOption(*terms, quotes or given["prices"], given["strike_prices"], given["vol"], *market))


def published(by):
    return reference.document("option_index_hy_2014.json")["published"][by]


@check("Forward value", HIGH_YIELD, 0.001, PER_HUNDRED_MILLION, "a tenth of a cent")
def forward_value():
    yield (100 - high_yield(None)["Forward"][0]) * 1e6, published("opengamma")["forward_value"]


@check(
    "OpenGamma's payers and receivers", HIGH_YIELD, 105, PER_HUNDRED_MILLION, "it approximates the upfront at expiry"
)
def opengamma_premiums():
    forward = published("bloomberg")["forward_price"]
    ours = high_yield(brentq(lambda price: high_yield(price)["Forward"][0] - forward, 107, 108))
    for side in ("Payer", "Receiver"):
        yield from zip((A_BP * premium for premium in ours[side]), published("opengamma")[side.lower()], strict=True)


@check("Bloomberg's payer at the money, from the quotes", HIGH_YIELD, 0.7, "%", "its rates are not known")
def bloomberg_high_yield_premium():
    yield 100 * A_BP * high_yield(None)["Payer"][4] / published("bloomberg")["payer"][4], 100


CDSO = "Bloomberg's CDSO screen of a payer on CDX IG 46, 7 May 2026 (model-transcribed), from jeickmeier/finstack-quant"
REMARKS[CDSO] = (
    "This screen is approached, not matched. Our premium is 1.5% under it, and the cause is not known; one more day of "
    "variance would leave 0.3%. Its IR DV01 is not reproduced, and `cdsOption` gives none."
)


@cache
def screen():
    """Our row, and the screen's figures."""
    document = reference.document("option_index_bloomberg_2026.json")
    keys = "trade_date expiry maturity coupon_bp spreads_bp strike_bp vol recovery rates settings"
    return dict(zip(*udfs.cdsOption(*map(document["inputs"].get, keys.split())), strict=True)), document["published"]


@check("Forward", CDSO, 0.007, "bp", "Bloomberg's rule for the first period is not published")
def cdso_forward():
    ours, theirs = screen()
    yield ours["Forward"], theirs["atm_forward_bp"]


@check("Premium, vega and theta", CDSO, 1.6, "%", "not a match: see below")
def cdso_premium():
    ours, theirs = screen()
    for column, key in {"Payer": "value", "Vega": "vega", "Theta": "theta"}.items():
        yield 100 * A_BP * ours[column] / theirs[key], 100


@check("Delta", CDSO, 0.0015, "of the index", "not a match: see below")
def cdso_delta():
    ours, theirs = screen()
    yield ours["Payer delta"], theirs["delta"]


@check("Gamma", CDSO, 0.007, "of the index", "not a match: see below")
def cdso_gamma():
    ours, theirs = screen()
    yield ours["Gamma"], theirs["gamma"]
